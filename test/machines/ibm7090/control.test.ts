// What random cases cannot reach: halts, traps, modes, the console and time. Expected values are
// from the bulletin (G22-6505-2) and the instruction-reference manual (223-6895).
import { expect, test } from "vitest";
import { createIbm7090 } from "../../../sdk/machines/index.ts";
import { rig } from "./rig.ts";

test("Start goes on after HPR, and at the address of HTR", async () => {
  const { machine, run, at } = rig("HPR; A: HTR B; HPR; B: CLA =5; HPR");
  expect(await run()).toEqual({ reason: "halted", message: "HPR", address: at.A, instructions: 1 });
  machine.press("start");
  expect(await run()).toMatchObject({ message: "HTR", instructions: 1 });
  machine.press("start");
  await run();
  expect(machine.register("AC")).toBe(5n);
});

test.each(["DVH =0", "VDH =0,,5", "FDH =0"])("%s halts with a divide check", async (divide) => {
  const { machine, run, at } = rig(`CLA =1; ${divide}; NEXT: HPR`);
  expect(await run()).toMatchObject({ message: "divide check", failed: true, address: at.NEXT });
  expect(machine.state().lights["divide check"]).toBe(true);
});

test("RND adds to the magnitude of a negative number", async () => {
  const { run, words } = rig("CLS =7; LDQ =O200000000000; RND; STO X; HPR; X: PZE");
  await run();
  expect(words("X")).toEqual([0o400000000010]);
});

test("a count of 60 octal is indirect, and is ORed with the indirect word's", async () => {
  const { machine, run } = rig("LDQ =1; VLM P,,48; HPR; P: PZE M,,1; M: OCT 200000000000");
  await run();
  // 2**34 after 49 steps, of which 14 are beyond the usual 35.
  expect(machine.register("MQ")).toBe(1n << 20n);
});

test("XEC skips and links from its own place, and an endless one keeps to the budget", async () => {
  const { machine, run, at } = rig(
    "XEC A; HTR 0; HERE: XEC B; HTR 0; A: ZET =0; B: XEC C; C: TSX LOOP,4; LOOP: XEC *",
  );
  expect(await run(1000)).toMatchObject({ reason: "budget", address: at.LOOP, instructions: 1000 });
  expect(machine.register("XR4")).toBe(BigInt(0o100000 - at.HERE));
});

test("what is no instruction stops the machine, and is named", async () => {
  expect(await rig("OCT 001000000000").run()).toMatchObject({
    message: "001000000000 is not an instruction",
    failed: true,
    address: 0o100,
  });
  expect(await rig("DLD 0").run()).toMatchObject({ message: "DLD needs a 7094", failed: true });
  expect(() => createIbm7090({ model: "704" })).toThrow(/"7090" or "7094"/);
});

test("a 7090 stays in multiple tag mode", async () => {
  const { machine, run } = rig("LMTM; AXT 9,3; HPR");
  await run();
  expect(["XR1", "XR2", "XR4"].map((name) => machine.register(name))).toEqual([9n, 9n, 0n]);
});

test("the external signal stores the next location in word 3, and goes on at 4", async () => {
  const { machine, run, words, at } = rig(
    "ORG 3; OCT 777777700000; HPR; ORG 64; GO: NOP; NEXT: TRA *; END GO",
  );
  machine.step();
  machine.press("signal");
  expect(await run()).toMatchObject({ message: "HPR", address: 5 });
  expect(words(3)).toEqual([0o777777700000 + at.NEXT]);
});

test.each(["RDS /O/301", "WRS /O/301", "CPY 0", "CAD 0", "LDA 0"])(
  "%s only sets the I/O check",
  async (statement) => {
    const { machine, run } = rig(`${statement}; HPR`);
    expect(await run()).toMatchObject({ message: "HPR", instructions: 2 });
    expect(machine.register("IOC")).toBe(1n);
  },
);

test.each([
  ["ESTM", "RTBA 1", 0o40002],
  ["ECTM", "CPY 0", 0o40003],
])("after %s, %s traps to the upper half", async (mode, statement, end) => {
  const { machine, run, words, at } = rig(
    `${mode}; ${statement}; NEXT: HTR 0; ORG /O/40001; HPR; HPR`,
  );
  expect(await run()).toMatchObject({ message: "HPR", address: end });
  expect([words(0o40000), machine.register("IOC")]).toEqual([[at.NEXT], 0n]);
});

test("storage nullification hides the upper half", async () => {
  const { run, words } = rig("CLA =1; ESNT *+1; STO /O/40500; LSNM; STO /O/40501; HPR");
  await run();
  expect([words(0o500, 2), words(0o40500, 2)]).toEqual([
    [1, 0],
    [0, 1],
  ]);
});

test("the console's switches, keys and lights", async () => {
  const { machine, run, words } = rig("SWT 3; HTR 0; SWT 4; SLN 2; ENK; STQ X; HPR; X: PZE");
  machine.press("switch-3");
  machine.setRegister("KEYS", 0o123456701234);
  expect(await run()).toMatchObject({ message: "HPR" });
  expect(machine.state().lights).toMatchObject({
    "sense 1": false,
    "sense 2": true,
    "program stop": true,
  });
  machine.press("reset");
  expect([machine.register("MQ"), machine.register("SWITCHES"), words("X")]).toEqual([
    0n,
    4n,
    [0o123456701234],
  ]);
  machine.press("enter-mq");
  expect(machine.register("MQ")).toBe(0o123456701234n);
  machine.press("clear");
  expect(words("X")).toEqual([0]);
  expect(() => machine.type("HELLO")).toThrow(/no typewriter/);
});

test("every register takes all of its bits", () => {
  const machine = createIbm7090({ model: "7094" });
  for (const { name, bits } of machine.state().registers) {
    machine.setRegister(name, 2n ** BigInt(bits) - 1n);
    expect(machine.register(name), name).toBe(2n ** BigInt(bits) - 1n);
  }
});

test.each([
  ["ADD", 4.8],
  ["ORA", 4.8],
  ["ADD*", 7.2],
  ["MPY", 27.8],
  ["DVP", 33.6],
  ["FAD", 14.6],
  ["FMP", 26.5],
  ["FDP", 31.2],
])("%s takes %f microseconds", (mnemonic, microseconds) => {
  const { machine } = rig(`${mnemonic} =1.5`);
  machine.step();
  expect(machine.state().microseconds).toBe(microseconds);
});
