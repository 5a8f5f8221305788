// Dynamic program calls. Once a name has led to a program that is active, a call goes straight
// into it, on the engine's own stack.

import { Activation, EntryWord, Frame, Outcome, Phase } from "../../../assembly/rpg/abi.ts";
import { CALL_ERROR, Exception } from "../exception.ts";
import type { Caller, Services } from "./service.ts";

/** `frame` is laid out as a call. The name may be qualified by a library. */
export function callProgram(
  { job }: Caller,
  address: number,
  length: number,
  frame: number,
): Outcome {
  const { runtime, scheduler, programs } = job;
  const { stack } = scheduler;
  const name = runtime.readText(address, length);
  const caller = stack.callerOf(frame);
  const ready = programs.ready(name, caller);
  if (ready === undefined) {
    scheduler.waitFor(job.call(name, stack.argumentsOf(frame), stack.get(frame, Frame.Signature)));
    return Outcome.Suspended;
  }
  const main = typeof ready === "bigint" ? undefined : ready;
  const pointer = main ? programs.enter(main, caller) : (ready as bigint);
  stack.set(frame, Frame.Entry, EntryWord.StartsProgram);
  const outcome = runtime.procedures[runtime.kernel.enterProcedure(pointer, frame)].enter(frame);
  if (main && outcome === Outcome.Returned) main.mayBeRunning = false;
  return outcome;
}

/** RPG III's FREE: the program's next call starts it afresh. Its files stay open. */
async function freeProgram({ job }: Caller, address: number, length: number): Promise<void> {
  const name = job.runtime.readText(address, length).trim();
  const program = (await job.objects.find("*PGM", name))?.value;
  if (!program) throw new Exception("MCH3401", CALL_ERROR, `the program ${name} was not found`);
  for (const group of job.groups.all)
    for (const { address: record } of group.programs.get(program) ?? [])
      job.runtime.setWord(record + Activation.Phase, Phase.Ended);
}

export const CALL_SERVICES: Services = {
  freeProgram: { waits: freeProgram },
  callProgram: { now: callProgram },
};
