// Expected values follow the ILE RPG Reference's description of each operation and keyword.
import { describe, expect, test } from "vitest";
import { calculate } from "./columns.ts";

const cases = (table) =>
  test.each(table)("%s", async (_, source, expected) => {
    expect(await calculate(source, { clock: () => new Date(2026, 0, 31, 9, 5, 7) })).toEqual(
      expected,
    );
  });

describe("strings", () => {
  cases([
    [
      "CAT counts its blanks, and pads only with P",
      `
      C|||MOVEL|*ALL'#'|R|12
      C||'MR.  '|CAT|'SMITH':1|R
      C||R|DSPLY
      C||'A '|CAT(P)|'B'|R
      C|||CAT|'C':-2|R
      C||R|DSPLY`,
      ["MR. SMITH###", "A BC"],
    ],
    [
      "SUBST and XLATE",
      `
      C|||MOVEL|'ABCDEF'|R|6
      C||2|SUBST|'123456':3|R
      C||'CE':'xy'|XLATE|R:4|R
      C||R|DSPLY
      C|||Z-ADD|9|N|1|0
      C|||SUBST|R:N|R|||  01
      C||*IN01|DSPLY`,
      ["34CDyF", "1"],
    ],
    [
      "SCAN, CHECK and CHECKR fill an array with every position",
      `
      D|P|S||1|S|0|DIM(4)
      D|SHOW|S||4|||BASED(AT)
      C|||EVAL|AT = %ADDR(P)
      C||'YZ':1|SCAN|'YARRYY':2|P|||    01
      C||SHOW+*IN01|DSPLY
      C||'0123'|CHECK|'$2,00.1'|P
      C||SHOW|DSPLY
      C||' '|CHECKR|'AB C  D':6|P
      C||SHOW|DSPLY
      C||'Q'|SCAN|'ABC'|N|1|0
      C||%FOUND|DSPLY`,
      ["56001", "1360", "4210", "0"],
    ],
  ]);
});

describe("bits and zones", () => {
  cases([
    [
      "BITON, BITOFF and TESTB",
      `
      C|||MOVE|X'0F'|B|1
      C|||BITON|'01'|B
      C|||BITOFF|X'0C'|B
      C|||TESTB|'07'|B|||010203
      C|||TESTB|'27'|B|||040506
      C|||TESTB|'2'|B|||07  08
      C|||MOVEA|*IN|S|8
      C||B+S|DSPLY`,
      ["C00101010"],
    ],
    [
      "TESTN and TESTZ",
      `
      C|||MOVE|'12J'|T|3
      C|||TESTN||T|||010203
      C|||MOVE|' 12'|T
      C|||TESTN||T|||040506
      C|||MOVE|'1 2'|T
      C|||TESTN||T|||070809
      C|||MOVEL|'-'|T
      C|||TESTZ||T|||101112
      C|||MOVEA|*IN|S|12
      C||S|DSPLY`,
      ["100010000010"],
    ],
    [
      "the zone of a number is its sign",
      `
      C|||Z-ADD|12|N|2|0
      C|||MHLZO|'J1'|N
      C|||MOVE|'11'|T|2
      C|||MLHZO|N|T
      C|||MLLZO|'A'|T
      C||%CHAR(N)+T|DSPLY`,
      ["-12JA"],
    ],
    [
      "FIXNBR(*ZONED) reads blanks as zeros",
      `
      H|FIXNBR(*ZONED)
      D||DS
      D|N|||3|S|0
      C|||ADD|1|N
      C||%CHAR(N)|DSPLY`,
      ["1"],
    ],
  ]);
});

describe("dates", () => {
  cases([
    [
      "durations",
      `
      D|D|S|||D
      C|||TIME||D
      C|||ADDDUR|1:*M|D
      C||D|DSPLY
      C||D|SUBDUR|D'2025-12-31'|N:*D|3|0
      C|||EXTRCT|D:*M|C|3
      C||C+%CHAR(N)|DSPLY
      C|||TIME||T|14|0
      C||T|DSPLY`,
      ["2026-02-28", "02 59", " 9050701312026"],
    ],
    [
      "TEST takes a number's last digits",
      `
      C|||Z-ADD|99022996|N|8|0
      C||*MDY|TEST(D)||N|||  01
      C||*DMY|TEST(D)||N|||  02
      C|||MOVE|'25.00.00'|T|8
      C|||TEST(ET)||T
      C||*IN01+*IN02|DSPLY
      C||%CHAR(%STATUS)|DSPLY`,
      ["01", "112"],
    ],
  ]);
});

describe("arrays, tables and occurrences", () => {
  cases([
    [
      "MOVEA crosses elements",
      `
      D|A|S||2|||DIM(4) INZ('..')
      D|N|S||2|P|0|DIM(3) INZ(7)
      C|||MOVEA|'123'|A(2)
      C|||MOVEA|A|R|8
      C|||MOVEA|'101'|*IN(97)
      C|||MOVEA(P)|12|N(2)
      C|||XFOOT|N|SUM|3|0
      C||R+*IN99|DSPLY||SUM`,
      ["..123...1     19"],
    ],
    [
      "LOOKUP finds the nearest, and sets the index",
      `
      D|A|S||1|||DIM(5) CTDATA PERRCD(5) ASCEND
      C|||Z-ADD|1|I|1|0
      C||'D'|LOOKUP|A(I)||||01  02
      C||*IN01+*IN02|DSPLY||I
      C|||Z-ADD|1|I
      C||'D'|LOOKUP|A(I)||||  01
      C||I|DSPLY
      C||'A'|LOOKUP|A(I)||||    02
      C||*IN02|DSPLY||I
      **
      ABCCE`,
      ["10    5", "4", "0    1"],
    ],
    [
      "alternating tables move together",
      `
      D|TABKEY|S||2|||DIM(3) CTDATA PERRCD(2)
      D|TABVAL|S||3||1|DIM(3) ALT(TABKEY) EXTFMT(L)
      D|WORDS|S||3|||DIM(*CTDATA)
      C||'BB'|LOOKUP|TABKEY|TABVAL|||    01
      C||%CHAR(TABVAL)|DSPLY
      C|||IF|%TLOOKUP('CC':TABKEY:TABVAL)
      C||%CHAR(TABVAL)|DSPLY
      C|||ENDIF
      C|||EVAL|TABKEY = %CHAR(%ELEM(WORDS))
      C||WORDS(2)|DSPLY||TABKEY
      **CTDATA WORDS
      one
      two and a comment
      **CTDATA TABKEY
      AA+010BB-025
      CC+999`,
      ["-2.5", "99.9", "two    2"],
    ],
    [
      "each occurrence has its own subfields",
      `
      D|M|DS|||||OCCURS(3) INZ
      D|N|||3|P|0
      C|||DO|3|I|1|0
      C||I|OCCUR|M
      C||I|MULT|10|N
      C|||ENDDO
      C||4|OCCUR|M|I|||  01
      C|||EVAL|%OCCUR(M) = %OCCUR(M) - 1
      C||*IN01|DSPLY||N
      C|||CLEAR|*ALL|M
      C||%SIZE(M:*ALL)|DSPLY||N`,
      ["1     20", "6       0"],
    ],
    [
      "ALTSEQ changes comparisons",
      `
      H|ALTSEQ
      D|A|S||1|||INZ('a')
      D|B|S||1|||INZ('a') ALTSEQ(*NONE)
      C||A|COMP|'A'||||    01
      C||B|COMP|'A'||||    02
      C||*IN01+*IN02|DSPLY
      **
      ALTSEQ  81C1`,
      ["10"],
    ],
  ]);

  test("data that is out of order, or no number, is refused at its place", async () => {
    const ordered = "D|A|S||1|||DIM(2) CTDATA ASCEND\n**\n1\nA";
    await expect(calculate(ordered)).rejects.toThrow(/:5:1: .*out of ascending order/);
    await expect(calculate("D|A|S||2||0|DIM(2) CTDATA\n**\n1x")).rejects.toThrow(
      "'1x' is not a number",
    );
  });
});

test("SHTDN tells of the embedder's wish", async () => {
  const source = "C|||SHTDN|||||01\nC||*IN01|DSPLY";
  expect(await calculate(source)).toEqual(["0"]);
  expect(await calculate(source, { shutdown: AbortSignal.abort() })).toEqual(["1"]);
});
