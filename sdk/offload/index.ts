// greenbar/pool: the SDK's work on worker threads, in Node, Deno and browsers. See docs/pool.md.
export type { TaskOptions } from "../../workers/connection.ts";
export type { PooledMachine } from "./machines.ts";
export { createPool, type Pool } from "./pool.ts";
export type {
  PooledCallOptions,
  PooledJob,
  PooledSystem,
  PooledSystemOptions,
} from "./programs.ts";
export type { PoolOptions } from "./spawn.ts";
