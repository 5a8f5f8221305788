// What many tasks share, such as sources or a layout. A worker asks for it only if it has not yet
// seen it, and keeps what it made of it.

export interface Setup<T> {
  id: number;
  get(): T | Promise<T>;
}

const MOST_KEPT = 4;

let lastId = 0;

/** In the caller's thread. */
export function shareSetup<T>(value: T): Setup<T> {
  return { id: ++lastId, get: () => value };
}

/** In a worker: gives a function that makes each setup ready once, and keeps the latest few. */
export function prepareOnce<T, Ready>(
  prepare: (value: T) => Ready | Promise<Ready>,
  release?: (ready: Ready) => unknown,
): (setup: Setup<T>) => Promise<Ready> {
  const kept = new Map<number, Ready>();
  return async ({ id, get }) => {
    const ready = kept.get(id) ?? (await prepare(await get()));
    kept.delete(id);
    kept.set(id, ready);
    if (kept.size > MOST_KEPT) {
      const [[oldestId, oldest]] = kept;
      kept.delete(oldestId);
      await release?.(oldest);
    }
    return ready;
  };
}
