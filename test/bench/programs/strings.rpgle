**FREE
// Builds, searches, translates and takes apart a line of text. The twin of strings.cob.
dcl-s name char(20) inz('ada lovelace');
dcl-s city char(20) inz('london');
dcl-s line char(80);
dcl-s rest char(40);
dcl-s i int(10);
dcl-s at int(10);
dcl-s sum int(20);

for i = 1 to 1000000;
  line = %trimr(name) + ';' + %trimr(city) + ';' + %editc(%dec(i: 9: 0): 'X');
  at = %scan(';': line);
  rest = %xlate('abcdefghijklmnopqrstuvwxyz': 'ABCDEFGHIJKLMNOPQRSTUVWXYZ': %subst(line: at + 1: 40));
  if %subst(rest: 1: 6) = 'LONDON';
    sum += at + %len(%trimr(rest));
  endif;
endfor;
dsply %char(sum);
*inlr = *on;
