**FREE
// Counts the primes below ten million, by the sieve of Eratosthenes.
dcl-c LIMIT 10000000;

dcl-s struck ind dim(LIMIT);
dcl-s count int(10);
dcl-s n int(20);
dcl-s multiple int(20);

for n = 2 to LIMIT;
  if not struck(n);
    count += 1;
    for multiple = n * n by n to LIMIT;
      struck(multiple) = *on;
    endfor;
  endif;
endfor;
dsply (%trim(%editc(count: '1')) + ' primes');
*inlr = *on;
