// Chapter 4 of GA23-0031: random cases against the model, and the results that the text states.
import { describe, expect, test } from "vitest";
import { OPERATIONS } from "./model.ts";
import { compareWithModel } from "./random-cases.ts";
import { rig, run } from "./rig.ts";

test.each(Object.keys(OPERATIONS))("%s agrees with the model", (mnemonic) => {
  compareWithModel(mnemonic, 40, 0);
});

describe("results that the manual states", () => {
  test.each([
    // Two most negative numbers add to zero, with overflow and carry.
    ["AHR 2,4", 0x8000, 0x8000, 0, "810"],
    ["SHR 2,4", 0, 0x8000, 0x8000, "21"],
    ["SHR 2,4", 0xffff, 0x8000, 0x7fff, "20"],
    // As unsigned numbers, a carry means that the first is not the lower.
    ["CHR 2,4", 0x8000, 1, 0x8000, "410"],
    ["CHR 2,4", 1, 0xffff, 1, "2"],
    // A byte added to a halfword, and a halfword taken from a word.
    ["ARI 3,1; AYR 2,0", 0x12ff, 0, 0x1300, "2"],
    ["SHR 2,4; SYHRE 2,0", 0x10000, 1, 0xffff, "20"],
    ["AHR 2,4; AYHRE 2,4", 0x80000001, 0x80000000, 1, "410"],
    // The largest rotation is one step right; the largest shift puts the low bit on top.
    ["RLH 2,15", 0x0003, 0, 0x8001, "41"],
    ["RL 3,7", 0x02, 0, 0x01, "21"],
    ["SLHL 2,15", 1, 0, 0x8000, "4"],
    ["SLL 3,7", 3, 0, 0x80, "41"],
    ["CTLZ 2,2", 0x0180, 0, 7, "2"],
    ["TRI 3,0", 0, 0, 0, "81"],
  ])("%s of %i and %i", async (code, R2, R4, result, conditions) => {
    const end = await run(code, "", { registers: { R2, R4 } });
    expect([end.get("R2"), end.conditions()]).toEqual([result, conditions]);
  });

  test("a count that starts at 0 runs a loop 256 times", async () => {
    expect((await run("BALR 4,0; AHRI 6,1; BCTR 3,4")).get("R6")).toBe(256);
  });

  test.each([2000, 2001, 2002, 2003])("address %i reaches the word at 2000", async (R4) => {
    const end = await run("LW 2,0(4)", "ORG 2000; DC X'01020304'", { registers: { R4 } });
    expect(end.get("R2")).toBe(0x01020304);
  });

  test("a load overwrites its stepped index, and a store takes the old one", async () => {
    const registers = { R2: 0x8ff, R4: 0x902 };
    const end = await run("LNI 3,2; STHND 4,4", "ORG X'8FF'; DC X'77'", { registers });
    expect([end.get("R2"), end.get("R4"), end.at(0x900, 2)]).toEqual([0x977, 0x900, "0902"]);
  });

  test("an overlapping move spreads its first byte, and a count of 0 is 256", async () => {
    const end = await run("LA 2,A+1; LA 4,A; MVS 2,4,6", "A: DC X'5A',257X'00'");
    expect(end.at("A", 258)).toBe(`${"5A".repeat(257)}00`);
  });

  test("one set may be both the primary and the secondary", async () => {
    const end = await run("LRI 0,16; KI 0,12; LRI 3,5; AHR 18,18; LHR 4,2");
    expect(end.get("R4")).toBe(10);
  });

  test("BNX keeps its own high half, even in the last halfword of 64K", async () => {
    const data = "T: DC X'00001234'; ORG X'1FFFE'; FAR: BNX 3,4";
    const { machine, symbols } = rig("PC", data, { storage: 256 << 10, registers: { R2: 1 } });
    machine.setRegister("R4", symbols.T);
    machine.start(symbols.FAR);
    expect(machine.step().address).toBe(0x11234);
  });
});

describe("address range control (Appendix G)", () => {
  const at = (address, flags) => (BigInt(address) << 32n) | BigInt(flags * 2 ** 24 + 0x1110);

  test("without bit 36, an operand address and its update have 16 bits", async () => {
    const registers = { PSV: at(0x100, 0x04), R4: 0xabcd0900 };
    const end = await run("LHNI 2,4", "ORG X'900'; DC X'1234'", { registers });
    expect([end.get("R2"), end.get("R4")]).toEqual([0x1234, 0xabcd0902]);
  });

  test("without bit 36, a carry out of 16 bits is an address exception", async () => {
    const registers = { PSV: at(0x100, 0x04), R4: 0xffff };
    expect((await run("L 3,1(4)", "", { registers, storage: 128 << 10 })).exception).toBe(
      "address",
    );
  });

  test("without bit 37, branches and links stay in their 64K", async () => {
    const data = "ORG X'10100'; BALR 2,4; ORG X'1FFFE'; LRI 1,1";
    const registers = { PSV: at(0x10100, 0x08), R2: 0x77770000, R4: 0x5555fffe };
    const end = await run("PC", data, { registers, storage: 256 << 10 });
    expect([end.get("R2"), end.get("R0"), end.exception]).toEqual([0x77770102, 1, "address"]);
  });
});
