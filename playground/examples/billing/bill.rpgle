**FREE
// Bills each customer for the order lines in ORDERS, a file of EBCDIC text and packed numbers
// that is sorted by customer.
ctl-opt dftactgrp(*no);

dcl-f orders disk(%size(line));

/copy orderline

dcl-c TAX_RATE 0.0725;
dcl-c DISCOUNT_FROM 1000;
dcl-c DISCOUNT_RATE 0.05;

dcl-s customer like(line.customer);
dcl-s goods packed(9: 2);
dcl-s total packed(9: 2);

dsply 'Customer                   Goods        Billed';
read orders line;
dow not %eof(orders);
  customer = line.customer;
  goods = 0;
  dow not %eof(orders) and line.customer = customer;
    eval(h) goods += line.quantity * line.price;
    read orders line;
  enddo;
  total += bill(customer: goods);
enddo;
customer = 'Total';
dsply (customer + '              ' + %editc(total: '1'));
*inlr = *on;

dcl-proc bill;
  dcl-pi *n packed(9: 2);
    name like(line.customer) const;
    goods packed(9: 2) value;
  end-pi;
  dcl-s amount packed(9: 2);

  amount = goods;
  if goods >= DISCOUNT_FROM;
    eval(h) amount -= goods * DISCOUNT_RATE;
  endif;
  eval(h) amount += amount * TAX_RATE;
  dsply (name + %editc(goods: '1') + '  ' + %editc(amount: '1'));
  return amount;
end-proc;
