// Fixed-point arithmetic, which is in sign and magnitude, and the comparisons.
import { AC_MAGNITUDE, AC_P, AC_Q, BIT_1, cpu, MAGNITUDE, SIGN, WORD } from "./state";

/** A zero result keeps the accumulator's sign. */
export function add(word: u64): void {
  const ac = cpu.ac;
  const operand = word & MAGNITUDE;
  if ((word & SIGN) === cpu.acSign) {
    const sum = ac + operand;
    cpu.overflow |= u32((sum ^ ac) >> 35) & 1;
    cpu.ac = sum & AC_MAGNITUDE;
  } else if (ac >= operand) {
    cpu.ac = ac - operand;
  } else {
    cpu.ac = operand - ac;
    cpu.acSign ^= SIGN;
  }
}

/** The carry out of P comes round into bit 35. */
export function addLogical(word: u64): void {
  const sum = cpu.logicalAc + word;
  cpu.ac = (cpu.ac & AC_Q) | ((sum + (sum >> 36)) & WORD);
}

/** It is the magnitude that grows, whatever the sign (223-6895, RND). */
export function round(): void {
  if (!(cpu.mq & BIT_1)) return;
  const sum = cpu.ac + 1;
  if ((sum ^ cpu.ac) & AC_P) cpu.overflow = 1;
  cpu.ac = sum & AC_MAGNITUDE;
}

export function multiply(word: u64): void {
  const sign = (cpu.mq ^ word) & SIGN;
  const a = cpu.mq & MAGNITUDE;
  const b = word & MAGNITUDE;
  // The product has 70 bits, so its top is made from the two halves of one factor.
  cpu.ac = ((a >> 18) * b + (((a & 0o777777) * b) >> 18)) >> 17;
  cpu.mq = sign | ((a * b) & MAGNITUDE);
  cpu.acSign = sign;
}

/** VLM stops the shift-and-add after `count` steps. */
export function multiplySteps(word: u64, count: u32): void {
  if (count === 0) return;
  const sign = (cpu.mq ^ word) & SIGN;
  const multiplicand = word & MAGNITUDE;
  let high: u64 = 0;
  let low = multiplicand ? cpu.mq & MAGNITUDE : 0;
  for (let step: u32 = 0; step < count; step++) {
    high += multiplicand * (low & 1);
    low = (low >> 1) | ((high & 1) << 34);
    high >>= 1;
  }
  cpu.ac = high;
  cpu.acSign = sign;
  cpu.mq = sign | low;
}

/** Each divide is false, with the divide check on, when the quotient would not fit. */
export function divide(word: u64): bool {
  const divisor = word & MAGNITUDE;
  if (cpu.ac >= divisor) return checkDivide();
  let dividend = cpu.mq & MAGNITUDE;
  let upper: u64 = 0;
  if (cpu.ac >> 29) {
    // More than 64 bits: find the first 18 bits of the quotient on their own.
    const leading = (cpu.ac << 18) | (dividend >> 17);
    upper = leading / divisor;
    dividend = ((leading - upper * divisor) << 17) | (dividend & 0o377777);
  } else {
    dividend |= cpu.ac << 35;
  }
  const lower = dividend / divisor;
  cpu.ac = dividend - lower * divisor;
  cpu.mq = ((cpu.acSign ^ word) & SIGN) | (upper << 17) | lower;
  return true;
}

export function divideSteps(word: u64, count: u32): bool {
  if (count === 0) return true;
  const divisor = word & MAGNITUDE;
  if (cpu.ac >= divisor) return checkDivide();
  let high = cpu.ac;
  let low = cpu.mq & MAGNITUDE;
  for (let step: u32 = 0; step < count; step++) {
    high = (high << 1) | (low >> 34);
    low = (low << 1) & MAGNITUDE;
    if (high < divisor) continue;
    high -= divisor;
    low |= 1;
  }
  cpu.ac = high;
  cpu.mq = ((cpu.acSign ^ word) & SIGN) | low;
  return true;
}

export function acExceedsMq(): bool {
  const mq = cpu.mq;
  return inline.always(compare(mq)) === 0;
}

export function checkDivide(): bool {
  cpu.divideCheck = 1;
  return false;
}

/** Instructions to skip: 0 if `a` is the greater, 1 if they are equal, 2 if it is the less. */
export function skipsFor(a: u64, b: u64): u32 {
  return u32(a <= b) + u32(a < b);
}

/** As `skipsFor`, for the accumulator and a signed word. Plus zero is greater than minus zero. */
export function compare(word: u64): u32 {
  if ((word & SIGN) !== cpu.acSign) return cpu.acSign ? 2 : 0;
  const skips = skipsFor(cpu.ac, word & MAGNITUDE);
  return cpu.acSign ? 2 - skips : skips;
}
