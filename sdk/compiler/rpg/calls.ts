// Calls through prototypes, and pointers to procedures.

import type { CallTarget, Code } from "../ir/code.ts";
import { type Expression, i64 } from "../ir/expression.ts";
import type { Position } from "../position.ts";
import { procedureCall } from "../semantics/calls.ts";
import { emitAs, type Operand } from "../semantics/operand.ts";
import { emitBytes } from "../semantics/text.ts";
import { asCharacters } from "./builtins/editing.ts";
import { passingNullFlags } from "./nulls.ts";
import type { ModuleState, Prototype } from "./scope.ts";

/** A pointer to the procedure of this external name, in this module or wherever the binder finds it. */
export function procedurePointer(
  code: Code,
  name: string,
  at: Position,
  module: ModuleState,
): Expression {
  return code.save(
    i64.load(code.module.binding("procedure", name, at, module.procedures.get(name))),
  );
}

function callTarget(
  { target }: Prototype,
  at: Position,
  module: ModuleState,
): (code: Code) => CallTarget {
  if (target.kind === "procedure") {
    return (code) => {
      const procedure = module.procedures.get(target.name);
      if (procedure !== undefined) return { kind: "own", procedure };
      return { kind: "pointer", pointer: procedurePointer(code, target.name, at, module) };
    };
  }
  const operand = target.operand();
  if (target.kind === "pointer")
    return (code) => ({ kind: "pointer", pointer: emitAs(code, operand, "pointer").value });
  return (code) => {
    const { address, length } = emitBytes(code, operand);
    return { kind: "service", name: "callProgram", args: [address, length] };
  };
}

export function prototypedCall(
  prototype: Prototype,
  given: Operand[],
  at: Position,
  module: ModuleState,
): Operand {
  const { name, signature } = prototype;
  const args = given.map((operand, index) =>
    signature.parameters[index]?.options.includes("*CONVERT")
      ? asCharacters(operand, module, operand.at)
      : operand,
  );
  return procedureCall(
    name,
    callTarget(prototype, at, module),
    signature,
    args,
    at,
    passingNullFlags(signature, given),
  );
}
