// CALLP and RETURN.
import type { Emit } from "../../ir/code.ts";
import { refuse } from "../../report.ts";
import { resultAssignment } from "../../semantics/calls.ts";
import { check } from "../expressions.ts";
import { asNumber } from "../literals.ts";
import type { Scope } from "../scope.ts";
import type { Calculation } from "../syntax/ast.ts";
import { modeFor } from "./assignments.ts";
import { type Operations, operandAt, type StatusRange } from "./operation.ts";

/** The callee failed, or could not be called. Errors in working out the arguments are not the call's. */
export const CALL_STATUSES: StatusRange = [200, 299];

function callProcedure(calculation: Calculation, scope: Scope): Emit {
  const node = operandAt(calculation, 0);
  const name = node.kind === "apply" ? node.target : node;
  if (name.kind !== "name") refuse(node.at, "operand", "CALLP needs the name of a prototype");
  if (!scope.has(name.name))
    refuse(name.at, "undefinedName", `${name.name} is not defined`, scope.suggest(name.name));
  if (scope.lookup(name.name, name.at).kind !== "procedure") {
    refuse(
      name.at,
      "prototypeMissing",
      `${name.name} is not a prototype`,
      calculation.free ? "is = missing after it?" : undefined,
    );
  }
  const call = check(node, scope, modeFor(undefined, calculation, scope));
  return (code) => void call.emit(code);
}

function returnToCaller(calculation: Calculation, scope: Scope): Emit {
  const { routine } = scope;
  const { exiting } = routine;
  const [node] = calculation.operands;
  routine.hasReturn = true;
  const signature = routine.signature();
  if (node && !signature.result) refuse(node.at, "returnValue", `${routine.name} returns no value`);
  if (!node && signature.result && !exiting)
    refuse(calculation.at, "returnValue", `${routine.name} must return a value`);
  const given = node && check(node, scope, modeFor(signature.result, calculation, scope));
  const value = given && signature.result?.kind === "number" ? asNumber(given) : given;
  const setResult =
    value &&
    resultAssignment(signature, value, { halfAdjust: calculation.extenders.includes("H") });
  return (code) => {
    setResult?.(code);
    code.jump(exiting ? routine.leaving : routine.returning);
  };
}

export const CALL_OPERATIONS: Operations = {
  CALLP: { syntax: "expression", extenders: "EMR", errors: CALL_STATUSES, check: callProcedure },
  RETURN: { syntax: "optional", extenders: "HMR", check: returnToCaller },
};
