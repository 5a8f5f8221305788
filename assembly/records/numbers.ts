// Reads packed, zoned and binary fields. Unlike a machine, it checks every nibble: here a stray one
// nearly always means the wrong layout, and reading past it would give a plausible wrong number.

import { fromUnsigned } from "../decimal/binary";
import {
  gatherNibbles,
  hasBadDigit,
  isMinus,
  isSign,
  loadBefore,
  spreadDigits,
} from "../decimal/nibbles";
import { BASE, DECIMAL_SIZE, Decimal, digitCount, MAX_DIGITS, Status } from "../decimal/number";
import { readPacked } from "../decimal/packed";
import { readZoned } from "../decimal/zoned";
import { Blanks, Fault, Flag } from "./codes";
import { hasShortScale, NIBBLE_DIGITS, writeDecimal, writeInteger, writeNibbles } from "./digits";
import { Operation } from "./operation";
import { fail, state } from "./state";

export const ZONED_ZERO: u32 = 0xf0;
const ALL_ZONES: u64 = 0xf0f0f0f0f0f0f0f0;
const MINUS_ZONE: u32 = 0xd0;
const EIGHT_DIGITS: u64 = 100_000_000;
export const PLUS_SIGN: u32 = 0x2b;
export const MINUS_SIGN: u32 = 0x2d;

const wide = changetype<Decimal>(memory.data(DECIMAL_SIZE, 8));
/** Where other forms of digits are rewritten as EBCDIC zoned ones, which end at ZONED_END. */
export const ZONED_END = memory.data(MAX_DIGITS + 8) + MAX_DIGITS + 8;

function failWith(status: Status): usize {
  return fail(status === Status.BadSign ? Fault.BadSign : Fault.BadDigit);
}

export function writeZero(out: usize, op: Operation): usize {
  wide.trim(0);
  return writeDecimal(out, op, wide);
}

function writeWidePacked(out: usize, op: Operation, address: usize): usize {
  const status = readPacked(wide, address, <i32>op.size * 2 - 1, 0);
  if (status !== Status.Ok) return failWith(status);
  if ((op.digits & 1) === 0 && load<u8>(address) >> 4 !== 0) return fail(Fault.TooManyDigits);
  return writeDecimal(out, op, wide);
}

export function writePackedField(out: usize, op: Operation, address: usize): usize {
  if (op.size > 8 || !inline.always(hasShortScale(op))) return writeWidePacked(out, op, address);
  const unused = <u64>(64 - (op.size << 3));
  const end = address + op.size;
  const word = (inline.always(loadBefore(end)) << unused) >> unused;
  const sign = <u32>word & 0xf;
  const nibbles = word >> 4;
  const tooLong = nibbles >> <u64>(op.digits << 2) !== 0;
  if (hasBadDigit(nibbles) || !isSign(sign) || tooLong) return writeWidePacked(out, op, address);
  return inline.always(writeNibbles(out, op, nibbles, inline.always(isMinus(sign))));
}

/** Writes the EBCDIC zoned digits before `end`, whose zones are checked but for the sign. */
export function writeZonedDigits(out: usize, op: Operation, end: usize): usize {
  const digits = op.digits;
  if (digits <= NIBBLE_DIGITS && inline.always(hasShortScale(op))) {
    let nibbles = inline.always(gatherNibbles(inline.always(loadBefore(end))));
    if (digits > 8)
      nibbles |= inline.always(gatherNibbles(inline.always(loadBefore(end - 8)))) << 32;
    nibbles &= u64.MAX_VALUE >> <u64>(64 - (digits << 2));
    const sign = <u32>load<u8>(end - 1) >> 4;
    if (!hasBadDigit(nibbles) && isSign(sign)) {
      return inline.always(writeNibbles(out, op, nibbles, isMinus(sign)));
    }
  }
  const status = readZoned(wide, end - <usize>digits, digits, 0);
  return status === Status.Ok ? writeDecimal(out, op, wide) : failWith(status);
}

export function makeZonedNegative(): void {
  store<u8>(ZONED_END - 1, MINUS_ZONE | (<u32>load<u8>(ZONED_END - 1) & 0xf));
}

/** Takes any sign placement and code page, and reads leading blanks as zeros if asked. */
function writeRewrittenZoned(out: usize, op: Operation, address: usize): usize {
  const page = op.page;
  const digits = <usize>op.digits;
  const separate = op.has(Flag.Separate);
  const signAt = op.has(Flag.Leading) ? address : address + op.size - 1;
  const first = address + usize(separate && op.has(Flag.Leading));
  let mayBeBlank = state.blanks !== Blanks.Fault;
  let negative = false;
  for (let index: usize = 0; index < digits; index++) {
    const byte = <u32>load<u8>(first + index);
    mayBeBlank = mayBeBlank && byte === page.blank && index + 1 < digits;
    const zoned = mayBeBlank ? ZONED_ZERO : <u32>load<u8>(page.zones + byte);
    if (first + index === signAt) {
      if (!isSign(zoned >> 4)) return fail(Fault.BadSign);
      negative = isMinus(zoned >> 4);
    } else if (zoned < ZONED_ZERO) {
      return fail(Fault.BadDigit);
    }
    store<u8>(ZONED_END - digits + index, zoned | ZONED_ZERO);
  }
  if (separate) {
    const sign = <u32>load<u8>(page.characters + <usize>load<u8>(signAt));
    if (sign !== PLUS_SIGN && sign !== MINUS_SIGN) return fail(Fault.BadSign);
    negative = sign === MINUS_SIGN;
  }
  if (negative) makeZonedNegative();
  return writeZonedDigits(out, op, ZONED_END);
}

function hasDigitZones(address: usize, count: usize): bool {
  for (; count > 8; count -= 8, address += 8) {
    if ((~load<u64>(address) & ALL_ZONES) !== 0) return false;
  }
  return count === 0 || (~load<u64>(address) & ALL_ZONES) << (<u64>(64 - (count << 3))) === 0;
}

export function writeZonedField(out: usize, op: Operation, address: usize): usize {
  const unsigned = op.size - 1;
  const plain = op.has(Flag.PlainZoned) && inline.always(hasDigitZones(address, unsigned));
  return plain
    ? writeZonedDigits(out, op, address + op.size)
    : writeRewrittenZoned(out, op, address);
}

/** Of more than eight bytes, which some compilers allow for more than 18 digits. */
function writeWideBinary(out: usize, op: Operation, address: usize): usize {
  const littleEndian = op.has(Flag.LittleEndian);
  const negative = op.has(Flag.Signed) && load<i8>(address + (littleEndian ? op.size - 1 : 0)) < 0;
  let used = 0;
  for (let index: usize = 0; index < op.size; index++) {
    const byte = <u64>load<u8>(address + (littleEndian ? op.size - 1 - index : index));
    // The magnitude of a negative number is its complement, plus one.
    let carry = negative ? (byte ^ 0xff) + u64(index + 1 === op.size) : byte;
    for (let limb = 0; limb < used; limb++) {
      carry += (<u64>wide.limb(limb)) << 8;
      wide.setLimb(limb, <u32>(carry % BASE));
      carry /= BASE;
    }
    if (carry !== 0) wide.setLimb(used++, <u32>carry);
  }
  wide.negative = negative;
  wide.trim(used);
  return digitCount(wide) > op.digits ? fail(Fault.TooManyDigits) : writeDecimal(out, op, wide);
}

export function writeBinaryField(out: usize, op: Operation, address: usize): usize {
  if (op.size > 8) return writeWideBinary(out, op, address);
  const end = address + op.size;
  const unused = <u64>(64 - (op.size << 3));
  const word = (op.has(Flag.LittleEndian) ? load<u64>(address) : loadBefore(end)) << unused;
  const negative = op.has(Flag.Signed) && <i64>word < 0;
  const magnitude = negative ? <u64>-(<i64>word >> unused) : word >> unused;
  if (op.width !== 0 && op.width <= 8) {
    return writeInteger(out, op.width, negative ? -(<i64>magnitude) : <i64>magnitude);
  }
  if (magnitude >= EIGHT_DIGITS * EIGHT_DIGITS || !inline.always(hasShortScale(op))) {
    fromUnsigned(wide, magnitude, 0);
    wide.negative = negative;
    return writeDecimal(out, op, wide);
  }
  const upper = magnitude / EIGHT_DIGITS;
  let nibbles = gatherNibbles(inline.always(spreadDigits(<u32>(magnitude - upper * EIGHT_DIGITS))));
  if (upper !== 0) nibbles |= gatherNibbles(spreadDigits(<u32>upper)) << 32;
  return inline.always(writeNibbles(out, op, nibbles, negative));
}
