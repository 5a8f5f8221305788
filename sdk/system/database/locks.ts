// Record locks. They lie above SQLite, which has one writer and cannot wait.
import type { Job } from "../job.ts";

/** An open file, a statement, or a commitment definition. */
export interface Holder {
  job: Job;
  /** The commitment definition that it works under. The locks of that are no obstacle to it. */
  commitment?: Holder;
}

interface Hold {
  holder: Holder;
  exclusive: boolean;
  next: Hold | undefined;
}

function areAllies(a: Holder, b: Holder): boolean {
  return a === b || a.commitment === b || b.commitment === a;
}

export class RecordLocks {
  private readonly holds = new Map<number, Hold>();
  private readonly waiters = new Map<number, Set<() => void>>();

  /** The jobs that hold any lock. */
  jobs(): Set<Job> {
    const jobs = new Set<Job>();
    for (const first of this.holds.values())
      for (let hold: Hold | undefined = first; hold; hold = hold.next) jobs.add(hold.holder.job);
    return jobs;
  }

  /** Who keeps this holder from the record, if anyone does. A job can always read what it has locked. */
  obstacle(number: number, holder: Holder, exclusive: boolean): Holder | undefined {
    for (let hold = this.holds.get(number); hold; hold = hold.next) {
      const isOwnJob = hold.holder.job === holder.job;
      const conflicts = isOwnJob ? exclusive && hold.exclusive : exclusive || hold.exclusive;
      if (conflicts && !areAllies(hold.holder, holder)) return hold.holder;
    }
    return undefined;
  }

  /** There must be no obstacle. Says whether the holder had no lock on the record before. */
  take(number: number, holder: Holder, exclusive: boolean): boolean {
    const first = this.holds.get(number);
    for (let hold = first; hold; hold = hold.next) {
      if (hold.holder !== holder) continue;
      hold.exclusive ||= exclusive;
      return false;
    }
    this.holds.set(number, { holder, exclusive, next: first });
    return true;
  }

  release(number: number, holder: Holder): void {
    const without = (hold: Hold | undefined): Hold | undefined =>
      hold?.holder === holder
        ? hold.next
        : hold && Object.assign(hold, { next: without(hold.next) });
    const rest = without(this.holds.get(number));
    if (rest) this.holds.set(number, rest);
    else this.holds.delete(number);
    if (this.waiters.size > 0) for (const wake of this.waiters.get(number) ?? []) wake();
  }

  /** Waits until a lock on the record is released, or the time is up. */
  async change(number: number, job: Job, milliseconds: number): Promise<void> {
    const waiters = this.waiters.get(number) ?? new Set();
    this.waiters.set(number, waiters);
    let wake = (): void => {};
    const woken = new Promise<void>((resolve) => {
      wake = resolve;
    });
    waiters.add(wake);
    const timer = Number.isFinite(milliseconds) ? setTimeout(wake, milliseconds) : undefined;
    try {
      await (timer ? job.scheduler.outside(woken) : job.waitOnJobs("a record lock", woken));
    } finally {
      clearTimeout(timer);
      waiters.delete(wake);
      if (waiters.size === 0) this.waiters.delete(number);
    }
  }
}
