**FREE
// Fills, sorts, searches and sums an array of packed amounts. The twin of arrays.cob.
dcl-s amounts packed(9: 2) dim(2000) ascend;
dcl-s seed int(10) inz(1);
dcl-s wanted packed(9: 2);
dcl-s round int(10);
dcl-s i int(10);
dcl-s sum packed(17: 2);

for round = 1 to 200;
  for i = 1 to %elem(amounts);
    seed = %rem(seed * 75 + 74: 65537);
    amounts(i) = seed / 100;
  endfor;
  sorta amounts;
  for i = 1 to %elem(amounts);
    wanted = i / 4;
    if %lookup(wanted: amounts) > 0;
      sum += 1;
    endif;
    sum += amounts(i);
  endfor;
endfor;
dsply %char(sum);
*inlr = *on;
