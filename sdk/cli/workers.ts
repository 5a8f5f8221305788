// The option --workers, and the pool behind it, which is loaded only if it is to be used.
import { nodeProcessorCount } from "../../workers/thread.node.ts";
import type { Workers } from "../offload/spawn.ts";
import { UsageError, wholeNumber } from "./command.ts";

const MOST_WORKERS = 256;
/** With more, the thread that reads and writes the files is the limit. */
const MOST_BY_DEFAULT = 8;

export function workerCount(option: string | undefined, isLarge: boolean): number {
  if (option === undefined) return isLarge ? Math.min(nodeProcessorCount(), MOST_BY_DEFAULT) : 1;
  const count = wholeNumber("--workers", option);
  if (count >= 1 && count <= MOST_WORKERS) return count;
  throw new UsageError(`--workers takes a number from 1 to ${MOST_WORKERS}`);
}

/** A count of 1 gives no pool: the work is then done in this thread. */
export async function withWorkers<T>(
  count: number,
  work: (workers: Workers | undefined) => Promise<T>,
): Promise<T> {
  if (count === 1) return work(undefined);
  const workers = (await import("../offload/spawn.ts")).createWorkers({ size: count });
  try {
    return await work(workers);
  } finally {
    workers.close();
  }
}
