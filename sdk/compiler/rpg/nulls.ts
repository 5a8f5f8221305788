// Null indicators. A variable that is, or holds, a null-capable field has a twin of the same size,
// in which the indicator of each field lies at that field's offset.
import type { Code, Emit } from "../ir/code.ts";
import { type Expression, i32, i64 } from "../ir/expression.ts";
import { assignment } from "../semantics/assignment.ts";
import { truth } from "../semantics/figuratives.ts";
import type { Operand, Place } from "../semantics/operand.ts";
import { partOf, variableOperand } from "../semantics/places.ts";
import { char, INDICATOR, sizeOf, type Type } from "../semantics/types.ts";
import { Variable } from "../semantics/variable.ts";
import type { Lifetime } from "./scope.ts";

export function holdsNullable(type: Type): boolean {
  if (type.kind === "array") return holdsNullable(type.element);
  return (
    type.kind === "structure" &&
    type.subfields.some((subfield) => subfield.nullable || holdsNullable(subfield.type))
  );
}

export function giveNullFlags(variable: Variable, isStatic: boolean, lifetime: Lifetime): void {
  const { name, type, at } = variable;
  const flags = new Variable(
    name,
    char(sizeOf(type)),
    { kind: isStatic ? "static" : "automatic" },
    at,
  );
  variable.nullFlags = flags;
  const emit: Emit = (code) => assignment(variableOperand(flags, at), truth(false, at))(code);
  lifetime.variables.push({ variable: flags, emit });
}

function offsetIn(code: Code, { variable, whole, locate }: Place): Expression | number {
  if (whole) return 0;
  const [{ kind, value }, start] = [locate(code, false), variable.locate(code).value];
  return kind === "address" ? i32.subtract(value, start) : i32.from64(i64.subtract(value, start));
}

/** The part of the twin that belongs to an operand, seen as `type`. */
export function nullFlagsOf({ place, at }: Operand, type: Type): Operand | undefined {
  const flags = place?.variable.nullFlags;
  return flags && partOf(variableOperand(flags, at), type, (code) => offsetIn(code, place), at);
}

/** Undefined for what cannot be null. */
export function nullIndicator(operand: Operand): Operand | undefined {
  return operand.place?.nullable ? nullFlagsOf(operand, INDICATOR) : undefined;
}

/** Sets off the null indicators of all that an operand holds. */
export function clearingNulls(operand: Operand): Emit | undefined {
  if (!operand.place?.variable.nullFlags) return undefined;
  const flags = nullFlagsOf(operand, char(sizeOf(operand.type as Type)));
  return flags && assignment(flags, truth(false, operand.at));
}
