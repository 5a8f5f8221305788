// Between decimals and 64-bit integers. The integer is the coefficient; the scale goes beside it.
import { BASE, Decimal } from "./number";

const BASE_SQUARED: u64 = 1_000_000_000_000_000_000;

export function fromUnsigned(result: Decimal, magnitude: u64, scale: i32): void {
  const upper = magnitude / BASE;
  const top = upper / BASE;
  result.negative = false;
  result.scale = scale;
  result.setLimb(0, <u32>(magnitude - upper * BASE));
  result.setLimb(1, <u32>(upper - top * BASE));
  result.setLimb(2, <u32>top);
  result.used = i32(magnitude !== 0) + i32(upper !== 0) + i32(top !== 0);
}

export function fromInteger(result: Decimal, value: i64, scale: i32): void {
  fromUnsigned(result, <u64>abs(value), scale);
  result.negative = value < 0;
}

function lowerLimbs(value: Decimal): u64 {
  if (value.used === 0) return 0;
  return value.used === 1 ? <u64>value.limb(0) : <u64>value.limb(1) * BASE + value.limb(0);
}

/** Whether the coefficient, without its sign, is at most `limit`. */
export function magnitudeFits(value: Decimal, limit: u64): bool {
  if (value.used > 3) return false;
  const lower = lowerLimbs(value);
  if (lower > limit) return false;
  return value.used < 3 || <u64>value.limb(2) <= (limit - lower) / BASE_SQUARED;
}

export function fitsInteger(value: Decimal): bool {
  return magnitudeFits(value, <u64>i64.MAX_VALUE + u64(value.negative));
}

/** The signed coefficient, which the caller has checked to fit 64 bits. */
export function toInteger(value: Decimal): i64 {
  const magnitude = lowerLimbs(value) + (value.used > 2 ? <u64>value.limb(2) * BASE_SQUARED : 0);
  return value.negative ? -(<i64>magnitude) : <i64>magnitude;
}
