// Between a column and one packed or zoned field of a run of records, and from a column to text.
import { fromInteger } from "../binary";
import { spreadDigits, swapBytes } from "../nibbles";
import { DECIMAL_SIZE, Decimal, digitCount, powerOfTen, Status } from "../number";
import {
  INVALID,
  packedSize,
  readPacked,
  readPackedInteger,
  writePacked,
  writePackedInteger,
} from "../packed";
import { format } from "../text";
import { readZoned, readZonedInteger, writeZoned, writeZonedInteger } from "../zoned";
import { loadRow, NARROW_DIGITS, Rows, stopAt, storeRow } from "./rows";

const VALUE = memory.data(DECIMAL_SIZE, 8);
const SHORT_DIGITS: i32 = 8;
const BLANK: u8 = 0x40;
const ASCII_ZERO: u32 = 0x30;
const ASCII_POINT: u32 = 0x2e;
const ASCII_MINUS: u32 = 0x2d;
const LINE_FEED: u8 = 0x0a;

/** sdk/decimal/fields.ts lists the same fields. */
@unmanaged
export class Field {
  /** Of the field in the first record. */
  address: usize;
  recordLength: usize;
  zoned: i32;
  digits: i32;
  /** Whether a field of blanks or of low values is read as zero. */
  blankAsZero: i32;
  plus: u32;
}

function isBlank(address: usize, size: i32): bool {
  const first = load<u8>(address);
  for (let index = 1; index < size; index++) {
    if (load<u8>(address + <usize>index) !== first) return false;
  }
  return first === BLANK || first === 0;
}

/** Unlike the machine, this refuses a digit in the spare nibble of a packed field. */
export function readField(result: Decimal, field: Field, address: usize, scale: i32): Status {
  const digits = field.digits;
  if (field.blankAsZero && isBlank(address, field.zoned ? digits : packedSize(digits))) {
    fromInteger(result, 0, scale);
    return Status.Ok;
  }
  if (field.zoned) return readZoned(result, address, digits, scale);
  const status = readPacked(result, address, digits | 1, scale);
  return status === Status.Ok && digitCount(result) > digits ? Status.BadDigit : status;
}

export function writeField(field: Field, address: usize, value: Decimal): Status {
  if (digitCount(value) > field.digits) return Status.Overflow;
  if (field.zoned) writeZoned(address, field.digits, value, field.plus);
  else writePacked(address, field.digits, value, field.plus);
  return Status.Ok;
}

function readNarrow(field: Field, address: usize): i64 {
  const digits = field.digits;
  if (field.zoned) return readZonedInteger(address, digits);
  const hasSpareDigit = (digits & 1) === 0 && load<u8>(address) > 0xf;
  return hasSpareDigit ? INVALID : inline.always(readPackedInteger(address, digits));
}

export function readRows(result: Rows, field: Field, count: i32): i32 {
  const narrow = !result.wide && field.digits <= NARROW_DIGITS;
  const value = changetype<Decimal>(VALUE);
  for (let row = 0; row < count; row++) {
    const address = field.address + <usize>row * field.recordLength;
    const coefficient = narrow ? inline.always(readNarrow(field, address)) : INVALID;
    if (coefficient !== INVALID) {
      result.setNarrow(row, coefficient);
      continue;
    }
    const status = readField(value, field, address, result.scale);
    if (status !== Status.Ok) return stopAt(row, status);
    if (!storeRow(result, row, value)) return stopAt(row, Status.Overflow);
  }
  return count;
}

export function writeRows(field: Field, rows: Rows, count: i32): i32 {
  const digits = field.digits;
  const narrow = !rows.wide && digits <= NARROW_DIGITS;
  for (let row = 0; row < count; row++) {
    const address = field.address + <usize>row * field.recordLength;
    if (narrow && <u64>abs(rows.narrow(row)) < powerOfTen(digits)) {
      if (field.zoned) writeZonedInteger(address, digits, rows.narrow(row), field.plus);
      else writePackedInteger(address, digits, rows.narrow(row), field.plus);
      continue;
    }
    const status = writeField(field, address, loadRow(rows, row, changetype<Decimal>(VALUE)));
    if (status !== Status.Ok) return stopAt(row, status);
  }
  return count;
}

/** Writes `value` in ASCII, as in -0.50, and returns the length. */
export function formatAscii(result: usize, value: Decimal): i32 {
  return format(result, value, ASCII_ZERO, ASCII_POINT, ASCII_MINUS, true);
}

/** The same, a word at a time, for up to 8 digits. Stores past the end that it returns. */
function formatShort(output: usize, value: i64, scale: i32): usize {
  const magnitude = <u32>abs(value);
  const digits = inline.always(swapBytes(inline.always(spreadDigits(magnitude))));
  const whole = max(SHORT_DIGITS - <i32>(ctz(digits) >> 3) - scale, 1);
  const text = digits | (<u64>ASCII_ZERO * 0x0101010101010101);
  store<u8>(output, ASCII_MINUS);
  output += usize(value < 0);
  store<u64>(output, text >> <u64>((SHORT_DIGITS - scale - whole) << 3));
  output += <usize>whole;
  if (scale === 0) return output;
  store<u8>(output, ASCII_POINT);
  store<u64>(output, text >> <u64>((SHORT_DIGITS - scale) << 3), 1);
  return output + <usize>scale + 1;
}

/** Writes a line for each row, and returns the address after the last. */
export function formatRows(output: usize, rows: Rows, count: i32): usize {
  const scale = rows.scale;
  const shortLimit = rows.wide || scale >= SHORT_DIGITS ? 0 : powerOfTen(SHORT_DIGITS);
  for (let row = 0; row < count; row++) {
    const value = rows.narrow(row);
    if (<u64>abs(value) < shortLimit) output = inline.always(formatShort(output, value, scale));
    else output += <usize>formatAscii(output, loadRow(rows, row, changetype<Decimal>(VALUE)));
    store<u8>(output++, LINE_FEED);
  }
  return output;
}
