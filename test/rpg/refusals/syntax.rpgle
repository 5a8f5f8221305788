**FREE
// The RNF ids are those that IBM i 7.5 gives for the same faults.
dcl-s x int(10);
dcl-s y bigint(10);
dcl-s text char(5) inz('open);
x = ;
x = (5 + 3;
x = * 5;
x = 1
dsply 'a';
dsplay 'a';
x = y + %lenght(text);
move x;
endif;
if x > 5;
*inlr = *on;
