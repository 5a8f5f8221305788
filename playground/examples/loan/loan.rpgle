**FREE
// The schedule of a loan with equal monthly payments, exact to the cent.
// Parameters: the amount, the yearly rate in per cent, and the number of months.
dcl-pi *n;
  amount packed(9: 2) const;
  yearlyRate packed(5: 3) const;
  months packed(3: 0) const;
end-pi;

dcl-s rate packed(21: 20);
dcl-s growth packed(30: 20) inz(1);
dcl-s payment packed(9: 2);
dcl-s interest packed(9: 2);
dcl-s balance packed(9: 2);
dcl-s month packed(3: 0);

if amount <= 0 or yearlyRate <= 0 or months <= 0;
  dsply 'Give an amount, a rate and a number of months.';
  return;
endif;

rate = yearlyRate / 1200;
for month = 1 to months;
  growth *= 1 + rate;
endfor;
eval(h) payment = amount * %dech(rate * growth / (growth - 1): 21: 15);

dsply 'Month    Payment     Interest      Balance';
balance = amount;
for month = 1 to months;
  eval(h) interest = balance * rate;
  // The last payment takes up what rounding has left.
  if month = months;
    payment = balance + interest;
  endif;
  balance -= payment - interest;
  dsply (%editc(month: '1') + ' ' + %editc(payment: '1') + ' '
       + %editc(interest: '1') + ' ' + %editc(balance: '1'));
endfor;
*inlr = *on;
