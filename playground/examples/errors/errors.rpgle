**FREE
// Three classic failures, each caught by MONITOR. The job log has their messages.
dcl-ds record;
  amount packed(7: 2);
end-ds;
dcl-s small packed(3: 0) inz(999);
dcl-s zero int(10);

monitor;
  // A data structure starts as blanks, which are not a packed number.
  amount += 1;
on-error 907;
  dsply 'Decimal data error: status 907';
endmon;

monitor;
  small += 1;
on-error 103;
  dsply 'Too large for its field: status 103';
endmon;

monitor;
  small /= zero;
on-error 102;
  dsply 'Division by zero: status 102';
endmon;

*inlr = *on;
