**FREE
// Fills a keyed database file, issues some stock, and prints what is left.
// The file is made from parts.pf when it is first opened.
dcl-f parts keyed usage(*update: *output);
dcl-f report printer(60);

dcl-ds line len(60) end-ds;
dcl-s worth packed(9: 2);
dcl-s total packed(9: 2);

receive('T-2400': 'Tape, 2400 feet': 40: 14.50);
receive('C-5081': 'Cards, box of 2000': 120: 2.15);
receive('R-1403': 'Printer ribbon': 12: 18.75);
receive('F-1411': 'Forms, green bar': 65: 9.80);

chain 'C-5081' parts;
if %found(parts);
  onhand -= 35;
  update part;
endif;

line = 'Part    Name                 On hand         Worth';
write report line;
setll *loval parts;
read parts;
dow not %eof(parts);
  worth = onhand * cost;
  total += worth;
  line = number + '  ' + name + '  ' + %editc(onhand: '1') + '  ' + %editc(worth: '1');
  write report line;
  read parts;
enddo;
line = 'Total';
%subst(line: 39) = %editc(total: '1');
write report line;
dsply ('The stock is worth ' + %trim(%editc(total: '1')));
*inlr = *on;

dcl-proc receive;
  dcl-pi *n;
    newNumber like(number) const;
    newName like(name) const;
    count like(onhand) const;
    price like(cost) const;
  end-pi;
  number = newNumber;
  name = newName;
  onhand = count;
  cost = price;
  write part;
end-proc;
