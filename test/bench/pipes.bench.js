// Pipes between RPG jobs on two workers: what overlap gains, what a pipe carries, and its memory.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createSubsystem } from "../../dist/pipes.js";
import { createPool } from "../../dist/pool.js";
import { race, report } from "./measure.js";

const LENGTH = 80;
const MEGABYTE = 1e6;

/** Both jobs work out `months` of compound interest for each record. */
const program = (file, loop) => `**FREE
dcl-f ${file};
dcl-pi *n;
  count int(10);
  months int(10);
end-pi;
dcl-ds line len(${LENGTH}) end-ds;
dcl-s balance packed(15: 2);
dcl-s n int(10);
dcl-s month int(10);
${loop(`balance = 1000;
for month = 1 to months;
  eval(h) balance += balance * 0.0042;
endfor;`)}
*inlr = *on;`;

const sources = {
  "put.rpgle": program(
    `out disk(${LENGTH}) usage(*output)`,
    (work) => `for n = 1 to count;\n${work}\nwrite out line;\nendfor;`,
  ),
  "get.rpgle": program(
    `in disk(${LENGTH})`,
    (work) => `read in line;\ndow not %eof(in);\n${work}\ncount += 1;\nread in line;\nenddo;`,
  ),
};

async function piped(system, count, months) {
  const [, { result }] = await createSubsystem({ system }).run([
    { program: "PUT", params: { count, months }, files: { OUT: "P" } },
    { program: "GET", params: { months }, files: { IN: "P" } },
  ]);
  assert.equal(result.params.count, count);
}

/** The file between the jobs is in memory, so no device's delay counts for the pipe. */
async function inTurn(system, count, months) {
  const parts = [];
  const write = () => ({ write: (bytes) => void parts.push(bytes), close() {}, abort() {} });
  await system.call("PUT", { count, months }, { files: { OUT: { write } } });
  const { params } = await system.call("GET", { months }, { files: { IN: { read: () => parts } } });
  assert.equal(params.count, count);
}

/** A contender that also adds the processor time of all threads to `times`. */
function charged(times, run) {
  return async () => {
    const start = process.cpuUsage();
    await run();
    const { user, system } = process.cpuUsage(start);
    times.push((user + system) / 1000);
  };
}

async function overlap(system) {
  const [count, months] = [400_000, 30];
  const used = { piped: [], inTurn: [] };
  const times = await race(
    {
      piped: charged(used.piped, () => piped(system, count, months)),
      inTurn: charged(used.inTurn, () => inTurn(system, count, months)),
    },
    3,
  );
  const detail = `${times.piped.toFixed(0)} ms; in turn ${times.inTurn.toFixed(0)} ms`;
  report("two balanced jobs piped, against in turn", (100 * times.piped) / times.inTurn, {
    unit: "%",
    atMost: 60,
    detail,
  });
  report(
    "the same, by the processor time of all threads",
    (100 * Math.min(...used.piped)) / Math.min(...used.inTurn),
    { unit: "%" },
  );
}

/** The peer: the operating system's pipe, which knows nothing of records. */
async function systemPipe(bytes) {
  const [status] = await once(
    spawn("sh", ["-c", `head -c ${bytes} /dev/zero | cat >/dev/null`]),
    "exit",
  );
  assert.equal(status, 0);
}

async function throughput(system) {
  const bytes = 240 * MEGABYTE;
  const processor = [];
  const greenbar = charged(processor, () => piped(system, bytes / LENGTH, 0));
  const times = await race({ greenbar, peer: () => systemPipe(bytes) }, 3);
  const rate = (milliseconds) => bytes / milliseconds / 1000;
  const detail = `${(times.peer / times.greenbar).toFixed(2)} x head | cat`;
  report("80-byte records between two workers", rate(times.greenbar), {
    unit: "MB/s",
    atLeast: 500,
    detail,
  });
  report("the same, by the processor time of all threads", rate(Math.min(...processor)), {
    unit: "MB/s",
  });
}

async function memory(system) {
  const peakFor = async (megabytes) => {
    let peak = 0;
    const timer = setInterval(() => {
      peak = Math.max(peak, process.memoryUsage.rss() / MEGABYTE);
    }, 10);
    await piped(system, (megabytes * MEGABYTE) / LENGTH, 0).finally(() => clearInterval(timer));
    return peak;
  };
  const [small, large] = [await peakFor(400), await peakFor(1600)];
  const detail = `${large.toFixed(0)} MB; ${small.toFixed(0)} MB`;
  report("peak memory for 1.6 GB, against 400 MB", large / small, { atMost: 1.2, detail });
}

export default async function () {
  const pool = createPool({ size: 2 });
  const system = await pool.createSystem({ sources });
  await throughput(system);
  await memory(system);
  await overlap(system);
  pool.close();
}
