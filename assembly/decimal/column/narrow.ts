// Column arithmetic in 64-bit integers. Each loop starts at `row`, and returns the first row that
// it cannot do, for the general arithmetic to take.
import { Operation } from "../calculate";
import { powerOfTen } from "../number";
import { Remainder, Rounding, roundsAway } from "../scale";
import { NARROW_DIGITS, NARROW_LIMIT, Rows } from "./rows";

/** `roundsAway` as a set of bits, so that rounding needs no branch that the data could mislead. */
export function roundingBits(rounding: Rounding): u32 {
  let bits: u32 = 0;
  for (let index = 0; index < 16; index++) {
    const remainder = <Remainder>(index & 3);
    bits |= u32(roundsAway((index & 8) !== 0, (index & 4) !== 0, remainder, rounding)) << index;
  }
  return bits;
}

function divideRounded(dividend: u64, divisor: u64, negative: bool, bits: u32): u64 {
  // Many processors divide 32 bits several times as fast as 64.
  const small = (dividend | divisor) <= <u64>u32.MAX_VALUE;
  const quotient = small ? <u64>(<u32>dividend / <u32>divisor) : dividend / divisor;
  const twice = (dividend - quotient * divisor) << 1;
  const remainder = u32(twice !== 0) + u32(twice >= divisor) + u32(twice > divisor);
  const index = remainder | ((<u32>quotient & 1) << 2) | (u32(negative) << 3);
  return quotient + <u64>((bits >> index) & 1);
}

function signed(magnitude: u64, negative: bool): i64 {
  return select<i64>(-(<i64>magnitude), <i64>magnitude, negative);
}

/** The magnitude below which a narrow value can be moved `places` left and stay narrow. */
function limitFor(places: i32): u64 {
  return powerOfTen(NARROW_DIGITS - places);
}

function combineAligned(operation: Operation, a: i64, b: i64): i64 {
  if (operation === Operation.Add) return a + b;
  if (operation === Operation.Subtract) return a - b;
  if (operation === Operation.Compare) return i64(a > b) - i64(a < b);
  return b === 0 ? NARROW_LIMIT : a % b;
}

/** The operations that bring both operands to the larger scale. */
export function alignedRows(
  operation: Operation,
  result: Rows,
  a: Rows,
  b: Rows,
  row: i32,
  count: i32,
): i32 {
  const placesA = max(b.scale - a.scale, 0);
  const placesB = max(a.scale - b.scale, 0);
  if (placesA + placesB > NARROW_DIGITS) return row;
  const factorA = <i64>powerOfTen(placesA);
  const factorB = <i64>powerOfTen(placesB);
  const limitA = limitFor(placesA);
  const limitB = limitFor(placesB);
  for (; row < count; row++) {
    const first = a.narrow(row);
    const second = b.narrow(row);
    if (<u64>abs(first) >= limitA || <u64>abs(second) >= limitB) break;
    const value = inline.always(combineAligned(operation, first * factorA, second * factorB));
    if (abs(value) >= NARROW_LIMIT) break;
    result.setNarrow(row, value);
  }
  return row;
}

export function productRows(result: Rows, a: Rows, b: Rows, bits: u32, row: i32, count: i32): i32 {
  const dropped = a.scale + b.scale - result.scale;
  if (abs(dropped) > NARROW_DIGITS) return row;
  const power = powerOfTen(abs(dropped));
  const limit = limitFor(max(-dropped, 0));
  for (; row < count; row++) {
    const first = a.narrow(row);
    const second = b.narrow(row);
    if (clz(abs(first)) + clz(abs(second)) < 64) break;
    const negative = (first ^ second) < 0;
    let magnitude = <u64>abs(first) * <u64>abs(second);
    if (dropped > 0) magnitude = inline.always(divideRounded(magnitude, power, negative, bits));
    if (magnitude >= limit) break;
    result.setNarrow(row, signed(dropped < 0 ? magnitude * power : magnitude, negative));
  }
  return row;
}

export function quotientRows(result: Rows, a: Rows, b: Rows, bits: u32, row: i32, count: i32): i32 {
  const places = result.scale + b.scale - a.scale;
  if (abs(places) > NARROW_DIGITS) return row;
  const factorA = powerOfTen(max(places, 0));
  const factorB = powerOfTen(max(-places, 0));
  const limitA = limitFor(max(places, 0));
  const limitB = limitFor(max(-places, 0));
  for (; row < count; row++) {
    const first = <u64>abs(a.narrow(row));
    const second = <u64>abs(b.narrow(row));
    if (first >= limitA || second >= limitB || second === 0) break;
    const negative = (a.narrow(row) ^ b.narrow(row)) < 0;
    const quotient = inline.always(
      divideRounded(first * factorA, second * factorB, negative, bits),
    );
    result.setNarrow(row, signed(quotient, negative));
  }
  return row;
}
