* Types each line back to front. An empty line ends it.
* Level 0 only sets things up. The console's interruptions run on level 2,
* and between them the processor is in the wait state.
CONSOLE  EQU   X'01'
RESET    EQU   X'02'            commands
SETSTAT  EQU   X'06'
WRITE    EQU   X'10'
READ     EQU   X'11'
ENABLED  EQU   X'02'
NEWLINE  EQU   X'15'
UPPER    EQU   X'8000'          in a register-indirect vector
ADJUNCT  EQU   X'4000'

START    LA    2,LEVEL2
         LRI   9,4
         BALR  10,0
         LHNI  4,2              a vector,
         LHNI  6,2              and what goes there
         STHRN 6,4
         BCTR  9,10
         LRI   0,CONSOLE
         LRI   3,ENABLED
         IOI   3,SETSTAT
         KI    0,37

* Level 2 has registers 4 and 5 of the principal group for its PSV.
LEVEL2   DC    Y(4*2,READER)            instruction address
         DC    Y(UPPER+5*2,X'0F00')     I/O mode
         DC    Y(5*2,19*256+18)         register sets
         DC    Y(ADJUNCT+4*2,X'0016')   ACV: 64K at address 0

* Taking the last character ends the console's request. The level then
* stands still, wherever it is, so it holds a request of its own as well.
READER   LRI   0,CONSOLE
LINE     LA    4,BUFFER
         LRI   7,0              characters in the buffer
NEXT     KI    0,37             stands here until a character waits
         KI    0,35
         IOI   3,READ
         LRI   2,NEWLINE
         CR    3,2
         JE    ANSWER
         TRI   7,X'FF'
         JO    NEXT             the buffer is full
         STNI  3,4
         ARI   7,1
         J     NEXT

ANSWER   TRI   7,X'FF'
         JZ    DONE
         BALR  10,0
         LND   3,4
         IOI   3,WRITE
         BCTR  7,10
         LRI   3,NEWLINE
         IOI   3,WRITE
         J     LINE

DONE     IOI   3,RESET          nothing can end the wait now
         KI    0,37

BUFFER   DS    255C
         END   START
