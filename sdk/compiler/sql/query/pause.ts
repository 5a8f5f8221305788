// Queries run synchronously, but now and then must wait: for a lock, a file or a procedure. A loop
// over rows yields a Pause for that. An expression throws one, and is worked out again afterwards.
import { fail } from "../errors.ts";

export class Pause {
  /** Without a promise it only offers other jobs a turn, and may be ignored. */
  constructor(readonly until?: Promise<unknown>) {}
}

export const BREATHER = new Pause();

/** What a query may hold at once, to sort, group or scroll. */
const MOST_ROWS = 5_000_000;

export function checkHeld(rows: number): void {
  if (rows > MOST_ROWS)
    fail("resourceLimit", "a query cannot hold more than 5,000,000 rows at once");
}

export function attempt<T>(work: () => T): T | Pause {
  try {
    return work();
  } catch (error) {
    if (error instanceof Pause) return error;
    throw error;
  }
}

/** Goes on after `attempt` has given a Pause. */
export function* retried<T>(pause: Pause, work: () => T): Generator<Pause, T> {
  let result: T | Pause = pause;
  for (; result instanceof Pause; result = attempt(work)) yield result;
  return result;
}

export function* settled<T>(work: () => T): Generator<Pause, T> {
  const result = attempt(work);
  return result instanceof Pause ? yield* retried(result, work) : result;
}

export function* collected<T>(items: Iterable<T | Pause>): Generator<Pause, T[]> {
  const all: T[] = [];
  for (const item of items) {
    if (item instanceof Pause) yield item;
    else checkHeld(all.push(item));
  }
  return all;
}

/** At most `most` items, for an expression, which cannot yield. */
export function takenNow<T>(items: Iterable<T | Pause>, most = Number.POSITIVE_INFINITY): T[] {
  const all: T[] = [];
  for (const item of items) {
    if (!(item instanceof Pause)) checkHeld(all.push(item));
    else if (item.until) throw item;
    if (all.length >= most) break;
  }
  return all;
}
