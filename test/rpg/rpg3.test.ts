// RPG III's files and reports. Columns are those of the RPG/400 specification forms.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { call, records } from "./columns.ts";
import { check } from "./run.ts";

const REPORT = `\
     H            D
     FORDERS  IP  F       6            DISK
     F                                              KINFDS INFO
     FQSYSPRT O   F      20     OF    LPRINTER
     LQSYSPRT 010FL005OL
     IORDERS  NS  01   1 CA
     I       OR   02   1 CB
     I                                        2   2 CUST  L1
     I                                        3   62AMT
     IINFO        DS
     I                                     *STATUS  STAT
     C   01                ADD  AMT       SUM     52
     C   02                SUB  AMT       SUM
     OQSYSPRT H  201   1P
     O       OR        OF
     O                         UDATE Y    8
     O                         PAGE      14
     O        T  1     L1
     O                         CUST       1
     O                         SUM   JB  10
     O                       LR          15 'LAST'
`;

test("a report with control breaks, overflow and a line counter", async () => {
  const files = { ORDERS: records(6, "AX1000", "BX0250", "BY0001", "AZ9999") };
  const { spooled } = await call(
    REPORT,
    { files, clock: () => new Date(2026, 11, 24) },
    "test.rpg",
  );
  expect(spooled[0].pages).toEqual([
    ["24/12/26     1", "", "X    7.50", "Y     .01-"],
    ["24/12/26     2", "", "Z   99.99  LAST"],
  ]);
});

test.each([
  ["AMT       SUM     52", "AMOUNT    SUM     52", 12, 33, "AMOUNT is not defined"],
  ["SUB  AMT ", "EVAL AMT ", 13, 28, "not an operation code of RPG III"],
  ["3   62AMT", "3   92AMT", 9, 47, "within positions 1 to 6"],
  ["CUST       1", "CUST      21", 19, 42, "do not lie within 1 to 20"],
])("%s as %s is reported at its own column", async (good, bad, line, column, message) => {
  const source = REPORT.replace(good, bad);
  const { diagnostics } = await check(source, {}, "test.rpg");
  expect(diagnostics[0]).toMatchObject({
    line,
    column,
    source: source.split("\n")[line - 1],
    message: expect.stringContaining(message),
  });
});

test("FREE makes a program start afresh, and DEBUG is a comment", async () => {
  const counter = `\
     C                     ADD  1         N       10
     C           N         DSPLY
     C                     RETRN
`;
  const caller = `\
     C                     CALL 'COUNT'
     C                     CALL 'COUNT'
     C           'HERE'    DEBUGQSYSPRT
     C                     FREE 'COUNT'
     C                     CALL 'COUNT'
     C                     SETON                     LR
`;
  const { output } = await call(caller, { sources: { "count.rpg": counter } }, "test.rpg");
  expect(output).toEqual(["1", "2", "1"]);
});

test("a damaged member gives diagnostics at real places, or valid WebAssembly", async () => {
  const samples = [REPORT, readFileSync(new URL("programs/rpg3.rpg", import.meta.url), "utf8")];
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom(..." 019*',-ABCDEFILNOPRSUZ\n", ""));
  const property = fc.asyncProperty(
    fc.constantFrom(...samples),
    fc.array(edit, { maxLength: 3 }),
    async (sample, edits) => {
      const source = edits.reduce((text, [place, cut, put]) => {
        const index = place % text.length;
        return text.slice(0, index) + put + text.slice(index + cut);
      }, sample);
      const { module, diagnostics, status } = await check(source, {}, "test.rpg");
      if (module) expect(WebAssembly.validate(module.code)).toBe(true);
      else if (status !== "copybook") expect(diagnostics).not.toEqual([]);
      for (const { line, source: text } of diagnostics)
        expect(text).toBe(source.split("\n")[line - 1]);
    },
  );
  await fc.assert(property, { seed: 11, numRuns: 150 });
});
