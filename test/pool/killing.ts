// Mixed tasks on a pool whose workers are killed at random.
import { expect } from "vitest";
import { LAYOUT, records, SOURCES, testPool, watchThreads } from "./samples.ts";

/** Each kind starts task n, and says what it must come to unless its worker dies. */
function kinds(pool, system) {
  const pbm = (n) => new TextEncoder().encode(`P1 ${n} 1 ${"0 ".repeat(n)}`);
  return [
    (n) => [system.call("DOUBLE", [n]).then(({ params }) => params.n), `${2 * n}.00`],
    (n) => [
      pool
        .run("convertText", { bytes: Uint8Array.of(0xf0 + (n % 10)), from: 37, to: 819 })
        .then(([byte]) => byte),
      0x30 + (n % 10),
    ],
    (n) => [
      pool
        .run("decodeRecords", { bytes: records(n + 1), layout: LAYOUT })
        .then((rows) => String(rows[n].ID)),
      String(n),
    ],
    (n) => [pool.run("renderPage", { bytes: pbm(n + 1) }).then(({ width }) => width), n + 1],
    () => [system.call("ZERO"), "MCH1211"],
    () => [system.call("SPIN", {}, { timeout: 1 }), "ABORTED"],
  ];
}

/** A worker is killed after one task in `rarity`. */
export async function runWithKills({ count, rarity, seed }) {
  const random = (limit) => {
    seed = (seed * 48271) % 0x7fffffff;
    return seed % limit;
  };
  const threads = watchThreads();
  const pool = testPool({ size: 2 });
  const system = await pool.createSystem({ sources: SOURCES });
  const starters = kinds(pool, system);
  const settlings = new Array(count).fill(0);
  let [kills, lost] = [0, 0];
  const kill = () => {
    const victim = [...threads][random(threads.size || 1)];
    if (threads.delete(victim)) kills++;
    victim?.terminate();
  };
  const run = async (n) => {
    const [task, expected] = starters[random(starters.length)](n);
    const outcome = await task.catch(({ code }) => code);
    settlings[n]++;
    if (outcome === "WORKER_LOST") lost++;
    else expect(outcome, `task ${n}`).toBe(expected);
    if (random(rarity) === 0) setTimeout(kill, random(3));
  };
  await Promise.all(settlings.map((_, n) => run(n)));
  expect(settlings).toEqual(new Array(count).fill(1));
  expect(lost).toBeGreaterThan(0);
  expect(lost).toBeLessThanOrEqual(kills);
  return { kills, lost };
}
