// SORTA and DEALLOC.

import { KeyKind, SortKey } from "../../../../assembly/rpg/abi.ts";
import type { Emit } from "../../ir/code.ts";
import { i32, i64 } from "../../ir/expression.ts";
import { refuse } from "../../report.ts";
import { emitArray } from "../../semantics/arrays.ts";
import { assignment } from "../../semantics/assignment.ts";
import { nullPointer } from "../../semantics/figuratives.ts";
import { patternBytes } from "../../semantics/moments.ts";
import {
  emitAs,
  expectKind,
  expectTarget,
  isMoment,
  type Operand,
} from "../../semantics/operand.ts";
import { expectPlace } from "../../semantics/places.ts";
import { blankOf } from "../../semantics/text.ts";
import { type ArrayType, describeType, sizeOf, type Type, widthOf } from "../../semantics/types.ts";
import { type Location, resolve } from "../../semantics/variable.ts";
import { allocation } from "../builtins/storage.ts";
import { check, findSubfield } from "../expressions.ts";
import { nameIn, type Scope } from "../scope.ts";
import type { Calculation, Expression } from "../syntax/ast.ts";
import {
  checkTarget,
  factor,
  type Operation,
  type Operations,
  operandAt,
  PROGRAM_STATUSES,
} from "./operation.ts";

interface Key {
  type: Type;
  /** From the start of the element that moves. */
  offset: number;
}

/** The kind, length and detail of a SortKey. */
function keyFields(type: Type, { at }: Operand): [KeyKind, number, number] {
  if (type.kind === "text" && type.prefix > 0)
    return [
      widthOf(type) === 1 ? KeyKind.Varying : KeyKind.VaryingDouble,
      type.prefix,
      blankOf(type),
    ];
  if (type.kind === "number" && type.format === "packed") return [KeyKind.Packed, type.digits, 0];
  if (type.kind === "number" && type.format === "zoned") return [KeyKind.Zoned, type.digits, 0];
  if (type.kind === "number" && type.format !== "uns") return [KeyKind.Signed, sizeOf(type), 0];
  if (type.kind === "pointer" || type.kind === "procptr" || type.kind === "array")
    refuse(at, "operand", `${describeType(type)} cannot be sorted by`);
  return [
    type.kind === "float" ? KeyKind.Float : isMoment(type) ? KeyKind.Moment : KeyKind.Bytes,
    sizeOf(type),
    0,
  ];
}

/** The keys as the kernel reads them, followed by the patterns of those that are dates. */
function encodeKeys(keys: Key[], array: Operand): number[] {
  const words = new Int32Array((keys.length * SortKey.Size) / 4);
  const patterns: number[] = [];
  for (const [index, { type, offset }] of keys.entries()) {
    const [kind, length, detail] = keyFields(type, array);
    const toPattern = (keys.length - index) * SortKey.Size + patterns.length;
    words.set(
      [kind, offset, length, isMoment(type) ? toPattern : detail],
      (index * SortKey.Size) / 4,
    );
    if (isMoment(type)) patterns.push(...patternBytes(type));
  }
  return [...new Uint8Array(words.buffer), ...patterns];
}

function keysOf({ element, inset = 0 }: ArrayType, fields: Expression | undefined): Key[] {
  if (!fields) return [{ type: element, offset: inset }];
  if (
    fields.kind !== "builtin" ||
    fields.name !== "%FIELDS" ||
    fields.args.length === 0 ||
    element.kind !== "structure"
  ) {
    refuse(fields.at, "operand", "only %FIELDS can stand here, for an array of data structures");
  }
  return fields.args.map((node) => {
    const name = nameIn(node, "a subfield");
    const subfield =
      findSubfield(element, name) ??
      refuse(node.at, "undefinedName", `the data structure has no subfield ${name}`);
    return { type: subfield.type, offset: inset + subfield.offset };
  });
}

/** An array that overlays larger elements, or is a column of them, moves those whole. */
function sort(calculation: Calculation, scope: Scope): Emit {
  const { extenders, operands, at } = calculation;
  const array = checkTarget(operandAt(calculation, 0), scope);
  const type = expectKind(array, "array", "an array");
  expectPlace(array);
  if (
    type.order &&
    /[AD]/.test(extenders) &&
    extenders.includes("A") !== (type.order === "ascend")
  ) {
    refuse(at, "extender", `the array is defined with ${type.order.toUpperCase()}`);
  }
  if (operands[2])
    refuse(operands[2].at, "endOfExpression", "the statement should end before this");
  const keys = keysOf(type, operands[1]);
  const encoded = encodeKeys(keys, array);
  const descending = Number(type.order === "descend" || extenders.includes("D"));
  return (code) => {
    const { count, location } = emitArray(code, array);
    const { kind, value } = location as Location;
    const inset = type.inset ?? 0;
    const start = {
      kind,
      value: kind === "address" ? i32.subtract(value, inset) : i64.subtract(value, BigInt(inset)),
    };
    code.release();
    code.kernel(
      "sort",
      resolve(code, start, i32.multiply(count, type.stride)),
      count,
      type.stride,
      code.module.literal(encoded),
      keys.length,
      descending,
    );
  };
}

function deallocate(calculation: Calculation, scope: Scope): Emit {
  const pointer = check(factor(calculation, "result"), scope);
  expectKind(pointer, "pointer", "a pointer");
  const nulls = calculation.extenders.includes("N");
  if (nulls) expectTarget(pointer);
  const forget = nulls ? assignment(pointer, nullPointer(pointer.at)) : undefined;
  return (code) => {
    code.kernel("heapFree", emitAs(code, pointer, "pointer").value);
    forget?.(code);
  };
}

function allocating(resizes: boolean): Operation {
  return {
    syntax: "factors",
    required: ["factor2", "result"],
    extenders: "E",
    errors: PROGRAM_STATUSES,
    check(calculation, scope) {
      const pointer = checkTarget(factor(calculation, "result"), scope);
      const size = check(factor(calculation, "factor2"), scope);
      return assignment(
        pointer,
        allocation(size, resizes ? pointer : undefined, scope.module, calculation.at),
      );
    },
  };
}

export const STORAGE_OPERATIONS: Operations = {
  ALLOC: allocating(false),
  DEALLOC: {
    syntax: "factors",
    free: ["result"],
    required: ["result"],
    extenders: "EN",
    errors: PROGRAM_STATUSES,
    check: deallocate,
  },
  REALLOC: allocating(true),
  SORTA: { syntax: "sequence", extenders: "AD", check: sort },
};
