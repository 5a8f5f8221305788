// Division to a chosen number of decimal places, and the remainder.
// Long division is Knuth's algorithm D (The Art of Computer Programming, 4.3.1) in base 10^9.
import { addCoefficients, compareCoefficients } from "./arithmetic";
import { BASE, copy, DECIMAL_SIZE, Decimal, Status } from "./number";
import { divideByLimb, extend, multiplyByLimb, Remainder, Rounding, round } from "./scale";

const DIVIDEND = memory.data(DECIMAL_SIZE, 8);
const DIVISOR = memory.data(DECIMAL_SIZE, 8);
const QUOTIENT = memory.data(DECIMAL_SIZE, 8);

/** Never too small, and at most one too large. */
function estimateLimb(dividend: Decimal, divisor: Decimal, position: i32): u64 {
  const size = divisor.used;
  const first = <u64>divisor.limb(size - 1);
  const second = <u64>divisor.limb(size - 2);
  const top = <u64>dividend.limb(position + size) * BASE + dividend.limb(position + size - 1);
  const third = <u64>dividend.limb(position + size - 2);
  let estimate = top / first;
  let rest = top - estimate * first;
  while (estimate >= BASE || (rest < BASE && estimate * second > rest * BASE + third)) {
    estimate--;
    rest += first;
  }
  return estimate;
}

/** Returns whether the dividend went below zero. */
function subtractMultiple(dividend: Decimal, divisor: Decimal, position: i32, factor: u64): bool {
  const size = divisor.used;
  let carry: u64 = 0;
  for (let index = 0; index < size; index++) {
    const product = factor * divisor.limb(index) + carry;
    carry = product / BASE;
    const taken = <u32>(product - carry * BASE);
    const limb = dividend.limb(position + index);
    const borrow = u32(limb < taken);
    dividend.setLimb(position + index, limb + borrow * BASE - taken);
    carry += borrow;
  }
  return <u64>dividend.limb(position + size) < carry;
}

function addBack(dividend: Decimal, divisor: Decimal, position: i32): void {
  let carry: u32 = 0;
  for (let index = 0; index < divisor.used; index++) {
    const sum = dividend.limb(position + index) + divisor.limb(index) + carry;
    carry = u32(sum >= BASE);
    dividend.setLimb(position + index, sum - carry * BASE);
  }
}

/**
 * Divides coefficients, and leaves the remainder in `dividend`. It and the divisor come back
 * multiplied by the factor returned.
 */
function divideCoefficients(quotient: Decimal, dividend: Decimal, divisor: Decimal): u32 {
  const size = divisor.used;
  const used = dividend.used;
  if (size === 1) {
    copy(quotient, dividend);
    dividend.setLimb(0, divideByLimb(quotient, divisor.limb(0)));
    dividend.trim(1);
    return 1;
  }
  quotient.used = 0;
  if (used < size) return 1;

  const factor = BASE / (divisor.limb(size - 1) + 1);
  dividend.setLimb(used, 0);
  multiplyByLimb(dividend, dividend, factor);
  multiplyByLimb(divisor, divisor, factor);
  for (let position = used - size; position >= 0; position--) {
    let limb = estimateLimb(dividend, divisor, position);
    if (subtractMultiple(dividend, divisor, position, limb)) {
      limb--;
      addBack(dividend, divisor, position);
    }
    quotient.setLimb(position, <u32>limb);
  }
  quotient.trim(used - size + 1);
  dividend.trim(size);
  return factor;
}

/** Copies the operands to the work areas, so that their integer quotient has `scale` places. */
function prepare(a: Decimal, b: Decimal, scale: i32): void {
  const places = scale + b.scale - a.scale;
  extend(changetype<Decimal>(DIVIDEND), a, max(places, 0));
  extend(changetype<Decimal>(DIVISOR), b, max(-places, 0));
}

function classify(rest: Decimal, divisor: Decimal): Remainder {
  if (rest.used === 0) return Remainder.None;
  addCoefficients(rest, rest, rest);
  const order = compareCoefficients(rest, divisor);
  if (order === 0) return Remainder.Half;
  return order < 0 ? Remainder.BelowHalf : Remainder.AboveHalf;
}

/** `a / b` with `scale` places. Each operand, once moved left to give them, may have 207 digits. */
export function divide(
  result: Decimal,
  a: Decimal,
  b: Decimal,
  scale: i32,
  rounding: Rounding,
): Status {
  if (b.used === 0) return Status.ZeroDivide;
  const negative = a.negative !== b.negative;
  const dividend = changetype<Decimal>(DIVIDEND);
  const divisor = changetype<Decimal>(DIVISOR);
  prepare(a, b, scale);
  divideCoefficients(result, dividend, divisor);
  result.negative = negative;
  result.scale = scale;
  round(
    result,
    rounding === Rounding.Down ? Remainder.None : classify(dividend, divisor),
    rounding,
  );
  return Status.Ok;
}

/** What is left of `a` after its whole multiples of `b`. It has the sign of `a`. */
export function remainder(result: Decimal, a: Decimal, b: Decimal): Status {
  if (b.used === 0) return Status.ZeroDivide;
  const dividend = changetype<Decimal>(DIVIDEND);
  prepare(a, b, 0);
  const factor = divideCoefficients(
    changetype<Decimal>(QUOTIENT),
    dividend,
    changetype<Decimal>(DIVISOR),
  );
  if (factor > 1) divideByLimb(dividend, factor);
  copy(result, dividend);
  return Status.Ok;
}
