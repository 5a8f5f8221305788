// The worker's end: runs the tasks of a table as they are ordered.
import { expose, transfer, wrap } from "comlink";
import { type Callback, pack, unpack } from "./parcel.ts";
import {
  type CallerSide,
  type Dialect,
  type Order,
  outcomeOf,
  resultOf,
  type SessionTasks,
  type Task,
  type TaskTable,
  type WorkerSide,
} from "./protocol.ts";
import { parentEndpoint } from "./thread.ts";

const PROGRESS_MILLISECONDS = 20;

/** Passes on at most one report in an interval, and at `flush` the last if it was held back. */
function throttled(send: (done: number) => void): { report(done: number): void; flush(): void } {
  let [due, held]: [number, number | undefined] = [0, undefined];
  const flush = (): void => {
    if (held !== undefined) send(held);
    [due, held] = [performance.now() + PROGRESS_MILLISECONDS, undefined];
  };
  const report = (done: number): void => {
    held = done;
    if (performance.now() >= due) flush();
  };
  return { report, flush };
}

/** Makes this thread a worker of the pool that started it. */
export function serve(table: TaskTable, dialect: Dialect): void {
  const { carriers } = dialect;
  const endpoint = parentEndpoint();
  const caller = wrap<CallerSide>(endpoint);
  const running = new Map<number, AbortController>();
  const loaded = new Map<string, Task>();
  let session: SessionTasks = {};

  async function find({ name, mode }: Order): Promise<Task> {
    if (!Object.hasOwn(mode === "session" ? session : table, name))
      throw dialect.error("BAD_ARGUMENT", `there is no task named ${name}`);
    if (mode === "session") return session[name];
    if (!loaded.has(name)) loaded.set(name, await table[name]());
    return loaded.get(name) as Task;
  }

  function standIn(id: number, callback: number): Callback {
    return async (...args) => {
      const parcel = transfer(...pack(args, { carriers }));
      return resultOf(await caller.callback(id, callback, parcel), carriers);
    };
  }

  async function perform(order: Order): Promise<unknown> {
    const { id, mode, reportsProgress } = order;
    const controller = new AbortController();
    const { report, flush } = throttled((done) => reportsProgress && caller.progress(id, done));
    running.set(id, controller);
    try {
      const task = await find(order);
      const input = unpack(order.input, carriers, (callback) => standIn(id, callback));
      const result = await task(input as never, { signal: controller.signal, progress: report });
      if (mode !== "open") return result;
      session = result as SessionTasks;
      return undefined;
    } finally {
      flush();
      running.delete(id);
    }
  }

  const side: WorkerSide = {
    run: (order) => outcomeOf(() => perform(order), { carriers, move: true }),
    cancel: (id) => running.get(id)?.abort(),
  };
  expose(side, endpoint);
  caller.ready();
}
