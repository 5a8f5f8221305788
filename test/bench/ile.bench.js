// What a call and an exception cost, with the loop that repeats them.
import assert from "node:assert/strict";
import { createSystem } from "../../dist/index.js";
import { race, report } from "./measure.js";

const STEP = "dcl-pi *n; total int(20); end-pi; total += 1;";

const repeating = (definitions, body) => `**FREE
  dcl-pi *n; times int(10) const; total int(20); end-pi; dcl-s i int(10); dcl-s zero int(10); ${definitions}
  for i = 1 to times; ${body} endfor; return;
  dcl-proc failing; zero = 1 / zero; end-proc;`;

const CASES = [
  [
    "bound",
    "Bound call into a service program",
    2_000_000,
    30,
    "dcl-pr step; *n int(20); end-pr;",
    "step(total);",
  ],
  [
    "dynamic",
    "Dynamic program call",
    200_000,
    2000,
    "dcl-pr callee extpgm; *n int(20); end-pr;",
    "callee(total);",
  ],
  [
    "monitored",
    "Monitored exception",
    20_000,
    20_000,
    "",
    "monitor; zero = 1 / zero; on-error; total += 1; endmon;",
  ],
  [
    "percolate",
    "Monitored exception of a subprocedure",
    20_000,
    20_000,
    "",
    "monitor; failing(); on-error; total += 1; endmon;",
  ],
];

export default async function () {
  const sources = {
    "steps.rpgle": `**FREE\nctl-opt nomain; dcl-proc step export; ${STEP} end-proc;`,
    "callee.rpgle": `**FREE\n${STEP} return;`,
  };
  for (const [name, , , , definitions, body] of CASES)
    sources[`${name}.rpgle`] = repeating(definitions, body);
  const job = (await createSystem({ sources })).createJob();
  await job.command("CRTSRVPGM STEPS EXPORT(*ALL)");
  await job.command("CRTPGM BOUND BNDSRVPGM(STEPS)");
  for (const [name, title, times, atMost] of CASES) {
    const greenbar = async () => {
      const start = process.cpuUsage();
      const { params } = await job.call(name, { times });
      const { user, system } = process.cpuUsage(start);
      assert.equal(params.total, BigInt(times));
      return { milliseconds: (user + system) / 1000 };
    };
    const { greenbar: milliseconds } = await race({ greenbar }, 5);
    report(title, (milliseconds * 1e6) / times, { unit: "ns", atMost, detail: "processor time" });
  }
  await job.end();
}
