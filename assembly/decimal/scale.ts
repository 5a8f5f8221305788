// Moving the decimal point, and rounding what falls off.
import { BASE, Decimal, LIMB_DIGITS, powerOfTen } from "./number";

export enum Rounding {
  /** Toward zero. */
  Down,
  /** To nearest, ties away from zero: RPG's half-adjust. */
  HalfUp,
  HalfEven,
  HalfDown,
  /** Away from zero. */
  Up,
  Ceiling,
  Floor,
}

/** How the discarded part compares with half a unit of the last place kept. */
export enum Remainder {
  None,
  BelowHalf,
  Half,
  AboveHalf,
}

/** Sets the coefficient of `result` to that of `value` times `factor`, which is at most 10^9. */
export function multiplyByLimb(result: Decimal, value: Decimal, factor: u32): void {
  let used = value.used;
  let carry: u64 = 0;
  for (let index = 0; index < used; index++) {
    const product = <u64>value.limb(index) * factor + carry;
    carry = product / BASE;
    result.setLimb(index, <u32>(product - carry * BASE));
  }
  if (carry !== 0) result.setLimb(used++, <u32>carry);
  result.used = used;
}

/** Divides the coefficient in place, and returns the remainder. The sign stays, even on zero. */
export function divideByLimb(value: Decimal, divisor: u32): u32 {
  let remainder: u64 = 0;
  let used = value.used;
  for (let index = used - 1; index >= 0; index--) {
    const dividend = remainder * BASE + value.limb(index);
    const quotient = dividend / divisor;
    remainder = dividend - quotient * divisor;
    value.setLimb(index, <u32>quotient);
  }
  if (used > 0 && value.limb(used - 1) === 0) used--;
  value.used = used;
  return <u32>remainder;
}

/** Sets `result` to the same value with `places` more decimal places. It may be `value` itself. */
export function extend(result: Decimal, value: Decimal, places: i32): void {
  result.negative = value.negative;
  result.scale = value.scale + places;
  multiplyByLimb(result, value, <u32>powerOfTen(places % LIMB_DIGITS));
  const limbs = places / LIMB_DIGITS;
  if (limbs === 0 || result.used === 0) return;
  for (let index = result.used - 1; index >= 0; index--) {
    result.setLimb(index + limbs, result.limb(index));
  }
  for (let index = 0; index < limbs; index++) result.setLimb(index, 0);
  result.used += limbs;
}

/** Drops the last `places` digits, at least one. */
function shorten(value: Decimal, places: i32): Remainder {
  // The first dropped digit stays in the limbs, so that one small division finds it.
  const limbs = min((places - 1) / LIMB_DIGITS, value.used);
  let lower: u32 = 0;
  for (let index = 0; index < limbs; index++) lower |= value.limb(index);
  if (limbs > 0) {
    value.used -= limbs;
    for (let index = 0; index < value.used; index++)
      value.setLimb(index, value.limb(index + limbs));
  }
  const unit = <u32>powerOfTen(((places - 1) % LIMB_DIGITS) + 1);
  const dropped = divideByLimb(value, unit);
  value.scale -= places;
  if (dropped * 2 === unit) return lower === 0 ? Remainder.Half : Remainder.AboveHalf;
  if (dropped * 2 > unit) return Remainder.AboveHalf;
  return (dropped | lower) === 0 ? Remainder.None : Remainder.BelowHalf;
}

/** Whether a truncated result, of this sign and with a last digit that is `odd`, grows by one. */
export function roundsAway(
  negative: bool,
  odd: bool,
  remainder: Remainder,
  rounding: Rounding,
): bool {
  if (remainder === Remainder.None) return false;
  switch (rounding) {
    case Rounding.HalfUp:
      return remainder >= Remainder.Half;
    case Rounding.HalfEven:
      return remainder === Remainder.Half ? odd : remainder === Remainder.AboveHalf;
    case Rounding.HalfDown:
      return remainder === Remainder.AboveHalf;
    case Rounding.Up:
      return true;
    case Rounding.Ceiling:
      return !negative;
    case Rounding.Floor:
      return negative;
    default:
      return false;
  }
}

function increment(value: Decimal): void {
  let index = 0;
  while (index < value.used && value.limb(index) === BASE - 1) value.setLimb(index++, 0);
  if (index < value.used) {
    value.setLimb(index, value.limb(index) + 1);
  } else {
    value.setLimb(index, 1);
    value.used++;
  }
}

/** Finishes a truncated result, whose sign is still that of the exact one. */
export function round(value: Decimal, remainder: Remainder, rounding: Rounding): void {
  const odd = value.used > 0 && (value.limb(0) & 1) !== 0;
  if (roundsAway(value.negative, odd, remainder, rounding)) increment(value);
  if (value.used === 0) value.negative = false;
}

/** Gives `value` exactly `scale` decimal places, in place. */
export function rescale(value: Decimal, scale: i32, rounding: Rounding): void {
  if (scale > value.scale) extend(value, value, scale - value.scale);
  else if (scale < value.scale) round(value, shorten(value, value.scale - scale), rounding);
}

/** Drops all but the last `digits` digits of the coefficient, as an unchecked overflow does. */
export function keepLowDigits(value: Decimal, digits: i32): void {
  const top = digits / LIMB_DIGITS;
  if (top >= value.used) return;
  value.setLimb(top, value.limb(top) % <u32>powerOfTen(digits % LIMB_DIGITS));
  value.trim(top + 1);
}
