* A mixed loop: a random-number generator, a table in storage, a subroutine,
* a move and a compare of 16 bytes, and long floating point. It makes 65,536
* turns for each count in ROUNDS, and ends with a call to the other PSV.
         ORG   X'100'
START    LA    12,DATA
         USING DATA,12
         LHS   30,ROUNDS
         LHS   8,FACTOR
         LA    26,TABLE
         SFPM  1
LOOP     MHR   6,8              seed = seed * FACTOR + 13
         AHRI  6,13
         LHR   2,6
         RLH   2,9
         NRI   2,X'01'
         NRI   3,X'FE'
         AHR   2,26
         LHN   4,2
         XHR   4,6
         STHN  4,2
         AHR   16,4             a 32-bit sum
         AYHRE 16,0
         LN    1,2
         ST    1,FROM
         LH    10,FACTOR
         CHR   10,8
         JNE   BAD
         TRI   1,X'80'
         BAL   14,COUNT
         LA    18,COPY
         LA    20,FROM
         LRI   1,16
         MVS   18,20,0
         SHRI  18,8
         SHRI  20,8
         LRI   1,8
         CLS   18,20,0
         JNE   BAD
         LF    0,HALF
         MF    0,THREE
         AFR   4,0
         SHRI  28,1
         JNZ   LOOP
         SHRI  30,1
         JNZ   LOOP
         STW   16,SUM
         STF   4,TOTAL
         KI    0,127
BAD      PC

COUNT    LA    22,1(22)
         BR    14

         ORG   X'800'
DATA     EQU   *
SUM      DC    F'0'
ROUNDS   DC    H'1'
FACTOR   DC    H'25173'
TOTAL    DC    D'0'
HALF     DC    D'0.5'
THREE    DC    D'3'
FROM     DC    16X'40'
COPY     DS    16X
TABLE    DS    256H
         END   START
