// Chapter 7 of GA23-0031: relocation, translation and protection.
import { describe, expect, test } from "vitest";
import { ADJUNCT, entries, pair, putNumber, rig, run, UPPER } from "./rig.ts";

const [INVALID, NO_STORE, NO_EXECUTE, NO_CHANNEL_STORE] = [31, 30, 29, 27].map((bit) => 2 ** bit);
const EXCEPTIONS = ["specification", "access", "operation", "separation", "address"];
/** An ACV: 8K at address 0, translated. */
const TRANSLATED = 0x05;

/** Runs `code` under the secondary PSV of level 0, and gives how it came back. */
async function application(
  setup,
  code,
  { acv = TRANSLATED, mode = "supervisor", at = "APP", ...options },
) {
  const data = `APP: DS 0H; ${code}; KI 0,127; ${options.data ?? ""}`;
  const end = await run(`${setup}; ${pair(0, true, at, { acv, mode })}; KI 0,127`, data, options);
  const pic = end.peek(UPPER + 66) & 0xff;
  const exception = pic ? EXCEPTIONS[(pic >> 2) & 15] : undefined;
  return { ...end, exception, address: end.peek(64), block: end.peek(ADJUNCT + 66) };
}

describe("relocation", () => {
  test.each([
    [0x008e, 0x8000],
    [0x010e, 0x10000],
    [0x018e, 0x18000],
  ])("ACV %i is a space of 32K at %i", async (acv, origin) => {
    const data = `ORG ${origin}; L 9,X'7FFF'(10); L 8,1(12); ORG ${origin + 0x7fff}; DC X'5A'`;
    const options = { acv, at: 0, data, storage: 256 << 10, registers: { R12: 0x7fff } };
    const end = await application("", "", options);
    expect([end.get("R8"), end.exception, end.address]).toEqual([0x5a, "address", 4]);
  });

  // Up to 512K these are Appendix F's. The rest are reconstructed, as docs/ibm8100.md says.
  const CODES = [0, 1, 2, 3, 7, 11, 15, 19, 23, 27, 31, 63, 95];
  test.each(CODES.map((code, n) => [code, 2048 << n]))(
    "size code %i is %i bytes",
    async (code, size) => {
      const registers = { ACV: 2 * code, R4: size - 1 };
      const end = await run("L 3,0(4); LAST: L 3,1(4)", "", { registers, storage: size });
      expect([end.exception, end.stop.address]).toEqual(["address", end.symbols.LAST]);
    },
  );

  test.each([
    ["an undefined size", "8150", 2 * (11 + 32)],
    ["16M without translation", "8150", 0x00fe],
    ["an origin past the address space", "8150", 0x8016],
    ["2M on an 8140", "8140", 0x003e],
  ])("%s is a format exception", async (_, model, acv) => {
    const end = await application("", "LRI 9,1", { acv, model });
    expect([end.exception, end.get("R8")]).toEqual(["specification", 0]);
  });
});

describe("translation", () => {
  test("the relocated address picks the entry, and the entry the block", async () => {
    // A space of 4K at 4K uses entries 2 and 3.
    const data = "ORG 9*2048+5; DC X'5A'";
    const end = await application(entries(INVALID, INVALID, 0, 9), "L 9,2053(10)", {
      acv: 0x13,
      data,
    });
    expect([end.get("R8"), end.exception]).toEqual([0x5a, undefined]);
  });

  test("an instruction, a move and a quadrant may each span two distant blocks", async () => {
    const data = `ORG 5*2048+2046; DC X'D8CB'; ORG 3*2048; DC X'0123'; MVS 10,12,14; LHQ 1,6; KI 0,127`;
    const registers = { R6: 0xffe, R10: 0x80, R12: 0xffe, R14: 4 };
    const end = await application(entries(0, 5, 3), "", { at: 0xffe, data, registers });
    expect([end.get("R8"), end.at(0x80, 4), end.get("R18")]).toEqual([0x1121, "D8CB0123", 0x0123]);
  });

  test.each([
    ["L 3,0(10)", INVALID, "master", "access"],
    ["L 3,0(10)", NO_STORE + NO_EXECUTE, "application", undefined],
    ["ST 3,0(10)", NO_STORE, "application", "access"],
    ["ST 3,0(10)", NO_STORE, "io", "access"],
    ["ST 3,0(10)", NO_STORE, "supervisor", "access"],
    ["ST 3,0(10)", NO_STORE, "master", undefined],
    ["ST 3,0(10)", NO_CHANNEL_STORE + NO_EXECUTE, "application", undefined],
    ["TS 0,10", NO_STORE, "supervisor", "access"],
    ["STHQ 0,10", NO_STORE, "supervisor", "access"],
    ["MVS 10,12,14", NO_STORE, "supervisor", "access"],
    ["CLS 10,12,14", NO_STORE, "supervisor", undefined],
    ["STF 0,0(10)", NO_STORE, "supervisor", "access"],
    ["RFC 0(10)", NO_STORE, "supervisor", "access"],
    ["BR 10", NO_EXECUTE, "supervisor", "access"],
    ["BR 10", NO_EXECUTE, "master", undefined],
    ["BCR 8,10", INVALID, "supervisor", undefined],
    ["L 3,0(10)", 100, "supervisor", "specification"],
  ])("%s with entry %i in %s mode gives %s", async (code, bits, mode, exception) => {
    const options = { mode, registers: { R10: 0x1000 }, data: "ORG 2*2048; KI 0,127" };
    const end = await application(entries(0, 1, bits + 2), code, options);
    expect([end.exception, end.block]).toEqual([exception, exception === "access" ? 2 : 0]);
    if (exception) expect(end.address).toBe(end.symbols.APP);
  });

  test("a new entry takes effect at the next instruction", async () => {
    const end = await application(entries(0), "STAT 10,12; NEXT: LRI 9,1", {
      registers: { R10: INVALID },
    });
    expect([end.exception, end.address]).toEqual(["access", end.symbols.NEXT]);
  });

  test("a block that was just used is checked again after a new entry, and for a store", async () => {
    const registers = { R8: 0x800, R10: INVALID, R12: 1 };
    const changed = await application(entries(0, 1), "L 3,0(8); STAT 10,12; L 3,0(8)", {
      registers,
    });
    const stored = await application(entries(0, NO_STORE + 1), "L 3,0(8); ST 3,0(8)", {
      registers,
    });
    expect([changed.exception, stored.exception]).toEqual(["access", "access"]);
  });

  test("a fault in an instruction's second halfword is that instruction's", async () => {
    const data = "ORG 2046; DC X'D8CB'";
    const end = await application(entries(0, INVALID), "", { at: 2046, data });
    expect([end.exception, end.address, end.block]).toEqual(["access", 2046, 1]);
  });

  test("an 8140 has no exception block index", async () => {
    const options = { model: "8140", registers: { R10: 0x800 } };
    const end = await application(entries(0, INVALID), "L 3,0(10)", options);
    expect([end.exception, end.block]).toEqual(["access", 0]);
  });

  test.each([
    [5, 5, 0, undefined],
    [0, 5, 0, undefined],
    [5, 0, 0, undefined],
    [5, 6, 0, "separation"],
    [5, 6, INVALID, "separation"],
  ])("key %i against lock %i, with entry bits %i, gives %s", async (key, lock, bits, exception) => {
    const setup = `${entries(0, 1 + bits)}; LRI 5,1; STATL 12,4; ${putNumber(ADJUNCT + 64 + 256, key)}`;
    const end = await application(setup, "L 3,0(10)", { registers: { R10: 0x800, R12: lock } });
    expect([end.exception, end.block]).toEqual([exception, exception ? 1 : 0]);
  });

  test("a trace shows the instruction at the logical address", async () => {
    const setup = `${entries(4)}; ${pair(0, true, 0, { acv: 1 })}; KI 0,127`;
    const { machine } = rig(setup, "ORG 4*2048; LRI 9,1; KI 0,127");
    const seen = [];
    await machine.run({ trace: ({ address, text }) => seen.push([address, text]) });
    expect(seen.at(-3)).toEqual([0, "LRI   9,X'01'"]);
  });

  test("so does the disassembler, which stops at the end of the space", async () => {
    const { machine } = await run(entries(4), "ORG 5*2048-4; LRI 9,1; PC; PC");
    machine.setRegister("ACV", 1);
    expect(machine.disassemble(2044, 9).map(({ text }) => text)).toEqual(["LRI   9,X'01'", "PC"]);
  });
});

describe("the table instructions", () => {
  test("store and load an entry and a lock, and step the index", async () => {
    const registers = {
      R2: 0xe8000fff,
      R4: 8191,
      R6: 8191,
      R8: 0xabcd0077,
      R10: 8191,
      R12: 8191,
      R14: -1,
    };
    const end = await run("STAT 2,4; LAT 6,6; STATL 8,10; LATL 14,12", "", { registers });
    expect(["R4", "R6", "R10", "R14"].map(end.get)).toEqual([8192, 0xe8000fff, 8192, 0xffff0077]);
  });

  test.each([
    ["8150", "STAT", 0x10000000, 0],
    ["8150", "STAT", 0x04000000, 0],
    ["8150", "STAT", 0x1000, 0],
    ["8140", "STAT", 0x200, 0],
    ["8150", "STATL", 0x100, 0],
    ["8150", "LAT", 0, 8192],
    ["8150", "LATL", 0, 0x10000],
    ["8130B", "LAT", 0, 4096],
    ["8140", "LAT", 0, 2048],
  ])("an %s refuses %s of %i at index %i", async (model, name, R2, R4) => {
    const end = await run(`${name} 2,4`, "", { model, registers: { R2, R4 } });
    expect([end.exception, end.get("R4")]).toEqual(["specification", R4]);
  });

  test("an 8140 has no locks, and ignores the high half of an index", async () => {
    const end = await run("LAT 2,4; LATL 2,4", "", { model: "8140", registers: { R4: 0x70005 } });
    expect([end.get("R4"), end.exception]).toEqual([0x70006, "operation"]);
  });
});
