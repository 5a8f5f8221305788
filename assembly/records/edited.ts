// Reads the value back out of a number that was edited for print, as a COBOL MOVE does.

import { isMinus, isSign } from "../decimal/nibbles";
import { Fault, Flag } from "./codes";
import {
  MINUS_SIGN,
  makeZonedNegative,
  PLUS_SIGN,
  writeZonedDigits,
  ZONED_END,
  ZONED_ZERO,
} from "./numbers";
import { Operation } from "./operation";
import { fail } from "./state";

const SPACE: u32 = 0x20;
/** The code page's table gives this for every currency symbol. */
const CURRENCY: u32 = 0x24;
const STAR: u32 = 0x2a;
const COMMA: u32 = 0x2c;
const PERIOD: u32 = 0x2e;
const SLASH: u32 = 0x2f;
const DIGIT_ZERO: u32 = 0x30;
const CREDIT: u32 = 0x5243;
const DEBIT: u32 = 0x4244;

/** The field's digits as they come: at most 255. */
const FOUND = memory.data(256);

function isInsertion(character: u32, separator: u32): bool {
  const fills = character === SPACE || character === STAR || character === CURRENCY;
  return fills || character === PLUS_SIGN || character === SLASH || character === separator;
}

function characterAt(op: Operation, address: usize): u32 {
  return load<u8>(op.page.characters + <usize>load<u8>(address));
}

/** Moves `count` found digits into place, followed by `zeros` zeros. */
function alignDigits(op: Operation, count: i32, zeros: i32): bool {
  memory.fill(ZONED_END - <usize>op.digits, <u8>ZONED_ZERO, op.digits);
  for (let index = 0; index < count; index++) {
    const digit = <u32>load<u8>(FOUND + <usize>index);
    const place = count - index + zeros;
    if (place >= 1 && place <= op.digits) store<u8>(ZONED_END - <usize>place, ZONED_ZERO | digit);
    else if (digit !== 0) return false;
  }
  return true;
}

export function writeEditedField(out: usize, op: Operation, address: usize): usize {
  const point = op.has(Flag.DecimalComma) ? COMMA : PERIOD;
  let count = 0;
  let wholeDigits = -1;
  let negative = false;
  for (let index: usize = 0; index < op.size; index++) {
    const character = characterAt(op, address + index);
    const pair =
      index + 2 === op.size ? character | (characterAt(op, address + index + 1) << 8) : 0;
    const zoned = <u32>load<u8>(op.page.zones + <usize>load<u8>(address + index));
    if (character === DIGIT_ZERO && <u32>load<u8>(op.pattern + index) === DIGIT_ZERO) continue;
    if (character - DIGIT_ZERO <= 9) {
      store<u8>(FOUND + usize(count++), character - DIGIT_ZERO);
    } else if (character === point && wholeDigits < 0 && op.has(Flag.HasPoint)) {
      wholeDigits = count;
    } else if (character === MINUS_SIGN && !negative) {
      negative = true;
    } else if (op.has(Flag.Signed) && isSign(zoned >> 4) && (zoned & 0xf) <= 9) {
      store<u8>(FOUND + usize(count++), zoned & 0xf);
      negative = isMinus(zoned >> 4);
    } else if (pair === CREDIT || pair === DEBIT) {
      negative = true;
      break;
    } else if (!isInsertion(character, COMMA + PERIOD - point)) {
      return fail(Fault.BadDigit);
    }
  }
  if (count === 0 && !op.has(Flag.BlankIsZero)) return fail(Fault.BadDigit);
  const decimals = wholeDigits < 0 ? 0 : count - wholeDigits;
  const zeros = op.has(Flag.HasPoint) ? op.scale - decimals : 0;
  if (!alignDigits(op, count, zeros)) return fail(Fault.TooManyDigits);
  if (negative) makeZonedNegative();
  return writeZonedDigits(out, op, ZONED_END);
}
