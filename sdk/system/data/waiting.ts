// Waiting for an entry, a lock or a message. A waiter is only woken, and then tries again for
// itself, so one that is cancelled meanwhile has taken nothing.
import { abortError, throwIfAborted } from "../../core/error.ts";
import type { Job } from "../job.ts";

export interface Wait<T> {
  /** Completes "waits for". */
  what: string;
  /** Below zero there is no limit. */
  seconds: number;
  /** Undefined while it cannot succeed. */
  attempt(): T | undefined;
  /** Calls `wake` when another attempt may succeed, until the function that it gives is called. */
  watch(wake: () => void): () => void;
  /** The one job that can end the wait, if there is such a one. */
  holder?(): Job | undefined;
}

/** A job, or TypeScript code with its signal. */
export type Waiter = Job | { signal?: AbortSignal };

const LONGEST_TIMER = 2 ** 31 - 1;

async function pause<T>(waiter: Waiter, wait: Wait<T>, milliseconds: number): Promise<void> {
  let wake = (): void => {};
  const woken = new Promise<void>((resolve) => {
    wake = resolve;
  });
  const endless = milliseconds === Number.POSITIVE_INFINITY;
  const timer = endless ? undefined : setTimeout(wake, Math.min(milliseconds, LONGEST_TIMER));
  const signal = "scheduler" in waiter ? undefined : waiter.signal;
  const unwatch = wait.watch(wake);
  signal?.addEventListener("abort", wake);
  try {
    if (!("scheduler" in waiter)) await woken;
    else if (endless) await waiter.waitOnJobs(wait.what, woken, wait.holder?.());
    else await waiter.scheduler.outside(woken);
  } finally {
    clearTimeout(timer);
    unwatch();
    signal?.removeEventListener("abort", wake);
  }
  const cancelling = "scheduler" in waiter ? waiter.scheduler.signal : signal;
  if (cancelling?.aborted) throw abortError(cancelling);
}

/** Undefined once the time is up. */
export async function waitFor<T>(waiter: Waiter, wait: Wait<T>): Promise<T | undefined> {
  const deadline =
    wait.seconds < 0 ? Number.POSITIVE_INFINITY : performance.now() + wait.seconds * 1000;
  if (!("scheduler" in waiter)) throwIfAborted(waiter.signal);
  for (;;) {
    const result = wait.attempt();
    const left = deadline - performance.now();
    if (result !== undefined || left <= 0) return result;
    await pause(waiter, wait, left);
  }
}

/** Those who wait for one thing to change. */
export class Watchers {
  private readonly waiting = new Set<() => void>();

  watch = (wake: () => void): (() => void) => {
    this.waiting.add(wake);
    return () => this.waiting.delete(wake);
  };

  /** Each is woken once, the one that has waited longest first. */
  wake(): void {
    if (this.waiting.size === 0) return;
    for (const wake of this.waiting) wake();
    this.waiting.clear();
  }
}
