import { spawnSync } from "node:child_process";
import { getEventListeners } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { build } from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { kernels } from "../../scripts/kernel-plugin.ts";
import { DIALECT } from "../../sdk/offload/dialect.ts";
import { createPool } from "../../sdk/offload/index.ts";
import { WorkerPool } from "../../workers/pool.ts";
import { nodeThread } from "../../workers/thread.node.ts";
import { failure, SOURCES, testPool, watchThreads } from "./samples.ts";

describe("a worker that goes wrong", () => {
  const folder = mkdtempSync(join(tmpdir(), "greenbar-"));
  const lib = {
    entry: { worker: "test/pool/unruly-worker.ts" },
    formats: ["es"],
    fileName: () => "worker.mjs",
  };
  beforeAll(() =>
    build({
      configFile: false,
      logLevel: "error",
      plugins: [kernels()],
      build: { lib, outDir: folder },
    }),
  );
  afterAll(() => rmSync(folder, { recursive: true }));

  function unrulyPool(script = "worker.mjs") {
    const spawn = () => nodeThread(pathToFileURL(join(folder, script)).href, 32 << 20);
    const pool = new WorkerPool(spawn, DIALECT, { size: 1 });
    onTestFinished(() => pool.close());
    return pool;
  }

  test.each([
    ["hang", { timeout: 10 }, "ABORTED", /time limit/],
    ["exit", {}, "WORKER_LOST", /ended/],
    ["throwLater", {}, "WORKER_LOST", /JSON/],
    ["hog", {}, "OUT_OF_MEMORY", /memory/],
    ["returnFunction", {}, "BAD_ARGUMENT", /cannot pass/],
  ])("%s fails only its own task", async (name, options, code, message) => {
    const pool = unrulyPool();
    const [before, own, after] = [
      pool.run("echo", 1),
      pool.run(name, 0, options),
      pool.run("echo", 2),
    ];
    expect(await failure(own)).toMatchObject({ code, message: expect.stringMatching(message) });
    expect([await before, await after]).toEqual([1, 2]);
  });

  test("a script that is missing fails each task, and says so", async () => {
    const pool = unrulyPool("missing.mjs");
    for (const error of await Promise.all([1, 2].map((n) => failure(pool.run("echo", n)))))
      expect(error.message).toMatch(/did not start.*missing\.mjs/);
  });

  test("data is never taken for the pool's own marks, and a loop in it is refused", async () => {
    const pool = unrulyPool();
    const data = JSON.parse('{"__proto__":{"a":1},"lifted":[{"path":[]}],"value":[null]}');
    expect(JSON.stringify(await pool.run("echo", data))).toBe(JSON.stringify(data));
    data.value.push(data);
    expect((await failure(pool.run("echo", data))).message).toMatch(/contains itself/);
  });
});

const TEXT = { bytes: Uint8Array.of(0xc1), from: 37, to: 819 };

test("workers start on demand, and end when they have been idle", async () => {
  const threads = watchThreads();
  const pool = testPool({ size: 4, idleTimeout: 500 });
  await sleep(20);
  expect(threads.size).toBe(0);
  for (let n = 0; n < 5; n++) await pool.run("convertText", TEXT);
  expect(threads.size).toBe(1);
  await expect.poll(() => threads.size, { timeout: 20_000 }).toBe(0);
  expect([...(await pool.run("convertText", TEXT))]).toEqual([0x41]);
});

test("the queue is bounded, and a cancelled task leaves it at once", async () => {
  const pool = testPool({ size: 1, queueLimit: 1 });
  const system = await pool.createSystem({ sources: SOURCES });
  const [running, waiting] = [new AbortController(), new AbortController()];
  const spin = failure(system.call("SPIN", {}, { signal: running.signal }));
  const queued = failure(pool.run("convertText", TEXT, { signal: waiting.signal }));
  expect((await failure(pool.run("convertText", TEXT))).code).toBe("QUEUE_FULL");
  waiting.abort();
  expect((await queued).code).toBe("ABORTED");
  // Its time limit does not run while it waits.
  const next = pool.run("convertText", TEXT, { timeout: 30_000 });
  running.abort();
  expect((await spin).code).toBe("ABORTED");
  expect([...(await next)]).toEqual([0x41]);
  expect([running, waiting].flatMap(({ signal }) => getEventListeners(signal, "abort"))).toEqual(
    [],
  );
});

test("closing fails what runs, what waits and what comes later", async () => {
  const pool = testPool({ size: 1 });
  const system = await pool.createSystem({ sources: SOURCES });
  const tasks = [system.call("SPIN"), pool.run("convertText", TEXT)].map(failure);
  pool.close();
  tasks.push(failure(pool.run("convertText", TEXT)));
  expect((await Promise.all(tasks)).map(({ code }) => code)).toEqual([
    "CLOSED",
    "CLOSED",
    "CLOSED",
  ]);
});

test("bad limits are refused", async () => {
  expect(() => createPool({ size: 0 })).toThrow("size is a whole number from 1 to 256, not 0");
  const error = await failure(testPool().run("convertText", TEXT, { timeout: -1 }));
  expect(error.code).toBe("BAD_ARGUMENT");
});

test("an idle pool lets the process exit, and a busy one does not", () => {
  const script = `import { createPool } from "greenbar/pool";
    const pool = createPool({ idleTimeout: 1e9 });
    await pool.createMachine("8100");
    pool.run("convertText", { bytes: Uint8Array.of(0xc1), from: 37, to: 819 }).then((b) => console.log(b[0]));`;
  const args = ["--input-type=module", "--eval", script];
  const { status, stdout } = spawnSync(process.execPath, args, {
    encoding: "utf8",
    timeout: 50_000,
  });
  expect([status, stdout]).toEqual([0, "65\n"]);
});
