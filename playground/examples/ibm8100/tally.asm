* A disk that counts how often it has been loaded, by channel I/O:
*   greenbar machine 8100 asm tally.asm -o tally.disk --format disk
*   greenbar machine 8100 --attach 10=tally.disk,write --ipl 10
CONSOLE  EQU   X'01'
DISK     EQU   X'10'
SETSTAT  EQU   X'06'            commands of every adapter
READSTAT EQU   X'07'
WRITE    EQU   X'10'            of the console
SETBLOCK EQU   X'10'            of the disk
SETCOUNT EQU   X'12'
SETCHP   EQU   X'14'
PUT      EQU   X'22'
ENABLED  EQU   X'02'            status bits
CHECK    EQU   X'04'
BUSY     EQU   X'80'
CHP0     EQU   12*16            channel pointer 0 is register 0 of set 12
ADJUNCT  EQU   X'4000'

START    L     7,COUNT
         ARI   7,1
         ST    7,COUNT

         LA    2,COUNT          point channel pointer 0 at the block,
         LH    4,POINTER
         STHRN 2,4
         LH    2,SPACE          in a space of 64K at address 0
         LH    4,ITSACV
         STHRN 2,4
         KI    0,38             allow bursts

         LRI   0,DISK
         LRI   3,0
         IOI   3,SETCHP
         LRI   3,1
         IOI   3,SETBLOCK
         IOI   3,SETCOUNT
         LRI   3,ENABLED
         IOI   3,SETSTAT
         IOI   3,PUT
WAIT     IOI   5,READSTAT
         TRI   5,BUSY
         JNZ   WAIT
         IOI   3,X'02'          reset the disk

         LRI   3,C'*'           a star for each load,
         TRI   5,CHECK
         JZ    SHOW
         LRI   3,C'?'           or this if the disk was not written
SHOW     LRI   0,CONSOLE
         BALR  8,0
         IOI   3,WRITE
         BCTR  7,8
         LRI   3,X'15'
         IOI   3,WRITE
         KI    0,37

POINTER  DC    Y(CHP0)
ITSACV   DC    Y(ADJUNCT+CHP0)
SPACE    DC    X'0016'

         ORG   256              block 1
COUNT    DC    256X'00'
         END   START
