**FREE
// The program moves the pieces itself: GSREAD waits for a pick, and then for a place.
// Click a piece, and click where it goes. A function key ends it.
ctl-opt dftactgrp(*no);

/copy gddm

dcl-pr gddmRead extpgm('GDDM');
  routine char(8) const;
  wait int(10) const;
  type int(10);
  id int(10);
end-pr;

dcl-pr gddmLocator extpgm('GDDM');
  routine char(8) const;
  id int(10) const;
  echo int(10) const;
  x packed(9: 3) const;
  y packed(9: 3) const;
end-pr;

dcl-pr gddmElement extpgm('GDDM');
  routine char(8) const;
  type int(10) const;
  id int(10) const;
  element int(10) const;
  value int(10) const;
end-pr;

// GSQLOC and GSQPOS
dcl-pr gddmWhere extpgm('GDDM');
  routine char(8) const;
  number int(10);
  x packed(9: 3);
  y packed(9: 3);
end-pr;

dcl-c CHOICE 1;
dcl-c LOCATOR 2;
dcl-c PICK 3;
dcl-c FUNCTION_KEYS 1;
dcl-c DRAG_ECHO 6;

dcl-s piece int(10);
dcl-s tag int(10);
dcl-s inside int(10);
dcl-s x packed(9: 3);
dcl-s y packed(9: 3);

gddm('FSINIT');
gddmReals('GSWIN': 0: 189: 0: 100);
gddm('GSSATI': 1: 1);  // segments are detectable from here on
for piece = 1 to 5;
  gddm('GSSEG': piece);
  gddm('GSTAG': 1);
  gddm('GSCOL': piece + 1);
  gddmReals('GSMOVE': 4 + 2 * piece: 0);
  gddm('GSAREA': 0);
  gddmReals('GSARC': 0: 0: 360);
  gddm('GSENDA');
  gddm('GSSCLS');
  gddmPlace('GSSPOS': piece: 30 * piece: 50);
endfor;

gddm('GSENAB': CHOICE: FUNCTION_KEYS: 1);
dow waitFor(PICK);
  gddmQuery('GSQPIK': piece: tag);
  if piece <= 0;
    iter;
  endif;
  gddmWhere('GSQPOS': piece: x: y);
  gddmLocator('GSILOC': 1: DRAG_ECHO: x: y);
  gddmElement('GSIDVI': LOCATOR: 1: 1: piece);
  if not waitFor(LOCATOR);
    leave;
  endif;
  gddmWhere('GSQLOC': inside: x: y);
  gddmPlace('GSSPOS': piece: x: y);
  dsply ('Piece ' + %char(piece) + ' is at ' + %char(%inth(x)) + ', ' + %char(%inth(y)));
enddo;
gddm('FSTERM');
*inlr = *on;

// Off if a function key came instead.
dcl-proc waitFor;
  dcl-pi *n ind;
    device int(10) const;
  end-pi;
  dcl-s type int(10);
  dcl-s id int(10);

  gddm('GSENAB': device: 1: 1);
  gddmRead('GSREAD': 1: type: id);
  gddm('GSENAB': device: 1: 0);
  return type = device;
end-proc;
