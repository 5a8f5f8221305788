**FREE
// Lengths around the 16-byte steps in which text is translated and moved.
dcl-s text char(70);
dcl-s i int(10);
dcl-s wrong int(10);
dcl-s expected char(70);
dcl-c DIGITS '0123456789012345678901234567890123456789012345678901234567890123456789';

for i = 1 to 69;
  text = *all'abz9';
  expected = text;
  %subst(expected: 1: i) = %upper(%subst(text: 1: i));
  %subst(text: 1: i) = %xlate('abz': 'ABZ': %subst(text: 1: i));
  if text <> expected;
    wrong += 1;
  endif;

  text = DIGITS;
  %subst(text: 2: i) = %subst(text: 1: i);
  if %subst(text: 2: i) <> %subst(DIGITS: 1: i);
    wrong += 1;
  endif;
  text = DIGITS;
  %subst(text: 1: i) = %subst(text: 2: i);
  if %subst(text: 1: i) <> %subst(DIGITS: 2: i);
    wrong += 1;
  endif;
endfor;
dsply %char(wrong);
dsply %xlate('az9 ': '1;Z_': 'a to z, 9 times; a to z': 2);
dsply (%editc(-120: 'X') + ' ' + %editc(-1.25: 'X') + ' ' + %editc(i: 'X'));
%str(%addr(text): 6) = *all'xy';
dsply %str(%addr(text));
*inlr = *on;
