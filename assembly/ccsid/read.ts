// Reading the character at `input`, in any form. Each reader sets `length`, and does not move on.
import { Form, SHIFT_IN, SHIFT_OUT } from "./charset";
import { Conversion } from "./conversion";
import { ordered } from "./unicode";

// What a reader returns in place of a code point, besides UNMAPPED.
export const MALFORMED: i32 = -2;
/** The input ends inside the character. */
export const CUT_SHORT: i32 = -3;
/** A shift, which has been obeyed. */
export const SHIFT: i32 = -4;

function isShift(byte: u32): bool {
  return byte === SHIFT_OUT || byte === SHIFT_IN;
}

function readDouble(job: Conversion): i32 {
  if (job.input + 1 === job.end) return CUT_SHORT;
  if (job.source.form === Form.Mixed && isShift(load<u8>(job.input, 1))) return MALFORMED;
  job.length = 2;
  return job.source.decodeDouble(job.input);
}

function readMixed(job: Conversion): i32 {
  const byte = <u32>load<u8>(job.input);
  if (isShift(byte)) {
    job.sourceShifted = i32(byte === SHIFT_OUT);
    return SHIFT;
  }
  return job.sourceShifted ? readDouble(job) : job.source.decodeSingle(byte);
}

/** A bad sequence is as long as its longest valid start (The Unicode Standard, section 3.9). */
function readUtf8(job: Conversion): i32 {
  const lead = <i32>load<u8>(job.input);
  if (lead < 0x80) return lead;
  if (lead < 0xc2 || lead > 0xf4) return MALFORMED;
  const size = 2 + i32(lead >= 0xe0) + i32(lead >= 0xf0);
  let lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  let highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  let point = lead & (0x7f >> size);
  for (; job.length < size; job.length++) {
    const address = job.input + <usize>job.length;
    if (address === job.end) return CUT_SHORT;
    const byte = <i32>load<u8>(address);
    if (byte < lowest || byte > highest) return MALFORMED;
    point = (point << 6) | (byte & 0x3f);
    lowest = 0x80;
    highest = 0xbf;
  }
  return point;
}

function readUtf16(job: Conversion, bigEndian: bool): i32 {
  const left = <i32>(job.end - job.input);
  if (left < 2) return CUT_SHORT;
  job.length = 2;
  const first = <i32>ordered(load<u16>(job.input), bigEndian);
  if ((first & 0xf800) !== 0xd800) return first;
  if (first >= 0xdc00) return MALFORMED;
  if (left < 4) {
    job.length = left;
    return CUT_SHORT;
  }
  const second = <i32>ordered(load<u16>(job.input, 2), bigEndian);
  if ((second & 0xfc00) !== 0xdc00) return MALFORMED;
  job.length = 4;
  return ((first - 0xd7c0) << 10) | (second & 0x3ff);
}

export function readCharacter(job: Conversion): i32 {
  job.length = 1;
  switch (job.source.form) {
    case Form.Single:
      return job.source.decodeSingle(load<u8>(job.input));
    case Form.Mixed:
      return readMixed(job);
    case Form.Double:
      return readDouble(job);
    case Form.Utf8:
      return readUtf8(job);
    default:
      return readUtf16(job, job.source.form === Form.Utf16Big);
  }
}
