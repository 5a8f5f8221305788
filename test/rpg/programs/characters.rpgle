**FREE
// The counts are those of "Processing string data by the natural size of each character" in the
// ILE RPG Reference; the double-byte codes are ICU's.
ctl-opt charcounttypes(*utf8: *utf16) ccsid(*graph: 300);
dcl-s text varchar(10) ccsid(*utf8) inz('ábç12');
dcl-s short varchar(4) ccsid(*utf8);
dcl-s pair varucs2(4) ccsid(*utf16) inz(u'D83DDE000041');
dcl-s wide varucs2(2) inz(u'65E5672C');
dcl-s mixed varchar(10) ccsid(939);
dcl-ds view qualified;
  graphic graph(2);
end-ds;

dsply (%char(%len(text)) + %char(%charcount(text)) + %char(%charcount(pair)));
dsply (%char(%check('çbá': text: *natural)) + %char(%check('çbá': text)));
dsply %char(%subst(text: 3: 2: *natural));
short = text;
dsply %char(%len(short));
/charcount natural
short = text;
dsply (%char(%len(short)) + %char(%scan('1': text)) + %char(%right(pair: 1)));
dsply %char(%xlate('áç': 'aë': %upper(text: 2: 1)));
/charcount stdcharsize
view.graphic = wide;
mixed = 'A' + wide;
dsply (view = x'45624566' and mixed = x'C10E456245660F' and %graph(wide) = g'日本');
*inlr = *on;
