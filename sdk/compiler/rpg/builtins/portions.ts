// The part of a string that a start position and a length pick out.

import { Fault } from "../../../../assembly/rpg/abi.ts";
import type { Code } from "../../ir/code.ts";
import { type Expression, i32 } from "../../ir/expression.ts";
import { emitIndex } from "../../semantics/numbers.ts";
import { expectWhole, type Operand, unexpected } from "../../semantics/operand.ts";
import { inCharacters } from "../../semantics/text.ts";
import { type TextType, widthOf } from "../../semantics/types.ts";

/** In bytes. */
export interface Portion {
  offset: Expression;
  length: Expression;
}

/** Where the start may lie besides on a character: just past the end, or anywhere if there is no text. */
export type Leeway = "none" | "end" | "empty";

/** The optional start and length. */
export function boundsIn(args: Operand[]): (Operand | undefined)[] {
  args.forEach(expectWhole);
  if (args.length > 2) unexpected(args[2], "*NATURAL or *STDCHARSIZE");
  return args;
}

/** `total` is the text's length in bytes. A portion outside it raises status 100. */
export function emitPortion(
  code: Code,
  total: Expression,
  type: TextType,
  [start, length]: (Operand | undefined)[],
  leeway: Leeway,
): Portion {
  if (!start) return { offset: code.save(0), length: total };
  const characters = code.save(inCharacters(total, type));
  let skipped = code.save(i32.subtract(emitIndex(code, start), 1));
  let count = length && emitIndex(code, length);
  if (leeway === "empty") {
    const present = code.save(i32.notEqual(characters, 0));
    skipped = code.save(i32.multiply(skipped, present));
    count &&= code.save(i32.multiply(count, present));
  }
  // Position 1 is always a place to start, even in an empty varying field.
  const outside =
    leeway === "end"
      ? i32.above(skipped, characters)
      : i32.and(i32.notBelow(skipped, characters), i32.notEqual(skipped, 0));
  code.faultIf(outside, Fault.StringRange);
  const rest = code.save(i32.subtract(characters, skipped));
  if (count) code.faultIf(i32.above(count, rest), Fault.StringRange);
  const inBytes = (value: Expression): Expression => code.save(i32.multiply(value, widthOf(type)));
  return { offset: inBytes(skipped), length: inBytes(count ?? rest) };
}
