**FREE
// A harbour at night. The moon, the lighthouse and each boat are segments that can be picked.
//   greenbar run harbour.rpgle --graphics harbour.svg
ctl-opt dftactgrp(*no);

/copy gddm

dcl-c BLUE 1;
dcl-c RED 2;
dcl-c PINK 3;
dcl-c GREEN 4;
dcl-c TURQUOISE 5;
dcl-c YELLOW 6;
dcl-c WHITE 7;
dcl-c SOLID 16;

gddm('FSINIT');
gddmReals('GSWIN': 0: 189: 0: 100);
gddm('GSSATI': 1: 1);  // segments are detectable from here on

sea();
moon(1: 160: 82);
lighthouse(2: 25: 30);
boat(3: 75: 22: RED: 'MARY');
boat(4: 115: 10: GREEN: 'GULL');
boat(5: 152: 24: PINK: 'TERN');

gddm('FSFRCE');
gddm('FSTERM');
*inlr = *on;

dcl-proc sea;
  dcl-s x int(10);

  gddm('GSSEG': 0);
  box(0: 0: 189: 30: BLUE: 5);
  gddm('GSCOL': WHITE);
  gddm('GSMS': 9);
  for x = 3 by 7 to 185;
    gddmReals('GSMARK': x: 64 + %rem(x * x: 33));
  endfor;
  gddm('GSSCLS');
end-proc;

dcl-proc moon;
  dcl-pi *n;
    id int(10) const;
    x int(10) const;
    y int(10) const;
  end-pi;

  begin(id);
  gddm('GSCOL': YELLOW);
  gddmReals('GSMOVE': 9: 0);
  gddm('GSAREA': 0);
  gddmReals('GSARC': 0: 0: 360);
  gddm('GSENDA');
  place(id: x: y);
end-proc;

dcl-proc lighthouse;
  dcl-pi *n;
    id int(10) const;
    x int(10) const;
    y int(10) const;
  end-pi;
  dcl-s storey int(10);

  begin(id);
  triangle(4: 39: 60: 48: 60: 30: YELLOW: 7);
  for storey = 0 to 3;
    box(-6: storey * 9: 12: 9: RED + %rem(storey: 2) * (WHITE - RED): SOLID);
  endfor;
  box(-4: 36: 8: 6: YELLOW: SOLID);
  triangle(-7: 42: 7: 42: 0: 49: RED: SOLID);
  place(id: x: y);
end-proc;

dcl-proc boat;
  dcl-pi *n;
    id int(10) const;
    x int(10) const;
    y int(10) const;
    colour int(10) const;
    name varchar(8) const;
  end-pi;

  begin(id);
  gddm('GSCOL': colour);
  gddmReals('GSMOVE': -14: 6);
  gddm('GSAREA': 1);
  gddmReals('GSLINE': 14: 6);
  gddmReals('GSLINE': 9: 0);
  gddmReals('GSLINE': -10: 0);
  gddm('GSENDA');
  triangle(1: 8: 1: 30: 13: 8: WHITE: SOLID);
  triangle(-1: 8: -1: 25: -11: 8: TURQUOISE: 11);
  gddm('GSCOL': 8);
  gddmReals('GSMOVE': -5: 0.5);
  gddmText('GSCHAP': %len(name): name);
  place(id: x: y);
end-proc;

// Each segment is drawn about (0, 0), and then moved to its place.
dcl-proc begin;
  dcl-pi *n;
    id int(10) const;
  end-pi;

  gddm('GSSEG': id);
  gddm('GSTAG': 1);
end-proc;

dcl-proc place;
  dcl-pi *n;
    id int(10) const;
    x int(10) const;
    y int(10) const;
  end-pi;

  gddm('GSSCLS');
  gddmPlace('GSSPOS': id: x: y);
end-proc;

dcl-proc box;
  dcl-pi *n;
    x int(10) const;
    y int(10) const;
    width int(10) const;
    height int(10) const;
    colour int(10) const;
    pattern int(10) const;
  end-pi;

  fill(x: y: colour: pattern);
  gddmReals('GSLINE': x + width: y);
  gddmReals('GSLINE': x + width: y + height);
  gddmReals('GSLINE': x: y + height);
  gddm('GSENDA');
end-proc;

dcl-proc triangle;
  dcl-pi *n;
    x1 int(10) const;
    y1 int(10) const;
    x2 int(10) const;
    y2 int(10) const;
    x3 int(10) const;
    y3 int(10) const;
    colour int(10) const;
    pattern int(10) const;
  end-pi;

  fill(x1: y1: colour: pattern);
  gddmReals('GSLINE': x2: y2);
  gddmReals('GSLINE': x3: y3);
  gddm('GSENDA');
end-proc;

dcl-proc fill;
  dcl-pi *n;
    x int(10) const;
    y int(10) const;
    colour int(10) const;
    pattern int(10) const;
  end-pi;

  gddm('GSCOL': colour);
  gddm('GSPAT': pattern);
  gddmReals('GSMOVE': x: y);
  gddm('GSAREA': 0);
end-proc;
