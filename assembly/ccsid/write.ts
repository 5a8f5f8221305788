// Writing one character at `output`, in any form, with the shifts and substitutes that it needs.
import {
  DOUBLE_SUBSTITUTE,
  FIRST_DOUBLE_CODE,
  FIRST_PAIR,
  Form,
  SHIFT_IN,
  SHIFT_OUT,
  SINGLE_CODE,
  WANTS_SINGLE_SUBSTITUTE,
} from "./charset";
import { Conversion } from "./conversion";
import { writeUtf8, writeUtf16 } from "./unicode";

/** The control character SUB, whose code is the single-byte substitute of every CCSID. */
export const SUB: i32 = 0x1a;

function shift(job: Conversion, shifted: bool): void {
  if (job.target.form !== Form.Mixed || job.targetShifted === i32(shifted)) return;
  job.targetShifted = i32(shifted);
  store<u8>(job.output++, shifted ? SHIFT_OUT : SHIFT_IN);
}

function writeCode(job: Conversion, entry: u32): void {
  const isDouble = entry >= FIRST_DOUBLE_CODE;
  inline.always(shift(job, isDouble));
  if (isDouble) store<u8>(job.output++, entry >> 8);
  store<u8>(job.output++, entry);
}

/** Writes the character that was held back. Returns whether `next` made a pair with it. */
function releaseHeld(job: Conversion, next: i32): bool {
  const held = job.held;
  const target = job.target;
  job.held = 0;
  for (let entry = held; target.pair(entry).first === target.pair(held).first; entry++) {
    if (<i32>target.pair(entry).second !== next) continue;
    writeCode(job, target.pair(entry).code);
    return true;
  }
  writeCode(job, target.pair(held).alone);
  return false;
}

function substituteFor(job: Conversion, entry: u32): u32 {
  const single = job.target.form === Form.Single || entry === WANTS_SINGLE_SUBSTITUTE;
  return single ? job.target.encode(SUB) : DOUBLE_SUBSTITUTE;
}

function writeEncoded(job: Conversion, point: i32): bool {
  if (job.held !== 0 && releaseHeld(job, point)) return true;
  const entry = job.target.encode(point);
  if (entry >= SINGLE_CODE) {
    inline.always(writeCode(job, entry));
  } else if (entry >= FIRST_PAIR) {
    job.held = entry;
  } else {
    job.point = point;
    if (job.substitute) writeCode(job, substituteFor(job, entry));
    return false;
  }
  return true;
}

/** Returns false if the target lacks the character; its substitute is written if that is wanted. */
export function writeCharacter(job: Conversion, point: i32): bool {
  const form = job.target.form;
  if (form < Form.Utf8) return writeEncoded(job, point);
  job.output =
    form === Form.Utf8
      ? writeUtf8(job.output, point)
      : writeUtf16(job.output, point, form === Form.Utf16Big);
  return true;
}

/** Writes what the end of the text owes: a character held back, and the last shift-in. */
export function finishWriting(job: Conversion): void {
  if (job.held !== 0) releaseHeld(job, -1);
  shift(job, false);
}
