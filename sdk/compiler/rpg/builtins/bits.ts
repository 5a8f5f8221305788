// The bitwise built-in functions, on integers and on characters.
import type { Code } from "../../ir/code.ts";
import { type Argument, type Expression, i32, i64, select } from "../../ir/expression.ts";
import {
  emitExact,
  fitTo,
  fromBits,
  numberConstant,
  toBits,
  wrapBits,
} from "../../semantics/numbers.ts";
import {
  expectText,
  expectWhole,
  isNumeric,
  type Operand,
  type Value,
} from "../../semantics/operand.ts";
import { emitAllBytes, span, textConstant } from "../../semantics/text.ts";
import {
  char,
  HEX_CCSID,
  INT20,
  INTEGER_SIZES,
  isInteger,
  type NumberType,
  numeric,
  UNS20,
  varyingText,
} from "../../semantics/types.ts";
import { asNumber } from "../literals.ts";
import { type Builtin, type BuiltinCall, type Builtins, MANY } from "./builtin.ts";

interface BitOperation {
  emit(a: Argument, b: Argument): Expression;
  fold(a: bigint, b: bigint): bigint;
  /** What the operands are combined into: all ones or all zeros. Short text is padded with it, except by NOT. */
  start: bigint;
}

const AND: BitOperation = { emit: i64.and, fold: (a, b) => a & b, start: -1n };
const OR: BitOperation = { emit: i64.or, fold: (a, b) => a | b, start: 0n };
const XOR: BitOperation = { emit: i64.xor, fold: (a, b) => a ^ b, start: 0n };
const NOT: BitOperation = { ...XOR, start: -1n };

/** A decimal counts as an 8-byte integer, and a literal as a 4-byte one if it fits. */
function integerType(operand: Operand): NumberType {
  const type = expectWhole(operand);
  if (isInteger(type)) return type;
  const value = operand.constant?.kind === "number" ? operand.constant.coefficient : undefined;
  if (value === undefined) return INT20;
  return numeric(value < 0n ? "int" : "uns", value >= -(2n ** 31n) && value < 2n ** 32n ? 10 : 20);
}

function onNumbers(operation: BitOperation, operands: Operand[], { at }: BuiltinCall): Operand {
  const types = operands.map(integerType);
  const type = numeric(
    types.every(({ format }) => format === "uns") ? "uns" : "int",
    Math.max(...types.map(({ digits }) => digits)),
  );
  const constants = operands.flatMap(({ constant }) =>
    constant?.kind === "number" ? [constant.coefficient] : [],
  );
  if (constants.length === operands.length) {
    const wrap = type.format === "uns" ? BigInt.asUintN : BigInt.asIntN;
    return numberConstant(
      wrap(INTEGER_SIZES[type.digits] * 8, constants.reduce(operation.fold, operation.start)),
      type,
      at,
    );
  }
  const emit = (code: Code): Value => {
    const bits = operands.map((operand, index) => {
      const number = emitExact(code, operand);
      return number.form === "scaled"
        ? number.value
        : toBits(code, fitTo(code, number, types[index].format === "uns" ? UNS20 : INT20));
    });
    return fromBits(
      code,
      wrapBits(bits.reduce(operation.emit, code.save(operation.start)), type),
      type,
    );
  };
  return { type, at, emit };
}

function onText(operation: BitOperation, operands: Operand[], { at }: BuiltinCall): Operand {
  const types = operands.map(expectText);
  const longest = {
    ...char(Math.max(...types.map(({ length }) => length))),
    ccsid: types[0].ccsid,
  };
  const constants = operands.flatMap(({ constant }) =>
    constant?.kind === "text" ? [constant.bytes] : [],
  );
  if (constants.length === operands.length) {
    const byteAt = (_: unknown, index: number): number =>
      Number(
        constants.reduce(
          (sum, bytes) => operation.fold(sum, BigInt(bytes[index] ?? operation.start)),
          operation.start,
        ) & 0xffn,
      );
    return textConstant(
      Uint8Array.from({ length: longest.length }, byteAt),
      { ...longest, ccsid: HEX_CCSID },
      at,
    );
  }
  const emit = (code: Code): Value => {
    const texts = emitAllBytes(code, ...operands);
    const length = texts
      .map((text) => text.length)
      .reduce((a, b) => code.save(select(i32.above(a, b), a, b)));
    const result = code.scratch(length);
    code.kernel("pad", result, length, Number(operation.start));
    for (const text of texts) {
      code.repeat(text.length, (index) => {
        const [ours, theirs] = [result, text.address].map((start) =>
          i64.fromUnsigned(i32.loadByte(i32.add(start, index))),
        );
        code.storeByte(i32.add(result, index), i32.from64(operation.emit(ours, theirs)));
      });
    }
    return span(result, length);
  };
  return {
    type: types.some(({ prefix }) => prefix > 0) ? varyingText(longest, longest.length) : longest,
    at,
    emit,
  };
}

function bitwise(operation: BitOperation, least: number, most: number): Builtin {
  const scalar = (operands: Operand[], call: BuiltinCall): Operand =>
    operands.some(isNumeric)
      ? onNumbers(operation, operands.map(asNumber), call)
      : onText(operation, operands, call);
  return { args: [least, most], scalar };
}

export const BIT_BUILTINS: Builtins = {
  "%BITAND": bitwise(AND, 2, MANY),
  "%BITNOT": bitwise(NOT, 1, 1),
  "%BITOR": bitwise(OR, 2, MANY),
  "%BITXOR": bitwise(XOR, 2, 2),
};
