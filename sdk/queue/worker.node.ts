// Takes tasks from the queue. They run on a pool, which leaves this thread free to renew leases.
import type { ConnectionOptions, Job } from "bullmq";
import { GreenbarError } from "../core/error.ts";
import { createWorkers } from "../offload/spawn.ts";
import { openLink, QUEUE_NAME, replyKey } from "./redis.node.ts";
import { type QueueTasks, queueTasks } from "./tasks.node.ts";
import { decode, encode, type Order, WIRE_VERSION } from "./wire.node.ts";

const RECONNECT_MILLISECONDS = 1000;
/** The replies to a caller that has gone are dropped after this. */
const REPLY_SECONDS = 3600;
/** A task that outlives so many workers may be what kills them, and is not tried on another. */
const MOST_LOSSES = 3;

export interface WorkerSetup {
  threads: number;
  /** Milliseconds without a sign of life after which this worker's tasks go to others. */
  lease: number;
  onTask(name: string, id: string): void;
  onError(error: Error): void;
}

export interface QueueWorker {
  host: string;
  /** Takes no more tasks, and finishes those that it has. */
  close(): Promise<void>;
}

function perform(tasks: QueueTasks, { name, data }: Job<Order>): Promise<unknown> {
  if (data.version !== WIRE_VERSION || !Object.hasOwn(tasks, name)) {
    const message = `a worker of queue version ${WIRE_VERSION} cannot run ${name} of version ${data.version}: use one release of greenbar on every machine`;
    throw new GreenbarError("UNSUPPORTED", message);
  }
  const input = decode(Buffer.from(data.input, "base64")) as never;
  return tasks[name as keyof QueueTasks](input, { timeout: data.timeout });
}

async function replyTo(tasks: QueueTasks, job: Job<Order>): Promise<Buffer> {
  try {
    return encode({ id: job.id, failed: false, value: await perform(tasks, job) });
  } catch (error) {
    return encode({ id: job.id, failed: true, value: error });
  }
}

export async function startWorker(address: string, setup: WorkerSetup): Promise<QueueWorker> {
  const { bullmq, redis, host } = await openLink(address, RECONNECT_MILLISECONDS);
  const pool = createWorkers({ size: setup.threads });
  const tasks = queueTasks(pool);
  // The reply is sent before the job is completed. A death between the two gives a second reply,
  // which the caller drops; the other order could give none.
  const take = async (job: Job<Order>): Promise<void> => {
    setup.onTask(job.name, String(job.id));
    const key = replyKey(job.data.caller);
    const reply = await replyTo(tasks, job);
    await redis.multi().rpush(key, reply).expire(key, REPLY_SECONDS).exec();
  };
  const worker = new bullmq.Worker<Order>(QUEUE_NAME, take, {
    connection: redis as ConnectionOptions,
    concurrency: setup.threads,
    lockDuration: setup.lease,
    stalledInterval: setup.lease / 2,
    maxStalledCount: MOST_LOSSES,
  });
  worker.on("error", setup.onError);
  await worker.waitUntilReady();
  return {
    host,
    async close() {
      await worker.close();
      pool.close();
      redis.disconnect();
    },
  };
}
