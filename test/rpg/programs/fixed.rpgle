      * Worked by hand from the positions of each specification in the ILE RPG Reference.
     H DATFMT(*EUR)
     H DECEDIT('0,')
      /COPY shared,constants
      /COPY constants
     D Record          DS
     D  Code                   1      2    INZ('AB')
     D  Amount                 3      5P 2 INZ(1,5)
     D                         6      6    INZ('|')
     D  Counts                 7     10S 0 DIM(2) INZ(7)
     D ANameThatIsLongerThanItsColumns...
     D                 S             +2    LIKE(Code)
     D                                     INZ('lo-
     D                                     ng')
     D Day             S               D   INZ(D'24.12.2020')
     D Twice           PR             7P 2
     D                                5P 2 VALUE
       dcl-s mixed ind;
AB01 C                   EVAL      *IN10 = *ON                                  comment
     C   10              DSPLY                   Reply             3
     C  N10
     COR 10
     CANN20'conditioned' DSPLY
     C  N10'skipped'     DSPLY
     C                   IF        Counts(2) = 7 AND
     C                             Code = 'A+
     C                                B'
     C                   EVAL      Amount = Twice(Amount) / 8
       dsply (%char(Amount) + ' ' + %char(Day) + ' ' + GREETING);
     C                   ENDIF
      /free
         dsply ANameThatIs...
                 LongerThanItsColumns;
      /end-free
     C                   EXSR      Finish
     CSR   Finish        BEGSR
     CSR                 EVAL      *INLR = *ON
     CSR                 ENDSR
     P Twice           B
     D Twice           PI             7P 2
     D  Value                         5P 2 VALUE
     C                   RETURN    Value * 2
     P                 E
