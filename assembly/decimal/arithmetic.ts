// Exact addition, subtraction, multiplication and comparison. A result may be one of the
// operands. It may also pass 63 digits: the caller rounds it, and checks that it fits.
import { BASE, copy, DECIMAL_SIZE, Decimal } from "./number";
import { extend } from "./scale";

const ALIGNED = memory.data(DECIMAL_SIZE, 8);
const PRODUCT = memory.data(DECIMAL_SIZE, 8);

/** `value` with at least `scale` decimal places. Only one operand of a pair ever needs the copy. */
function aligned(value: Decimal, scale: i32): Decimal {
  if (value.scale >= scale) return value;
  const result = changetype<Decimal>(ALIGNED);
  extend(result, value, scale - value.scale);
  return result;
}

export function compareCoefficients(a: Decimal, b: Decimal): i32 {
  if (a.used !== b.used) return a.used > b.used ? 1 : -1;
  for (let index = a.used - 1; index >= 0; index--) {
    if (a.limb(index) !== b.limb(index)) return a.limb(index) > b.limb(index) ? 1 : -1;
  }
  return 0;
}

/** -1, 0 or 1. */
export function compare(a: Decimal, b: Decimal): i32 {
  if (a.negative !== b.negative) return a.negative ? -1 : 1;
  const order = compareCoefficients(aligned(a, b.scale), aligned(b, a.scale));
  return a.negative ? -order : order;
}

export function addCoefficients(result: Decimal, a: Decimal, b: Decimal): void {
  const usedA = a.used;
  const usedB = b.used;
  let used = max(usedA, usedB);
  let carry: u32 = 0;
  for (let index = 0; index < used; index++) {
    const sum = carry + (index < usedA ? a.limb(index) : 0) + (index < usedB ? b.limb(index) : 0);
    carry = u32(sum >= BASE);
    result.setLimb(index, sum - carry * BASE);
  }
  if (carry !== 0) result.setLimb(used++, 1);
  result.used = used;
}

function subtractCoefficients(result: Decimal, larger: Decimal, smaller: Decimal): void {
  const used = larger.used;
  const usedSmaller = smaller.used;
  let borrow: u32 = 0;
  for (let index = 0; index < used; index++) {
    const taken = borrow + (index < usedSmaller ? smaller.limb(index) : 0);
    const limb = larger.limb(index);
    borrow = u32(limb < taken);
    result.setLimb(index, limb + borrow * BASE - taken);
  }
  result.trim(used);
}

function addSigned(result: Decimal, first: Decimal, second: Decimal, secondNegative: bool): void {
  const alike = first.scale === second.scale;
  const a = alike ? first : aligned(first, second.scale);
  const b = alike ? second : aligned(second, first.scale);
  const firstNegative = a.negative;
  result.scale = a.scale;
  result.negative = firstNegative;
  if (firstNegative === secondNegative) {
    inline.always(addCoefficients(result, a, b));
  } else if (compareCoefficients(a, b) >= 0) {
    subtractCoefficients(result, a, b);
  } else {
    result.negative = secondNegative;
    subtractCoefficients(result, b, a);
  }
}

export function add(result: Decimal, a: Decimal, b: Decimal): void {
  addSigned(result, a, b, b.negative);
}

export function subtract(result: Decimal, a: Decimal, b: Decimal): void {
  addSigned(result, a, b, !b.negative);
}

/** The operands may have 225 digits between them. */
export function multiply(result: Decimal, a: Decimal, b: Decimal): void {
  const product = result === a || result === b ? changetype<Decimal>(PRODUCT) : result;
  const usedA = a.used;
  const usedB = b.used;
  // Column by column: at most 12 products below 10^18 are summed, which fits 64 bits.
  let sum: u64 = 0;
  for (let column = 0; column < usedA + usedB; column++) {
    const last = min(column, usedA - 1);
    for (let index = max(0, column - usedB + 1); index <= last; index++) {
      sum += <u64>a.limb(index) * b.limb(column - index);
    }
    const carry = sum / BASE;
    product.setLimb(column, <u32>(sum - carry * BASE));
    sum = carry;
  }
  product.negative = a.negative !== b.negative;
  product.scale = a.scale + b.scale;
  product.trim(usedA + usedB);
  if (product !== result) copy(result, product);
}
