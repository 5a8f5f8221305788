// Columns, continuation and conditioning as the DDS reference for IBM i 7.4 gives them.
import { describe, expect, test } from "vitest";
import { parseDds } from "../../sdk/dds/parse.ts";
import { dds } from "./source.ts";

const RECORD = { kind: "R", name: "REC" };

function clean(text) {
  const parsed = parseDds(text);
  expect(parsed.source.diagnostics).toEqual([]);
  return parsed;
}

const values = (args) => args.map((arg) => (arg.kind === "list" ? values(arg.items) : arg.text));
const keywordsOf = (entry) => entry.keywords.map(({ name, args }) => [name, ...values(args)]);

describe("a display file", () => {
  const text = `
     A                                      DSPSIZ(24 80 *DS3 27 132 *DS4)
     A* a comment
     A          R MAIN                      CF03(03 'Don''t')
     A                                      WDWBORDER((*COLOR BLU) (*CHAR '.'))
     A          H                           HLPARA(1 1 2 80)
     A  10N20 30
     AA 40
     AO 50        AMOUNT         7Y 2B  5 10EDTCDE(J)
     A  *DS4                            6 12
     A N61                                  DSPATR(HI RI)
     A                                  1  2'Title'  COLOR(WHT)
     A                                    +3DATE
`;
  test("has keywords at each level, with nested lists and doubled apostrophes", () => {
    const file = clean(text);
    expect(keywordsOf(file)).toEqual([["DSPSIZ", "24", "80", "*DS3", "27", "132", "*DS4"]]);
    expect(keywordsOf(file.records[0])).toEqual([
      ["CF03", "03", "Don't"],
      ["WDWBORDER", ["*COLOR", "BLU"], ["*CHAR", "."]],
    ]);
    expect(keywordsOf(file.records[0].help[0])).toEqual([["HLPARA", "1", "1", "2", "80"]]);
  });

  test("conditions a field by AND and OR, and a keyword by its own line", () => {
    const [amount] = clean(text).records[0].fields;
    const tests = amount.condition.anyOf.map((all) =>
      all.map(({ indicator, negated }) => (negated ? -indicator : indicator)),
    );
    expect(tests).toEqual([[10, -20, 30, 40], [50]]);
    expect(amount).toMatchObject({ size: { value: 7 }, type: "Y", usage: "B", line: 9 });
    expect(amount.keywords.map(({ condition }) => condition)).toEqual([
      undefined,
      { anyOf: [[{ indicator: 61, negated: true }]] },
    ]);
    expect(amount.locations).toMatchObject([
      { row: 5, position: { value: 10 } },
      { row: 6, position: { value: 12 }, displaySize: "*DS4" },
    ]);
  });

  test("has constants, with relative positions", () => {
    const [, title, date] = clean(text).records[0].fields;
    expect(title.kind).toBe("constant");
    expect(keywordsOf(title)).toEqual([
      ["DFT", "Title"],
      ["COLOR", "WHT"],
    ]);
    expect(date.locations).toEqual([{ row: undefined, position: { value: 3, relative: true } }]);
  });

  test.each([
    ["lower case", text.toLowerCase()],
    ["CRLF and a BOM", `\ufeff${text.replaceAll("\n", "\r\n")}`],
    ["sequence numbers and dates", text.replace(/^(?=.)/gm, "000100991231")],
    ["text past column 80", text.replace(/^.+/gm, (line) => `${line.padEnd(80)}it's (a note`)],
    ["colour bytes", text.replace(/^ {5}A/gm, "    \x82A")],
  ])("reads the same with %s", (_, saved) => {
    const shape = (source) => JSON.stringify(clean(source).records).toUpperCase();
    expect(shape(saved)).toBe(shape(text));
  });
});

test.each([
  [["'one -", "  two'"], "one   two"],
  [["'one +", "  two'"], "one two"],
  [["'one", "two'"], `${"one".padEnd(35)}two`],
  [["'a--", "b'"], "a-b"],
])("continues %j", ([first, second], expected) => {
  const text = dds(RECORD, { row: 1, position: 2, keywords: first }, {}, { keywords: second });
  expect(keywordsOf(clean(text).records[0].fields[0])).toEqual([["DFT", expected]]);
});

test("a logical file has joins, keys and select and omit rules", () => {
  const [record] = clean(
    dds(
      { ...RECORD, keywords: "JFILE(A LIB/B)" },
      { kind: "J", keywords: "JOIN(1 2)" },
      { keywords: "JFLD(ID ID)" },
      { name: "ID", usage: "I", keywords: "JREF(1)" },
      { kind: "K", name: "ID", keywords: "DESCEND" },
      { kind: "K", name: "*NONE" },
      { kind: "S", name: "ID", keywords: "COMP(GT -5.5)" },
      { name: "CODE", keywords: "VALUES('A' X'c1')" },
      { kind: "O", keywords: "ALL" },
    ),
  ).records;
  expect(keywordsOf(record.joins[0]).map(([name]) => name)).toEqual(["JOIN", "JFLD"]);
  expect(record.keys.map(({ name }) => name)).toEqual(["ID", "*NONE"]);
  expect(record.selections.map(({ kind, tests }) => [kind, ...tests.flatMap(keywordsOf)])).toEqual([
    ["select", ["COMP", "GT", "-5.5"], ["VALUES", "A", "C1"]],
    ["omit", ["ALL"]],
  ]);
});

test("a printer constant may be placed by POSITION alone", () => {
  const text = dds(RECORD, { keywords: "'A' POSITION(1 1)" }, { keywords: "'B' POSITION(2 1)" });
  expect(clean(text).records[0].fields.map(({ kind }) => kind)).toEqual(["constant", "constant"]);
});

test.each([
  [{ name: "F", length: "1O" }, 30, /take a number/],
  [{ name: " F" }, 19, /must start in column 19/],
  [{ name: "F", type: "Q" }, 35, /column 35/],
  [{ when: "  1", name: "F" }, 8, /not an indicator/],
  [{ when: "  10" }, 8, /condition nothing/],
  [{ keywords: "TEXT('open" }, 50, /no closing apostrophe/],
  [{ keywords: "COLOR(RED" }, 50, /not closed/],
  [{ keywords: "COLOR (RED)" }, 51, /keyword was expected/],
  [{ keywords: "COLOR(RED))" }, 55, /keyword was expected/],
  [{ keywords: "OVERLAY +" }, 53, /no line continues/],
  [{ length: 5 }, 19, /needs a field name/],
])("refuses %j", (entries, column, message) => {
  const { diagnostics } = parseDds(dds(RECORD, entries)).source;
  expect(diagnostics).toMatchObject([{ line: 2, column, message: expect.stringMatching(message) }]);
});
