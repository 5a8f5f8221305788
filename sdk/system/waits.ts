// Waits that only another job can end, and finding out when none ever will.
import { GreenbarError } from "../core/error.ts";
import type { Job } from "./job.ts";

interface Wait {
  what: string;
  holder: Job | undefined;
  fail(error: Error): void;
}

export class Waits {
  /** Whether no code outside the system can end a wait, as on the command line. */
  closed = false;
  /** The jobs that are in a call. */
  private readonly running = new Set<Job>();
  private readonly waiting = new Map<Job, Wait>();

  /** Sets `closed`, and looks at the jobs that wait already. */
  close(): void {
    this.closed = true;
    this.checkSoon();
  }

  begin(job: Job): void {
    this.running.add(job);
  }

  finish(job: Job): void {
    this.running.delete(job);
    if (this.waiting.size > 0) this.checkSoon();
  }

  /** See `Job.waitOnJobs`. */
  async wait<T>(job: Job, what: string, promise: Promise<T>, holder?: Job): Promise<T> {
    try {
      return await job.scheduler.outside(
        new Promise<T>((resolve, fail) => {
          this.waiting.set(job, { what, holder, fail });
          promise.then(resolve, fail);
          if (holder || this.closed) this.checkSoon();
        }),
      );
    } finally {
      this.waiting.delete(job);
    }
  }

  private timer: ReturnType<typeof setTimeout> | undefined;

  /** Not at once: a job that has been woken counts as waiting until its promise settles. */
  private checkSoon(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      const stuck = this.stuckJobs();
      const lines = stuck.map((job) => `  ${job.name} waits for ${this.waiting.get(job)?.what}`);
      const message = ["these jobs would wait for ever:", ...lines].join("\n");
      for (const job of stuck) this.waiting.get(job)?.fail(new GreenbarError("DEADLOCK", message));
    });
  }

  private stuckJobs(): Job[] {
    const { waiting } = this;
    if (this.closed && [...this.running].every((job) => waiting.has(job)))
      return [...waiting.keys()];
    for (const start of waiting.keys()) {
      const chain: Job[] = [];
      for (let job: Job | undefined = start; job; job = waiting.get(job)?.holder) {
        if (chain.includes(job)) return chain.slice(chain.indexOf(job));
        chain.push(job);
      }
    }
    return [];
  }
}
