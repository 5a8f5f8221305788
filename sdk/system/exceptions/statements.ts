// Resumes a procedure at any of its statements, for a handler that chooses to go on.
import { Activation, Frame } from "../../../assembly/rpg/abi.ts";
import type { CompiledProcedure } from "../../compiler/compiled.ts";
import { encodeStepwise } from "../../compiler/wasm/stepwise.ts";
import type { Job } from "../job.ts";
import type { LoadedModule, LoadedProcedure } from "../runtime.ts";
import type { Resumption } from "./handlers.ts";

interface Stepwise {
  exports: WebAssembly.Exports;
  /** By procedure: the resume point of its statement 0. */
  firstPoints: number[];
}

const instances = new WeakMap<LoadedModule, Stepwise>();

async function stepwise({ runtime }: Job, module: LoadedModule): Promise<Stepwise> {
  let instance = instances.get(module);
  if (!instance) {
    const { code, firstPoints } = encodeStepwise(module.compiled);
    instance = { exports: await runtime.instantiate(module.compiled, code), firstPoints };
    instances.set(module, instance);
  }
  return instance;
}

/** Goes on `step` statements after the frame's present one. A caller that is not compiled just goes on. */
export async function atStatement(job: Job, frame: number, step: number): Promise<Resumption> {
  const { stack } = job.scheduler;
  const procedure = stack.procedureOf(frame);
  const { module } = procedure;
  if (!module) return { frame };
  const statement = stack.get(frame, Frame.Statement) + step;
  const { statements } = procedure.compiled as CompiledProcedure;
  if (statement === step || statement >= statements.length) return { frame: stack.callerOf(frame) };
  const { exports, firstPoints } = await stepwise(job, module);
  const number = stack.get(frame, Frame.Procedure) - module.firstProcedure;
  // Calls still enter the fast code. Only the scheduler uses this, which has every resume point of that too.
  procedure.enter = exports[number] as LoadedProcedure["enter"];
  const status = job.runtime.word(stack.get(frame, Frame.Activation) + Activation.Status);
  return { frame, resume: firstPoints[number] + statement, status };
}
