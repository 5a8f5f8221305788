// CHGVAR's assignment, which converts between numbers and text.
import type { Code, Emit } from "../ir/code.ts";
import { type Expression, i32, select, ValueType } from "../ir/expression.ts";
import { assignment } from "../semantics/assignment.ts";
import { emitNumber, rescale, ten, toWide, wide } from "../semantics/numbers.ts";
import {
  asTextType,
  expectDecimal,
  expectTarget,
  isNumeric,
  type Operand,
} from "../semantics/operand.ts";
import { type Bytes, copyBytes, emitBytes, emitSpan, span } from "../semantics/text.ts";
import { char, MAX_DIGITS, numeric, varyingText } from "../semantics/types.ts";
import { nullFor } from "./constants.ts";
import { escapeIf } from "./scope.ts";

const PERIOD = 0x4b;
const MINUS = 0x60;
const ZERO = 0xf0;
const LONGEST_NUMBER = 232;
/** The most decimal places that a CL variable has, and so all that a quotient keeps. */
export const MOST_DECIMALS = 9;
const TOO_SMALL = { id: "CPF0819", text: "the variable is too small for the number" };

/** Text that holds a number: digits, with a sign and a point or comma. Else CPF0818. */
export function textAsNumber(text: Operand): Operand {
  const emit = (code: Code): ReturnType<typeof wide> => {
    const { address, length } = emitBytes(code, text);
    code.service("cl.checkNumber", address, length);
    const bound = ten(MAX_DIGITS + MOST_DECIMALS);
    const number = wide(code, MOST_DECIMALS, bound, "parseNumber", address, length, 0, 0);
    code.kernel("rescale", number.address, MOST_DECIMALS, 0);
    return number;
  };
  return { type: numeric("packed", MAX_DIGITS, MOST_DECIMALS), at: text.at, emit };
}

function emitDigits(code: Code, number: Operand): Bytes {
  const scale = Math.min(expectDecimal(number).decimals, MOST_DECIMALS);
  const value = toWide(code, rescale(code, emitNumber(code, number, scale), scale));
  const address = code.work(LONGEST_NUMBER);
  const length = code.kernelValue(ValueType.I32, "formatNumber", address, value.address, PERIOD, 0);
  return { address, length };
}

/** As %CHAR gives it: no leading zeros. */
export function numberAsText(number: Operand): Operand {
  const { digits } = expectDecimal(number);
  const emit = (code: Code): ReturnType<typeof span> => {
    const { address, length } = emitDigits(code, number);
    return span(address, length);
  };
  return { type: varyingText(char(0), digits + 2), at: number.at, emit };
}

/** Right-adjusted behind zeros, with any minus sign in the first position. */
function zeroFilled(number: Operand, sizeOfTarget: (code: Code) => Expression): Operand {
  expectDecimal(number);
  const emit = (code: Code): ReturnType<typeof span> => {
    const size = sizeOfTarget(code);
    const { address, length } = emitDigits(code, number);
    escapeIf(code, i32.above(length, size), TOO_SMALL);
    const result = code.scratch(size);
    const start = code.save(i32.add(result, i32.subtract(size, length)));
    code.kernel("pad", result, size, ZERO * 0x101);
    copyBytes(code, start, address, length);
    const negative = code.save(i32.equal(i32.loadByte(start), MINUS));
    code.storeByte(start, select(negative, ZERO, i32.loadByte(start)));
    code.storeByte(result, select(negative, MINUS, i32.loadByte(result)));
    return span(result, size);
  };
  return { type: varyingText(char(0), LONGEST_NUMBER), at: number.at, emit };
}

export function change(target: Operand, source: Operand): Emit {
  expectTarget(target);
  if (isNumeric(target) && asTextType(source.type)) return assignment(target, textAsNumber(source));
  if (asTextType(target.type) && isNumeric(source))
    return assignment(
      target,
      zeroFilled(source, (code) => code.save(emitSpan(code, target).length)),
    );
  return assignment(target, nullFor(source, target));
}
