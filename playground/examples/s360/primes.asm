* Prints the primes below 1,000 on the 1403 at 00E, ten to a line.
PRIMES   START X'200'
         BALR  12,0
         USING *,12
         MVC   CAW(4),=A(PRINT)
         LA    2,2                 The candidate
         LA    6,LINE              The next free column
TRY      LA    3,SIEVE(2)
         CLI   0(3),0
         BNE   NEXT                A multiple of an earlier prime
         LR    4,2
         LA    5,SIEVE+LIMIT-1
STRIKE   MVI   0(3),1
         BXLE  3,4,STRIKE
         CVD   2,DIGITS
         MVC   0(L'PATTERN,6),PATTERN
         ED    0(L'PATTERN,6),DIGITS+5
         LA    6,L'PATTERN(,6)
         C     6,=A(LINE+L'LINE)
         BL    NEXT
         BAL   14,FLUSH
NEXT     LA    2,1(,2)
         C     2,=A(LIMIT)
         BL    TRY
         BAL   14,FLUSH
         LPSW  DONE
*
FLUSH    SIO   PRINTER
BUSY     TIO   PRINTER
         BC    2,BUSY
         MVI   LINE,C' '
         MVC   LINE+1(L'LINE-1),LINE
         LA    6,LINE
         BR    14
*
CAW      EQU   72
PRINTER  EQU   X'00E'
LIMIT    EQU   1000
PRINT    CCW   X'09',LINE,X'20',L'LINE
DONE     DC    X'0002000000000000'
DIGITS   DS    D
PATTERN  DC    X'402020202120'
LINE     DC    CL60' '
         LTORG
SIEVE    DC    (LIMIT)X'00'
         END   PRIMES
