* A batch job, 6,000 times over: makes 64 records, sorts them, and prices and edits each.
* It runs in the problem state under a protection key, as a user's program does.
BILLING  START 0
         USING *,0
         DC    A(0,SETUP)
         ORG   X'60'
         DC    X'00020000',A(0)    The supervisor call that ends it
         DC    X'00020000',A(X'BAD')
         ORG   X'200'
SETUP    LA    1,X'10'
         LA    2,X'800'
         SSK   1,2
         LPSW  USER
BEGIN    L     9,=F'6000'
         LA    5,1
BATCH    LA    1,RECORDS
         LA    2,L'HELD
         LA    3,LAST
MAKE     M     4,=F'69069'
         AL    5,=F'1'
         LR    6,5
         SRL   6,16
         CVD   6,WORK
         UNPK  0(8,1),WORK
         OI    7(1),X'F0'
         ST    5,8(,1)
         BXLE  1,2,MAKE
         LA    1,RECORDS+L'HELD
SORT     MVC   HELD,0(1)
         LR    6,1
SHIFT    SR    6,2
         CLC   0(8,6),HELD
         BNH   PLACE
         MVC   L'HELD(L'HELD,6),0(6)
         B     SHIFT
PLACE    MVC   L'HELD(L'HELD,6),HELD
         BXLE  1,2,SORT
         LA    1,RECORDS
PRICE    BAL   14,BILL
         BXLE  1,2,PRICE
         BCT   9,BATCH
         SVC   0
*
BILL     STM   1,6,SAVED
         PACK  WORK,0(8,1)
         MP    WORK,=P'1295'
         DP    WORK,=P'100'
         AP    TOTAL,WORK(6)
         MVC   LINE,=X'4020206B2020206B2020214B2020'
         ED    LINE,WORK
         TR    LINE,STARS
         XC    CHECK,LINE
         L     4,8(,1)
         SRDA  4,32
         D     4,=F'97'
         AH    4,REST
         STH   4,REST
         TRT   LINE,STARS
         LM    1,6,SAVED
         BR    14
USER     DC    0D'0',X'00110000',A(BEGIN)
         LTORG
STARS    DC    64X'00',C'*',175C'.',C'0123456789',6C'.'
         ORG   X'800'
WORK     DS    D
TOTAL    DC    PL12'0'
SAVED    DS    6F
REST     DC    H'0'
LINE     DS    CL14
CHECK    DC    XL14'0'
         DS    0F
HELD     DS    CL16
         DC    XL16'0'             Lower than any key
RECORDS  DS    63CL16
LAST     DS    CL16
         END   SETUP
