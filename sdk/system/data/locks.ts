// Locks on objects, as ALCOBJ and RPG's *LOCK take them. Each is counted, and a job's end frees its own.
import type { Job } from "../job.ts";
import type { SystemObject } from "../objects/kinds.ts";
import { type Waiter, Watchers, waitFor } from "./waiting.ts";

/** What others may hold beside each state. */
const COMPATIBLE = {
  "*EXCL": [],
  "*EXCLRD": ["*SHRRD"],
  "*SHRUPD": ["*SHRUPD", "*SHRRD"],
  "*SHRNUP": ["*SHRNUP", "*SHRRD"],
  "*SHRRD": ["*EXCLRD", "*SHRUPD", "*SHRNUP", "*SHRRD"],
};

export type LockState = keyof typeof COMPATIBLE;

/** A job, or a handle that TypeScript holds. */
export type LockOwner = Job | object;

export const LOCK_STATES = Object.keys(COMPATIBLE) as LockState[];

interface Hold {
  owner: LockOwner;
  state: LockState;
  count: number;
}

function isJob(owner: LockOwner | undefined): owner is Job {
  return owner !== undefined && "scheduler" in owner;
}

/** A job's wait for a lock, and the locks that it has taken. */
export class JobLocks {
  /** DFTWAIT, in seconds. */
  defaultWait = 30;
  readonly taken = new Set<ObjectLocks>();

  constructor(private readonly job: Job) {}

  end(): void {
    for (const locks of this.taken) locks.releaseAll(this.job);
  }
}

export class ObjectLocks {
  private holds: Hold[] = [];
  private readonly watchers = new Watchers();

  constructor(private readonly object: SystemObject) {}

  /** Whoever else keeps `owner` from having this state. */
  blocker(owner: LockOwner, state: LockState): LockOwner | undefined {
    const allowed: string[] = COMPATIBLE[state];
    return this.holds.find((hold) => hold.owner !== owner && !allowed.includes(hold.state))?.owner;
  }

  /** Runs `action` at a moment when `owner` could have this state. False if none comes in time. */
  async when(
    waiter: Waiter,
    owner: LockOwner,
    state: LockState,
    seconds: number,
    action: () => void,
  ): Promise<boolean> {
    const { library, name, type } = this.object;
    const done = await waitFor(waiter, {
      what: `a lock on ${library}/${name} ${type}`,
      seconds,
      attempt: () => {
        if (this.blocker(owner, state)) return undefined;
        action();
        return true;
      },
      watch: this.watchers.watch,
      holder: () => [this.blocker(owner, state)].find(isJob),
    });
    return done ?? false;
  }

  /** The state must be free to take. */
  take(owner: LockOwner, state: LockState): void {
    const hold = this.holdOf(owner, state);
    if (hold) hold.count++;
    else this.holds.push({ owner, state, count: 1 });
    if (isJob(owner)) owner.parts.get(JobLocks).taken.add(this);
  }

  release(owner: LockOwner, state: LockState): void {
    const hold = this.holdOf(owner, state);
    if (hold && --hold.count === 0) this.drop(owner, (each) => each === hold);
  }

  releaseAll(owner: LockOwner): void {
    this.drop(owner, (hold) => hold.owner === owner);
  }

  private holdOf(owner: LockOwner, state: LockState): Hold | undefined {
    return this.holds.find((hold) => hold.owner === owner && hold.state === state);
  }

  private drop(owner: LockOwner, unwanted: (hold: Hold) => boolean): void {
    this.holds = this.holds.filter((hold) => !unwanted(hold));
    if (isJob(owner) && !this.holds.some((hold) => hold.owner === owner))
      owner.parts.get(JobLocks).taken.delete(this);
    this.watchers.wake();
  }
}

const locks = new WeakMap<SystemObject, ObjectLocks>();

export function locksOf(object: SystemObject): ObjectLocks {
  if (!locks.has(object)) locks.set(object, new ObjectLocks(object));
  return locks.get(object) as ObjectLocks;
}

/** Runs `action` once no other job's lock forbids this state, within the job's default wait. */
export function whenFree(
  job: Job,
  object: SystemObject,
  state: LockState,
  action: () => void = () => {},
): Promise<boolean> {
  return locksOf(object).when(job, job, state, job.parts.get(JobLocks).defaultWait, action);
}
