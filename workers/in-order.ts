// Runs work side by side, and gives the results in the order in which it was started.

/** Keeps `width` items under way, and reads no further ahead, so memory stays bounded. */
export async function* inOrder<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  width: number,
  start: (item: Item, signal: AbortSignal) => Promise<Result>,
): AsyncGenerator<Result, void> {
  const started: { result: Promise<Result>; controller: AbortController }[] = [];
  const next = (): Promise<Result> => (started.shift() as (typeof started)[number]).result;
  let fault: { error: unknown } | undefined;
  /** A fault of the source comes after the results of the items before it. */
  async function* source(): AsyncGenerator<[Item]> {
    try {
      for await (const item of items) yield [item];
    } catch (error) {
      fault = { error };
    }
  }
  try {
    for await (const [item] of source()) {
      const controller = new AbortController();
      const result = start(item, controller.signal);
      // It is awaited in its turn, or never if an earlier one fails.
      result.catch(() => {});
      if (started.push({ result, controller }) >= width) yield await next();
    }
    while (started.length > 0) yield await next();
    if (fault) throw fault.error;
  } finally {
    for (const { controller } of started) controller.abort();
  }
}
