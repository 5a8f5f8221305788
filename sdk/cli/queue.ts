// The option --queue, and the workers behind it, which stand in for a pool.
import type { Workers } from "../offload/spawn.ts";
import type { ChunkOrder, ChunkResult } from "../offload/tasks/record-chunks.ts";
import { Caller, type QueuedTaskOptions } from "../queue/caller.node.ts";
import { hostOf, openLink } from "../queue/redis.node.ts";
import { UsageError } from "./command.ts";
import { workerCount } from "./workers.ts";

/** The threads on all machines that are kept busy, unless --workers says otherwise. */
const USUAL_WIDTH = 16;

export function checkAddress(address: string): void {
  try {
    hostOf(address);
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

/** Only the used part of a buffer is sent, and the setup goes with it. */
async function convertChunk(
  caller: Caller,
  { setup, chunk }: ChunkOrder,
  options?: QueuedTaskOptions,
): Promise<ChunkResult> {
  const spansSize = chunk.count * 2 * Uint32Array.BYTES_PER_ELEMENT;
  const buffer = chunk.buffer.subarray(0, spansSize + chunk.size);
  const order = { setup: await setup.get(), chunk: { ...chunk, buffer } };
  return { ...(await caller.run("convertRecordChunk", order, options)), spares: [chunk.buffer] };
}

export async function withQueue<T>(
  command: string,
  { queue, workers }: { queue: string; workers?: string },
  work: (workers: Pick<Workers, "run" | "size">) => Promise<T>,
): Promise<T> {
  checkAddress(queue);
  const size = workers === undefined ? USUAL_WIDTH : workerCount(workers, true);
  const link = await openLink(queue);
  const caller = new Caller(link, () =>
    console.error(`greenbar ${command}: waiting for a 'greenbar worker' to join ${link.host}`),
  );
  const run = (name: string, input: never, options?: QueuedTaskOptions): Promise<unknown> =>
    name === "convertRecordChunk"
      ? convertChunk(caller, input, options)
      : caller.run(name as never, input, options);
  try {
    return await work({ size, run: run as Workers["run"] });
  } finally {
    await caller.close();
  }
}
