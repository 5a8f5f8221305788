// Nameless variables that last for one statement.
import type { Code } from "../ir/code.ts";
import type { Expression } from "../ir/expression.ts";
import type { Position } from "../position.ts";
import { asTextType, type Operand } from "./operand.ts";
import { variableOperand } from "./places.ts";
import { sizeOf, type Type } from "./types.ts";
import { canBeHeld, Variable } from "./variable.ts";

/** Whether a value of this type travels in 64 bits, as an argument or a result. */
export function fitsSlot(type: Type): boolean {
  return (
    canBeHeld(type) ||
    (type.kind !== "structure" && asTextType(type) !== undefined && sizeOf(type) === 1)
  );
}

export function slotOperand(
  type: Type,
  address: (code: Code) => Expression,
  at: Position,
): Operand {
  return variableOperand(new Variable("", type, { kind: "slot", address }, at), at);
}

export function basedOperand(
  type: Type,
  pointer: (code: Code) => Expression,
  at: Position,
): Operand {
  return variableOperand(new Variable("", type, { kind: "based", pointer }, at), at);
}

export interface Temporary {
  /** It can be checked at once, but emitted only after `create`. */
  operand: Operand;
  /** Makes its storage, and gives the slot's address or a pointer to the bytes. */
  create(code: Code): Expression;
}

function temporary(
  allocate: (code: Code) => Expression,
  wrap: (home: () => Expression) => Operand,
): Temporary {
  let home: Expression;
  const create = (code: Code): Expression => {
    home = allocate(code);
    return home;
  };
  return { operand: wrap(() => home), create };
}

/** In scratch space, where a pointer can reach it. */
export function storedTemporary(type: Type, at: Position): Temporary {
  return temporary(
    (code) => code.scratchPointer(sizeOf(type)),
    (home) => basedOperand(type, home, at),
  );
}

export function slotTemporary(type: Type, at: Position): Temporary {
  const allocate = (code: Code): Expression => {
    const slot = code.work(8);
    if (!canBeHeld(type)) code.store(slot, 0n);
    return slot;
  };
  return temporary(allocate, (home) => slotOperand(type, home, at));
}

export function anyTemporary(type: Type, at: Position): Temporary {
  return fitsSlot(type) ? slotTemporary(type, at) : storedTemporary(type, at);
}
