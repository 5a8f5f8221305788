// Every fixed-form operation, on random operands of every type: it is refused with a diagnostic,
// or runs, or fails with an exception of the program's. The compiler itself never fails.
import fc from "fast-check";
import { expect, test } from "vitest";
import { GreenbarError } from "../../sdk/index.ts";
import { calculate } from "./columns.ts";

const DEFINITIONS = `
  D|C1|S||1
  D|C9|S||9|||INZ('123456789')
  D|V|S||8|||VARYING INZ('12')
  D|U|S||3|C
  D|P|S||5|P|2|INZ(1.5)
  D|N|S||3|S|0|INZ(2)
  D|W|S||40|P|9|INZ(-7)
  D|I|S||10|I|0|INZ(1)
  D|L|S||20|U|0|INZ(3)
  D|B|S||4|B|0|INZ(1)
  D|F|S||8|F||INZ(2)
  D|D|S|||D
  D|T|S|||T
  D|Z|S|||Z
  D|PTR|S|||*
  D|CA|S||2|||DIM(3) ASCEND
  D|NA|S||3|P|0|DIM(3) INZ(1)
  D|DA|S|||D||DIM(2)
  D|TAB|S||3|P|0|DIM(2)
  D|M|DS|||||OCCURS(2) INZ
  D|MZ|||6|S|0
  D|MA|||4|||DIM(2)
  D|MB|||1|||OVERLAY(MA:2)`;
const FIELDS =
  "C1 C9 V U P N W I L B F D T Z PTR CA NA DA TAB M MZ MB CA(N) NA(I) MB(1) *IN *IN01 *IN(N) PAGE".split(
    " ",
  );
const VALUES = [
  ...FIELDS,
  ..."'1' '' 'AB' X'F1' 0 2 -1.25 *BLANKS *ZERO *HIVAL *ON *ALL'1' *NULL UDATE".split(" "),
];
const PAIRS = "C9:N V:I 'A':C1 C9:0 N:*D 1:*MN Z:*Y D:*M U:1 *ISO *MDY0".split(" ");
const OPERATIONS = {
  "ADD SUB MULT(H) DIV CAT CAT(P) SUBST XLATE(P) SCAN CHECK CHECKR ADDDUR SUBDUR OCCUR MOVE MOVEL":
    "f2r",
  "Z-ADD Z-SUB(H) SQRT XFOOT MOVE MOVE(P) MOVEL MOVEL(P) MOVEA MOVEA(P) BITON MHLZO MLLZO MLHZO EXTRCT":
    "2r",
  "TESTN TESTZ TESTB": "ri",
  "LOOKUP COMP": "f2i",
  "TIME TEST(DE) TEST(E) CLEAR RESET": "r",
};

const calculation = fc
  .constantFrom(
    ...Object.entries(OPERATIONS).flatMap(([codes, entries]) =>
      codes.split(" ").map((code) => [code, entries]),
    ),
  )
  .chain(([code, entries]) => {
    const entry = (letter, choices) =>
      fc.constantFrom(...(entries.includes(letter) ? choices : [""]));
    const factors = [...VALUES, ...PAIRS];
    return fc
      .tuple(
        entry("f", [...factors, ...Array(20).fill("")]),
        entry(code === "TESTB" ? "r" : "2", factors),
        entry("r", FIELDS),
        entry("i", ["    03", "01  03"]),
      )
      .map(
        ([first, second, result, indicators]) =>
          `C||${first}|${code}|${second}|${result}|||${indicators}`,
      );
  });

test("no operands make the compiler fail", { timeout: 60_000 }, async () => {
  const failures = [];
  let ran = 0;
  for (const line of fc.sample(calculation, { seed: 5, numRuns: 400 })) {
    await calculate(`${DEFINITIONS}\n${line}`).then(
      () => ran++,
      (error) => error instanceof GreenbarError || failures.push(`${line}: ${error}`),
    );
  }
  expect(failures).toEqual([]);
  expect(ran).toBeGreaterThan(70);
});
