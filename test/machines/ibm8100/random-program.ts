// Random storage as a program, and the check that slicing a run changes nothing.
import { expect } from "vitest";
import { createIbm8100 } from "../../../sdk/machines/index.ts";
import { entries, pair, rig } from "./rig.ts";

const SIZE = 16 << 10;
const MODELS = ["8130A", "8130B", "8140", "8140C", "8150"];

/**
 * Left to itself, random code stops at its first exception. So it runs under secondary PSVs, and
 * each primary steps it past the fault, to an address within storage.
 */
export async function randomMachine(random) {
  const modes = ["master", "supervisor", "application", "io", 0x0100, 0x0400];
  const levels = [0, 1, 2, 3, 7].flatMap((level) => [
    pair(level, false, "MIND", { sets: 0x3f3e }),
    pair(level, true, 0x1000 + random(0x3000), { mode: modes[random(6)], acv: 6 + random(2) }),
  ]);
  const table = Array.from({ length: 8 }, (_, n) =>
    n < 2 ? n : random(9) + (random(32) & random(32) & 0x1d) * 2 ** 27,
  );
  const setup = `${entries(...table)}; ${levels.join(";")}; KI 0,38; LRI 2,1; KI 2,4
    LRI 0,2; LRI 3,2; IOI 3,16; IOI 3,6`;
  const minder = `MIND: LRI 0,2; LRI 3,1; KI 0,35; IOI 3,4; AGAIN: KI 2,15; RL 2,6; NRI 2,28; ORI 2,64
    SHR 4,4; LR 5,2; LHRN 6,4; AHRI 6,2; NRI 6,X'3F'; ORI 6,X'10'; STHRN 6,4
    LRI 4,128; SHR 6,6; STHRN 6,4; KI 0,127; J AGAIN`;
  const devices = { 0: { type: "disk", data: new Uint8Array(1024), writable: true } };
  const { machine, symbols } = rig(setup, minder, {
    model: MODELS[random(5)],
    storage: SIZE,
    devices,
  });
  machine.breakpoints.add(symbols.FINISH);
  await machine.run();
  machine.breakpoints.clear();
  machine.deposit(
    0x1000,
    Array.from({ length: SIZE - 0x1000 }, () => random(256)),
  );
  for (let n = 0; n < 32; n += 2) machine.setRegister(`R${n}`, random(SIZE));
  return machine;
}

function copyOf(machine, outputs) {
  const copy = createIbm8100({ storage: 2048 });
  copy.restore(machine.snapshot());
  copy.onOutput(({ text }) => outputs.push(text));
  return copy;
}

/** Runs once straight through, and once in slices with a new machine for each. */
export async function resumesAlike(machine, budget, nextSlice) {
  const [straightOutput, slicedOutput] = [[], []];
  const straight = copyOf(machine, straightOutput);
  const { instructions } = await straight.run({ budget });
  expect(instructions).toBeLessThanOrEqual(budget);
  let sliced = machine;
  for (let left = instructions; left > 0; ) {
    sliced = copyOf(sliced, slicedOutput);
    left -= (await sliced.run({ budget: Math.min(left, nextSlice()) })).instructions;
  }
  // A wait counts against a budget, so each may still have one to sit out.
  if (instructions > 0) for (const one of [straight, sliced]) one.step();
  expect(slicedOutput).toEqual(straightOutput);
  expect(sliced.state()).toEqual(straight.state());
  expect(Buffer.compare(sliced.snapshot(), straight.snapshot())).toBe(0);
  return instructions;
}
