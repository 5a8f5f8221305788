      * A week's pay, with time and a half past 40 hours, in fixed form.
      * Put the cursor on a line, and the ruler names its columns.
     DDECK             DS
     D                               21A   INZ('ABBOTT, R     4001850')
     D                               21A   INZ('CHEN, L       4552200')
     D                               21A   INZ('OKAFOR, N     3751925')
     D                               21A   INZ('VARGA, I      5202475')
     D CARDS                         21A   DIM(4) OVERLAY(DECK)
     DCARD             DS
     D NAME                          14A
     D HOURS                          3S 1
     D RATE                           4S 2
     DLINE             S             40A
      *
     C     1             DO        4             X                 3 0
     C                   MOVEL     CARDS(X)      CARD
     C                   EXSR      WAGES
     C                   ADD       PAY           TOTAL             7 2
     C                   EVAL      LINE = NAME + %EDITC(PAY:'1')
     C     LINE          DSPLY
     C                   ENDDO
     C                   EVAL      LINE = 'TOTAL         '
     C                                  + %EDITC(TOTAL:'1')
     C     LINE          DSPLY
     C                   SETON                                        LR
      *
     C     WAGES         BEGSR
     C     HOURS         MULT(H)   RATE          PAY               7 2
     C     HOURS         SUB       40            EXTRA             3 150
     C   50RATE          MULT      0.5           BONUS             5 3
     C   50EXTRA         MULT(H)   BONUS         MORE              7 2
     C   50              ADD       MORE          PAY
     C                   ENDSR
