**FREE
// Worked by hand from XML-INTO, XML-SAX, DATA-INTO and DATA-GEN in the ILE RPG Reference.
dcl-ds *n psds;
  elements int(20) pos(372);
end-ds;
dcl-ds order qualified inz;
  id int(10);
  due date;
  num_line int(10);
  dcl-ds line dim(3);
    unit char(2);
    price packed(5: 2);
  end-ds;
end-ds;
dcl-ds person qualified inz;
  first_name varchar(12);
  ns_first_name varchar(4);
end-ds;
dcl-ds account qualified inz;
  Balance packed(31: 2);
  active ind;
  num_tags int(10);
  tags varchar(5) dim(3);
end-ds;
dcl-s names varchar(8) dim(3);
dcl-s trail varchar(52);
dcl-s json varchar(100);
dcl-c ORDER_XML '<order id="7"><due>2024-02-29</due><line unit="kg"> 1,239 </line>+
                 <line unit="m">-2</line></order>';

xml-into(h) order %xml(ORDER_XML: 'countprefix=num_ datasubf=price');
dsply (%char(order.id + order.num_line) + ' ' + %char(order.due) + ' ' + %char(order.line(1).price));
xml-into(e) order %xml(ORDER_XML: 'datasubf=price');
dsply %char(%status);
xml-into(e) order %xml(ORDER_XML: 'datasubf=price allowmissing=yes');
dsply %char(%status);
xml-into(e) order %xml('<order>': 'allowmissing=yes');
dsply %char(%status);
xml-into(e) order %xml(ORDER_XML: 'colour=red');
dsply %char(%status);
xml-into person %xml('<p:Person xmlns:p="u"><p:Fïrst-Name> A &amp;  B </p:Fïrst-Name></p:Person>'
                     : 'ns=remove case=convert nsprefix=ns_');
dsply (person.first_name + '/' + person.ns_first_name);
xml-into names %xml('<!DOCTYPE a [<!ENTITY x SYSTEM "file:///secret">]><a><b><n>&x;</n><n>&#65;</n></b></a>'
                    : 'path=a/b/n');
dsply (%char(elements) + names(1) + names(2));
xml-into %handler(batch: trail) %xml('<a><n>1</n><n>2</n><n>3</n></a>': 'path=a/n');
dsply trail;
trail = '';
xml-sax %handler(event: trail) %xml('<a b="c">d&lt;<e/></a>');
dsply trail;
data-into account %data('{"balance":12345678901234567890.12,"active":true,"tags":["a","é"]}'
                        : 'countprefix=num_') %parser('YAJLINTO');
data-gen account %data(json: 'countprefix=num_') %gen('YAJLDTAGEN');
dsply (json = '{"Balance":12345678901234567890.12,"active":true,"tags":["a","é"]}');
data-into(e) account %data('{"balance":}') %parser('YAJLINTO');
dsply %char(%status);
data-into names %data('["x", "y", "z", "too many"]') %parser('YAJLINTO');
dsply %concatarr('': names);
*inlr = *on;

dcl-proc batch;
  dcl-pi *n int(10);
    trail varchar(52);
    numbers int(10) dim(2) const;
    count uns(10) value;
  end-pi;
  trail += %char(count) + ':' + %char(numbers(1)) + ' ';
  return 0;
end-proc;

dcl-proc event;
  dcl-pi *n int(10);
    trail varchar(52);
    kind int(10) value;
    data pointer value;
    length int(20) value;
    code int(10) value;
  end-pi;
  dcl-s text char(100) based(data);
  select kind;
  when-is *xml_start_document;
    trail += '[';
  when-is *xml_start_element;
    trail += '<' + %subst(text: 1: length) + ' ';
  when-is *xml_attr_name;
    trail += %subst(text: 1: length) + '=';
  when-in %list(*xml_attr_chars: *xml_chars: *xml_predef_ref);
    trail += %subst(text: 1: length) + ' ';
  when-is *xml_end_element;
    trail += %subst(text: 1: length) + '> ';
  when-is *xml_end_document;
    trail += ']';
  endsl;
  return 0;
end-proc;
