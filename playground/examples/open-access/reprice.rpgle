**FREE
// Applies a CSV price list to a JSON catalogue, and gives back the whole catalogue as CSV.
// But for HANDLER, it is written as if all three were database files.
dcl-f prices extdesc('PARTS') rename(part : offer) prefix(new_) handler('CSV' : priceList);
dcl-f parts keyed usage(*update : *output) handler('JSON' : path);
dcl-f listing extdesc('PARTS') rename(part : line) usage(*output) handler('CSV' : report);

dcl-pi *n;
  path varchar(1024);
  priceList varchar(32000);
  report varchar(32000);
end-pi;

read prices;
dow not %eof(prices);
  chain new_partno parts;
  price = new_price;
  if %found(parts);
    update part;
  else;
    partno = new_partno;
    name = new_name;
    write part;
  endif;
  read prices;
enddo;

setll *start parts;
read(n) parts;
dow not %eof(parts);
  write line;
  read(n) parts;
enddo;
*inlr = *on;
