**FREE
// Runs in a new activation group, which ends when it returns.
dcl-pr withTax packed(9: 2);
  amount packed(9: 2) const;
end-pr;

dcl-s takings packed(9: 2) dtaara('TAKINGS');
dcl-s total packed(9: 2);

total = withTax(4 * 42.50);
dsply ('The order comes to ' + %char(total));

in *lock takings;
takings += total;
out takings;
*inlr = *on;
