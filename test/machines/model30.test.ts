// The micro-engine against the interpreter, and against the rules of Weber's chapter.
import { describe, expect, test } from "vitest";
import { assembleMicroprogram, createModel30, createSystem360 } from "../../sdk/machines/index.ts";
import { INSTRUCTIONS } from "../../sdk/machines/s360/instructions.ts";
import { randomSource } from "./random.ts";

const BUILT = "NR CLR OR XR LR CR AR SR ALR SLR".split(" ");
const EDGES = [0, 1, 0xff, 0x100, 0x7fffffff, 0x80000000, 0x80000001, 0xffffffff, 0xff000000];

test.each(INSTRUCTIONS.filter(({ mnemonic }) => BUILT.includes(mnemonic)))(
  "$mnemonic agrees with the interpreter",
  ({ opcode }) => {
    const random = randomSource(opcode);
    const [micro, macro] = [createModel30(), createSystem360()];
    const general = (machine) => machine.state().registers.slice(0, 16);
    const pairs = [
      ...EDGES.flatMap((a) => EDGES.map((b) => [a, b])),
      ...Array.from({ length: 60 }, () => [random.word(), random.word()]),
    ];
    for (const [index, [a, b]] of pairs.entries()) {
      const first = random.below(16);
      const second = index % 20 === 19 ? first : (first + 1 + random.below(15)) % 16;
      const [address, condition] = [random.pick([0x200, 0x2fe, 0xfffc]), random.below(4)];
      micro.setRegister("CC", condition);
      macro.setRegister("PSW", condition << 28);
      for (const machine of [micro, macro]) {
        machine.setRegister(`R${first}`, a);
        machine.setRegister(`R${second}`, b);
        machine.load({
          segments: [{ address, units: [opcode, (first << 4) | second] }],
          entry: address,
        });
        expect(machine.step().address).toBe(address + 2);
      }
      expect([general(micro), micro.register("CC")]).toEqual([
        general(macro),
        (macro.register("PSW") >> 28n) & 3n,
      ]);
    }
  },
);

test("the chapter's OR 1,5 goes a microword at a time", () => {
  const machine = createModel30();
  machine.setRegister("R1", 0x12340000);
  machine.setRegister("R5", 0x00f0000f);
  machine.load({ segments: [{ address: 0x1ff, units: [0x16, 0x15] }], entry: 0x1ff });
  const steps = [];
  do steps.push(machine.microstep());
  while (!machine.state().lights.fetch);
  expect(steps[0].paths).toEqual(["I>M", "J>N", "N>MAIN", "M>MAIN", "J>A", "A>Z", "Z>J", "Z>S"]);
  expect(steps[0]).toMatchObject({ carry: true, registers: { M: 1, N: 0xff, J: 0 } });
  expect(steps[1]).toMatchObject({
    registers: { R: 0x16, G: 0x16 },
    paths: expect.arrayContaining(["MAIN>R", "R>MAIN", "Z>G"]),
  });
  expect(steps[2].registers.I).toBe(2);
  expect(
    steps.filter(({ word }) => word.fields.CC === 3).map(({ registers }) => registers.Z),
  ).toEqual([0x0f, 0, 0xf4, 0x12]);
  expect([machine.register("R1"), machine.register("CC"), machine.examine(0x1ff, 2)]).toEqual([
    0x12f4000fn,
    1n,
    [0x16, 0x15],
  ]);
  expect(machine.state().microseconds).toBe(steps.length * 0.75);
  expect(structuredClone(steps)).toEqual(steps);
});

test("any other instruction stops the machine, and is named", async () => {
  for (const { opcode, mnemonic } of INSTRUCTIONS.filter(
    ({ mnemonic }) => !BUILT.includes(mnemonic) && !/^BCR?$/.test(mnemonic),
  )) {
    const machine = createModel30();
    machine.deposit(0, [0x18, 0x12, opcode]);
    expect(await machine.run()).toMatchObject({
      address: 2,
      instructions: 1,
      message: expect.stringContaining(`no microprogram for ${mnemonic} `),
    });
  }
});

test("a snapshot taken within an instruction resumes", () => {
  const [first, second] = [createModel30(), createModel30()];
  first.setRegister("R2", 21);
  first.deposit(0, [0x1a, 0x22]);
  for (let words = 0; words < 10; words++) first.microstep();
  second.restore(first.snapshot());
  second.step();
  expect(second.register("R2")).toBe(42n);
});

describe("fields", () => {
  function machineWith(microprogram, registers) {
    const machine = createModel30({ microprogram });
    for (const [name, value] of Object.entries(registers)) machine.setRegister(name, value);
    return machine;
  }

  test.each([
    ["T = G.L", { G: 0xab }, { T: 0x0b }],
    ["T = G.H", { G: 0xab }, { T: 0xa0 }],
    ["T = G.XL", { G: 0xab }, { T: 0x0a }],
    ["T = G.XH", { G: 0xab }, { T: 0xb0 }],
    ["T = S.X", { S: 0xab }, { T: 0xba }],
    ["T = 0 + X'77'", {}, { T: 0x77 }],
    ["T = G + ~L.H + 1", { G: 0x50, L: 0x2f }, { T: 0x30, S: 0 }],
    ["T = G + D save", { G: 0xff, D: 2 }, { T: 1, S: 0x10 }],
    ["T = G + D + C", { G: 1, D: 2, S: 0x10 }, { T: 4, S: 0 }],
    ["T = G @ D + C", { G: 0x58, D: 0x67, S: 0x10 }, { T: 0x26, S: 0x10 }],
    ["T = G @ D", { G: 0x12, D: 0x34 }, { T: 0x46 }],
    ["Z = G; set S45=HZLZ", { G: 0x01, S: 0x04 }, { S: 0x08 }],
    ["Z = G; set S2=NONZERO", { G: 0, S: 0x20 }, { S: 0x20 }],
    ["set S45=0", { S: 0xff }, { S: 0xf3 }],
    ...[0, 1, 6, 7].flatMap((bit) => [
      [`set S${bit}=1`, {}, { S: 0x80 >> bit }],
      [`set S${bit}=0`, { S: 0xff }, { S: 0xff ^ (0x80 >> bit) }],
    ]),
  ])("%s", (statement, before, after) => {
    expect(
      machineWith(`FETCH: ${statement}; goto FETCH`, before).microstep().registers,
    ).toMatchObject(after);
  });

  const WAYS = ["00", "01", "10", "11"].map((way) => `WAY.${way}: goto FETCH`).join("\n");
  const way = (conditions, registers) =>
    machineWith(`FETCH: goto WAY(${conditions})\n${WAYS}`, registers).microstep().next & 3;

  test("each condition tests its own bit", () => {
    for (const [bits, form, taken] of [
      ["R0 R2 S0 S1 S2 S4 S6 G0 G2 G4 G6", "%,0", 2],
      ["R1 R3 S3 S5 S7 G1 G3 G5 G7", "0,%", 1],
    ]) {
      for (const name of bits.split(" ")) {
        const mask = 0x80 >> Number(name[1]);
        expect(
          [mask, 0xff ^ mask].map((value) => way(form.replace("%", name), { [name[0]]: value })),
          name,
        ).toEqual([taken, 0]);
      }
    }
    expect([0x99, 0x9a, 0xa9].map((R) => way("1,DECIMAL", { R }))).toEqual([3, 2, 2]);
  });

  test("a store keeps the read before it out of R", () => {
    const machine = machineWith("FETCH: read UV main\nstore; goto FETCH", { U: 1, V: 2, R: 7 });
    machine.deposit(0x102, [9]);
    machine.step();
    expect([machine.register("R"), machine.examine(0x102, 1)]).toEqual([7n, [7]]);
  });
});

test.each([
  ["A: goto B", "1:9: error UNDEFINED: B is not defined"],
  ["A: goto W(R0,0)\nW.00: goto A", "W.10 is not defined"],
  ["A: read IJ main\ngoto A", "line 2 must write or store"],
  ["A: R = R + G; goto A", "1:12: error MICROCODE: CB takes R, L, D"],
  ["A: R = R + X'12'; goto A", "CK has one digit"],
  ["A: write; store; goto A", "only one storage statement"],
  ["A: write", "the last word needs a goto"],
  ["write\n".repeat(257), "does not fit one module"],
])("the micro-assembler refuses case %#", (text, message) => {
  expect(() => assembleMicroprogram(text)).toThrow(message);
});
