// A second encoding of a module, in which every statement is a resume point. Frames are the same
// in both. It is made only when a handler asks to go on after an error, so no program pays for that before.

import { GreenbarError } from "../../core/error.ts";
import type { CompiledModule } from "../compiled.ts";
import type { Instruction, Procedure } from "../ir/instruction.ts";
import { INTERMEDIATE } from "../ir/module.ts";
import { ModuleEncoder } from "./module.ts";

function withStatementPoints(procedure: Procedure, statements: number): Procedure {
  const body = procedure.body.flatMap((instruction): Instruction[] => {
    if (instruction.kind === "statement") {
      const resume = procedure.resumePoints + instruction.number;
      return [{ kind: "label", label: { resume } }, instruction];
    }
    // Only a loop of statements has a resume point at its head.
    if ("loop" in instruction && instruction.loop.head.resume !== undefined)
      return [{ ...instruction, loop: { ...instruction.loop, native: false } }];
    return [instruction];
  });
  return { ...procedure, body, resumePoints: procedure.resumePoints + statements };
}

/** Statement S of procedure P is the resume point `firstPoints[P] + S`. */
export function encodeStepwise(module: CompiledModule): {
  code: Uint8Array<ArrayBuffer>;
  firstPoints: number[];
} {
  const procedures = INTERMEDIATE.get(module.code);
  const refuse = (): never => {
    throw new GreenbarError("LIMIT", `${module.name} cannot be resumed at a statement`);
  };
  const encoder = new ModuleEncoder();
  for (const [number, procedure] of (procedures ?? refuse()).entries()) {
    const { statements } = module.procedures[number];
    if (!encoder.add(number, withStatementPoints(procedure, statements.length))) refuse();
  }
  const firstPoints = (procedures ?? []).map(({ resumePoints }) => resumePoints);
  return { code: encoder.finish(), firstPoints };
}
