**FREE
// Order entry: a subfile to type in, a window to pick from, SQL tables and a printed invoice.
dcl-f ordersd workstn sfile(line : lineNo) sfile(pick : pickNo) indds(keys);
dcl-f invoice printer oflind(overflow) usropn;

dcl-ds keys len(99) qualified;
  exit ind pos(3);
  prompt ind pos(4);
  confirm ind pos(6);
  cancel ind pos(12);
  emptyLines ind pos(30);
  clearPicks ind pos(31);
  wrongLine ind pos(40);
  noCustomer ind pos(41);
end-ds;
dcl-c MOST_LINES 30;
dcl-s lineNo int(5);
dcl-s pickNo int(5);
dcl-s overflow ind;

exec sql set option commit = *none;
stockItems();
newOrder();
dow not keys.exit;
  write footer;
  exfmt entry;
  notice = '';
  if keys.prompt;
    pickItems();
  endif;
  if not keys.exit and priceLines() and keys.confirm;
    confirmOrder();
  endif;
enddo;
*inlr = *on;

dcl-proc newOrder;
  exec sql select coalesce(max(orderno), 1000) + 1 into :orderNo from sales;
  customer = '';
  total = 0;
  showLine = 1;
  keys.emptyLines = *on;
  write entry;
  keys.emptyLines = *off;
end-proc;

// Looks up each line, and tells whether they are all right.
dcl-proc priceLines;
  dcl-pi *n ind end-pi;
  dcl-s allRight ind inz(*on);

  total = 0;
  showLine = %max(atLine : 1);
  for lineNo = 1 to MOST_LINES;
    chain lineNo line;
    name = '';
    price = 0;
    keys.wrongLine = *off;
    if item = '';
      quantity = 0;
    else;
      exec sql select name, price into :name, :price from items where item = :item;
      keys.wrongLine = sqlcode <> 0;
      quantity = %max(quantity : 1);
    endif;
    if keys.wrongLine and allRight;
      allRight = *off;
      showLine = lineNo;
      notice = 'There is no item ' + %trim(item) + '. F4 lists them.';
    endif;
    amount = quantity * price;
    total += amount;
    update line;
  endfor;
  return allRight;
end-proc;

// Each item that is selected goes on the first empty line.
dcl-proc pickItems;
  keys.clearPicks = *on;
  write picker;
  keys.clearPicks = *off;
  option = '';
  pickNo = 0;
  exec sql declare catalogue cursor for select item, name, price from items order by name;
  exec sql open catalogue;
  exec sql fetch catalogue into :pickItem, :pickName, :pickPrice;
  dow sqlcode = 0;
    pickNo += 1;
    write pick;
    exec sql fetch catalogue into :pickItem, :pickName, :pickPrice;
  enddo;
  exec sql close catalogue;

  exfmt picker;
  readc pick;
  dow not %eof and not keys.cancel;
    if option = '1';
      addLine(pickItem);
    endif;
    readc pick;
  enddo;
end-proc;

dcl-proc addLine;
  dcl-pi *n;
    chosen char(6) const;
  end-pi;

  for lineNo = 1 to MOST_LINES;
    chain lineNo line;
    if item = '';
      item = chosen;
      update line;
      return;
    endif;
  endfor;
  notice = 'The order is full.';
end-proc;

dcl-proc confirmOrder;
  keys.noCustomer = customer = '';
  if total = 0;
    notice = 'Add at least one item.';
  endif;
  if keys.noCustomer or total = 0;
    return;
  endif;

  for lineNo = 1 to MOST_LINES;
    chain lineNo line;
    if item <> '';
      exec sql insert into sales values (:orderNo, :lineNo, :customer, :item, :quantity, :price);
    endif;
  endfor;
  printInvoice();
  notice = 'Order ' + %char(orderNo) + ' is saved, and its invoice is printed.';
  newOrder();
end-proc;

// From the tables, not from the screen.
dcl-proc printInvoice;
  open invoice;
  write heading;
  exec sql declare sold cursor for
    select s.item, i.name, s.quantity, s.price, s.quantity * s.price
      from sales s join items i on i.item = s.item
     where s.orderno = :orderNo
     order by s.lineno;
  exec sql open sold;
  exec sql fetch sold into :item, :name, :quantity, :price, :amount;
  dow sqlcode = 0;
    if overflow;
      write heading;
      overflow = *off;
    endif;
    write detail;
    exec sql fetch sold into :item, :name, :quantity, :price, :amount;
  enddo;
  exec sql close sold;
  exec sql select sum(quantity * price) into :total from sales where orderno = :orderNo;
  write ending;
  close invoice;
end-proc;

dcl-proc stockItems;
  dcl-s count int(10);

  exec sql select count(*) into :count from items;
  if count = 0;
    exec sql insert into items values
      ('GB1411', 'Green bar paper, 14 by 11', 48.50),
      ('GB0911', 'Green bar paper, 9 by 11', 36.25),
      ('CARD80', 'Punched cards, box of 2000', 19.95),
      ('RIBBON', 'Line printer ribbon', 12.40),
      ('TAPE24', 'Magnetic tape, 2400 feet', 22.00),
      ('RING', 'Write ring', 0.15),
      ('FORMS', 'RPG coding forms, pad', 3.80),
      ('RULER', 'Printer spacing ruler', 7.10),
      ('BINDER', 'Listing binder', 9.65),
      ('DISK8', 'Diskette, 8 inch', 4.30);
  endif;
end-proc;
