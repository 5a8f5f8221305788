* Thirty mixed instructions, ten million times: fixed point, logic, strings, decimal and floating.
LOOP     START 0
         USING *,0
         DC    A(0,BEGIN)
         ORG   X'68'
CHECKED  DC    X'00020000',A(X'BAD')
         ORG   X'200'
BEGIN    L     9,COUNT
         LA    2,1
         SR    3,3
         SDR   2,2
AGAIN    LR    5,2
         M     4,FACTOR
         AL    5,STEP
         LR    2,5
         LR    6,2
         SRL   6,22
         N     6,MASK
         L     7,TABLE(6)
         XR    7,2
         ST    7,TABLE(6)
         ALR   3,7
         IC    8,TABLE(6)
         STC   8,TEXT
         LH    10,HALF
         AR    10,6
         CR    10,6
         BL    WRONG
         TM    TEXT,X'80'
         BAL   14,CALLED
         MVC   COPY,TEXT
         CLC   COPY,TEXT
         CVD   10,PACKED
         AP    TOTAL,PACKED+5(3)
         CVB   11,PACKED
         LD    0,FIRST
         MD    0,THIRD
         ADR   2,0
         BCT   9,AGAIN
         LPSW  DONE
CALLED   LA    12,1(,12)
         BR    14
WRONG    LPSW  CHECKED
         ORG   X'300'
DONE     DC    X'00020000',A(0)
PACKED   DC    D'0'
TOTAL    DC    PL8'0'
FIRST    DC    D'1.5'
THIRD    DC    X'4055555555555555'
COUNT    DC    F'10000000'
FACTOR   DC    F'1664525'
STEP     DC    F'1013904223'
MASK     DC    X'000003FC'
HALF     DC    H'1234,0,0,0'
TEXT     DC    CL16' '
COPY     DC    XL16'0'
         ORG   X'400'
TABLE    DC    256F'0'
         END   BEGIN
