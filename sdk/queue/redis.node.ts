// Reaches Redis. BullMQ and ioredis are optional peer dependencies, and are loaded only here.
import type { Redis } from "ioredis";
import { GreenbarError } from "../core/error.ts";

export const QUEUE_NAME = "greenbar";

/** A task's input lies beside its job, whose data would be JSON and pass through Lua. */
export function inputKey(task: string): string {
  return `${QUEUE_NAME}:inputs:${task}`;
}

/** The list to which workers push the outcomes of one caller's tasks. */
export function replyKey(caller: string): string {
  return `${QUEUE_NAME}:replies:${caller}`;
}

export interface Link {
  bullmq: typeof import("bullmq");
  redis: Redis;
  /** For messages: the address without its password. */
  host: string;
}

/** There is no default address, so one without a host is refused. */
export function hostOf(address: string): string {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url?.hostname && /^rediss?:$/.test(url.protocol) && /^\/?\d*$/.test(url.pathname))
    return url.host;
  const form = "redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS";
  throw new GreenbarError("BAD_ARGUMENT", `a queue's address is ${form}`);
}

async function loadPeers(): Promise<[typeof import("bullmq"), typeof import("ioredis")]> {
  try {
    return await Promise.all([import("bullmq"), import("ioredis")]);
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== "ERR_MODULE_NOT_FOUND") throw cause;
    const message = "a queue needs two more packages: npm install bullmq@5 ioredis@5";
    throw new GreenbarError("NOT_INSTALLED", message, { cause });
  }
}

/** The first attempt must succeed. After it, a broken connection is tried again every `retry` ms. */
export async function openLink(address: string, retry?: number): Promise<Link> {
  const host = hostOf(address);
  const [bullmq, ioredis] = await loadPeers();
  let wasReached = false;
  let reason: Error | undefined;
  const redis = new ioredis.Redis(address, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => (wasReached ? retry : undefined),
  });
  redis.on("error", (error) => {
    reason ??= error;
  });
  await redis.connect().catch((error: Error) => {
    reason ??= error;
  });
  if (reason) {
    if (redis.status !== "end") redis.disconnect();
    const message = `cannot use Redis at ${host}: ${reason.message}`;
    throw new GreenbarError("QUEUE_LOST", message, { cause: reason });
  }
  wasReached = true;
  return { bullmq, redis, host };
}
