import { expect, test } from "vitest";
import { decodeInstruction } from "../../../sdk/machines/ibm7090/disassembler.ts";
import { EXTENDED, OPERATIONS } from "../../../sdk/machines/ibm7090/instructions.ts";
import { assembleIbm7090 } from "../../../sdk/machines/index.ts";
import { randomSource } from "../random.ts";
import { assemble, readExample } from "./rig.ts";

const wordsOf = (program) => program.segments.flatMap(({ units }) => units);
const octal = (program) =>
  wordsOf(program)
    .map((word) => word.toString(8).padStart(12, "0"))
    .join(" ");

// Instruction words are as SIMH assembles them, and numbers are worked by hand.
test.each([
  ["AXT 10000,1", "077400123420"],
  ["CAL 767,2", "450000201377"],
  ["TIX *+1,1,1", "200001100101"],
  ["TXI **,4,-1", "177777400000"],
  ["CLA* -2,4", "050060477776"],
  ["VDP 8,,20", "022524000010"],
  ["CAQ 8,1,255", "411777100010"],
  ["SIL 400001", "405500400001"],
  ["RTBB 10", "076200002232"],
  ["ETTC", "476000003000"],
  ["SLN 4", "076000000144"],
  ["IORTN* 8,,3", "300003600010"],
  ["MTH 1,2,3", "700003200001"],
  ["DEC 10,-1,-0", "000000000012 400000000001 400000000000"],
  ["DEC 1.,-.5,0.1,1E2,0.", "201400000000 600400000000 175631463146 207620000000 000000000000"],
  ["DEC .999999999999", "201400000000"],
  ["DEC 1B17,1.5B2", "000001000000 140000000000"],
  ["OCT 17,-3,777777777777", "000000000017 400000000003 777777777777"],
  ["BCI 2,A B,1", "216022730160 606060606060"],
  [
    "CLA =5; ADD =O5; CAL =HAB CDE",
    "050000000103 040000000103 450000000104 000000000005 212260232425",
  ],
  ["N: EQU 3; M: BOOL 20; A: BES N*2; PZE A,,M", "000020000106"],
  ["NOP; EVEN; PZE *", "076100000000 077400000000 000000000102"],
  ["HPR             A REMARK", "042000000000"],
])("%s", (statements, words) => {
  expect(octal(assemble(statements))).toBe(words);
});

test("a card's label may be anywhere in columns 1 to 6, and its last eight columns are ignored", () => {
  const source = `${"  A1.B TRA     1X".padEnd(72)}SEQ00010\n1X     BCI     1,\n  tra a1.b`;
  expect(octal(assembleIbm7090(source))).toBe("002000000101 606060606060 002000000100");
});

test.each([
  ["       CLA     TOTL\nTOTAL  PZE", 1, 16, "TOTL is not defined"],
  ["       CLQ     1", 1, 8, "CLQ is not an operation"],
  ["       CLA     1,8", 1, 18, "a tag must be from 0 to 7, not 8"],
  ["       CLA     32768", 1, 16, "an address must be"],
  ["       AXT*    1", 1, 8, "AXT cannot be indirect"],
  ["       RTBA    11", 1, 16, "from 0 to 10"],
  ["       OCT     18", 1, 16, "no 8 or 9"],
  ["       DEC     1E39", 1, 16, "does not fit"],
  ["       DEC     34359738368", 1, 16, "does not fit"],
  ["       BCI     1,é", 1, 18, "no BCD code"],
  ["A      NOP\nA      NOP", 2, 1, "already defined on line 1"],
  ["       BSS     N\nN      EQU     1", 1, 16, "earlier line"],
  ["M      MACRO", 1, 8, "MACRO is not supported"],
  ["       END\n       NOP", 2, 8, "after END"],
  ["       ORG     32767\n       DEC     1,2", 2, 1, "passes the last address"],
  [`       DEC     ${"1,".repeat(27)}12345`, 1, 73, "column 72"],
])("%j is refused", (source, line, column, message) => {
  const diagnostics = [
    expect.objectContaining({ line, column, message: expect.stringContaining(message) }),
  ];
  expect(() => assembleIbm7090(source)).toThrow(expect.objectContaining({ diagnostics }));
});

test("any word disassembles to a statement that assembles to it", () => {
  const { below, pick } = randomSource(7090);
  const words = [
    ...Array.from(
      { length: 4096 },
      (_, code) => code * 2 ** 24 + pick([0, 0o60, below(64)]) * 2 ** 18 + below(2 ** 18),
    ),
    ...EXTENDED.map(({ code, address, units }) => code * 2 ** 24 + address + units),
  ];
  const source = words.map((_, index) => `       ${decodeInstruction(words, index, 0).text}`);
  expect(wordsOf(assembleIbm7090(source.join("\n")))).toEqual(words);
});

test("each operation disassembles to its own mnemonic", () => {
  const names = OPERATIONS.map(
    ({ code }) => decodeInstruction([code * 2 ** 24 + 0o777], 0, 0).text.split(" ")[0],
  );
  expect(names).toEqual(OPERATIONS.map(({ mnemonic }) => mnemonic));
});

test("the example assembles the same however it was saved", () => {
  const text = readExample().toString();
  const saved = [
    Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
    text.toLowerCase(),
    text.replace(/^(\w*) +(\w+) +/gm, "$1\t$2\t"),
  ];
  for (const variant of saved)
    expect(assembleIbm7090(variant).segments).toEqual(assembleIbm7090(text).segments);
});

test("a source with nothing in it is refused", () => {
  expect(() => assembleIbm7090("* A COMMENT\n", "a.fap")).toThrow(
    "a.fap holds no instructions or data",
  );
});
