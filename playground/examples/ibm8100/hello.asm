* Types a line, and stops. A program starts on level 0 in master mode.
CONSOLE  EQU   X'01'
WRITE    EQU   X'10'

HELLO    LRI   0,CONSOLE        IOI takes its device from byte 0
         LA    4,TEXT
         LRI   7,TEXTEND-TEXT
         BALR  8,0              the loop starts here
         LNI   3,4
         IOI   3,WRITE
         BCTR  7,8
         KI    0,37             withdraw this level's request, and so wait

TEXT     DC    C'HELLO FROM THE 8100',X'15'
TEXTEND  EQU   *
         END   HELLO
