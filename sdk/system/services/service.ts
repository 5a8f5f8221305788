// What compiled code asks of the system. Arguments are numbers (i32, f64) and bigints (i64).
import type { CompiledModule } from "../../compiler/compiled.ts";
import type { Job } from "../job.ts";

/** The job that is running, and the module that calls. */
export interface Caller {
  job: Job;
  module: CompiledModule;
}

export type Service =
  /** For `code.service`: it answers at once. For `code.wait`, it gives an Outcome. */
  | { now(caller: Caller, ...args: never[]): unknown }
  /** For `code.wait`: if it gives a promise, the job waits for it. A number or bigint is the frame's Returned. */
  | { waits(caller: Caller, ...args: never[]): unknown };

export type Services = Record<string, Service>;
