// Dynamic program calls.
import { Frame } from "../../../assembly/rpg/abi.ts";
import type { Caller, Services } from "./service.ts";

/** `frame` is laid out as a call, but never entered. The name may be qualified by a library. */
function callProgram(
  { job }: Caller,
  address: number,
  length: number,
  frame: number,
): Promise<unknown> {
  const { stack } = job.scheduler;
  const name = job.runtime.readText(address, length);
  return job.call(name, stack.argumentsOf(frame), stack.get(frame, Frame.Signature));
}

export const CALL_SERVICES: Services = { callProgram: { waits: callProgram } };
