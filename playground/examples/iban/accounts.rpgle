**FREE
// Checks account numbers with a procedure of another module, iban.rpgle.
// No build script is needed: the import is found among the project's files.
/copy iban

dcl-s account varchar(42);

for-each account in %list('GB82 WEST 1234 5698 7654 32':
                          'GB82 WEST 1234 5698 7654 23':
                          'DE89 3704 0044 0532 0130 00');
  if isValidIban(account);
    dsply ('valid    ' + account);
  else;
    dsply ('INVALID  ' + account);
  endif;
endfor;
*inlr = *on;
