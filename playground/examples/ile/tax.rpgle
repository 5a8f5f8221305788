**FREE
// The rate is static, so it lasts as long as the activation group TAXES.
// CALL ORDER asks for it only once, until you enter RCLACTGRP TAXES.
ctl-opt nomain;

dcl-s rate packed(5: 2) inz(-1);

dcl-proc withTax export;
  dcl-pi *n packed(9: 2);
    amount packed(9: 2) const;
  end-pi;

  if rate < 0;
    askRate();
  endif;
  return %dech(amount * (1 + rate / 100): 9: 2);
end-proc;

dcl-proc askRate;
  dcl-s answer char(8);

  dsply 'What is the tax rate, in per cent?' '' answer;
  rate = %dec(answer: 5: 2);
end-proc;
