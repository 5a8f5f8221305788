// The 7094's double-precision floating point. The sense indicators are its working register, and
// are left with a part of the calculation.
import { checkDivide } from "./fixed";
import {
  addFloating,
  BIAS,
  characteristicOf,
  FRACTION,
  LEADING_BIT,
  packWord,
  Spill,
  setNormalized,
  setProduct,
  setZero,
} from "./floating";
import { cpu, MAGNITUDE, SIGN } from "./state";

export function addDouble(high: u64, low: u64, normalize: bool): u32 {
  const distance = i32(cpu.ac >> 27) - characteristicOf(high);
  if (distance > 0) {
    if (distance <= 0o100 || !(cpu.ac & LEADING_BIT)) cpu.indicators = cpu.signedAc;
  } else if (distance < -0o77 && high & LEADING_BIT) {
    cpu.indicators = (high & ~FRACTION) | (cpu.mq & FRACTION);
  } else {
    cpu.indicators = high;
  }
  return addFloating(high, cpu.mq & FRACTION, low & FRACTION, normalize);
}

/** (a + b)(c + d) is taken as ac + bc + ad. */
export function multiplyDouble(high: u64, low: u64, normalize: bool): u32 {
  const sign = (cpu.acSign ^ high) & SIGN;
  const a = cpu.ac & FRACTION;
  const b = cpu.mq & FRACTION;
  const c = high & FRACTION;
  const d = low & FRACTION;
  if (!(cpu.ac | b) || !((high & MAGNITUDE) | d) || !(a | c)) {
    cpu.indicators = high;
    return setZero(sign);
  }
  if (a | b) cpu.indicators = (b * c) >> 27;
  else cpu.indicators = normalize ? high : high & ~FRACTION;
  const characteristic = characteristicOf(cpu.ac) + characteristicOf(high) - BIAS;
  return setProduct(sign, characteristic, a * c + ((b * c) >> 27) + ((a * d) >> 27), normalize);
}

/** (a + b) / (c + d) is taken as q + (r - qd) / c, where q and r come from (a + b) / c. */
export function divideDouble(high: u64, low: u64): u32 {
  const sign = (cpu.acSign ^ high) & SIGN;
  const a = cpu.ac & FRACTION;
  const c = high & FRACTION;
  if (a >= 2 * c) {
    cpu.indicators = 0;
    checkDivide();
    return Spill.DivideCheck;
  }
  if (a === 0) {
    cpu.indicators = sign;
    return setZero(sign);
  }
  const scale = i32(a >= c);
  const dividend = ((a << 27) | (cpu.mq & FRACTION)) >> scale;
  const characteristic = characteristicOf(cpu.ac) + scale - characteristicOf(high) + BIAS;
  const quotient = dividend / c;
  const residue = i64(dividend % c) - i64((quotient * (low & FRACTION)) >> 27);
  const size = u64(abs(residue));
  cpu.indicators = packWord(sign, characteristic, quotient);
  if (size >= 2 * c) {
    setZero(residue < 0 ? cpu.acSign ^ SIGN : cpu.acSign);
    cpu.ac = size;
    checkDivide();
    return Spill.DivideCheck;
  }
  const correction = ((size << 27) / c) & ~u64(size >= c);
  const first = quotient << 27;
  return setNormalized(sign, characteristic, residue < 0 ? first - correction : first + correction);
}
