// Numbers to and from EBCDIC text, by RPG's rules for %CHAR and %DEC.
import { BASE, Decimal, digitCount, MAX_DIGITS } from "../decimal/number";
import { multiplyByLimb } from "../decimal/scale";
import { format } from "../decimal/text";
import { Fault } from "./abi";
import { fault } from "./host";

export const PERIOD: u32 = 0x4b;
/** Room for any text that `formatNumber` writes. */
export const LONGEST_NUMBER: i32 = 232;
const COMMA: u32 = 0x6b;
const BLANK: u32 = 0x40;
const PLUS: u32 = 0x4e;
const MINUS: u32 = 0x60;
const ZERO: u32 = 0xf0;
/** One place more than any field has, so that half-adjust sees what it needs. */
const MOST_PLACES: i32 = MAX_DIGITS + 1;

export function formatNumber(result: usize, value: Decimal, point: u32, leadingZero: bool): i32 {
  return inline.always(format(result, value, ZERO, point, MINUS, leadingZero));
}

function appendDigits(value: Decimal, digits: u32, factor: u32): void {
  multiplyByLimb(value, value, factor);
  // The multiplication left zeros where the digits go, so nothing carries.
  if (value.used > 0) value.setLimb(0, value.limb(0) + digits);
  else if (digits > 0) value.setLimb(value.used++, digits);
  if (digitCount(value) - value.scale > MAX_DIGITS) fault(Fault.Overflow);
}

/**
 * Blanks may stand anywhere, a sign before or after the digits, and the point is a period or a
 * comma. `blankIsZero` is EXPROPTS(*ALWBLANKNUM), and `groups` the digit separator to pass over, or 0.
 */
export function parseNumber(
  result: Decimal,
  text: usize,
  length: u32,
  blankIsZero: bool,
  groups: u32,
): void {
  let sign: u32 = 0;
  let hasDigits = false;
  let hasPoint = false;
  let ended = false;
  let pending: u32 = 0;
  let factor: u32 = 1;
  result.used = 0;
  result.scale = 0;
  for (let at = text; at < text + length; at++) {
    const character = <u32>load<u8>(at);
    if (character === BLANK) continue;
    if (ended) fault(Fault.NumberText);
    if (character - ZERO <= 9) {
      hasDigits = true;
      if (result.scale === MOST_PLACES) continue;
      result.scale += i32(hasPoint);
      pending = pending * 10 + character - ZERO;
      factor *= 10;
      if (factor < BASE) continue;
      appendDigits(result, pending, factor);
      pending = 0;
      factor = 1;
    } else if (character === PLUS || character === MINUS) {
      if (sign !== 0) fault(Fault.NumberText);
      sign = character;
      ended = hasDigits || hasPoint;
    } else if (groups === 0 || character !== groups || !hasDigits) {
      if (hasPoint || (character !== PERIOD && character !== COMMA)) fault(Fault.NumberText);
      hasPoint = true;
    }
  }
  if (!hasDigits && (!blankIsZero || hasPoint || sign !== 0)) fault(Fault.NumberText);
  appendDigits(result, pending, factor);
  result.negative = sign === MINUS && result.used > 0;
}
