// Packed decimal: two digits to a byte, and the sign in the last nibble.
// A field with an even number of digits starts with a spare nibble, which reading ignores.
import {
  hasBadDigit,
  isMinus,
  isSign,
  limbToNibbles,
  loadBefore,
  MINUS,
  nibblesToBinary,
  storeBefore,
} from "./nibbles";
import { BASE, Decimal, LIMB_DIGITS, Status } from "./number";

/** What the integer readers return for a bad digit or sign. No 18-digit value is equal to it. */
export const INVALID: i64 = i64.MIN_VALUE;
/** Digits that fit one 64-bit word beside the sign. */
const WORD_DIGITS: i32 = 15;
const WORD_LIMIT: u64 = 1_000_000_000_000_000;

export function packedSize(digits: i32): i32 {
  return (digits >> 1) + 1;
}

/** Up to 15 nibbles of the field that ends before `end`, after skipping `skip` from the right. */
function nibblesAt(end: usize, skip: i32, count: i32): u64 {
  const word = inline.always(loadBefore(end - <usize>(skip >> 1))) >> <u64>((skip & 1) << 2);
  return word & (((<u64>1) << (<u64>(count << 2))) - 1);
}

/** The coefficient of a field of at most 18 digits, or INVALID. */
export function readPackedInteger(address: usize, digits: i32): i64 {
  const end = address + <usize>packedSize(digits);
  const sign = <u32>load<u8>(end - 1) & 0xf;
  const lower = inline.always(nibblesAt(end, 1, min(digits, WORD_DIGITS)));
  if (!isSign(sign) || hasBadDigit(lower)) return INVALID;
  let magnitude = inline.always(nibblesToBinary(lower));
  if (digits > WORD_DIGITS) {
    const upper = nibblesAt(end, WORD_DIGITS + 1, digits - WORD_DIGITS);
    if (hasBadDigit(upper)) return INVALID;
    magnitude += nibblesToBinary(upper) * WORD_LIMIT;
  }
  return isMinus(sign) ? -(<i64>magnitude) : <i64>magnitude;
}

/** Writes a coefficient that has at most `digits` digits, which are at most 18. */
export function writePackedInteger(address: usize, digits: i32, value: i64, plus: u32): void {
  const size = packedSize(digits);
  const end = address + <usize>size;
  const magnitude = <u64>abs(value);
  const upper = magnitude / BASE;
  const upperNibbles = upper === 0 ? 0 : limbToNibbles(<u32>upper);
  const lowerNibbles = inline.always(limbToNibbles(<u32>(magnitude - upper * BASE)));
  const word = (upperNibbles << 40) | (lowerNibbles << 4) | <u64>(value < 0 ? MINUS : plus);
  inline.always(storeBefore(end, word, min(size, 8)));
  if (size > 8) storeBefore(end - 8, upperNibbles >> 24, size - 8);
}

export function readPacked(result: Decimal, address: usize, digits: i32, scale: i32): Status {
  const end = address + <usize>packedSize(digits);
  let used = 0;
  for (let done = 0; done < digits; done += LIMB_DIGITS) {
    const nibbles = inline.always(nibblesAt(end, done + 1, min(digits - done, LIMB_DIGITS)));
    if (hasBadDigit(nibbles)) return Status.BadDigit;
    result.setLimb(used++, <u32>inline.always(nibblesToBinary(nibbles)));
  }
  const sign = <u32>load<u8>(end - 1) & 0xf;
  if (!isSign(sign)) return Status.BadSign;
  result.negative = isMinus(sign);
  result.scale = scale;
  result.trim(used);
  return Status.Ok;
}

/** Writes the coefficient, which the caller has checked to have at most `digits` digits. */
export function writePacked(address: usize, digits: i32, value: Decimal, plus: u32): void {
  let left = packedSize(digits);
  let pending = <u64>(value.negative ? MINUS : plus);
  // With a nibble pending, a limb makes five bytes; without, four bytes and a nibble over.
  for (let index = 0; left > 0; index++) {
    const nibbles = index < value.used ? inline.always(limbToNibbles(value.limb(index))) : 0;
    const even = (index & 1) === 0;
    const count = min(even ? 5 : 4, left);
    inline.always(
      storeBefore(address + <usize>left, even ? (nibbles << 4) | pending : nibbles, count),
    );
    pending = nibbles >> 32;
    left -= count;
  }
}
