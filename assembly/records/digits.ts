// Writes an exact number: as text with its point, or as a binary integer for a column.
// Up to 16 digits go straight from their nibbles, with no conversion to binary and back.
import { nibblesToBinary } from "../decimal/nibbles";
import { BASE, DECIMAL_SIZE, Decimal } from "../decimal/number";
import { extend } from "../decimal/scale";
import { format } from "../decimal/text";
import { Operation } from "./operation";

export const NIBBLE_DIGITS: i32 = 16;
const ZERO: u8 = 0x30;
const MINUS_SIGN: u8 = 0x2d;
const POINT: u8 = 0x2e;

const extended = changetype<Decimal>(memory.data(DECIMAL_SIZE, 8));

/** Whether writeNibbles can place this field's point. */
export function hasShortScale(op: Operation): bool {
  return <u32>op.scale < <u32>NIBBLE_DIGITS;
}

export function writeInteger(out: usize, width: usize, value: i64): usize {
  store<i64>(out, value);
  for (let at: usize = 8; at < width; at += 8) store<i64>(out + at, value >> 63);
  return out + width;
}

function lastDigits(text: v128, count: i32): v128 {
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  return i8x16.swizzle(text, i8x16.add(lanes, i8x16.splat(<i8>(NIBBLE_DIGITS - count))));
}

/** May store 16 bytes past the end of the number. */
export function writeNibbles(out: usize, op: Operation, nibbles: u64, negative: bool): usize {
  if (op.width !== 0) {
    const magnitude = <i64>nibblesToBinary(nibbles);
    return writeInteger(out, op.width, negative ? -magnitude : magnitude);
  }
  const bytes = i64x2.splat(nibbles);
  const high = i16x8.shr_u(bytes, 4);
  const digits = i8x16.shuffle(high, bytes, 7, 23, 6, 22, 5, 21, 4, 20, 3, 19, 2, 18, 1, 17, 0, 16);
  const text = v128.or(v128.and(digits, i8x16.splat(0xf)), i8x16.splat(ZERO));
  const scale = op.scale;
  const count = max(NIBBLE_DIGITS - (<i32>clz(nibbles) >> 2), scale + 1);
  store<u8>(out, MINUS_SIGN);
  out += usize(negative) & usize(nibbles !== 0);
  v128.store(out, inline.always(lastDigits(text, count)));
  out += <usize>count;
  if (scale === 0) return out;
  store<u8>(out - <usize>scale, POINT);
  v128.store(out - <usize>scale, inline.always(lastDigits(text, scale)), 1);
  return out + 1;
}

function writeTwosComplement(out: usize, width: usize, value: Decimal): usize {
  memory.fill(out, 0, width);
  for (let index = value.used - 1; index >= 0; index--) {
    let carry = <u64>value.limb(index);
    for (let at: usize = 0; at < width; at += 4) {
      carry += <u64>load<u32>(out + at) * BASE;
      store<u32>(out + at, <u32>carry);
      carry >>= 32;
    }
  }
  let carry: u64 = 1;
  for (let at: usize = 0; value.negative && at < width; at += 4) {
    carry += <u64>load<u32>(out + at) ^ 0xffffffff;
    store<u32>(out + at, <u32>carry);
    carry >>= 32;
  }
  return out + width;
}

/** Takes only the coefficient of `value`. A negative scale is written out as zeros. */
export function writeDecimal(out: usize, op: Operation, value: Decimal): usize {
  if (op.scale < 0) {
    extend(extended, value, -op.scale);
    value = extended;
  }
  if (op.width !== 0) return writeTwosComplement(out, op.width, value);
  value.scale = max(op.scale, 0);
  return out + <usize>format(out, value, ZERO, POINT, MINUS_SIGN, true);
}
