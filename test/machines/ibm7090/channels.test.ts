// The 7607's commands, indicators and traps, on tapes whose images are made apart from the device.
import { describe, expect, test } from "vitest";
import { binaryRecord, blocksOn, rig, tapeOf } from "./rig.ts";

const RECORDS = [[1, 2, 3], [4, 5, 6], null, [7]];
const SCRATCH = { type: "tape" };

describe("reading", () => {
  test.each([
    ["IOCD B,,2", [1, 2, 0, 0, 0, 0], 1],
    ["IOCD B,,5", [1, 2, 3, 4, 5, 0], 2],
    ["IOCD 0,,0", [0, 0, 0, 0, 0, 0], 1],
    ["IOCP B+3,,1; IOCD B,,2", [2, 3, 0, 1, 0, 0], 1],
    ["IORP B,,1; IOCD B+1,,1", [1, 4, 0, 0, 0, 0], 2],
    ["IORP B,,9; IOCD B+4,,1", [1, 2, 3, 0, 4, 0], 2],
    ["IOSP B,,1; IOCD B+1,,1", [1, 2, 0, 0, 0, 0], 1],
    ["IOSP B,,9; IOCD B+4,,1", [1, 2, 3, 0, 4, 0], 2],
    ["IOCP B,,3; IORP 0,,0; IOCD B+3,,1", [1, 2, 3, 4, 0, 0], 2],
    ["IOCPN B,,2; IOCD B,,1", [3, 0, 0, 0, 0, 0], 1],
    ["TCH *+2; PZE B+2; IOCD* *-1,,2", [0, 0, 1, 2, 0, 0], 1],
    ["IORT B,,9; IOCD B+3,,3", [1, 2, 3, 0, 0, 0], 1],
    ["IOCD B,,9", [1, 2, 3, 4, 5, 6], 3],
  ])("%s", async (commands, stored, blocks) => {
    const { machine, run, words } = rig(`RTBA 1; RCHA C; HPR; B: BSS 6; C: ${commands}`, {
      A1: tapeOf(RECORDS),
    });
    await run();
    expect(words("B", 6)).toEqual(stored);
    expect(machine.state().devices[0].status).toContain(`block ${blocks} of`);
    expect(machine.register("IOC")).toBe(0n);
  });

  test("LCH waits for the command before it, and SCH shows where the channel ended", async () => {
    const source =
      "RTBA 1; RCHA C; LCHA D; TCOA *; SCHA S; HPR; C: IOCT B,,1; D: IORT B+2,,9; B: BSS 4; S: PZE";
    const { run, words, at } = rig(source, { A1: tapeOf(RECORDS) });
    await run();
    expect(words("B", 5)).toEqual([1, 0, 2, 3, 0o300000000000 + (at.D + 1) * 2 ** 18 + at.B + 4]);
  });

  test.each([
    "RCHA C",
    "LCHA C",
    "RTBA 1; AXT 9000,1; TIX *,1,1; RCHA C",
    "RTBA 1; RCHA *+2; HPR; TCH *",
  ])("%s is an I/O check", async (statements) => {
    const { machine, run, words } = rig(`${statements}; HPR; C: IOCD B,,1; B: PZE`, {
      A1: tapeOf(RECORDS),
    });
    await run();
    expect([machine.register("IOC"), words("B")]).toEqual([1n, [0]]);
  });

  test("TEF, TRC and BTT test their indicators and turn them off", async () => {
    const source = `BSRA 1; TCOA *; BTTA; TRA *+2; HTR 0; BTTA; HTR 0
      RTDA 1; TCOA *; TEFA 0; TRCA *+2; HTR 0; TRCA 0
      RTBA 1; RTBA 1; TCOA *; TRCA 0; TEFA *+2; HTR 0; TEFA 0; HPR`;
    expect(await rig(source, { A1: tapeOf(RECORDS) }).run()).toMatchObject({ message: "HPR" });
  });

  test("backspacing goes over one record, or back over a tape mark", async () => {
    const source = `RTBA 1; RTBA 1; BSRA 1; RTBA 1; RCHA C; RTBA 1; RTBA 1; BSFA 1; BSRA 1; RTBA 1; RCHA D
      REWA 1; RTBA 1; RCHA E; HPR; C: IOCD B,,1; D: IOCD B+1,,1; E: IOCD B+2,,1; B: BSS 3`;
    const { run, words } = rig(source, { A1: tapeOf(RECORDS) });
    await run();
    expect(words("B", 3)).toEqual([4, 4, 1]);
  });
});

describe("writing", () => {
  test.each([
    ["IOCD B,,3", [[1, 2, 3]]],
    ["IOCP B+2,,1; IOSP B,,1; IOCD B+1,,1", [[3, 1, 2]]],
    ["IORP B,,1; IORP B+1,,2; IOCD 0,,0", [[1], [2, 3]]],
    ["IOCT B,,2", [[1, 2]]],
  ])("%s", async (commands, records) => {
    const { machine, run } = rig(`WTBH 10; RCHH C; WEFH 10; HPR; B: DEC 1,2,3; C: ${commands}`, {
      H10: SCRATCH,
    });
    await run();
    expect(blocksOn(machine, "H10")).toEqual([...records.map(binaryRecord), null]);
  });

  test("the first word leaves storage with the RCH, as IBM's tape diagnostic expects", async () => {
    const { machine, run } = rig("WTBA 1; RCHA C; STZ B; HPR; C: IOCD B,,1; B: DEC 9", {
      A1: SCRATCH,
    });
    await run();
    expect(blocksOn(machine, "A1")).toEqual([binaryRecord([9])]);
  });
});

test("eight channels run beside the processor and each other", async () => {
  const letters = [..."ABCDEFGH"];
  const time = async (channels) => {
    const starts = channels.map((letter) => `WTB${letter} 1; RCH${letter} C`).join(";");
    const units = Object.fromEntries(channels.map((letter) => [`${letter}1`, SCRATCH]));
    const { machine, run } = rig(`${starts}; AXT 20000,1; TIX *,1,1; HPR; C: IOCD 0,,100`, units);
    await run();
    return Math.round(machine.state().microseconds / 2.4);
  };
  // The loop outlasts the writing, which costs each channel two instructions and a cycle a word.
  expect((await time(letters)) - (await time([]))).toBe(8 * (4 + 100));
});

describe("traps", () => {
  const handler = "ORG 13; TTR TRAP; ORG 64; TRAP: HPR";
  test.each([
    ["a missed LCH", "RTBB 1; RCHB C", "=2", 1],
    ["a tape check", "RTDB 1", "=O2000000", 2],
    ["an end of file", "RTBB 1; RTBB 1; RTBB 1", "=2", 4],
  ])(
    "%s stores the counter and the cause in channel B's word",
    async (_name, reads, mask, cause) => {
      const { run, words, at } = rig(
        `${handler}; GO: ENB ${mask}; ${reads}; WAIT: TRA *; C: IORT 500,,3; END GO`,
        { B1: tapeOf(RECORDS) },
      );
      expect(await run()).toMatchObject({ message: "HPR" });
      expect(words(0o14)).toEqual([cause * 2 ** 18 + at.WAIT]);
    },
  );

  test("a trap is remembered until it is enabled, and comes one instruction later", async () => {
    const { run, words, at } = rig(
      `${handler}; GO: RTBB 1; RCHB C; TCOB *; ENB =2; NOP; NEXT: HTR 0; C: IORT 500,,3; END GO`,
      { B1: tapeOf(RECORDS) },
    );
    await run();
    expect(words(0o14)).toEqual([2 ** 18 + at.NEXT]);
  });

  test("after one trap the next waits for RCT; a word that is no transfer runs in passing", async () => {
    const source = `ORG 11; SLN 1; PZE; SLN 2; ORG 64; GO: RTBA 1; RCHA C; RTBB 1; RCHB C; TCOA *; TCOB *
      ENB =3; NOP; HPR; RCT; NOP; HPR; C: IORT 500,,3; END GO`;
    const { machine, run } = rig(source, { A1: tapeOf(RECORDS), B1: tapeOf(RECORDS) });
    await run();
    expect(machine.register("LIGHTS")).toBe(1n);
    machine.press("start");
    await run();
    expect(machine.register("LIGHTS")).toBe(3n);
  });

  test("a trap ends a halt", async () => {
    const { run, words, at } = rig(
      `${handler}; GO: ENB =2; RTBB 1; RCHB C; STOP: HTR 0; C: IORT 500,,3; END GO`,
      { B1: tapeOf(RECORDS) },
    );
    expect(await run()).toMatchObject({ message: "HPR" });
    expect(words(0o14)).toEqual([2 ** 18 + at.STOP]);
  });
});

test("a missing unit stops the machine, which goes on when it is attached", async () => {
  const { machine, run, words } = rig("RTBC 4; RCHC C; HPR; C: IOCD B,,1; B: PZE");
  expect(await run()).toMatchObject({
    message: "RDS selects C4, which is not attached",
    failed: true,
  });
  machine.attach("c4", tapeOf(RECORDS));
  await run();
  expect(words("B")).toEqual([1]);
  expect((await rig("RDS /O/1240").run()).message).toMatch(/RDS 01240 .* not supported/);
});

test("waiting on a channel takes the same time and count, run or stepped", async () => {
  const [whole, stepped] = [0, 1].map(() =>
    rig("WTBA 1; RCHA *+3; TCOA *; HPR; IOCD 0,,5", { A1: SCRATCH }),
  );
  await whole.run();
  while (stepped.machine.step().reason === "budget");
  expect(whole.machine.state()).toEqual(stepped.machine.state());
});
