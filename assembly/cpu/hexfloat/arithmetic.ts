// Hexadecimal floating point as IBM revised it in 1968, with a guard digit in both precisions.
// A number is 64 bits: sign, characteristic (excess 64) and 14 digits. A short number is the upper
// half of that, and the lower half is zero in its operands and results. Nothing here knows of
// masks or interruptions: an operation leaves its exception in `floatException`.

export const SIGN: u64 = 0x8000000000000000;
export const FRACTION: u64 = 0x00ffffffffffffff;
export const SHORT_PART: u64 = 0xffffffff00000000;
const BIAS: i32 = 64;
const HALF_FRACTION: u64 = 0xfffffff;

export enum FloatException {
  None,
  /** The result has a characteristic 128 too small. */
  Overflow,
  /** The result has a characteristic 128 too large; a masked underflow gives zero instead. */
  Underflow,
  /** A sum has a zero fraction and keeps its characteristic; masked, it gives zero instead. */
  Significance,
  /** The divisor is zero, and the result is the dividend. */
  Divide,
}

export let floatException: FloatException = FloatException.None;

function characteristic(value: u64): i32 {
  return <i32>(value >> 56) & 0x7f;
}

/** Leading zero digits of a 14-digit fraction that is not zero. */
function leadingZeros(fraction: u64): i32 {
  return (<i32>clz(fraction) - 8) >> 2;
}

function trueZero(): u64 {
  floatException = FloatException.None;
  return 0;
}

function compose(sign: u64, exponent: i32, fraction: u64): u64 {
  floatException = FloatException.None;
  if (<u32>exponent > 0x7f) {
    floatException = exponent < 0 ? FloatException.Underflow : FloatException.Overflow;
  }
  return sign | ((<u64>(exponent & 0x7f)) << 56) | fraction;
}

/** The signed fraction and a guard digit, moved right to suit the characteristic `exponent`. */
function aligned(value: u64, exponent: i32, isShort: bool): i64 {
  const shift = min((exponent - characteristic(value)) << 2, 60);
  let digits = ((value & FRACTION) << 4) >> <u64>shift;
  if (isShort) digits &= SHORT_PART;
  return <i64>value < 0 ? -(<i64>digits) : <i64>digits;
}

/** To subtract, invert the SIGN of `b`. */
export function addFloat(a: u64, b: u64, isShort: bool, normalize: bool): u64 {
  let exponent = max(characteristic(a), characteristic(b));
  const sum =
    inline.always(aligned(a, exponent, isShort)) + inline.always(aligned(b, exponent, isShort));
  let digits = <u64>abs(sum);
  if (digits >> 60 !== 0) {
    digits >>= 4;
    exponent++;
  } else if (normalize && digits !== 0) {
    const zeros = (<i32>clz(digits) - 4) >> 2;
    digits <<= <u64>(zeros << 2);
    exponent -= zeros;
  }
  const fraction = (digits >> 4) & (isShort ? SHORT_PART : FRACTION);
  if (fraction !== 0) return inline.always(compose(<u64>sum & SIGN, exponent, fraction));
  floatException = FloatException.Significance;
  return (<u64>exponent) << 56;
}

/** -1, 0 or 1, by a subtraction that includes the guard digit. */
export function compareFloat(a: u64, b: u64, isShort: bool): i32 {
  const exponent = max(characteristic(a), characteristic(b));
  const difference = aligned(a, exponent, isShort) - aligned(b, exponent, isShort);
  return i32(difference > 0) - i32(difference < 0);
}

/** The product is long whatever the operands are; its upper half is the short product. */
export function multiplyFloat(a: u64, b: u64): u64 {
  if ((a & FRACTION) === 0 || (b & FRACTION) === 0) return trueZero();
  const zerosA = leadingZeros(a & FRACTION);
  const zerosB = leadingZeros(b & FRACTION);
  const x = (a & FRACTION) << (<u64>(zerosA << 2));
  const y = (b & FRACTION) << (<u64>(zerosB << 2));
  const low = (x & HALF_FRACTION) * (y & HALF_FRACTION);
  const middle = (x >> 28) * (y & HALF_FRACTION) + (x & HALF_FRACTION) * (y >> 28) + (low >> 28);
  let fraction = (x >> 28) * (y >> 28) + (middle >> 28);
  let exponent = characteristic(a) - zerosA + characteristic(b) - zerosB - BIAS;
  if (fraction >> 52 === 0) {
    fraction = (fraction << 4) | ((middle >> 24) & 0xf);
    exponent--;
  }
  return inline.always(compose((a ^ b) & SIGN, exponent, fraction));
}

export function divideFloat(a: u64, b: u64, isShort: bool): u64 {
  if ((b & FRACTION) === 0) {
    floatException = FloatException.Divide;
    return a;
  }
  if ((a & FRACTION) === 0) return trueZero();
  const zerosA = leadingZeros(a & FRACTION);
  const zerosB = leadingZeros(b & FRACTION);
  const divisor = (b & FRACTION) << (<u64>(zerosB << 2));
  let rest = (a & FRACTION) << (<u64>(zerosA << 2));
  let exponent = characteristic(a) - zerosA - (characteristic(b) - zerosB) + BIAS;
  // Two digits a step, since the remainder has eight bits to spare.
  let fraction: u64 = 0;
  const steps = isShort ? 3 : 7;
  for (let step = 0; step < steps; step++) {
    const digits = (rest << 8) / divisor;
    rest = (rest << 8) - digits * divisor;
    fraction = (fraction << 8) + digits;
  }
  if (isShort) fraction <<= 32;
  if (fraction > FRACTION) {
    fraction >>= 4;
    exponent++;
  }
  return compose((a ^ b) & SIGN, exponent, isShort ? fraction & SHORT_PART : fraction);
}

export function halveFloat(a: u64, isShort: bool): u64 {
  const digits = (a & FRACTION) << 3;
  if (digits === 0) return trueZero();
  const zeros = (<i32>clz(digits) - 4) >> 2;
  const fraction = (digits << (<u64>(zeros << 2))) >> 4;
  return compose(a & SIGN, characteristic(a) - zeros, isShort ? fraction & SHORT_PART : fraction);
}
