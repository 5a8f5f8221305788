// What a task is, and what the two ends of a worker say to each other through comlink.
import { transfer } from "comlink";
import { type Carrier, type Packing, type Parcel, pack, unpack } from "./parcel.ts";

/** What a task has while it runs. */
export interface TaskContext {
  /** A task that neither ends nor yields soon after this fires is ended with its worker. */
  signal: AbortSignal;
  /** Says how much is done, in the task's own unit. Cheap enough to call often. */
  progress(done: number): void;
}

/**
 * Runs in a worker. A function in its input calls back to the caller's thread and gives a promise.
 * The buffers in its result are given away, so it must not keep them.
 */
export type Task = (input: never, context: TaskContext) => unknown;

/** Each task is loaded when it is first run. */
export type TaskTable = Record<string, () => Promise<Task>>;

/** The tasks that share the state of a session. The task that opens the session returns them. */
export type SessionTasks = Record<string, Task>;

/** The same on both sides of a worker. */
export interface Dialect {
  carriers: readonly Carrier[];
  /** Makes the errors of the pool itself. */
  error(code: string, message: string, cause?: unknown): Error;
  /** The error for a task that this signal ended. */
  abortError(signal: AbortSignal): Error;
  /** Whether a worker whose task threw this is unfit for more work. */
  isFatal(error: unknown): boolean;
}

export interface Order {
  id: number;
  name: string;
  /** `open` keeps the result as the worker's session, and `session` runs one of its tasks. */
  mode: "task" | "open" | "session";
  input: Parcel;
  reportsProgress: boolean;
}

export interface Outcome {
  failed: boolean;
  parcel: Parcel;
}

export interface WorkerSide {
  run(order: Order): Promise<Outcome>;
  cancel(id: number): void;
}

export interface CallerSide {
  ready(): void;
  progress(id: number, done: number): void;
  callback(id: number, callback: number, args: Parcel): Promise<Outcome>;
}

function outcome(failed: boolean, value: unknown, packing: Packing): Outcome {
  const [parcel, buffers] = pack(value, packing);
  return transfer({ failed, parcel }, buffers);
}

/** Comlink keeps only the name and message of what is thrown, so failures travel as results. */
export async function outcomeOf(work: () => unknown, packing: Packing): Promise<Outcome> {
  try {
    return outcome(false, await work(), packing);
  } catch (error) {
    return outcome(true, error, { carriers: packing.carriers, keep: () => 0 });
  }
}

export function resultOf({ failed, parcel }: Outcome, carriers: readonly Carrier[]): unknown {
  const value = unpack(parcel, carriers);
  if (failed) throw value;
  return value;
}
