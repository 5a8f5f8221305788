// Fast loops from UTF-8 to a CCSID that has a table. They stop as those of runs.ts do.
import { FIRST_DOUBLE_CODE, Form, SHIFT_IN, SHIFT_OUT, SINGLE_CODE } from "./charset";
import { Conversion } from "./conversion";
import { runOfPlainBlocks, STRETCH } from "./plain-run";
import { isContinuation } from "./shortcuts";

/** How far the loop over characters goes before the loop over blocks is tried again. */
const DETOUR: usize = 64;

function entryAt(table: usize, input: usize): i32 {
  return load<i16>(table + ((<usize>load<u16>(input)) << 1));
}

function writeEntry(output: usize, entry: i32): usize {
  store<u8>(output, entry);
  return output + <usize>(entry >> 8);
}

/** Characters of one and two bytes in any mixture, with no branch that depends on which. */
function runOfBlocks(job: Conversion): void {
  const table = job.bytePairs;
  const start = job.input;
  const end = min(job.end, start + STRETCH);
  let input = start;
  let output = job.output;
  if (isContinuation(load<u8>(input))) return;
  for (; input + 4 < end; input += 4) {
    const first = inline.always(entryAt(table, input));
    const second = inline.always(entryAt(table, input + 1));
    const third = inline.always(entryAt(table, input + 2));
    const fourth = inline.always(entryAt(table, input + 3));
    if ((first | second | third | fourth) < 0) break;
    output = inline.always(writeEntry(output, first));
    output = inline.always(writeEntry(output, second));
    output = inline.always(writeEntry(output, third));
    output = inline.always(writeEntry(output, fourth));
  }
  // The last block may have ended with the first byte of a character, and written it.
  job.input = input + usize(input !== start && isContinuation(load<u8>(input)));
  job.output = output;
}

/** A point of up to three bytes, with its length above bit 16; else 0. Surrogates are unmapped. */
function shortCharacter(bytes: u32): u32 {
  if ((bytes & 0x80) === 0) return 0x10000 | (bytes & 0x7f);
  if ((bytes & 0xc0e0) === 0x80c0) {
    const point = ((bytes & 0x1f) << 6) | ((bytes >> 8) & 0x3f);
    return point >= 0x80 ? 0x20000 | point : 0;
  }
  const point = ((bytes & 0xf) << 12) | ((bytes >> 2) & 0xfc0) | ((bytes >> 16) & 0x3f);
  return (bytes & 0xc0c0f0) === 0x8080e0 && point >= 0x800 ? 0x30000 | point : 0;
}

/** Returns whether it got as far as `stop`. */
function runOfCharacters(job: Conversion, stop: usize): bool {
  const target = job.target;
  const shifts = target.form === Form.Mixed;
  const end = job.end;
  let input = job.input;
  let output = job.output;
  let shifted = job.targetShifted !== 0;
  while (input < stop) {
    const character = inline.always(shortCharacter(load<u32>(input)));
    const next = input + (character >> 16);
    const entry = target.encode(character & 0xffff);
    if (character === 0 || next > end || entry < SINGLE_CODE) break;
    const isDouble = entry >= FIRST_DOUBLE_CODE;
    // A byte that is not wanted is stored all the same, and then overwritten.
    store<u8>(output, select<u32>(SHIFT_OUT, SHIFT_IN, isDouble));
    output += usize(shifts) & usize(isDouble !== shifted);
    shifted = isDouble;
    store<u8>(output, entry >> 8);
    output += usize(isDouble);
    store<u8>(output++, entry);
    input = next;
  }
  job.targetShifted = i32(shifts && shifted);
  job.input = input;
  job.output = output;
  return input >= stop;
}

export function runFromUtf8(job: Conversion): void {
  if (job.bytePairs === 0 || job.target.form !== Form.Single) {
    runOfCharacters(job, job.end);
    return;
  }
  while (job.input < job.end) {
    runOfPlainBlocks(job);
    runOfBlocks(job);
    if (!runOfCharacters(job, min(job.input + DETOUR, job.end))) return;
  }
}
