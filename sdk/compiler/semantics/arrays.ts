// Whole arrays in expressions. An operation on arrays is the same operation on each element, so
// it is checked once on a sample element and built again for the real one inside a loop.
import { Fault } from "../../../assembly/rpg/abi.ts";
import type { Code } from "../ir/code.ts";
import { type Expression, i32, smaller } from "../ir/expression.ts";
import type { Label } from "../ir/instruction.ts";
import type { Position } from "../position.ts";
import { emitIndex } from "./numbers.ts";
import {
  type ArrayValue,
  emitAs,
  expectData,
  expectKind,
  expectWhole,
  inert,
  type Operand,
} from "./operand.ts";
import { viewAs } from "./places.ts";
import type { ArrayType } from "./types.ts";
import { offsetBy } from "./variable.ts";

export function isArray(operand: Operand): boolean {
  return operand.type.kind === "array";
}

/** Stands for any element of an array, to be checked but not emitted. A scalar stands for itself. */
export function sampleOf(operand: Operand): Operand {
  if (operand.type.kind !== "array") return operand;
  return operand.place
    ? viewAs(operand, operand.type.element)
    : inert(operand.type.element, operand.at);
}

export function emitArray(code: Code, operand: Operand): ArrayValue {
  return emitAs(code, operand, "array");
}

/** Builds an operation. If some operands are arrays, so is the result, as long as the shortest. */
export function elementwise(operands: Operand[], build: (operands: Operand[]) => Operand): Operand {
  if (!operands.some(isArray)) return build(operands);
  const sample = build(operands.map(sampleOf));
  const count = Math.min(
    ...operands.map(({ type }) => (type.kind === "array" ? type.count : Number.POSITIVE_INFINITY)),
  );
  const emit = (code: Code): ArrayValue => {
    const arrays = operands.map((operand) =>
      isArray(operand) ? emitArray(code, operand) : undefined,
    );
    const counts = arrays.flatMap((array) => (array ? [array.count] : []));
    return {
      form: "array",
      count: counts.reduce((a, b) => code.save(smaller(a, b))),
      element: (index) =>
        build(operands.map((operand, position) => arrays[position]?.element(index) ?? operand)),
    };
  };
  const element = sample.type.kind === "duration" ? (sample.type as never) : expectData(sample);
  return { type: { kind: "array", element, count, stride: 0 }, at: sample.at, emit };
}

/** Runs `body` for each index below `count`. What one pass takes of scratch space, it gives back. */
export function forEachIndex(
  code: Code,
  count: Expression,
  body: (index: Expression, end: Label) => void,
): void {
  code.spend(count);
  code.repeat(count, (index, end) => code.briefly(() => body(index, end)));
}

/** The elements from `start`, counted from 1, for `count` or to the end. Also gives how many were skipped. */
export function emitSlice(
  code: Code,
  array: Operand,
  start?: Operand,
  count?: Operand,
): ArrayValue & { skipped: Expression } {
  const whole = emitArray(code, array);
  const skipped = code.save(start ? i32.subtract(emitIndex(code, start), 1) : 0);
  const rest = code.save(i32.subtract(whole.count, skipped));
  const length = count ? emitIndex(code, count) : rest;
  // An empty varying array has no first element, but its slice from 1 is still empty, not wrong.
  if (start)
    code.faultIf(
      i32.and(i32.notBelow(skipped, whole.count), i32.notEqual(skipped, 0)),
      Fault.ArrayIndex,
    );
  if (count) code.faultIf(i32.above(length, rest), Fault.ArrayIndex);
  const location =
    whole.location &&
    offsetBy(whole.location, i32.multiply(skipped, (array.type as ArrayType).stride));
  return {
    form: "array",
    count: length,
    element: (index) => whole.element(i32.add(index, skipped)),
    location,
    skipped,
  };
}

/** %SUBARR. */
export function subarray(
  array: Operand,
  start: Operand,
  count: Operand | undefined,
  at: Position,
): Operand {
  const type = expectKind(array, "array", "an array");
  for (const bound of count ? [start, count] : [start]) expectWhole(bound);
  const emit = (code: Code): ArrayValue => emitSlice(code, array, start, count);
  const place = array.place && {
    variable: array.place.variable,
    whole: false,
    locate: (code: Code) => emit(code).location as never,
  };
  return { type: { ...type, varying: undefined }, at, emit, place };
}
