// The positions in these programs are those of IBM's published formats.
import { describe, expect, test } from "vitest";
import { shown } from "./prototypes.ts";

/** `c10` is a constant of ten characters, `i` an integer, and `v` a variable of any size. */
function program(name, parameters) {
  const types = { i: "int(10) const", v: "char(1) options(*varsize)", p: "packed(5) const" };
  const lines = parameters
    .split(" ")
    .map((each) => `*n ${types[each] ?? `char(${each.slice(1)}) const`};`);
  return `dcl-pr ${name} extpgm; ${lines.join(" ")} end-pr;`;
}

const ERRORS = "\n/copy qsysinc/qrpglesrc,qusec\ndcl-s r char(600);";
const clock = () => new Date(2026, 0, 31, 13, 5, 9, 250);
const run = (declarations, main, sources) =>
  shown("", `${declarations}${ERRORS}\nQUSBPRV = %size(QUSEC);\n${main}`, { clock, sources });

test("QUSROBJD", async () => {
  const output = await run(
    `${program("QUSROBJD", "v i c8 c20 c10 v")} ${program("QCMDEXC", "c99 p").replace("(5)", "(15:5)")}
     dcl-ds head based(p); returned int(10); available int(10); end-ds;`,
    `p = %addr(r); QCMDEXC('CRTDTAARA QTEMP/A *CHAR TEXT(''My text'')' : 99);
     QUSROBJD(r : 600 : 'OBJD0300' : 'A         *LIBL' : '*DTAARA' : QUSEC);
     show(%char(available) + %subst(r : 9 : 40)); show(%subst(r : 65 : 13) + %subst(r : 101 : 8) + %subst(r : 220 : 18));
     QUSROBJD(r : 20 : 'OBJD0100' : 'QTEMP     QSYS' : '*LIB' : QUSEC); show(%char(returned) + ' ' + %char(available));
     QUSROBJD(r : 600 : 'OBJD0100' : 'B         *LIBL' : '*DTAARA' : QUSEC); show(QUSEI);
     QUSROBJD(r : 600 : 'OBJD0100' : 'B         NOLIB' : '*PGM' : QUSEC); show(QUSEI);
     QUSROBJD(r : 600 : 'OBJD9999' : 'A         *LIBL' : '*DTAARA' : QUSEC); show(QUSEI);`,
  );
  expect(output).toEqual([
    "460A         QTEMP     *DTAARA   QTEMP",
    "1260131130509My text QUSER     GREENBAR",
    ...["20 90", "CPF9801", "CPF9810", "CPF3C21"],
  ]);
});

test("QUSRJOBI", async () => {
  const output = await run(
    `${program("QUSRJOBI", "v i c8 c26 c16 v")}
     dcl-ds f based(p); system int(10) pos(65); user int(10) pos(77); ccsid int(10) pos(301); usual int(10) pos(373); end-ds;`,
    `p = %addr(r); QUSRJOBI(r : 600 : 'JOBI0400' : '*' : '' : QUSEC);
     show(%subst(r : 9 : 20) + %subst(r : 51 : 11) + %subst(r : 219 : 5) + %subst(r : 343 : 5) + %char(ccsid) + %char(usual));
     QUSRJOBI(r : 600 : 'JOBI0600' : %subst(r : 9 : 26) : '' : QUSEC); show(%subst(r : 92 : 10) + %subst(r : 127 : 10));
     QUSRJOBI(r : 600 : 'JOBI0700' : '*INT' : %subst(r : 35 : 16) : QUSEC);
     show(%char(user) + %subst(r : 81 + system * 11 : 22));
     QUSRJOBI(r : 600 : 'JOBI0100' : 'NONE      NOBODY    123456' : '' : QUSEC); show(QUSEI);`,
  );
  expect(output).toEqual([
    "QPADEV0001QUSER     *ACTIVE   I/*MDYENUUS3737",
    ...["QUSER     QPADEV0001", "2QTEMP      QGPL", "CPF3C53"],
  ]);
});

test("QUSRMBRD", async () => {
  const output = await run(
    `dcl-f ITEMS usage(*output); ${program("QUSRMBRD", "v i c8 c20 c10 c1 v")}
     dcl-ds f based(p); records int(10) pos(141); end-ds;`,
    `p = %addr(r); write ITEM; write ITEM;
     QUSRMBRD(r : 600 : 'MBRD0200' : 'ITEMS     *LIBL' : '*FIRST' : '0' : QUSEC);
     show(%subst(r : 9 : 32) + %subst(r : 135 : 1) + %char(records));
     QUSRMBRD(r : 600 : 'MBRD0100' : 'ITEMS     *LIBL' : 'X' : '0' : QUSEC); show(QUSEI);`,
    { "items.pf": "     A          R ITEM\n     A            NAME          10A\n" },
  );
  expect(output).toEqual(["ITEMS     QGPL      ITEMS     PF02", "CPF9815"]);
});

describe("lists", () => {
  const LISTING = `${program("QUSCRTUS", "c20 c10 i c1 c10 c50")} ${program("QUSRTVUS", "c20 i i v")}
    dcl-c SPACE 'LIST      QTEMP'; dcl-s i int(10);\n/copy qsysinc/qrpglesrc,qusgen\n`;
  const CREATE = "QUSCRTUS(SPACE : '' : 1 : x'00' : '*ALL' : '');";
  const HEADER = "QUSRTVUS(SPACE : 1 : %size(QUSH0100) : QUSH0100);";

  test("QUSLOBJ", async () => {
    const output = await run(
      LISTING + program("QUSLOBJ", "c20 c8 c20 c10 v"),
      `${CREATE} QUSCRTUS('LATER     QTEMP' : 'MINE' : 1 : x'00' : '*ALL' : '');
       QUSLOBJ(SPACE : 'OBJL0200' : 'L*        QTEMP' : '*ALL' : QUSEC); ${HEADER}
       show(QUSFN + QUSAU + QUSIS + %char(QUSSEE) + ' ' + %char(%size(QUSH0100)));
       for i = 0 to QUSNBRLE - 1; QUSRTVUS(SPACE : QUSOLD + i * QUSSEE + 1 : 41 : r); show(r); endfor;`,
    );
    expect(output).toEqual([
      "OBJL0200QUSLOBJ   C108 192",
      "LATER     QTEMP     *USRSPC    MINE",
      "LIST      QTEMP     *USRSPC",
    ]);
  });

  test("QBNLSPGM", async () => {
    const output = await run(
      `${LISTING + program("QBNLSPGM", "c20 c8 c20 v")}
       dcl-ds entry; size int(10); place int(10) pos(29); length int(10) pos(33); end-ds;`,
      `${CREATE} QBNLSPGM(SPACE : 'SPGL0610' : 'TAX       *LIBL' : QUSEC); ${HEADER}
       for i = 1 to QUSNBRLE; QUSRTVUS(SPACE : QUSOLD + 1 : 36 : entry); QUSOLD += size;
         clear r; QUSRTVUS(SPACE : place + 1 : length : r); show(r); endfor;`,
      {
        "tax.rpgle":
          "**FREE\nctl-opt nomain;\ndcl-proc gross export; end-proc;\ndcl-proc net export; end-proc;",
      },
    );
    expect(output).toEqual(["GROSS", "NET"]);
  });
});

test("QWCCVTDT", async () => {
  const CASES = [
    ["*CURRENT", "''", "*YYMD", "20260131130509250"],
    ["*YYMD", "'20240229235959001'", "*JUL", "124060 235959001"],
    ["*LONGJUL", "'1999365 000000000'", "*JOB", "0123199000000000"],
    ["*DTS", "x'8000000000000000'", "*DMYY", "01012000000000000"],
    ["*DTS", "x'7FFFFFFFFFFFF000'", "*YMD", "0991231235959999"],
    ["*YYMD", "'20230229000000000'", "*YMD", "CPF1060"],
    ["*YYMD", "'20230228250000000'", "*YMD", "CPF1061"],
    ["*ISO", "''", "*YMD", "CPF1850"],
  ];
  const steps = CASES.map(
    ([from, input, to]) => `clear r; QWCCVTDT('${from}' : ${input} : '${to}' : r : QUSEC);
      if QUSBAVL > 0; show(QUSEI); else; show(r); endif;`,
  );
  const output = await run(
    program("QWCCVTDT", "c10 c17 c10 v v"),
    `${steps.join("\n")} QWCCVTDT('*YYMD' : '20000101000000001' : '*DTS' : r : QUSEC);
     show(%char(%subst(r : 1 : 8) = x'80000000003E8000'));`,
  );
  expect(output).toEqual([...CASES.map((each) => each[3]), "1"]);
});

test("QDCXLATE and QLGCNVCS", async () => {
  const output = await run(
    `${program("QDCXLATE", "p v c10")} ${program("QLGCNVCS", "c22 c9 v i v")}`,
    `r = 'Hi 1'; QDCXLATE(4 : r : 'QTCPASC'); show(%char(r = x'48692031'));
     QDCXLATE(4 : r : 'QEBCDIC'); QDCXLATE(4 : r : 'QSYSTRNTBL'); show(r);
     QLGCNVCS(x'000000010000000000000000' : 'éßaÿ' : r : 4 : QUSEC); show(r);`,
  );
  expect(output).toEqual(["1", "HI 1", "ÉßAÿ"]);
});

test("QGYOLJBL lists the job log, newest first, and QGYGTLE goes on from there", async () => {
  const output = await run(
    `${program("QGYOLJBL", "v i v i v i v")} ${program("QGYGTLE", "v i c4 v i i v")} ${program("QGYCLST", "c4 v")}
     dcl-ds pick; *n char(10) inz('*PRV'); *n char(42) inz('*'); *n int(10) inz(-1); *n int(10) inz(5); *n int(10) inz(0);
       *n int(10) inz(80); *n int(10) inz(1); *n int(10) inz(84); *n int(10) inz(1); *n int(10) inz(302); *n char(1) inz('*'); end-ds;
     dcl-ds list len(80); total int(10); returned int(10); handle char(4); end-ds;
     dcl-ds entry based(p); onward int(10); fields int(10); end-ds;
     dcl-ds field based(q); length int(10) pos(29); text char(9); end-ds;`,
    `snd-msg 'first of all'; snd-msg 'two'; snd-msg 'three';
     QGYOLJBL(r : 600 : list : 2 : pick : %size(pick) : QUSEC); show(%char(total) + %char(returned));
     p = %addr(r); p += onward; q = %addr(r) + fields; show(%subst(text : 1 : length));
     QGYGTLE(r : 600 : handle : list : 9 : 3 : QUSEC); p = %addr(r); q = p + fields; show(%subst(text : 1 : length));
     QGYCLST(handle : QUSEC); QGYCLST(handle : QUSEC); show(QUSEI);`,
  );
  expect(output).toEqual(["32", "two", "first", "GUI0001"]);
});
