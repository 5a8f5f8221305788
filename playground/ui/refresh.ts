// Keeps a view up to date with its inputs.

/**
 * Gives a function to call whenever the inputs change. One `compute` runs at a time; if they change
 * meanwhile, its result is dropped and it runs again. The promise is kept once the view is current.
 */
export function refresher<T>(
  compute: () => Promise<T>,
  show: (result: T) => void,
  fail: (error: unknown) => void,
): () => Promise<void> {
  let running: Promise<void> | undefined;
  let isStale = false;
  const catchUp = async (): Promise<void> => {
    while (isStale) {
      isStale = false;
      const [outcome] = await Promise.allSettled([Promise.resolve().then(compute)]);
      if (isStale) continue;
      try {
        if (outcome.status === "rejected") throw outcome.reason;
        show(outcome.value);
      } catch (error) {
        fail(error);
      }
    }
    running = undefined;
  };
  return () => {
    isStale = true;
    running ??= catchUp();
    return running;
  };
}

/** Calls `action` once typing has paused. */
export function afterPause(action: () => unknown, milliseconds = 250): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds);
  };
}
