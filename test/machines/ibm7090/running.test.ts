// Whole programs: the example, random storage, snapshots and the command line.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { EXTENDED, OPERATIONS } from "../../../sdk/machines/ibm7090/instructions.ts";
import { loadDeck } from "../../../sdk/machines/ibm7090/object-code.ts";
import { assembleIbm7090, createIbm7090 } from "../../../sdk/machines/index.ts";
import { readSnapshot } from "../../../sdk/machines/snapshot.ts";
import { greenbar, scratchFolder } from "../../cli/greenbar.ts";
import { randomSource } from "../random.ts";
import { EXAMPLE, PRIMES, readExample, rig } from "./rig.ts";

const numbersIn = (text) => text.split("\n").slice(1).join(" ").match(/\d+/g).map(Number);

/** Moves to a new machine through a snapshot after each slice. Gives all that can be seen at the end. */
async function runInSlices(first, nextBudget, instructions = Infinity) {
  let [machine, text] = [first, ""];
  for (let left = instructions; left > 0; ) {
    machine.onOutput((output) => (text += output.text));
    const stop = await machine.run({ budget: Math.min(nextBudget(), left) });
    left -= stop.instructions;
    const snapshot = machine.snapshot();
    machine = createIbm7090();
    machine.restore(snapshot);
    if (stop.reason !== "budget") break;
  }
  return { text, state: machine.state(), storage: machine.examine(0, 0o2000) };
}

test("the example loads from cards and prints the primes, wherever snapshots cut the run", async () => {
  const loaded = () => {
    const machine = createIbm7090();
    machine.attach("RDA", { type: "reader", data: loadDeck(assembleIbm7090(readExample())) });
    machine.ipl("RDA");
    return machine;
  };
  const whole = await runInSlices(loaded(), () => Infinity);
  expect(numbersIn(whole.text)).toEqual(PRIMES);
  const { below } = randomSource(1);
  expect(await runInSlices(loaded(), () => 1 + below(2 ** below(21)))).toEqual(whole);
});

function contentsOf(machine) {
  const [, { storage, ...rest }] = readSnapshot(
    { machine: "7090", version: 1 },
    machine.snapshot(),
  );
  return { ...rest, storage: Buffer.from(storage).toString("latin1") };
}

function randomMachine(seed) {
  const { below, pick } = randomSource(seed);
  const onChannelA = EXTENDED.filter(({ address }) => address >> 9 <= 1);
  const word = () => {
    const {
      code,
      address = below(512),
      units = 0,
    } = pick(pick([OPERATIONS, OPERATIONS, onChannelA, [{ code: 0o540 }]]));
    return below(8) === 0
      ? below(2 ** 18) * 2 ** 18 + below(512)
      : code * 2 ** 24 + address + Math.min(units, 1);
  };
  const machine = createIbm7090({ model: "7094" });
  for (const [unit, type] of [
    ["A1", "tape"],
    ["PUA", "punch"],
  ])
    machine.attach(unit, { type });
  machine.attach("RDA", {
    type: "reader",
    data: Uint8Array.from({ length: 1600 }, () => below(256)),
    format: "binary",
  });
  machine.deposit(0, Array.from({ length: 512 }, word));
  return machine;
}

test.each([1, 2, 3, 4, 5, 6, 7, 8])(
  "random storage %i keeps to its budget, and resumes from a snapshot",
  async (seed) => {
    const { below } = randomSource(seed);
    const [machine, copy] = [randomMachine(seed), createIbm7090()];
    let instructions = 0;
    for (let round = 0; round < 150; round++) {
      const compares = round % 25 === 0;
      if (below(4) === 0) machine.press(below(2) ? "signal" : "reset");
      machine.start(below(512));
      if (compares) copy.restore(machine.snapshot());
      const stop = await machine.run({ budget: 300 });
      expect(stop.instructions).toBeLessThanOrEqual(300);
      instructions += stop.instructions;
      if (!compares) continue;
      expect(await copy.run({ budget: 300 })).toEqual(stop);
      expect(contentsOf(copy)).toEqual(contentsOf(machine));
    }
    expect(instructions).toBeGreaterThan(150);
  },
);

test("a channel that never ends keeps to the budget too", async () => {
  const { run } = rig("WPRA; RCHA C; HPR; C: IOCP 0,,24; TCH C");
  expect(await run(500)).toMatchObject({ reason: "budget", instructions: 3 });
});

test("the command assembles a deck, loads it and prints to a file", () => {
  const cwd = scratchFolder();
  expect(
    greenbar(
      ["machine", "7090", "asm", fileURLToPath(EXAMPLE), "-o", "p.cbn", "--format", "deck"],
      { cwd },
    ).status,
  ).toBe(0);
  expect(
    greenbar(
      ["machine", "7090", "--attach", "RDA=p.cbn", "--attach", "pra=out.txt", "--ipl", "RDA"],
      { cwd },
    ),
  ).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(numbersIn(readFileSync(join(cwd, "out.txt"), "utf8"))).toEqual(PRIMES);
});

test("the command runs a core file and reports as JSON, or points at its fault", () => {
  const cwd = scratchFolder({
    "a.oct": "100 050200000103 # CLS\r\n101 060100000104\r\n102 042000000000\r\n103 5\r\n",
    "b.oct": "100 9",
  });
  const { stdout } = greenbar(
    "machine 7090 --core a.oct --start 100 --dump 104-104 --json".split(" "),
    { cwd },
  );
  expect(JSON.parse(stdout)).toEqual({
    ic: "00103",
    ac: "2000000000005",
    mq: "000000000000",
    xr: ["00000", "00000", "00000"],
    si: "000000000000",
    storage: ["400000000005"],
    indicators: { ovf: 0, mqo: 0, dvc: 0, ioc: 0 },
    stop: "HALT instruction",
    seconds: expect.any(Number),
  });
  const refused = greenbar("machine 7090 --core b.oct --start 100".split(" "), { cwd });
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining("b.oct:1:5") });
});
