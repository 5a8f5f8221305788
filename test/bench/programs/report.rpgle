      * A sales report by the program cycle: a total line for each customer and each region.
     FSALES     IP   F   20        DISK
     FTOTALS    O    F   40        DISK
     ISALES     NS  01
     I                                  1    2  REGION        L2
     I                                  3    8  CUSTOMER      L1
     I                                  9   13 0QUANTITY
     I                                 14   20 2PRICE
     C     QUANTITY      MULT      PRICE         AMOUNT           11 2
     C     AMOUNT        MULT(H)   .175          TAX              11 2
     C                   ADD       TAX           AMOUNT
     C                   ADD       AMOUNT        OWED             13 2
     C                   MOVE      CUSTOMER      BRANCH            2 0
     C     BRANCH        IFGT      50
     C                   ADD       1             FAR               9 0
     C                   ENDIF
     CL1                 ADD       OWED          AREA             15 2
     CL2                 ADD       AREA          ALL              17 2
     CLR   %CHAR(ALL)    DSPLY
     CLR   %CHAR(FAR)    DSPLY
     OTOTALS    T    L1
     O                       CUSTOMER             6
     O                       OWED          1B    40
     O          T    L2
     O                       REGION               2
     O                       AREA          1B    40
