// Chapters 6 and 9 of GA23-0031: the register groups, the control vectors and the priority levels.
import { describe, expect, test } from "vitest";
import { ADJUNCT, generator, half, home, pair, putNumber, rig, run, UPPER } from "./rig.ts";

/** The program information code in a stored PSV. */
const codeOf = (end, level, secondary) => end.peek(UPPER + home(level, secondary) + 2) & 0xff;

describe("register-indirect instructions", () => {
  test("reach each byte and halfword of a principal register", async () => {
    // Register 5 of set 17 is the program's own register 26.
    const vector = 17 * 16 + 5 * 2;
    const code = `${half(2, UPPER + vector + 1)}; LRN 5,2; STRN 7,2; ${half(2, vector + 1)}
      LHRN 8,2; STHRN 10,2; ${half(2, vector)}; LRN 4,2`;
    const end = await run(code, "", { registers: { R26: 0x11223344, R6: 0xaa, R10: 0xbbcc } });
    expect(["R4", "R8", "R26"].map(end.get)).toEqual([0xbb22, 0x3344, 0x11aabbcc]);
  });

  test("keep the adjunct group apart", async () => {
    const end = await run(putNumber(ADJUNCT + 200, 0x1234));
    expect([end.peek(ADJUNCT + 200), end.peek(200)]).toEqual([0x1234, 0]);
  });

  test.each([0x2000, 0x1000, 0x0800, 0x0400, 0xc000])("refuse vector %i", async (R2) => {
    for (const code of ["LRN 5,2", "STRN 5,2", "LHRN 4,2", "STHRN 4,2"]) {
      expect((await run(code, "", { registers: { R2 } })).exception).toBe("register-indirect");
    }
  });
});

describe("control vectors", () => {
  test.each([
    ["LRI 2,X'A5'; KI 2,2", 3, 0xa5],
    ["KI 0,0", 1, 0],
    ["KI 0,0; KI 0,14", 1, 1],
    ["KI 0,38", 25, 1],
    ["KI 0,38; KI 0,24", 25, 0],
    ["LRI 2,X'33'; KI 2,4; LRI 2,X'F1'; KI 2,6", 5, 0xb1],
    ["KI 0,0; KI 0,37", 5, 0],
    ["KI 0,0; KI 0,37; KI 0,35", 5, 0x80],
    ["LRI 2,X'4A'; KI 2,8", 9, 0x4a],
    ["LRI 2,40; KI 2,10", 11, 40],
    ["LRI 2,41; KI 2,12", 13, 41],
    ["LRI 2,X'FD'; KI 2,26", 27, 0x0d],
    ["LRI 2,X'55'; KI 2,120", 121, 0x55],
    ["LRI 0,2; LRI 3,3; IOI 3,6", 7, 0x40],
  ])("after %s, KI %i reads %i", async (code, reader, value) => {
    const end = await run(`${code}; LRI 5,X'EE'; KI 4,${reader}; PC`);
    expect(end.get("R4")).toBe(value * 256 + 0xee);
  });

  test("Z, H, C and V have their places in the PSV, and Z hides H", async () => {
    const end = await run("LRI 2,X'0D'; KI 2,26; JC 4,*+4; LRI 5,1");
    expect([Number(end.machine.register("PSV") & 0xc0c0n), end.get("R4")]).toEqual([0xc040, 1]);
  });

  test.each([
    [8, 0x01],
    [10, 0x50],
    [12, 0x91],
    [28, 0x08],
  ])("a reserved bit for KI %i is refused by the later models alone", async (number, value) => {
    const code = `LRI 2,${value}; KI 2,${number}`;
    expect((await run(code)).exception).toBe("specification");
    expect((await run(code, "", { model: "8140" })).exception).toBe(undefined);
  });

  test("the 8130 B alone has a DCV, and guards the current level's PAV bit", async () => {
    const options = { model: "8130B", registers: { R2: 0x12345678 } };
    expect((await run("KI 2,192; KI 4,193", "", options)).get("R4")).toBe(0x12345678);
    expect((await run("KI 4,193")).exception).toBe("operation");
    expect((await run("LRI 2,128; KI 2,120", "", options)).exception).toBe("specification");
    expect((await run("LRI 2,128; KI 2,120")).get("PAV")).toBe(128);
  });

  test("KDO shows its digit", async () => {
    expect((await run("KDO 9")).get("SCF")).toBe(9);
  });
});

describe("dispatching", () => {
  const LEVELS = [1, 2, 3, 4, 5, 6, 7];
  const everyLevel = (at) => LEVELS.map((level) => pair(level, false, at)).join(";");
  /** Each level that runs logs its CPL and LPL. */
  const LOGGER = "NOTE: KI 6,15; STNI 6,8; KI 0,37; J NOTE; LOG: DC 8X'00'";

  test("follows the five steps of Figure 9-3", async () => {
    const random = generator(93);
    const setup = `${everyLevel("SPIN")}; LA 2,SPIN; STHRN 2,10`;
    const { machine, get } = rig(setup, "SPIN: J SPIN");
    await machine.run();
    machine.start(machine.state().address);
    for (let count = 0; count < 400; count++) {
      const vectors = {
        PIRV: random(256) >> random(9),
        CM: random(256),
        MM: Number(random(4) > 0),
      };
      const EIRV = [0, 0, 0, 2, 4 << random(6)][random(5)];
      for (const [name, value] of Object.entries({ ...vectors, EIRV }))
        machine.setRegister(name, value);
      const current = get("CPL");
      const eligible = [0, ...LEVELS].filter((level) => {
        let wanted = (vectors.PIRV & vectors.CM & (128 >> level)) !== 0;
        if (level === 0) wanted ||= EIRV > 2;
        else wanted &&= vectors.MM === 1;
        return wanted || (level === current && vectors.MM === 0);
      });
      const { instructions } = machine.step();
      expect([instructions, get("CPL")]).toEqual([
        Math.min(eligible.length, 1),
        eligible[0] ?? current,
      ]);
    }
  });

  test("takes levels in order, and remembers the last", async () => {
    const end = await run(`${everyLevel("NOTE")}; LA 8,LOG; LRI 2,X'29'; KI 2,4`, LOGGER);
    expect([end.at("LOG", 4), end.stop.message]).toEqual(["20427400", "wait state"]);
  });

  test("a higher level interrupts at once, and the PSV comes back whole", async () => {
    const low = "LOW: LRI 2,X'40'; LRI 4,X'0B'; KI 4,26; KI 2,4; BACK: KI 4,27; KI 0,37";
    const setup = `${pair(5, false, "LOW")}; ${pair(1, false, "HIGH")}; LRI 2,4; KI 2,4`;
    const high = `HIGH: ${half(10, home(5) + 2)}; LHRN 12,10; SHR 10,10; KI 0,37`;
    const end = await run(setup, `${low}; ${high}`);
    expect([end.get("R12"), end.get("R4") >> 8, end.get("LPL")]).toEqual([0x91d0, 0x0b, 1]);
  });

  test("the PAV picks the PSV, and each level has its own FSV", async () => {
    const setup = `SFPM 1; ${pair(3, true, "OTHER")}; LRI 2,X'10'; KI 2,120; KI 2,4`;
    const end = await run(setup, "OTHER: SFUM 1; KI 0,37");
    expect([end.get("FSV"), end.machine.state().lights.secondary]).toEqual([0x100, true]);
  });

  test("with the master mask off, level 0 runs on without a request", async () => {
    const code = "KI 0,0; KI 0,37; LRI 3,1; KI 0,14; LRI 3,2";
    expect((await run(code)).get("R2")).toBe(1);
  });

  test("a zero common mask waits for good, whatever the timer does", async () => {
    const end = await run("LRI 0,2; LRI 3,2; IOI 3,16; IOI 3,6; LRI 2,0; KI 2,2; LRI 5,1");
    expect([end.stop.reason, end.get("R4")]).toEqual(["halted", 0]);
  });

  test("DISPATCH NEW LEVEL runs one instruction there, whatever the requests", async () => {
    const end = await run(`${pair(6, false, "L6")}; LRI 2,X'F6'; KI 2,28`, "L6: AHRI 8,1; J L6");
    expect([end.get("R8"), end.get("LPL"), end.peek(home(6))]).toEqual([1, 6, end.symbols.L6 + 2]);
  });

  test("or one unit of a move", async () => {
    const setup = `${pair(6, false, "L6")}; LRI 2,6; KI 2,28`;
    const end = await run(setup, "L6: MVS 4,6,8", { registers: { R8: 9 } });
    expect([end.get("R8"), end.peek(home(6))]).toEqual([8, end.symbols.L6]);
  });

  test("it is also the way back under a zero master mask", async () => {
    const end = await run(
      `${pair(6, false, "L6")}; KI 0,0; KI 0,37; LRI 2,6; KI 2,28`,
      "L6: AHRI 8,1; AHRI 8,1; KI 0,14",
    );
    expect([end.get("R8"), end.get("CPL")]).toEqual([2, 6]);
  });

  test("CALL PSV goes both ways, stores a zero code, and leaves the mode", async () => {
    const setup = `${pair(0, true, "APP", { mode: 0x0e55 })}; KI 0,127; KI 6,121`;
    const end = await run(setup, "APP: KI 4,121; KI 0,127; AFTER: PC");
    expect([end.get("R4"), end.get("R6")]).toEqual([0x8000, 0]);
    expect([end.peek(64), end.peek(UPPER + 66)]).toEqual([end.symbols.AFTER, 0x0e00]);
  });

  test.each([
    ["8150", 0x55],
    ["8140", 0],
  ])("on an %s, another interruption stores the code %i", async (model, code) => {
    const setup = `${pair(6, false, "L6", { mode: 0x0c55 })}; LRI 2,6; KI 2,28`;
    expect(codeOf(await run(setup, "L6: J L6", { model }), 6)).toBe(code);
  });
});

describe("program exceptions", () => {
  const CAUSES = [
    ["LW 2,0(8)", 0, { R8: 0x10000 }],
    ["PC", 2, {}],
    ["L 3,-1(8)", 4, {}],
    ["LRN 3,8", 5, { R8: 0x400 }],
    ["DHR 8,8", 6, {}],
    ["DFR 0,0", 7, {}],
  ];
  const WIDE = { acv: 0x1e };

  test.each(CAUSES)(
    "under a secondary PSV, %s passes code %i to the primary",
    async (code, number, registers) => {
      const end = await run(`${pair(0, true, "BAD", WIDE)}; KI 0,127`, `BAD: ${code}`, {
        registers,
      });
      expect([codeOf(end, 0, true), end.peek(64)]).toEqual([0xc0 + 4 * number, end.symbols.BAD]);
      expect([end.get("EIRV"), end.get("PAV"), end.stop.message]).toEqual([0, 0, "wait state"]);
    },
  );

  test.each(CAUSES)(
    "under a primary PSV, %s takes code %i to level 0",
    async (code, number, registers) => {
      const setup = `${pair(4, false, "BAD", WIDE)}; LRI 2,8; KI 2,4; KI 0,37; KI 4,9; KI 6,15; PC`;
      const end = await run(setup, `BAD: ${code}`, { registers });
      expect([codeOf(end, 4), end.peek(home(4))]).toEqual([0xc0 + 4 * number, end.symbols.BAD]);
      expect([end.get("R4"), end.get("R6")]).toEqual([0x1200, 0x0400]);
    },
  );

  test.each([0x1c00, 0x8c00])("a PSV with reserved bits %i runs nothing", async (mode) => {
    const end = await run(`${pair(0, true, "APP", { mode })}; KI 0,127`, "APP: LRI 9,1");
    expect([end.peek(UPPER + 66), end.peek(64), end.get("R8")]).toEqual([
      mode + 0xc0,
      end.symbols.APP,
      0,
    ]);
  });

  test("only the earlier models can mask a system check, and they show it in the IOIRV", async () => {
    const setup = `${pair(4, false, "L4")}; LRI 2,8; KI 2,4; KI 2,2; LRI 9,1; PC`;
    const data = "L4: LRI 2,4; KI 2,8; KI 6,7; KI 0,37";
    const [later, earlier] = await Promise.all(
      ["8150", "8140"].map((model) => run(setup, data, { model })),
    );
    expect([later.get("R8"), earlier.get("R8"), earlier.get("R6")]).toEqual([1, 0, 0x8000]);
  });

  test("with no level to take it, the machine stops and says why", async () => {
    const { stop, machine, symbols } = await run("PC");
    expect(stop).toMatchObject({ reason: "halted", failed: true, address: 0x100 });
    expect(stop.message).toBe("operation exception under the primary PSV of level 0");
    machine.start(symbols.FINISH);
    expect((await machine.run()).message).toBe("wait state");
  });
});

describe("interruptible instructions", () => {
  /** A timer interrupts a move of 255 bytes on level 4. Its handler stops the machine. */
  function interrupted(model, after) {
    const start = `${pair(4, false, "L4")}; ${pair(1, false, "L1", { sets: 0x1312 })}; LRI 2,8; KI 2,4`;
    const data = `L4: LA 4,TO; LA 6,FROM; LRI 9,255; LRI 0,2; LRI 3,2; IOI 3,6; LRI 3,1; IOI 3,16
      MOVE: MVS 4,6,8; KI 0,37; L1: LRI 0,2; ${after}; FROM: DC 255X'77'; TO: DC 256X'00'`;
    return run(start, data, { model });
  }

  // A unit takes a microsecond, and the timer's interval is 100.
  test.each([
    ["8150", 100],
    ["8140", 7 + 12 * 8],
  ])("an %s stops a move after %i units", async (model, units) => {
    const end = await interrupted(model, "LRI 2,0; KI 2,2");
    expect([end.peek(home(4)), end.peek(16 * 16 + 8)]).toEqual([end.symbols.MOVE, 255 - units]);
    expect(end.at("TO", 256)).toBe("77".repeat(units).padEnd(512, "0"));
  });

  test("the move then goes on to the same end", async () => {
    const end = await interrupted("8150", "IOI 3,2");
    expect([end.at("TO", 256), end.get("R4")]).toEqual([
      `${"77".repeat(255)}00`,
      end.symbols.TO + 255,
    ]);
  });

  // Nineteen units go in groups of 3, 8 and 8.
  test.each([
    ["8130A", 2, 0],
    ["8130A", 10, 3],
    ["8130A", 11, 11],
    ["8130A", 18, 11],
    ["8150", 18, 18],
  ])("on an %s, a fault after %i of 19 units leaves %i done", async (model, room, done) => {
    const R2 = 0x10000 - room;
    const end = await run("MVS 2,4,6", "", { model, registers: { R2, R6: 19 } });
    expect([end.exception, end.get("R2") - R2, end.get("R6")]).toEqual([
      "specification",
      done,
      19 - done,
    ]);
  });

  test.each([
    ["8150", "", "operation"],
    ["8150", "LRI 0,16; KI 0,12;", undefined],
    ["8130B", "LRI 0,16; KI 0,12;", "operation"],
    ["8140", "", undefined],
  ])(
    "on an %s, after '%s', a count in an address register gives %s",
    async (model, setup, exception) => {
      const end = await run(`${setup} CLS 2,4,2`, "", {
        model,
        registers: { R2: 0x801, R4: 0x900 },
      });
      expect(end.exception).toBe(exception);
    },
  );
});
