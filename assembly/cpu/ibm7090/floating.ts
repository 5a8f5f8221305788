// Floating point: a sign, an 8-bit characteristic in excess 128 and a 27-bit fraction. Results have
// 54 bits, the lower half in the MQ. Each operation returns its spill code, or 0.
import { checkDivide } from "./fixed";
import { AC_MAGNITUDE, AC_P, cpu, MAGNITUDE, SIGN } from "./state";

export const FRACTION: u64 = 0o777777777;
export const LEADING_BIT: u64 = 0o400000000;
export const BIAS: i32 = 128;

/** As a floating-point trap stores them in the decrement of word 0. */
export const enum Spill {
  Mq = 1,
  Ac = 2,
  Overflow = 4,
  Divide = 0o10,
  OddAddress = 0o40,
  /** Not a spill: the divide did not take place. */
  DivideCheck = 0x100,
}

export function characteristicOf(word: u64): i32 {
  return i32(word >> 27) & 0xff;
}

export function packWord(sign: u64, characteristic: i32, fraction: u64): u64 {
  return sign | (u64(characteristic & 0xff) << 27) | fraction;
}

function spillOf(characteristic: i32, register: Spill): u32 {
  if (u32(characteristic) <= 0xff) return 0;
  return characteristic < 0 ? register : register | Spill.Overflow;
}

/** A characteristic that spills runs on into P and Q. */
function setAc(sign: u64, characteristic: i32, fraction: u64): u32 {
  cpu.acSign = sign;
  cpu.ac = (u64(characteristic & 0x3ff) << 27) | fraction;
  return spillOf(characteristic, Spill.Ac);
}

function setMq(sign: u64, characteristic: i32, fraction: u64): u32 {
  cpu.mq = packWord(sign, characteristic, fraction);
  return spillOf(characteristic, Spill.Mq);
}

export function setResult(sign: u64, characteristic: i32, fraction: u64): u32 {
  const spill = inline.always(setAc(sign, characteristic, fraction >> 27));
  return spill | inline.always(setMq(sign, characteristic - 27, fraction & FRACTION));
}

export function setZero(sign: u64): u32 {
  cpu.signedAc = sign;
  cpu.mq = sign;
  return 0;
}

export function setNormalized(sign: u64, characteristic: i32, fraction: u64): u32 {
  if (fraction === 0) return setZero(sign);
  const places = i32(clz(fraction)) - (64 - 54);
  return inline.always(setResult(sign, characteristic - places, fraction << places));
}

/** A product is normalized by one place at most. */
export function setProduct(sign: u64, characteristic: i32, product: u64, normalize: bool): u32 {
  const places = i32(normalize && !(product >> 53));
  const fraction = product << places;
  if (!normalize || fraction >> 27) {
    return inline.always(setResult(sign, characteristic - places, fraction));
  }
  cpu.signedAc = sign;
  cpu.mq = sign | fraction;
  return 0;
}

/** `acLow` and `wordLow` extend the fractions for double precision, and are otherwise 0. */
export function addFloating(word: u64, acLow: u64, wordLow: u64, normalize: bool): u32 {
  let characteristic = characteristicOf(word);
  let distance = characteristic - i32(cpu.ac >> 27);
  let larger = ((word & FRACTION) << 27) | wordLow;
  let largerSign = word & SIGN;
  let smaller = ((cpu.ac & FRACTION) << 27) | acLow;
  let sign = cpu.acSign;
  if (distance < 0) {
    // The operands change places, and on the way P is ORed into the sign.
    const fraction = smaller;
    smaller = larger;
    larger = fraction;
    sign = largerSign;
    largerSign = cpu.acSign | (cpu.ac & AC_P);
    characteristic = characteristicOf(cpu.ac);
    distance = characteristic - characteristicOf(word);
  }
  smaller = u32(distance) < 64 ? smaller >> distance : 0;
  let sum = larger + smaller;
  if (sign !== largerSign) {
    sum = smaller >= larger ? smaller - larger : larger - smaller;
    if (smaller < larger) sign = largerSign;
  } else if (sum >> 54) {
    sum >>= 1;
    characteristic++;
  }
  if (normalize) return inline.always(setNormalized(sign, characteristic, sum));
  return setResult(sign, characteristic, sum);
}

export function multiplyFloating(word: u64, normalize: bool): u32 {
  const sign = (cpu.mq ^ word) & SIGN;
  if (!(word & MAGNITUDE)) return setZero(sign);
  const characteristic = characteristicOf(cpu.mq) + characteristicOf(word) - BIAS;
  const product = (cpu.mq & FRACTION) * (word & FRACTION);
  return inline.always(setProduct(sign, characteristic, product, normalize));
}

/** The quotient goes to the MQ, and the remainder to the accumulator. */
export function divideFloating(word: u64): u32 {
  const sign = (cpu.acSign ^ word) & SIGN;
  const divisor = word & FRACTION;
  const fraction = cpu.ac & FRACTION;
  cpu.mq = sign;
  if (fraction >= 2 * divisor) {
    checkDivide();
    return Spill.DivideCheck;
  }
  if (fraction === 0) return setAc(0, 0, 0);
  const scale = i32(fraction >= divisor);
  const dividend = fraction << (27 - scale);
  const characteristic = characteristicOf(cpu.ac) + scale;
  const spill =
    setMq(sign, characteristic - characteristicOf(word) + BIAS, dividend / divisor) |
    setAc(cpu.acSign, characteristic - 27, dividend % divisor);
  return spill ? spill | Spill.Divide : 0;
}

export function roundFloating(): u32 {
  if (!(cpu.mq & LEADING_BIT)) return 0;
  cpu.ac = (cpu.ac + 1) & AC_MAGNITUDE;
  if (cpu.ac & FRACTION) return 0;
  const spilled = cpu.ac === AC_P;
  cpu.ac |= LEADING_BIT;
  return spilled ? Spill.Overflow | Spill.Ac : 0;
}
