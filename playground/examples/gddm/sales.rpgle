      * A bar chart by the Presentation Graphics routines, called with CALL and PARM.
      *   greenbar run sales.rpgle --graphics sales.svg
     D routine         S              8
     D text            S             30
     D number          S             10I 0
     D length          S             10I 0
     D colours         S             10I 0 DIM(2)
     D sales           S              5P 1 DIM(12) CTDATA PERRCD(6)
     C                   CALL      'GDDM'
     C                   PARM      'FSINIT'      routine
     C                   CALL      'GDDM'
     C                   PARM      'CHHEAD'      routine
     C                   PARM      14            length
     C                   PARM      'Cartons sold'text
     C                   CALL      'GDDM'
     C                   PARM      'CHKEY'       routine
     C                   PARM      2             number
     C                   PARM      5             length
     C                   PARM      'PaperTape'   text
     C                   EVAL      colours(1) = 5
     C                   EVAL      colours(2) = 6
     C                   CALL      'GDDM'
     C                   PARM      'CHCOL'       routine
     C                   PARM      2             number
     C                   PARM                    colours
     C                   CALL      'GDDM'
     C                   PARM      'CHXMTH'      routine
     C                   PARM      1             number
     C                   CALL      'GDDM'
     C                   PARM      'CHBAR'       routine
     C                   PARM      2             number
     C                   PARM      6             length
     C                   PARM                    sales
     C                   CALL      'GDDM'
     C                   PARM      'FSFRCE'      routine
     C                   CALL      'GDDM'
     C                   PARM      'FSTERM'      routine
     C                   SETON                                        LR
**CTDATA sales
004200046500510004800057500640
003100029000335003800036000425
