dcl-s x int(10);
// IBM i 7.5 reads this member by its columns, as it lacks **FREE.
x = 1;
