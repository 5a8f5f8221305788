// What compiled CL asks of the system.
import { Frame, Outcome } from "../../../assembly/rpg/abi.ts";
import type { CompiledCommand } from "../../compiler/cl/commands.ts";
import type { Escape } from "../../compiler/cl/scope.ts";
import { isNumberText } from "../../compiler/cl/tokens.ts";
import { programMissing } from "../commands/call.ts";
import { asMessage, runTerms } from "../commands/run.ts";
import { StoredValue } from "../commands/variables.ts";
import { LocalDataArea } from "../data/local-data-area.ts";
import { CALLEE_FAILED, Exception, escapeMessage } from "../exception.ts";
import { callProgram as callKnown } from "./calls.ts";
import type { Caller, Services } from "./service.ts";

/** `frame` is laid out as a call, but never entered. */
function command({ job, module }: Caller, descriptor: number, frame: number): void | Promise<void> {
  const compiled = module.descriptors[descriptor] as CompiledCommand;
  const values = job.scheduler.stack
    .argumentsOf(frame)
    .map((pointer, index) => new StoredValue(job.system, compiled.values[index], pointer));
  return runTerms(job, compiled, values, "CPF0001");
}

/** As RPG's call, but for the message that a missing program gives. */
function callProgram(caller: Caller, address: number, length: number, frame: number): Outcome {
  const { job } = caller;
  const { stack } = job.scheduler;
  const name = job.runtime.readText(address, length);
  if (job.programs.ready(name, stack.callerOf(frame)) !== undefined)
    return callKnown(caller, address, length, frame);
  const [args, signature] = [stack.argumentsOf(frame), stack.get(frame, Frame.Signature)];
  const calling = job.findProgram(name).then((program) => {
    if (program === undefined) throw asMessage(job, programMissing(name), "CALL", "CPF0001");
    return job.callProgram(program, args, signature);
  });
  job.scheduler.waitFor(calling);
  return Outcome.Suspended;
}

function sendEscape({ module }: Caller, descriptor: number): never {
  const { id, text } = module.descriptors[descriptor] as Escape;
  throw new Exception(id, CALLEE_FAILED, text);
}

function checkNumber({ job }: Caller, address: number, length: number): void {
  const text = job.runtime.readText(address, length).replace(/^ +| +$/g, "");
  if (!isNumberText(text.replace(/^([\d.,]+)([+-])$/, "$2$1")))
    throw escapeMessage("CPF0818", text.slice(0, 70));
}

function testSwitches({ job, module }: Caller, descriptor: number): boolean {
  const mask = module.descriptors[descriptor] as string;
  return [...mask].every(
    (wanted, index) => wanted === "X" || wanted === job.attributes.switches[index],
  );
}

export const CL_SERVICES: Services = {
  callProgram: { now: callProgram },
  checkNumber: { now: checkNumber },
  command: { waits: command },
  escape: { now: sendEscape },
  localDataArea: { now: ({ job }: Caller) => job.parts.get(LocalDataArea).pointer },
  testSwitches: { now: testSwitches },
};
