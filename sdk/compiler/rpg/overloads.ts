// OVERLOAD: one name for several prototypes, of which the arguments must fit exactly one.
import type { Position } from "../position.ts";
import { accepts, refuse } from "../report.ts";
import { describe, type Operand } from "../semantics/operand.ts";
import { prototypedCall } from "./calls.ts";
import type { ModuleState, Prototype } from "./scope.ts";

export function overloadedCall(
  name: string,
  candidates: Prototype[],
  args: Operand[],
  at: Position,
  module: ModuleState,
): Operand {
  const fitting = candidates.filter((candidate) =>
    accepts(() => prototypedCall(candidate, args, at, module)),
  );
  if (fitting.length === 1) return prototypedCall(fitting[0], args, at, module);
  const given = args.map(describe).join(", ") || "no arguments";
  const names = (fitting.length > 0 ? fitting : candidates)
    .map((candidate) => candidate.name)
    .join(", ");
  refuse(
    at,
    "overload",
    `${fitting.length > 0 ? "more than one" : "no"} prototype of ${name} takes ${given}: ${names}`,
  );
}
