// Tapes, cards and the printer. Figures are the bulletin's; codes are those of the image formats.
import { describe, expect, test } from "vitest";
import { loadDeck, loadTape } from "../../../sdk/machines/ibm7090/object-code.ts";
import { createIbm7090 } from "../../../sdk/machines/index.ts";
import { assemble, binaryRecord, blocksOn, rig, tapeOf } from "./rig.ts";

const bytes = (text) => new TextEncoder().encode(text);
const READ_THREE = "RTBA 1; RCHA C; TCOA *; TRCA BAD; HPR; BAD: HTR 0; C: IOCD B,,3; B: BSS 3";

describe("tapes", () => {
  test.each(["p7b", "simh", "e11"])(
    "a %s image is read, and written back the same",
    async (format) => {
      const tape = tapeOf([[1, 2, 0o777777777777], null], format);
      const { machine, run, words } = rig(READ_THREE, { A1: tape });
      expect(await run()).toMatchObject({ message: "HPR" });
      expect([words("B", 3), machine.media("A1")]).toEqual([[1, 2, 0o777777777777], tape.data]);
    },
  );

  test("a SIMH image with no parity track is read with no check", async () => {
    const data = Uint8Array.of(6, 0, 0, 0, 0, 0, 0, 0, 0, 3, 6, 0, 0, 0);
    const { run, words } = rig(READ_THREE.replace("IOCD B,,3", "IOCD B,,1"), {
      A1: { type: "tape", data },
    });
    expect([(await run()).message, words("B")]).toEqual(["HPR", [3]]);
  });

  test("BCD has even parity, 12 for zero, and two zones exchanged", async () => {
    const { machine, run } = rig("WTDA 1; RCHA C; HPR; C: IOCD B,,1; B: BCI 1,01AJS", {
      A1: { type: "tape" },
    });
    await run();
    expect(blocksOn(machine, "A1")).toEqual([Uint8Array.of(0o12, 0o101, 0o161, 0o41, 0o22, 0o120)]);
  });

  test("damage gives a tape check and its offset, after the records before it", async () => {
    const data = Uint8Array.of(...tapeOf([[1, 2]], "simh").data, 60, 0, 0, 0, 1);
    const { run, words, text } = rig(READ_THREE, { A1: { type: "tape", data, name: "old.tap" } });
    expect([(await run()).message, words("B", 2)]).toEqual(["HTR", [1, 2]]);
    expect(text("notice")).toBe("old.tap is damaged at offset 20: a record is cut short\n");
  });

  test.each(["WTBA 1", "WEFA 1"])(
    "%s cannot change a tape with no write ring",
    async (statement) => {
      const { machine, run } = rig(statement, { A1: tapeOf([[1]]) });
      expect(await run()).toMatchObject({ message: "A1 is file protected", failed: true });
      expect(blocksOn(machine, "A1")).toEqual([binaryRecord([1])]);
    },
  );

  test("an unloaded tape waits for the operator", async () => {
    expect(await rig("RUNA 1; RTBA 1", { A1: tapeOf([[1]]) }).run()).toMatchObject({
      reason: "idle",
    });
  });

  test.each([
    ["tapeii", "SDLA", 15_000, 10.8],
    ["tapeii", "SDHA", 41_667, 10.8],
    ["tape", "SDLA", 22_500, 7.3],
    ["tape", "SDHA", 62_500, 7.3],
  ])(
    "%s after %s moves %i characters a second, with gaps of %f ms",
    async (type, density, rate, gap) => {
      const milliseconds = async (commands) => {
        const { machine, run } = rig(`${density} 1; WTBA 1; RCHA C; HPR; C: ${commands}`, {
          A1: { type },
        });
        await run();
        return machine.state().microseconds / 1000;
      };
      const short = await milliseconds("IOCD 0,,1000");
      expect(6_000_000 / ((await milliseconds("IOCD 0,,2000")) - short) / rate).toBeCloseTo(1, 2);
      expect((await milliseconds("IORP 0,,500; IOCD 0,,500")) - short).toBeCloseTo(gap, 2);
    },
  );

  test.each([
    [[], 22_046],
    [["density-a1"], 12_640],
  ])("with keys %j a reel holds %i records of 300 characters", async (keys, records) => {
    const source = "NEXT: WTBA 1; RCHA C; TCOA *; ETTA; HPR; TXI NEXT,1,1; C: IOCD 0,,50";
    const { machine, run } = rig(source, { A1: { type: "tape" } });
    for (const key of keys) machine.press(key);
    await run(2e8);
    expect(machine.register("XR1")).toBe(BigInt(records));
  });

  test("a form feed in text is a tape mark, and a binary record on it is reported once", async () => {
    const units = {
      A1: { type: "tape", name: "a.job", data: bytes("A\n\fB\n\f\n") },
      A2: { type: "tape", format: "text" },
    };
    const { machine, run, outputs } = rig("WTBA 2; RCHA C; HPR; C: IORP 0,,1; IOCD 0,,2", units);
    await run();
    expect(machine.media("A1")).toEqual(bytes("A\n~\nB\n~\n"));
    expect(outputs).toEqual([
      {
        device: "A2",
        type: "notice",
        text: expect.stringContaining("cannot hold a binary record"),
      },
    ]);
  });

  test("text becomes 84-character BCD records, and comes back", async () => {
    const text = "\ufeff$job\tone\r\n~\r\n  X = (1.5*Y)\r\n";
    const { machine, run, words } = rig("RTDA 1; RCHA C; HPR; C: IORT B,,20; B: BSS 15", {
      A1: { type: "tape", format: "text", data: bytes(text) },
    });
    await run();
    expect(words("B", 15)).toEqual([
      0o534146226060,
      0o606046452560,
      ...Array(12).fill(0o606060606060),
      0,
    ]);
    expect(machine.media("A1")).toEqual(bytes("$JOB    ONE\n~\n  X = (1.5*Y)\n~\n"));
    expect(() =>
      machine.attach("A2", { type: "tape", name: "a.job", data: bytes("OK\n5 €") }),
    ).toThrow("a.job line 2, column 3: '€' has no BCD code");
  });
});

describe("cards", () => {
  const COPY = "RCDA; RCHA C; WPUA; RCHA C; WPRA; RCHA C; HPR; C: IOCD B,,24; B: BSS 24";
  const units = (text) => ({ RDA: { type: "reader", data: bytes(text) }, PUA: { type: "punch" } });

  test("a card is read by rows, 9 left first", async () => {
    const { run, words } = rig(COPY, units(`9A${" ".repeat(69)}0`));
    await run();
    const rows = Object.assign(Array(24).fill(0), { 0: 2 ** 35, 16: 2 ** 34, 19: 1, 22: 2 ** 34 });
    expect(words("B", 24)).toEqual(rows);
  });

  test("every character passes from reader to punch and printer", async () => {
    const line = "0123456789_=':>\"+ABCDEFGHI?.)[<{-JKLMNOPQR!$*];^ /STUVWXYZ|,(%\\}\n";
    const { run, text, outputs } = rig(COPY, units(line));
    await run();
    expect([text("punch"), text("printer")]).toEqual([line, line]);
    // Row 0 of column 1, then row 1 of column 2, each with the parity of a binary tape.
    expect([...outputs[0].data.subarray(0, 4)]).toEqual([0x88, 0x40, 0x04, 0x40]);
  });

  test("an empty hopper is an end of file, and then a wait", async () => {
    const { run, at } = rig("RCDA; RCDA; TCOA *; TEFA AGAIN; HTR 0; AGAIN: RCDA", units("A"));
    expect(await run()).toMatchObject({ reason: "idle", address: at.AGAIN });
  });

  test("a deck that is cut short, or a wrong unit, is refused", () => {
    const machine = createIbm7090();
    expect(() => machine.attach("RDA", { type: "reader", data: new Uint8Array(170) })).toThrow(
      /card 2, at offset 160/,
    );
    expect(() => machine.attach("I1", { type: "tape" })).toThrow(/A1 to H10/);
    expect(() => machine.attach("A1", { type: "reader" })).toThrow(
      "A1 is a tape, and cannot be a 'reader'",
    );
    expect(() => machine.press("load-cards")).toThrow("RDA is not attached");
  });
});

describe("the printer", () => {
  const IMAGE = "C: IOCD B,,24; B: OCT 400000000000,1; BSS 22";

  test("sense exits start a page, space, and add a right half", async () => {
    const { run, text } = rig(
      `WPRA; SPRA 1; RCHA C; WPRA; SPRA 9; RCHA C; WPRA; SPRA 3; RCHA C; HPR; ${IMAGE}`,
    );
    await run();
    const half = `9${" ".repeat(70)}9`;
    expect(text()).toBe(`\f${half}${half}\n\n${half}\n`);
  });

  test("a read select prints, and echoes the digit rows", async () => {
    const commands = `IOCP B,,18; IOCP E,,2; IOCP B+18,,2; IOCP E+2,,2; IOCP B+20,,2; IOCP E+4,,2; IOCP B+22,,2; IOCD E+6,,16`;
    const image = "B: OCT 400000000000,0,200000000000; BSS 9; OCT 200000000000; BSS 11";
    const { run, text, words } = rig(`RPRA; RCHA C; HPR; C: ${commands}; ${image}; E: BSS 22`);
    await run();
    expect(text()).toBe("9=\n");
    expect(words("E", 8)).toEqual([0, 0, 2 ** 34, 0, 2 ** 35, 0, 2 ** 34, 0]);
  });
});

describe("program load", () => {
  const program = assemble("CLA X; HPR; BSS 100; X: DEC 42");

  test.each([
    ["RDA", "reader", loadDeck, "load-cards"],
    ["A1", "tape", loadTape, "load-tape"],
  ])("from %s", async (unit, type, write, key) => {
    const machine = createIbm7090();
    machine.attach(unit, { type, data: write(program) });
    machine.press(key);
    expect([(await machine.run()).message, machine.register("AC")]).toEqual(["HPR", 42n]);
  });

  test("an empty reel fails, and says so", async () => {
    const machine = createIbm7090();
    machine.attach("B2", { type: "tape" });
    machine.ipl("B2");
    expect(await machine.run()).toMatchObject({
      message: "B2 has no program to load",
      failed: true,
    });
  });
});
