// Expected values follow the ILE RPG Reference's output specifications and its rules for overflow.
import { describe, expect, test } from "vitest";
import { spooledText } from "../../sdk/index.ts";
import { call, fixed, records, writable } from "./columns.ts";

const printed = async (source, options) => (await call(fixed(source), options)).spooled[0];

describe("fields", () => {
  test("edit codes, edit words, arrays, *PLACE and blank-after", async () => {
    const { pages } = await printed(
      `
      F|LIST|O    F|42|PRINTER
      D|N|S||7||2|INZ(-1234.5)
      D|A|S||2||0|DIM(2) INZ(7)
      D|D|S|||D||INZ(D'2026-03-09')
      C|||EXCEPT
      C|||SETON|||||LR
      O|LIST|E
      o||N|J|11||'$'
      o||N||+1||'  ,  0.  &CR'
      o||N| B|+1
      o||N|1|+1
      O||E
      o||A|Z
      o||||+1||'x'
      o||*PLACE||17
      o|N01|D||30||*DMY.
      o| 01|||40||'never'
      o||UDATE|Y|40`,
      { clock: () => new Date(2026, 0, 2) },
    );
    expect(pages).toEqual([
      [" $1,234.50-  1,234.50 CR 012345}       .00", " 7   7 x  7   7 x     09.03.26   1/02/26"],
    ]);
  });

  test("a disk record has packed, binary and signed fields", async () => {
    const OUT = writable(8);
    const source = `
      F|OUT|O    F|8|DISK
      C|||Z-SUB|12|N|3|0|  LR
      O|OUT|D|N1P
      o||N||2|P
      o||N||4|B
      o||N||8|L`;
    await call(fixed(source), { files: { OUT } });
    expect(OUT.bytes).toEqual([0x01, 0x2d, 0xff, 0xf4, 0x60, 0xf0, 0xf1, 0xf2]);
  });
});

describe("pages", () => {
  const files = { IN: records(1, ..."abcde") };
  const INPUT = "I|IN|NS|01\ni|||1|1||X";

  test("headings come on the first page and after each overflow", async () => {
    const file = await printed(
      `
      F|IN|IP   F|1|DISK
      F|LIST|O    F|10|PRINTER|OFLIND(*INOF) FORMLEN(8) FORMOFL(5)
      ${INPUT}
      O|LIST|H| 1P|||2|1
      O|         OR|| OF
      o||PAGE||4
      O||D| 01|||1
      o||X||1
      O||T| LR||1
      o||||3||'end'`,
      { files },
    );
    expect(file.pages).toEqual([
      ["   1", "", "a", "b"],
      ["   2", "", "c", "d"],
      ["   3", "", "e", "", "end"],
    ]);
    expect(spooledText(file)).toBe("   1\n\na\nb\n\f   2\n\nc\nd\n\f   3\n\ne\n\nend\n");
  });

  test("without an overflow indicator the page turns by itself", async () => {
    const source = `F|IN|IP   F|1|DISK\nF|LIST|O    F|1|PRINTER|FORMLEN(4) FORMOFL(3)\n${INPUT}\nO|LIST|D| 01||1\no||X`;
    expect((await printed(source, { files })).pages).toEqual([
      ["a", "b", "c"],
      ["d", "e"],
    ]);
  });

  test("fetch overflow serves EXCEPT within one cycle", async () => {
    const { pages } = await printed(`
      F|LIST|O    F|4|PRINTER|OFLIND(*INOA) FORMLEN(5) FORMOFL(3)
      C|||DO|5|I|1|0
      C|||EXCEPT|LINE
      C|||ENDDO
      C|||SETON|||||LR
      O|LIST|H| OA||||1
      o||||||'more'
      O||EF||LINE|1
      o||I`);
    expect(pages).toEqual([
      ["1", "2", "3"],
      ["more", "4", "5"],
    ]);
  });

  test("PRTCTL spaces a WRITE, and tells the line; overprinting fills the blanks", async () => {
    const { spooled, output } = await call(`**FREE
      dcl-f list printer(3) prtctl(control);
      dcl-ds control; before char(3); after char(3); skip char(6); line zoned(3); end-ds;
      dcl-ds text len(3) end-ds;
      before = '3'; text = 'a c'; write list text;
      before = '0'; text = '_b'; write list text;
      dsply (%char(line));
      return;`);
    expect(output).toEqual(["3"]);
    expect(spooled).toMatchObject([
      { name: "LIST", pages: [["", "", "abc"]], overprints: [{ page: 1, line: 3, text: "_" }] },
    ]);
  });

  test("what was printed before a failure is kept", async () => {
    const source = "F|LIST|O    F|2|PRINTER\nC|||SETON|||||H1\nO|LIST|H| 1P\no||||||'hi'";
    await expect(call(fixed(source))).rejects.toMatchObject({ spooled: [{ pages: [["hi"]] }] });
  });
});
