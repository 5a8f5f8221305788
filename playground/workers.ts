// The pool that every page shares. It has the SDK's tasks, and the playground's own.
import { DIALECT } from "../sdk/offload/dialect.ts";
import { WorkerPool } from "../workers/pool.ts";
import { webThread } from "../workers/thread.ts";
import type { PLAYGROUND_TASKS } from "./tasks/table.ts";

/** Whatever the count of processors: a program that waits for a reply keeps its worker. */
const SIZE = 4;
const IDLE_MILLISECONDS = 10 * 60_000;

export const workers = new WorkerPool<typeof PLAYGROUND_TASKS>(
  () => webThread(new Worker(new URL("./tasks/worker.ts", import.meta.url), { type: "module" })),
  DIALECT,
  { size: SIZE, idleTimeout: IDLE_MILLISECONDS },
);
