// Decimal and DecimalColumn beside decimal.js. Both sides must give the same results.
import { deepStrictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import DecimalJs from "decimal.js";
import { Decimal, DecimalColumn } from "../../dist/decimal.js";
import { byProcessorTime, race, reportSpeedup } from "./measure.js";

const CALL_SIZE = 8;
const BATCH_SIZE = 65536;
const CALLS = 200_000;
const OPERANDS = 1000;
const REPEATS = 30;

function seededRandom() {
  let state = 1;
  return () => {
    state = (state * 48271) % 0x7fffffff;
    return state / 0x7fffffff;
  };
}

/** Like the public Telco file: packed seconds, exponentially distributed around three minutes. */
function makeCalls() {
  const random = seededRandom();
  const seconds = Array.from({ length: CALLS }, () => Math.round(-180 * Math.log(random())));
  return Buffer.from(seconds.map((call) => `${String(call).padStart(15, "0")}c`).join(""), "hex");
}

function billBatch(calls) {
  const seconds = DecimalColumn.read(calls, { type: "packed", digits: 15 });
  const isDistance = seconds.remainder(2);
  const price = seconds.multiply(isDistance.choose("0.00894", "0.0013"), 2, "half-even");
  const basicTax = price.multiply("0.0675", 2, "down");
  const distanceTax = price.multiply(isDistance.choose("0.0341", 0), 2, "down");
  const total = price.add(basicTax).add(distanceTax);
  return { lines: total.toText(), columns: [total, basicTax, distanceTax] };
}

/** In batches, as a file of any size would be read. */
function billInColumns(calls) {
  let sums = [0, 0, 0];
  let text = "";
  for (let start = 0; start < calls.length; start += BATCH_SIZE) {
    const { lines, columns } = billBatch(calls.subarray(start, start + BATCH_SIZE));
    sums = columns.map((column, index) => column.sum().add(sums[index]));
    text += lines;
  }
  return [text, ...sums.map(String)];
}

/** The peer is handed the seconds as numbers, so it does no unpacking. */
function billInDecimalJs(seconds) {
  const [local, distance, basicRate, distanceRate] = ["0.0013", "0.00894", "0.0675", "0.0341"].map(
    (rate) => new DecimalJs(rate),
  );
  const sums = [new DecimalJs(0), new DecimalJs(0), new DecimalJs(0)];
  let text = "";
  for (const call of seconds) {
    const price = (call % 2 ? distance : local).times(call).toDP(2, DecimalJs.ROUND_HALF_EVEN);
    const basicTax = price.times(basicRate).toDP(2, DecimalJs.ROUND_DOWN);
    let total = price.plus(basicTax);
    sums[1] = sums[1].plus(basicTax);
    if (call % 2) {
      const distanceTax = price.times(distanceRate).toDP(2, DecimalJs.ROUND_DOWN);
      total = total.plus(distanceTax);
      sums[2] = sums[2].plus(distanceTax);
    }
    sums[0] = sums[0].plus(total);
    text += `${total.toFixed(2)}\n`;
  }
  return [text, ...sums.map((sum) => sum.toFixed(2))];
}

async function telco(path) {
  const calls = path ? readFileSync(path) : makeCalls();
  const seconds = Array.from({ length: calls.length / CALL_SIZE }, (_, call) =>
    Number(calls.toString("hex", call * CALL_SIZE, (call + 1) * CALL_SIZE).slice(0, -1)),
  );
  deepStrictEqual(billInColumns(calls), billInDecimalJs(seconds));
  const times = await race(
    {
      greenbar: byProcessorTime(() => billInColumns(calls)),
      "decimal.js": byProcessorTime(() => billInDecimalJs(seconds)),
    },
    3,
  );
  reportSpeedup(`Telco, ${seconds.length} calls, in columns`, times, "decimal.js", 20);
}

/** Made from text, so that each contender gets a loop, and type feedback, of its own. */
function loopOver(method, values) {
  const body = `let result;
    for (let round = 0; round < ${REPEATS}; round++)
      for (let index = 1; index < values.length; index++)
        result = values[index - 1].${method}(values[index]);
    return result;`;
  return byProcessorTime(new Function("values", body).bind(null, values));
}

async function arithmetic(whole, places) {
  const random = seededRandom();
  const digits = (count) => Array.from({ length: count }, () => Math.floor(random() * 10)).join("");
  const texts = Array.from({ length: OPERANDS }, () => `1${digits(whole - 1)}.${digits(places)}`);
  const Peer = DecimalJs.clone({ precision: 63 });
  const ours = texts.map((text) => Decimal.from(text));
  const theirs = texts.map((text) => new Peer(text));
  for (const [method, peerMethod] of [
    ["add", "plus"],
    ["multiply", "times"],
    ["divide", "dividedBy"],
  ]) {
    const loops = { greenbar: loopOver(method, ours), "decimal.js": loopOver(peerMethod, theirs) };
    deepStrictEqual(
      ours.slice(1).map((value, index) => `${ours[index][method](value).reduce()}`),
      theirs.slice(1).map((value, index) => theirs[index][peerMethod](value).toFixed()),
    );
    const name = `Decimal ${method}, ${whole + places} digits`;
    reportSpeedup(name, await race(loops, 15), "decimal.js", 3);
  }
}

export default async function ({ telco: path }) {
  await arithmetic(22, 9);
  await arithmetic(7, 2);
  await telco(path);
}
