**FREE
// Worked by hand from DCL-ENUM, OVERLOAD, WHEN-IS and OPTIONS in the ILE RPG Reference for 7.5.
ctl-opt alwnull(*usrctl);
dcl-enum sizes qualified;
  tiny -1;
  large const(25);
  usual sizes.large;
end-enum;
dcl-enum colours;
  RED 'red';
  BLUE 'blue';
end-enum;
dcl-pr show varchar(20) overload(showDate: showNumber);
/set datfmt(*eur)
dcl-s european date inz(d'31.12.1999');
/restore datfmt
dcl-s plain date inz(d'2000-01-01');
dcl-s colour varchar(4);
dcl-s n int(5);
dcl-s maybe packed(3: 0) nullind;
dcl-s linked char(1) nullind(isNull);
dcl-s isNull ind inz(*on);
dcl-s numbers packed(3: 1) dim(2);
dcl-ds a qualified;
  x char(1) nullind;
end-ds;
dcl-ds b likeds(a);

dsply (%char(sizes.usual) + %char(%loval(sizes)) + %hival(colours) + %char(%hival(n)));
for-each colour in colours;
  select colour;
  when-is RED;
    dsply 'is red';
  when-in %range('a': 'c');
    dsply 'starts with b';
  endsl;
endfor;
dsply (%char(25 in sizes) + %char(%elem(sizes)));
dsply (show(european) + ' ' + show(1.5));
dsply (%char(european) + ' ' + %char(plain) + ' ' + %char(plain: *dmyy));
dsply (converted(12.50) + converted(plain));
nullify(maybe);
%nullind(a.x) = %nullind(linked);
eval-corr b = a;
dsply (%nullind(maybe) + %nullind(b.x));
numbers = %list(1: 2);
dsply %concatarr(',': show2(numbers));
*inlr = *on;

dcl-proc showDate;
  dcl-pi *n varchar(20);
    value date const;
  end-pi;
  return 'date ' + %char(value);
end-proc;

dcl-proc showNumber;
  dcl-pi *n varchar(20);
    value packed(3: 1) const;
  end-pi;
  return 'number ' + %char(value);
end-proc;

dcl-proc show2;
  dcl-pi *n varchar(5);
    value packed(3: 1) value;
  end-pi;
  return %char(value);
end-proc;

dcl-proc converted;
  dcl-pi *n varchar(20);
    value varchar(10) const options(*convert);
  end-pi;
  return '<' + value + '>';
end-proc;

dcl-proc nullify;
  dcl-pi *n;
    value packed(3: 0) options(*nullind);
  end-pi;
  %nullind(value) = not %nullind(value);
end-proc;
