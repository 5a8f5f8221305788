**FREE
// Scans a sheet, and shows it through a projection of three transforms.
// Drop a scanned document on the page to put it in the scanner.
ctl-opt dftactgrp(*no);

/copy gddm

dcl-pr gddmOpen extpgm('GDDM');
  routine char(8) const;
  id int(10) const;
  family int(10) const;
  token char(8) const;
  optionCount int(10) const;
  optionList int(10) const;
  nameCount int(10) const;
  nameList char(8) const;
end-pr;

dcl-pr gddmImage extpgm('GDDM');
  routine char(8) const;
  id int(10) const;
  width int(10) const;
  depth int(10) const;
  type int(10) const;
  hasResolution int(10) const;
  unit int(10) const;
  across packed(9: 3) const;
  down packed(9: 3) const;
end-pr;

// IMREX and IMRPL
dcl-pr gddmStep extpgm('GDDM');
  routine char(8) const;
  projection int(10) const;
  first int(10) const;
  second int(10) const;
  third int(10) const;
  fourth int(10) const options(*nopass);
end-pr;

dcl-c SCANNER -1;
dcl-c SCREEN 0;
dcl-c SHEET 1;
dcl-c VIEWS 1;
dcl-c KEEP_BLACK 2;
dcl-c OVERPAINT 0;

gddm('FSINIT');
gddmOpen('DSOPEN': 2: 1: '3472': 0: 0: 0: '');  // 720 by 512 pixels
gddm('DSUSE': 1: 2);

// 8.5 by 11 inches, at 200 pixels to the inch. From then on, sizes are in pixels.
gddmImage('IMACRT': SCANNER: 1700: 2200: 0: 1: 0: 200: 200);
gddm('ISLDE': SCANNER);
gddm('IMXFER': SCANNER: SHEET: 0);
gddm('IMARF': SHEET: 0);

gddm('IMPCRT': VIEWS);

// The whole sheet.
gddm('IMRRAL': VIEWS: KEEP_BLACK);
place(0.2: 10: 36);

// Its top left corner, in negative.
gddmStep('IMREX': VIEWS: 0: 849: 0: 549);
gddm('IMRNEG': VIEWS);
place(0.4: 370: 36);

// The same corner, turned upside down.
gddmStep('IMREX': VIEWS: 0: 849: 0: 549);
gddm('IMRORN': VIEWS: 2);
place(0.4: 370: 256);

gddm('IMXFER': SHEET: SCREEN: VIEWS);
gddm('FSFRCE');
gddm('FSTERM');
*inlr = *on;

// Scales what the transform has so far, and ends it.
dcl-proc place;
  dcl-pi *n;
    scale packed(9: 3) const;
    x int(10) const;
    y int(10) const;
  end-pi;

  gddmPlace('IMRSCL': VIEWS: scale: scale);
  gddmStep('IMRPL': VIEWS: x: y: OVERPAINT);
end-proc;
