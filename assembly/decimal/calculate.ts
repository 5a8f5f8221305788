// The arithmetic of greenbar/decimal, whose results have at most 63 digits and a scale of 0 to 63.
import { add, compare, compareCoefficients, multiply, subtract } from "./arithmetic";
import { fromInteger } from "./binary";
import { divide, remainder } from "./division";
import { DECIMAL_SIZE, Decimal, digitCount, LIMB_DIGITS, MAX_DIGITS, Status } from "./number";
import { extend, Rounding, rescale } from "./scale";

export enum Operation {
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  /** -1, 0 or 1. */
  Compare,
}

/** In place of a scale: as many places as the exact result has, or as many as fit. */
export const NATURAL_SCALE: i32 = 1000;
const MAX_RESULT_LIMBS: i32 = MAX_DIGITS / LIMB_DIGITS;

const SHIFTED = memory.data(DECIMAL_SIZE, 8);

/** Rounds off the decimal places that there is no room for. */
function fit(value: Decimal): Status {
  // Rounding may carry into a new digit, so this can take two turns.
  while (value.used > MAX_RESULT_LIMBS || value.scale > MAX_DIGITS) {
    const excess = max(digitCount(value), value.scale) - MAX_DIGITS;
    if (excess > value.scale) return Status.Overflow;
    rescale(value, value.scale - excess, Rounding.HalfUp);
  }
  return Status.Ok;
}

/** Rounds to `scale` places, -63 to 63. Below 0 that is to tens, hundreds and so on. */
export function roundTo(value: Decimal, scale: i32, rounding: Rounding): Status {
  rescale(value, scale, rounding);
  if (scale < 0) extend(value, value, -scale);
  return value.used > MAX_RESULT_LIMBS ? Status.Overflow : Status.Ok;
}

/** Drops zeros from the end of the fraction, but keeps `scale` places. */
export function dropTrailingZeros(value: Decimal, scale: i32): void {
  let index = 0;
  while (index < value.used && value.limb(index) === 0) index++;
  let zeros = value.used === 0 ? MAX_DIGITS : index * LIMB_DIGITS;
  if (value.used > 0) for (let limb = value.limb(index); limb % 10 === 0; limb /= 10) zeros++;
  rescale(value, max(value.scale - zeros, min(scale, value.scale)), Rounding.Down);
}

/** How many digits `a / b` has before the point; below 1 for a fraction. */
function wholeDigitsOfQuotient(a: Decimal, b: Decimal): i32 {
  const longer = digitCount(a) - digitCount(b);
  const shifted = changetype<Decimal>(SHIFTED);
  extend(shifted, longer < 0 ? a : b, abs(longer));
  const order = longer < 0 ? compareCoefficients(shifted, b) : compareCoefficients(a, shifted);
  return longer - a.scale + b.scale + i32(order >= 0);
}

function divideNaturally(result: Decimal, a: Decimal, b: Decimal): Status {
  const whole = a.used === 0 ? 0 : max(wholeDigitsOfQuotient(a, b), 0);
  if (whole > MAX_DIGITS) return Status.Overflow;
  divide(result, a, b, MAX_DIGITS - whole, Rounding.HalfUp);
  dropTrailingZeros(result, max(a.scale - b.scale, 0));
  return Status.Ok;
}

/** `result` is neither of the operands. */
export function calculate(
  operation: Operation,
  result: Decimal,
  a: Decimal,
  b: Decimal,
  scale: i32,
  rounding: Rounding,
): Status {
  let status = Status.Ok;
  if (operation === Operation.Add) add(result, a, b);
  else if (operation === Operation.Subtract) subtract(result, a, b);
  else if (operation === Operation.Multiply) multiply(result, a, b);
  else if (operation === Operation.Compare) fromInteger(result, compare(a, b), 0);
  else if (b.used === 0) status = Status.ZeroDivide;
  else if (operation === Operation.Remainder) remainder(result, a, b);
  else if (scale === NATURAL_SCALE) status = divideNaturally(result, a, b);
  else divide(result, a, b, scale, rounding);
  if (status !== Status.Ok) return status;
  return scale === NATURAL_SCALE ? inline.always(fit(result)) : roundTo(result, scale, rounding);
}
