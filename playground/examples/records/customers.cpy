      * Invented customers of a German firm, in CCSID 273.
       01  CUSTOMER.
           05  CUST-ID        PIC 9(6).
           05  NAME           PIC X(22).
           05  CITY           PIC X(14).
           05  BALANCE        PIC S9(7)V99 COMP-3.
           05  ORDERS         PIC S9(4) COMP.
           05  DISCOUNT       PIC SV999.
           05  QUARTER        PIC S9(5)V99 COMP-3 OCCURS 2.
