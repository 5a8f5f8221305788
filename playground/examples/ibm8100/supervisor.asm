* A multitasking supervisor. Four tasks share level 7, a millisecond each in
* turn. Three count primes; the fourth tries to change its own code.
*
*   level 0            sets up, and then takes system checks
*   level 1            answers the timer, and asks for level 6
*   level 6            ends the time slice
*   level 7 primary    serves the tasks' calls and exceptions
*   level 7 secondary  the running task, in application mode
*
* Each task has register sets of its own, so a switch saves no registers, and
* a translated space of 4K: the shared code at 0, which it cannot change, and
* its private data at X'800', which it cannot run.

CONSOLE  EQU   X'01'
TIMER    EQU   X'02'
RESET    EQU   X'02'            commands of every adapter
CLEAR    EQU   X'04'
SETSTAT  EQU   X'06'
WRITE    EQU   X'10'            of the console
INTERVAL EQU   X'10'            of the timer
ENABLED  EQU   X'02'            status bits
REQUEST  EQU   X'01'
NEWLINE  EQU   X'15'
LEVEL6   EQU   X'02'            in the PIRV and the PAV
LEVEL7   EQU   X'01'

* Register-indirect vectors. The primary PSV of level N is at N*4.
UPPER    EQU   X'8000'
ADJUNCT  EQU   X'4000'
TASKIA   EQU   4*16+7*4         the secondary PSV of level 7
TASKPSV  EQU   TASKIA+2
TASKACV  EQU   ADJUNCT+TASKIA
TASKEBI  EQU   TASKACV+2
SUPER    EQU   X'0D00'          PSV bits 32 to 47, for supervisor mode
APPLY    EQU   X'0E00'          and for application mode
PLAIN    EQU   X'0016'          an ACV: 64K at address 0

* A task control block.
TCBIA    EQU   0
TCBPSV   EQU   2                conditions and register sets
TCBACV   EQU   4
TCBNEXT  EQU   6
TCBNAME  EQU   8                zero once the task has ended

* Calls: a task puts one of these in byte 3.
EXIT     EQU   0
REPORT   EQU   1                the number in register 4

*----------------------------------------------------------------- level 0
START    LA    2,VECTORS
         LRI   9,(VECTEND-VECTORS)/4
         BALR  10,0
         LHNI  4,2              a vector,
         LHNI  6,2              and what goes there
         STHRN 6,4
         BCTR  9,10

         LA    2,PAGES          fill the translation table from entry 0
         SHR   4,4
         LRI   9,8
         BALR  10,0
         LW    6,0(2)
         STAT  6,4
         AHRI  2,4
         BCTR  9,10

         LRI   0,TIMER
         LRI   3,10             tenths of a millisecond
         IOI   3,INTERVAL
         LRI   3,ENABLED
         IOI   3,SETSTAT
         LRI   2,LEVEL7
         KI    2,4              ask for level 7,
         KI    0,37             and give way to it

         LA    2,CHECKED        only a system check comes back here
         BAL   14,PRINT
         J     STOP

*----------------------------------------------------------------- level 1
TICK     KI    0,35             keep running when the timer's request ends
         LRI   0,TIMER
         LRI   3,REQUEST
         IOI   3,CLEAR
         LRI   2,LEVEL6
         KI    2,4
         KI    0,37
         J     TICK

*----------------------------------------------------------------- level 6
SLICE    KI    2,121
         TRI   2,LEVEL7
         JZ    *+6              a call is being served: let it finish
         BAL   14,SWITCH
         KI    0,37
         J     SLICE

*--------------------------------------------------------- level 7, primary
STOP     LRI   0,TIMER
         IOI   3,RESET
         LRI   2,0
         KI    2,2              no level is enabled: wait for good
         KI    2,8
         J     STOP

SERVE    LH    12,CURRENT
         BAL   14,INSTALL
RESUME   KI    0,127            the task runs until it calls or fails
         LH    12,CURRENT
         L     2,TCBPSV+1(12)
         NRI   2,X'3F'
         KI    2,12             its registers are now our 16 to 30
         LA    2,TASK
         BAL   14,PRINT
         L     3,TCBNAME(12)
         IOI   3,WRITE
         LH    4,VCODE
         LRN   11,4             the program information code
         TRI   11,X'80'
         JNZ   CANCEL
         LR    3,19
         TRI   3,REPORT
         JZ    ENDED
         LA    2,REPORTS
         BAL   14,PRINT
         LHR   6,20
         BAL   14,NUMBER
         J     RESUME

CANCEL   LA    2,FAILS
         BAL   14,PRINT
         RL    11,6
         NRI   11,X'0F'
         ORI   11,C'0'
         IOI   11,WRITE         the exception's code
         LA    2,INBLOCK
         BAL   14,PRINT
         LH    4,VEBI
         LHRN  6,4
         BAL   14,NUMBER
         J     RETIRE
ENDED    LA    2,ENDS
         BAL   14,PRINT
RETIRE   LRI   3,0
         ST    3,TCBNAME(12)
         L     3,LIVING
         ARI   3,-1
         ST    3,LIVING
         BZ    STOP
         BAL   14,SWITCH
         B     RESUME

*------------------------------------------------------------- subroutines
* Saves the running task's PSV, and installs that of the next one living.
SWITCH   LH    12,CURRENT
         LH    4,VIA
         LHRN  6,4
         STHS  6,TCBIA(12)
         AHRI  4,2
         LHRN  6,4
         STHS  6,TCBPSV(12)
SEARCH   LHS   12,TCBNEXT(12)
         L     3,TCBNAME(12)
         TRI   3,X'FF'
         JZ    SEARCH
         STH   12,CURRENT
INSTALL  LH    4,VIA
         LHS   6,TCBIA(12)
         STHRN 6,4
         AHRI  4,2
         LHS   6,TCBPSV(12)
         STHRN 6,4
         LH    4,VACV
         LHS   6,TCBACV(12)
         STHRN 6,4
         BR    14

* Types register 6 in decimal, and ends the line.
NUMBER   LA    2,DIGITS+5
         LH    8,TEN
DIGIT    SHR   4,4
         DHR   4,8
         ORI   5,C'0'
         STND  5,2
         OHR   6,6
         JNZ   DIGIT
* Types the text at register 2, up to a zero.
PRINT    LRI   0,CONSOLE
         LNI   1,2
         TRI   1,X'FF'
         BZR   14
         IOI   1,WRITE
         J     PRINT

*-------------------------------------------------------------------- data
VECTORS  DC    Y(1*4,TICK,UPPER+1*4+2,SUPER,1*4+2,19*256+18,ADJUNCT+1*4,PLAIN)
         DC    Y(6*4,SLICE,UPPER+6*4+2,SUPER,6*4+2,21*256+20,ADJUNCT+6*4,PLAIN)
         DC    Y(7*4,SERVE,UPPER+7*4+2,SUPER,7*4+2,23*256+22,ADJUNCT+7*4,PLAIN)
         DC    Y(UPPER+TASKPSV,APPLY)
VECTEND  EQU   *
VIA      DC    Y(TASKIA)
VCODE    DC    Y(UPPER+TASKPSV+1)
VACV     DC    Y(TASKACV)
VEBI     DC    Y(TASKEBI)

NOSTORE  EQU   X'40000000'
NORUN    EQU   X'20000000'
PAGES    DC    A(NOSTORE+2,NORUN+3,NOSTORE+2,NORUN+4)
         DC    A(NOSTORE+2,NORUN+5,NOSTORE+2,NORUN+6)

CURRENT  DC    Y(TCB1)
TCB1     DC    Y(PRIMES-CODE,33*256+32,X'0003',TCB2),C'1'
TCB2     DC    Y(PRIMES-CODE,35*256+34,X'0013',TCB3),C'2'
TCB3     DC    Y(PRIMES-CODE,37*256+36,X'0023',TCB4),C'3'
TCB4     DC    Y(ROGUE-CODE,39*256+38,X'0033',TCB1),C'4'
LIVING   DC    AL1(4)
TEN      DC    H'10'
DIGITS   DC    CL5' ',AL1(NEWLINE,0)
TASK     DC    C'TASK ',X'00'
REPORTS  DC    C' REPORTS ',X'00'
ENDS     DC    C' ENDS',AL1(NEWLINE,0)
FAILS    DC    C' IS CANCELLED: EXCEPTION ',X'00'
INBLOCK  DC    C' IN BLOCK ',X'00'
CHECKED  DC    C'SYSTEM CHECK',AL1(NEWLINE,0)

*------------------------------------------------------------------- tasks
* Real block 2. The tasks see it at address 0.
         ORG   2*2048
CODE     EQU   *
LIMIT    EQU   X'800'           in the private block
FOUND    EQU   X'802'

* Counts the primes below LIMIT by trial division. Register 12 stays zero.
PRIMES   LH    8,LIMIT(12)
TRY      SHRI  8,1
         SHR   10,10
         AHRI  10,2
         CHR   8,10
         JL    FINISH
DIVIDE   SHR   4,4
         LHR   6,8
         DHR   4,10
         CHR   6,10
         JL    PRIME
         AHRI  10,1
         OHR   4,4
         JNZ   DIVIDE
         J     TRY
PRIME    LH    4,FOUND(12)
         AHRI  4,1
         STH   4,FOUND(12)
         J     TRY
FINISH   LH    4,FOUND(12)
         LRI   3,REPORT
         KI    0,127
         LRI   3,EXIT
         KI    0,127

ROGUE    STH   4,PRIMES

* Real blocks 3 to 5.
         ORG   3*2048
         DC    H'10000,0'
         ORG   4*2048
         DC    H'100,0'
         ORG   5*2048
         DC    H'1000,0'
         END   START
