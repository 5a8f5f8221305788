// RPG's edit codes and edit words. sdk/decimal/edit-mask.ts turns either into the mask read here.
import { Decimal } from "./number";
import { digitsOf } from "./text";

enum Role {
  Digit,
  /** Shown once zero suppression has ended. */
  Constant,
  Always,
  WhenNegative,
}

/** A role and a character for each position follow these fields. A character of 0 means none. */
@unmanaged
class Mask {
  length: u8;
  digits: u8;
  /** Digit positions before the first digit of the field. */
  padding: u8;
  /** Zero suppression ends at this position, if no digit has ended it. */
  shownFrom: u8;
  zero: u8;
  blank: u8;
  fill: u8;
  /** Fills the whole result when the value is zero. */
  zeroFill: u8;
  floatingCurrency: u8;
  floatingMinus: u8;
  /** What a last digit of 0, and of 1, becomes in a negative value. */
  negativeZero: u8;
  negativeOne: u8;
}

function zoneLastDigit(address: usize, mask: Mask): void {
  const digit = load<u8>(address) - mask.zero;
  store<u8>(address, digit === 0 ? mask.negativeZero : mask.negativeOne + digit - 1);
}

/** Writes every position, and returns the first at which zeros were no longer suppressed. */
function fillPositions(result: usize, value: Decimal, mask: Mask): i32 {
  const digits = digitsOf(value, mask.digits, mask.zero);
  let nextDigit = -(<i32>mask.padding);
  let shownFrom = <i32>mask.shownFrom;
  for (let position = 0; position < <i32>mask.length; position++) {
    const entry = changetype<usize>(mask) + offsetof<Mask>() + <usize>(position << 1);
    const role = <i32>load<u8>(entry);
    let character = load<u8>(entry, 1);
    if (role === Role.Digit) {
      character = nextDigit < 0 ? mask.zero : load<u8>(digits + <usize>nextDigit);
      nextDigit++;
      if (character !== mask.zero) shownFrom = min(shownFrom, position);
    }
    if (role <= Role.Constant && position < shownFrom) character = mask.fill;
    if (role === Role.WhenNegative && !value.negative) character = mask.blank;
    store<u8>(result + <usize>position, character);
  }
  return shownFrom;
}

/**
 * Writes as many characters as the mask is long. Only the coefficient is read, so `value` must
 * have the scale of the field that the mask was made for. Digits beyond that field's are ignored.
 */
export function edit(result: usize, value: Decimal, mask: usize): void {
  const header = changetype<Mask>(mask);
  if (value.used === 0 && header.zeroFill !== 0) {
    memory.fill(result, header.zeroFill, header.length);
    return;
  }
  let first = result + <usize>fillPositions(result, value, header);
  if (header.floatingCurrency !== 0) store<u8>(--first, header.floatingCurrency);
  if (!value.negative) return;
  if (header.floatingMinus !== 0) store<u8>(first - 1, header.floatingMinus);
  if (header.negativeOne !== 0) zoneLastDigit(result + header.length - 1, header);
}
