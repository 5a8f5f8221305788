**FREE
// Asks for amounts, and pays each out in the fewest notes and coins.
dcl-s reply char(12);
dcl-s rest packed(9: 2);
dcl-s piece packed(5: 2);
dcl-s count int(10);

dow *on;
  reply = '';
  dsply 'Amount, such as 87.41? (Enter ends)' '' reply;
  if reply = '';
    leave;
  endif;

  monitor;
    rest = %dec(reply: 9: 2);
  on-error;
    dsply (%trim(reply) + ' is not an amount.');
    iter;
  endmon;

  for-each piece in %list(50: 20: 10: 5: 1: 0.25: 0.10: 0.05: 0.01);
    count = %int(rest / piece);
    if count > 0;
      dsply ('  ' + %char(count) + ' x ' + %trim(%editw(piece: ' 0 .  ')));
      rest -= count * piece;
    endif;
  endfor;
enddo;
*inlr = *on;
