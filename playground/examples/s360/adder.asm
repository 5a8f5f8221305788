* An adding machine. Type a number of up to nine digits, and it types the total.
* An empty line ends it. It waits for I/O interruptions, as an operating system does.
ADDER    START X'200'
         BALR  12,0
         USING *,12
         MVC   IONEW(8),RESUME
ASK      LA    1,PROMPT
         BAL   14,CONSOLE
         LA    2,L'REPLY
         SH    2,CSW+6             Less the residual count: what was typed
         BZ    END
         BCTR  2,0
         EX    2,CHECK
         BNZ   ASK                 Not all digits
         EX    2,CONVERT
         AP    TOTAL,NUMBER
         MVC   SHOWN,PATTERN
         ED    SHOWN,TOTAL
         LA    1,ANSWER
         BAL   14,CONSOLE
         B     ASK
END      LPSW  DONE
*
CONSOLE  ST    1,CAW               Runs the channel program at register 1
         SIO   X'01F'
         LPSW  WAIT
ENDED    BR    14
CHECK    TRT   REPLY(0),NONDIGIT
CONVERT  PACK  NUMBER,REPLY(0)
*
CSW      EQU   64
CAW      EQU   72
IONEW    EQU   120
PROMPT   CCW   X'01',ASKING,X'40',L'ASKING
         CCW   X'0A',REPLY,X'20',L'REPLY
ANSWER   CCW   X'09',TITLE,0,L'TITLE+L'SHOWN
WAIT     DC    X'80020000',A(0)
RESUME   DC    A(0,ENDED)
DONE     DC    X'00020000',A(0)
TOTAL    DC    PL6'0'
NUMBER   DS    PL5
ASKING   DC    C'ADD? '
REPLY    DS    CL9
TITLE    DC    C'TOTAL'
SHOWN    DS    CL15
PATTERN  DC    X'4020206B2020206B2020206B202120'
NONDIGIT DC    240X'01',10X'00',6X'01'
         END   ADDER
