* Types one line at the console, and stops.
HELLO    START X'200'
         BALR  12,0
         USING *,12
         MVC   CAW(4),=A(WRITE)    Tell the channel where its program is
         SIO   CONSOLE
BUSY     TIO   CONSOLE
         BC    2,BUSY              Still typing
         LPSW  DONE
*
CAW      EQU   72
CONSOLE  EQU   X'01F'
WRITE    CCW   X'09',TEXT,0,L'TEXT
DONE     DC    X'0002000000000000' A wait that nothing can end
TEXT     DC    C'HELLO FROM THE SYSTEM/360'
         END   HELLO
