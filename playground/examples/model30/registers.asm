* Register instructions, a microword at a time. Each takes dozens of
* microwords, since the Model 30's data flow is one byte wide.
* This page starts R1 at 1234 and R2 at 4321.
REGS     START 0
         AR    1,2                 R1 becomes 5555
         LR    3,1
         SR    3,2                 R3 becomes 1234
         XR    2,2                 R2 becomes zero
         DC    H'0'                No microprogram for this, so it halts
         END   REGS
