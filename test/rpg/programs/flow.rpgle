**FREE
// Worked by hand from "Structured Programming Operations" and MONITOR in the ILE RPG Reference.
dcl-s i int(5);
dcl-s j int(5);
dcl-s zero int(5);
dcl-s trail varchar(50);
dcl-s word varchar(5);

for i = 10 by 3 downto 1;
  if i = 7;
    iter;
  endif;
  for j = 1 to 3;
    select;
    when j = 2 and i = 4;
      leave;
    when j = 3;
      trail += ';';
    other;
      trail += %char(j);
    endsl;
  endfor;
endfor;
dsply (trail + %char(i));
dou i >= 0;
  i += 1;
  iter;
enddo;
dsply %char(i);
trail = '';
for-each word in %split('a b');
  exsr mark;
endfor;
dsply trail;
monitor;
  monitor;
    exsr outer;
  on-error 121: *file;
    dsply 'wrong clause';
  endmon;
  dsply 'not reached';
on-error *program;
  dsply ('caught ' + %char(%status));
endmon;
if zero <> 0 and 1 / zero > 0;
  dsply 'not reached';
elseif zero = 0 or 1 / zero > 0;
  dsply 'short circuit';
else;
  dsply 'not reached';
endif;
return;

begsr mark;
  for-each j in %list(1: 2);
    trail = %trim(trail + word) + %char(j);
  endfor;
  leavesr;
  trail = 'not reached';
endsr;

begsr inner;
  i = 1 / zero;
endsr;

begsr outer;
  exsr inner;
endsr;
