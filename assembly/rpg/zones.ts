// Characters as digits, for the move and test operations of fixed-form RPG.
import { Fault, Figures } from "./abi";
import { fault } from "./host";

const BLANK: u32 = 0x40;
const DIGIT_ZONE: u32 = 0xf0;
const MINUS_ZONE: u32 = 0xd0;
const PLUS_ZONE: u32 = 0xc0;

/** Makes a zoned number of any characters: only their digit halves count, and a minus zone in `sign`. */
export function settleDigits(text: usize, length: u32, sign: u32): void {
  const last = text + length - 1;
  for (let at = text; at <= last; at++) {
    const digit = <u32>load<u8>(at) & 0x0f;
    if (digit > 9) fault(Fault.DecimalData);
    const isNegative = at === last && (sign & 0xf0) === MINUS_ZONE;
    store<u8>(at, digit | (isNegative ? MINUS_ZONE : DIGIT_ZONE));
  }
}

/** FIXNBR(*ZONED): a half byte that is no digit becomes zero, and one that is no sign becomes plus. */
export function mendZoned(target: usize, source: usize, length: u32): void {
  for (let index: u32 = 0; index < length; index++) {
    const digit = <u32>load<u8>(source + index) & 0x0f;
    store<u8>(target + index, DIGIT_ZONE | (digit > 9 ? 0 : digit));
  }
  const sign = <u32>load<u8>(source + length - 1) >> 4;
  const last = target + length - 1;
  if (sign === 0xd || sign === 0xb) store<u8>(last, (load<u8>(last) & 0x0f) | <u8>MINUS_ZONE);
}

export function isPacked(address: usize, size: u32): bool {
  const last = address + size - 1;
  for (let at = address; at <= last; at++) {
    const low = load<u8>(at) & 0x0f;
    if (load<u8>(at) >> 4 > 9 || low > 9 !== (at === last)) return false;
  }
  return true;
}

/** What TESTN finds. */
export function classifyFigures(text: usize, length: u32): Figures {
  const end = text + length;
  let at = text;
  while (at < end && <u32>load<u8>(at) === BLANK) at++;
  if (at === end) return Figures.Blank;
  const found = at === text ? Figures.Digits : Figures.BlanksAndDigits;
  for (; at < end; at++) {
    const zone = <u32>load<u8>(at) & 0xf0;
    const isSign = at === end - 1 && (zone === MINUS_ZONE || zone === PLUS_ZONE);
    if ((load<u8>(at) & 0x0f) > 9 || (zone !== DIGIT_ZONE && !isSign)) return Figures.Other;
  }
  return found;
}

/** Compares by a table of 256 weights. The shorter text is padded with blanks, or `b` is repeated. */
export function compareCollated(
  a: usize,
  lengthA: u32,
  b: usize,
  lengthB: u32,
  weights: usize,
  repeats: bool,
): i32 {
  const length = repeats ? lengthA : max(lengthA, lengthB);
  for (let index: u32 = 0; index < length; index++) {
    const other = repeats ? index % lengthB : index;
    const x = index < lengthA ? <u32>load<u8>(a + index) : BLANK;
    const y = other < lengthB ? <u32>load<u8>(b + other) : BLANK;
    const order = <i32>load<u8>(weights + x) - <i32>load<u8>(weights + y);
    if (order !== 0) return order;
  }
  return 0;
}
