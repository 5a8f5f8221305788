// Parts of the compiler that few sources need. Compiling is synchronous, so the first use of such
// a part abandons the compilation; `compile` loads the part, and starts again.

/** Not an Error: it never leaves the compiler. */
export class NotLoaded {
  constructor(readonly loading: Promise<unknown>) {}
}

/** `const sql = lazyPart(() => import("./sql.ts"))`, and then `sql().translate(...)` while compiling. */
export function lazyPart<T extends object>(load: () => Promise<T>): () => T {
  let part: T | undefined;
  const remember = (loaded: T): void => {
    part = loaded;
  };
  return () => {
    if (part) return part;
    throw new NotLoaded(load().then(remember));
  };
}

/** Runs `work` until it has every part that it needs. */
export async function withParts<T>(work: () => T): Promise<T> {
  for (;;) {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof NotLoaded)) throw error;
      await error.loading;
    }
  }
}
