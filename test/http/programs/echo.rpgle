      * Echoes a form, in the manner of programs from the nineties. It sets no LR and
      * never clears its page.
     H DFTACTGRP(*NO) ACTGRP(*NEW)
     D ToNumber        PR             9P 0
     D  Digits                       16A   OPTIONS(*VARSIZE)
     D  Count                         9B 0 CONST
     D Texts           S             40A   DIM(5) CTDATA PERRCD(1)
     D Error           DS
     D  ErrHead                       8A
     D  ErrRoom                       9B 0 OVERLAY(ErrHead) INZ(16)
     D  ErrSize                       9B 0 OVERLAY(ErrHead:5)
     D  ErrRest                       8A
     D Page            S           2048A
     D Input           S           1024A
     D Piece           S             80A
     D Value           S           1024A
     D Name            S             20A
     D Method          S              4A
     D Room            S              9B 0 INZ(1024)
     D Size            S              9B 0
     D Wanted          S              9B 0
     D InputSize       S              9B 0
     D NameSize        S              9B 0
     D At              S              9B 0
     D NL              C                   X'15'
     C                   CAT       Texts(1):0    Page
     C                   CAT       NL:0          Page
     C                   CAT       NL:0          Page
     C                   MOVEL(P)  Texts(3)      Name
     C                   EXSR      Variable
     C                   MOVEL     Value         Method
     C                   IF        Method = 'POST'
     C                   MOVEL(P)  Texts(4)      Name
     C                   EXSR      Variable
     C                   EVAL      Wanted = %MIN(ToNumber(Value:Size):Room)
     C                   CALLB     'QtmhRdStin'
     C                   PARM                    Input
     C                   PARM                    Wanted
     C                   PARM                    InputSize
     C                   PARM                    Error
     C                   ELSE
     C                   EVAL      Name = 'QUERY_STRING'
     C                   EXSR      Variable
     C                   MOVEL     Value         Input
     C                   Z-ADD     Size          InputSize
     C                   ENDIF
     C                   IF        InputSize > Room
     C                   CAT       Texts(2):0    Page
     C                   ELSE
     C     1             DO        InputSize     At
     C                   EVAL      Size = %MIN(80:InputSize - At + 1)
     C     Size          SUBST(P)  Input:At      Piece
     C                   CAT       Piece:0       Page
     C                   CAT       '<br>':0      Page
     C                   ENDDO     80
     C                   ENDIF
     C                   CAT       Method:1      Page
     C                   MOVEL(P)  Texts(5)      Name
     C                   EXSR      Variable
     C                   CAT       Value:1       Page
     C     ' '           CHECKR    Page          Size
     C                   CALLB     'QtmhWrStout'
     C                   PARM                    Page
     C                   PARM                    Size
     C                   PARM                    Error
     C                   RETURN
     C     Variable      BEGSR
     C                   CLEAR                   Value
     C     ' '           CHECKR    Name          NameSize
     C                   CALLB     'QtmhGetEnv'
     C                   PARM                    Value
     C                   PARM                    Room
     C                   PARM                    Size
     C                   PARM                    Name
     C                   PARM                    NameSize
     C                   PARM                    Error
     C                   ENDSR
     P ToNumber        B
     D ToNumber        PI             9P 0
     D  Digits                       16A   OPTIONS(*VARSIZE)
     D  Count                         9B 0 CONST
     D Total           S              9P 0
     D Place           S              9B 0
     C                   FOR       Place = 1 TO Count
     C                   EVAL(H)   Total = Total + 10 ** (Count - Place)
     C                             * %INT(%SUBST(Digits:Place:1))
     C                   ENDFOR
     C                   RETURN    Total
     P ToNumber        E
**CTDATA Texts
Content-type: text/html
The query does not fit.
REQUEST_METHOD
CONTENT_LENGTH
SERVER_SOFTWARE
