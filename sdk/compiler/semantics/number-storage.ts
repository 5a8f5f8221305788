// Numbers as bytes: packed, zoned, and big-endian binary and float.
import type { Code } from "../ir/code.ts";
import { type Expression, f64, i32, i64, ValueType } from "../ir/expression.ts";
import { boundOf, fromBits, isScaled, scaled, toBits, toWide, wide } from "./numbers.ts";
import type { Exact } from "./operand.ts";
import { type FloatType, type NumberType, sizeOf } from "./types.ts";

const KERNEL_NAMES: Partial<Record<NumberType["format"], string>> = {
  packed: "Packed",
  zoned: "Zoned",
};

function swapBytes(code: Code, word: Expression): Expression {
  const value = code.save(word);
  return i32.or(
    i32.and(i32.rotateLeft(value, 8), 0x00ff00ff),
    i32.and(i32.rotateLeft(value, 24), 0xff00ff00 | 0),
  );
}

/** A big-endian integer of 1, 2 or 4 bytes, as an i32. */
export function loadWord(
  code: Code,
  address: Expression,
  size: number,
  signed = false,
): Expression {
  if (size === 4) return swapBytes(code, i32.load(address));
  if (size === 1) return signed ? i32.extendByte(i32.loadByte(address)) : i32.loadByte(address);
  const half = i32.or(
    i32.multiply(i32.loadByte(address), 0x100),
    i32.loadByte(i32.add(address, 1)),
  );
  return signed ? i32.extendHalf(half) : half;
}

export function storeWord(code: Code, address: Expression, size: number, word: Expression): void {
  if (size === 4) {
    code.store(address, swapBytes(code, word));
    return;
  }
  const value = code.save(word);
  if (size === 2) code.storeByte(address, i32.shiftRight(value, 8));
  code.storeByte(i32.add(address, size - 1), value);
}

function loadBinary(code: Code, address: Expression, size: number, signed: boolean): Expression {
  if (size === 8) {
    const start = code.save(address);
    const [high, low] = [0, 4].map((at) => i64.fromUnsigned(loadWord(code, i32.add(start, at), 4)));
    return code.save(i64.or(i64.shiftLeft(high, 32n), low));
  }
  const word = loadWord(code, address, size, signed);
  return signed ? i64.fromSigned(word) : i64.fromUnsigned(word);
}

function storeBinary(code: Code, address: Expression, size: number, bits: Expression): void {
  const [start, value] = [code.save(address), code.save(bits)];
  if (size === 8) storeWord(code, start, 4, i32.from64(i64.shiftRight(value, 32n)));
  storeWord(code, size === 8 ? i32.add(start, 4) : start, Math.min(size, 4), i32.from64(value));
}

function mended(code: Code, address: Expression, digits: number): Expression {
  const copy = code.work(digits);
  code.kernel("mendZoned", copy, address, digits);
  return copy;
}

export function loadNumber(code: Code, stored: Expression, type: NumberType): Exact {
  const { format, digits, decimals } = type;
  const address =
    format === "zoned" && code.module.mendsZoned ? mended(code, stored, digits) : stored;
  const name = KERNEL_NAMES[format];
  if (!name) {
    const bits = loadBinary(code, address, sizeOf(type), format !== "uns");
    // A binary-decimal field can hold more than its digits, which RPG drops as it loads it.
    return fromBits(
      code,
      format === "bindec" ? i64.remainder(bits, boundOf(type) + 1n) : bits,
      type,
    );
  }
  if (!isScaled(type))
    return wide(code, decimals, boundOf(type), `load${name}`, address, digits, decimals);
  return scaled(
    code.kernelValue(ValueType.I64, `load${name}Scaled`, address, digits),
    decimals,
    boundOf(type),
  );
}

/** The number must have been fitted to the type. */
export function storeNumber(
  code: Code,
  address: Expression,
  type: NumberType,
  number: Exact,
): void {
  const name = KERNEL_NAMES[type.format];
  if (!name) storeBinary(code, address, sizeOf(type), toBits(code, number));
  else if (isScaled(type))
    code.kernel(`store${name}Scaled`, address, type.digits, toBits(code, number));
  else code.kernel(`store${name}`, address, type.digits, toWide(code, number).address);
}

export function loadFloat(code: Code, address: Expression, { size }: FloatType): Expression {
  return code.save(
    size === 4
      ? f64.fromSingleBits(loadWord(code, address, size))
      : f64.fromBits(loadBinary(code, address, size, true)),
  );
}

export function storeFloat(
  code: Code,
  address: Expression,
  { size }: FloatType,
  value: Expression,
): void {
  if (size === 4) storeWord(code, address, size, f64.singleBitsOf(value));
  else storeBinary(code, address, size, i64.bitsOf(value));
}
