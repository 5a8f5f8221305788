// Kills a process at random points while two jobs write to its store. Each transaction moves an
// amount between two accounts and adds three postings, so any part of one shows in the totals.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { scratchFolder } from "../cli/greenbar.ts";
import { program } from "../rpg/run.ts";
import { dds } from "./dds.ts";
import { systemWith } from "./system.ts";

const KILLS = 200;
const AT_ONCE = 4;
/** A writer lives too briefly for optimised code to pay. */
const BRIEF = ["--no-opt", "--liftoff-only", "--single-threaded-gc"];
const SDK = new URL("../../dist/index.js", import.meta.url).href;

const sources = {
  "accounts.pf": dds(". UNIQUE; R ACCOUNT; OWNER 1S0; SIDE 1S0; BALANCE 9P0; K OWNER; K SIDE"),
  "postings.pf": dds("R POSTING; OWNER 1S0; SERIAL 9P0; PART 1S0; FILLER 900A"),
  "byserial.lf": dds(". UNIQUE; R POSTING PFILE(POSTINGS); K OWNER; K SERIAL; K PART"),
  // It waits in the middle of each transaction, so the other job's commit saves half of this one.
  "move.rpgle": program(`
    dcl-f accounts keyed usage(*update) commit; dcl-f byserial keyed usage(*delete:*output) commit;
    dcl-pi *n; own packed(1) const; end-pi;
    dow *on;
      chain (own:1) accounts; balance += 1; serial = balance; update account;
      for part = 1 to 3; write posting; delete (own:serial - 20:part) posting; endfor;
      dsply 'half';
      chain (own:2) accounts; balance -= 1; update account;
      commit;
      dsply (%char(own) + ' ' + %char(serial));
    enddo;`),
};

const WRITER = `
  import { writeSync } from "node:fs";
  import { createSystem } from "${SDK}";
  writeSync(1, "opening\\n");
  const system = await createSystem({ store: process.argv[1], sources: ${JSON.stringify(sources)} });
  const onOutput = (line) => line === "half" ? new Promise(setImmediate) : void writeSync(1, line + "\\n");
  await Promise.all([1, 2].map(async (own) => {
    const job = system.createJob();
    await job.command("STRCMTCTL *CHG");
    await job.call("MOVE", [own], { onOutput });
  }));`;

/** Gives the last commit that each job reported. */
async function killed(store, lines, delay) {
  const child = spawn(process.execPath, [...BRIEF, "--input-type=module", "-e", WRITER, store], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  let [output, isDoomed] = ["", false];
  child.stdout.on("data", (chunk) => {
    output += chunk;
    if (isDoomed || output.split("\n").length <= lines) return;
    isDoomed = true;
    setTimeout(() => child.kill("SIGKILL"), delay);
  });
  expect((await once(child, "close"))[1]).toBe("SIGKILL");
  return [1, 2].map((own) =>
    Number([...output.matchAll(new RegExp(`^${own} (\\d+)\n`, "gm"))].at(-1)?.[1] ?? 0),
  );
}

/** Gives how many transactions each job has committed. */
async function audited(store) {
  const system = await systemWith({ store });
  const counts = [];
  for (const own of [1, 2]) {
    const [credit, debit] = (await system.file("ACCOUNTS").read({ key: [own] })).map(
      ({ BALANCE }) => Number(BALANCE),
    );
    expect(credit + debit).toBe(0);
    const serials = Array.from(
      { length: Math.min(credit, 20) },
      (_, back) => credit - back,
    ).reverse();
    const postings = await system.file("BYSERIAL").read({ key: [own] });
    expect(postings.map(({ SERIAL, PART }) => `${SERIAL}.${PART}`)).toEqual(
      serials.flatMap((serial) => [1, 2, 3].map((part) => `${serial}.${part}`)),
    );
    counts.push(credit);
  }
  expect(await system.file("POSTINGS").read()).toHaveLength(
    (await system.file("BYSERIAL").read()).length,
  );
  await system.close();
  return counts;
}

async function series(store, seed) {
  const rows = {
    ACCOUNTS: [1, 2].flatMap((owner) => [1, 2].map((side) => ({ owner, side }))),
    BYSERIAL: [],
  };
  await (await systemWith({ store, sources, rows })).close();
  let counts = [0, 0];
  // One kill in ten comes while the store is being opened and recovered.
  const points = fc.oneof(
    { weight: 9, arbitrary: fc.tuple(fc.integer({ min: 2, max: 30 }), fc.nat(15)) },
    { weight: 1, arbitrary: fc.tuple(fc.constant(1), fc.nat(150)) },
  );
  for (const [lines, delay] of fc.sample(points, {
    seed,
    numRuns: KILLS / AT_ONCE,
    unbiased: true,
  })) {
    const reported = await killed(store, lines, delay);
    const before = counts;
    counts = await audited(store);
    // A commit may have been made and not yet reported.
    for (const job of [0, 1])
      expect([0, 1]).toContain(counts[job] - Math.max(reported[job], before[job]));
  }
  expect(Math.min(...counts)).toBeGreaterThan(KILLS / AT_ONCE);
}

test(`after each of ${KILLS} kills the store holds every commit, and no part of any other`, async () => {
  const folder = scratchFolder();
  await Promise.all(
    Array.from({ length: AT_ONCE }, (_, seed) => series(join(folder, String(seed)), seed)),
  );
});
