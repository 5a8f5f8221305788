// The 8100 on a mixed loop, with and without translation, beside the System/360 on its own loop.
// The loop's results are checked against the same sums made in JavaScript.
import { deepStrictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import {
  assembleIbm8100,
  assembleSystem360,
  createIbm8100,
  createSystem360,
} from "../../dist/machines.js";
import { race, report } from "./measure.js";

const ROUNDS = 30;
const TURNS = ROUNDS * 65536;
/** About as many as the 8100's loop runs. */
const S360_BUDGET = TURNS * 35;

const source = (name) => readFileSync(new URL(name, import.meta.url), "utf8");

/** Runs the loop as the secondary program of level 0, in application mode. */
function supervised(acv) {
  return `
         ORG   X'1000'
BOOT     LRI   9,8
         BALR  10,0
         STAT  6,4              each block stands for itself
         AHRI  6,1
         BCTR  9,10
         LA    2,PAIR
         LRI   9,4
         BALR  10,0
         LHNI  4,2
         LHNI  6,2
         STHRN 6,4
         BCTR  9,10
         KI    0,127
         KI    0,37
PAIR     DC    Y(X'40',START,X'8042',X'0E00',X'42',X'1312',X'4040',${acv})
         END   BOOT`;
}

function expectedResults() {
  const table = new Uint16Array(256);
  let [seed, sum] = [0, 0];
  for (let turn = 0; turn < TURNS; turn++) {
    seed = (seed * 25173 + 13) % 65536;
    const index = (((seed << 9) | (seed >> 7)) & 0x1fe) / 2;
    table[index] ^= seed;
    sum = (sum + table[index]) % 2 ** 32;
  }
  return { sum, total: 1.5 * TURNS };
}

async function timed(machine, options, tally) {
  const [started, used] = [performance.now(), process.cpuUsage()];
  const { instructions } = await machine.run(options);
  const { user, system } = process.cpuUsage(used);
  tally.instructions = instructions;
  tally.best = Math.max(tally.best ?? 0, instructions / (user + system));
  return { milliseconds: performance.now() - started };
}

function ibm8100(acv, expected, tally) {
  const program = assembleIbm8100(source("ibm8100/loop.asm").replace(/ +END .*/, supervised(acv)));
  return async () => {
    const machine = createIbm8100();
    machine.load(program);
    machine.deposit(program.symbols.ROUNDS, [0, ROUNDS]);
    const time = await timed(machine, {}, tally);
    const data = Buffer.from(machine.examine(program.symbols.SUM, 16));
    const fraction = Number(data.readBigUint64BE(8) % 2n ** 56n) / 2 ** 56;
    deepStrictEqual(
      { sum: data.readUint32BE(0), total: fraction * 16 ** (data[8] - 64) },
      expected,
    );
    return time;
  };
}

function system360(tally) {
  const { segments } = assembleSystem360(source("s360/loop.asm"));
  return () => {
    const machine = createSystem360();
    for (const { address, units } of segments) machine.deposit(address, units);
    machine.press("restart");
    return timed(machine, { budget: S360_BUDGET }, tally);
  };
}

export default async function () {
  const expected = expectedResults();
  const tallies = { relocated: {}, translated: {}, s360: {} };
  const times = await race(
    {
      relocated: ibm8100(0x16, expected, tallies.relocated),
      translated: ibm8100(0x17, expected, tallies.translated),
      s360: system360(tallies.s360),
    },
    3,
  );
  const rate = (name) => tallies[name].instructions / times[name] / 1000;
  const figure = (title, name, atLeast) => {
    const detail = `${Math.round(tallies[name].best)} million/s by processor time`;
    report(title, rate(name), { unit: "million/s", atLeast, detail });
  };
  figure("8100 mixed loop", "relocated", 100);
  figure("8100 mixed loop, with translation", "translated", 100);
  figure("System/360 loop", "s360");
  report("8100 against System/360, by instructions", rate("relocated") / rate("s360"));
}
