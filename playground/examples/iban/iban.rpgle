**FREE
ctl-opt nomain;

/copy iban

dcl-c SYMBOLS '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ';

// With its first four characters moved to its end, and A to Z read as
// 10 to 35, a valid IBAN is a number that leaves 1 when divided by 97.
dcl-proc isValidIban export;
  dcl-pi *n ind;
    account varchar(42) const;
  end-pi;
  dcl-s text varchar(42);
  dcl-s worth int(10);
  dcl-s remainder int(10);
  dcl-s i int(10);

  text = %scanrpl(' ': '': account);
  if %len(text) < 5;
    return *off;
  endif;
  text = %subst(text: 5) + %subst(text: 1: 4);
  for i = 1 to %len(text);
    worth = %scan(%subst(text: i: 1): SYMBOLS) - 1;
    select;
      when worth < 0;
        return *off;
      when worth < 10;
        remainder = %rem(remainder * 10 + worth: 97);
      other;
        remainder = %rem(remainder * 100 + worth: 97);
    endsl;
  endfor;
  return remainder = 1;
end-proc;
