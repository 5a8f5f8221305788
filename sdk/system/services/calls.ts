// Dynamic program calls.
import { Frame } from "../../../assembly/rpg/abi.ts";
import { CALL_ERROR, Exception } from "../exception.ts";
import type { Caller, Services } from "./service.ts";

/** `frame` is laid out as a call, but never entered. The name may be qualified by a library. */
function callProgram(
  { job }: Caller,
  address: number,
  length: number,
  frame: number,
): Promise<unknown> {
  const { system, scheduler } = job;
  const { stack } = scheduler;
  const qualified = job.runtime.readText(address, length).trim();
  const name = qualified.slice(qualified.indexOf("/") + 1).toUpperCase();
  const args = stack.argumentsOf(frame);
  const supplied = system.programs.get(name);
  if (supplied !== undefined)
    return scheduler.call(supplied, args, stack.get(frame, Frame.Signature));
  const program = system.binder.program(name);
  if (!program)
    throw new Exception("MCH3401", CALL_ERROR, `the program ${qualified} was not found`);
  return job.callProgram(program, args, stack.callerOf(frame));
}

export const CALL_SERVICES: Services = { callProgram: { waits: callProgram } };
