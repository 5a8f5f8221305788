**FREE
// Compounds interest in 31-digit fields. The twin of wide.cob.
dcl-s balance packed(31: 10) inz(1234567890123456.789);
dcl-s rate packed(11: 10) inz(0.0000012345);
dcl-s interest packed(31: 10);
dcl-s share packed(31: 10);
dcl-s sum packed(31: 10);
dcl-s i int(10);

for i = 1 to 500000;
  eval(h) interest = balance * rate;
  balance += interest;
  share = balance / 86400.5;
  sum += share;
endfor;
dsply %char(sum);
*inlr = *on;
