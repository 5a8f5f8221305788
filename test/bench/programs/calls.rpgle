**FREE
// Calls a small procedure with parameters passed by reference. The twin of calls.cob.
dcl-s step int(10) inz(3);
dcl-s sum int(10);
dcl-s i int(10);

for i = 1 to 10000000;
  accumulate(step: sum);
endfor;
dsply %char(sum);
*inlr = *on;

dcl-proc accumulate;
  dcl-pi *n;
    amount int(10);
    total int(10);
  end-pi;
  total += amount;
end-proc;
