// Reads the codes of one row into a list of changes. The names a0, a1, a2, b1 and b2 are T.4's.
// No code is all zeros and zeros follow the data, so the loops need no test for its end. Changes
// rise strictly and stay within the width, so the list cannot overflow.
import {
  EOL_ZEROS,
  HORIZONTAL,
  LENGTH_BITS,
  LENGTH_MASK,
  MODE_BITS,
  modeEntry,
  PASS,
  runEntry,
  VERTICAL_0,
} from "./codes";
import { CHANGE } from "./rows";
import { Outcome } from "./stream";

/** Longer than any row. */
const NO_RUN: i32 = 1 << 28;
/** The extension code 0000001111, in the kernel's bit order. */
const UNCOMPRESSED_MODE: i32 = 0b1111000000;

export let position: i32 = 0;
let data: usize = 0;
/** The end of the list that was last decoded. */
export let listEnd: usize = 0;

export function open(start: usize): void {
  data = start;
}

export function seek(to: i32): void {
  position = to;
}

/** At least 25 bits of the stream. */
export function peek(at: i32): i32 {
  return load<i32>(data + <usize>(at >> 3)) >>> (at & 7);
}

function readRun(colour: i32): i32 {
  let total = 0;
  while (total < NO_RUN) {
    const entry = inline.always(runEntry(colour, inline.always(peek(position))));
    if (entry === 0) break;
    position += entry & LENGTH_MASK;
    const run = entry >> LENGTH_BITS;
    total += run;
    if (run < 64) return total;
  }
  return NO_RUN;
}

/** Adds a change. One that follows a run of no pixels undoes the one before. */
function addChange(end: usize, x: i32): usize {
  if (load<i32>(end - CHANGE) === x) return end - CHANGE;
  store<i32>(end, x);
  return end + CHANGE;
}

function overrun(x: i32): Outcome {
  return x >= NO_RUN ? Outcome.BadCode : Outcome.BadLength;
}

export function atEol(): bool {
  return ctz(peek(position)) >= EOL_ZEROS;
}

export function decodeOneDimensional(list: usize, width: i32): Outcome {
  let end = list;
  for (let x = 0, colour = 0; x < width; colour ^= 1) {
    x += inline.always(readRun(colour));
    if (x > width) return atEol() && x >= NO_RUN ? Outcome.BadLength : overrun(x);
    end = inline.always(addChange(end, x));
  }
  listEnd = end;
  return Outcome.RowsDone;
}

/** The pixels in a one-dimensional row that an EOL or the end of the data closes, or 0. */
export function measureOneDimensional(): i32 {
  let width = 0;
  for (let colour = 0; !atEol(); colour ^= 1) {
    width += readRun(colour);
    if (width >= NO_RUN) return 0;
  }
  return width;
}

function badMode(): Outcome {
  if (atEol()) return Outcome.BadLength;
  const extension = peek(position) & ((1 << (MODE_BITS + 3)) - 1);
  return extension === UNCOMPRESSED_MODE ? Outcome.UncompressedMode : Outcome.BadCode;
}

export function decodeTwoDimensional(reference: usize, list: usize, width: i32): Outcome {
  let at = position;
  let end = list;
  let b1 = reference;
  let a0 = -1;
  let bits = inline.always(peek(at));
  while (a0 < width) {
    while (load<i32>(b1) <= a0) b1 += 2 * CHANGE;
    const entry = inline.always(modeEntry(bits));
    const mode = entry >> LENGTH_BITS;
    // This load does not wait for the table, which shortens the chain from code to code.
    bits = inline.always(peek(at)) >>> (entry & LENGTH_MASK);
    at += entry & LENGTH_MASK;
    if (mode < PASS) {
      const a1 = load<i32>(b1) + mode - VERTICAL_0;
      if (a1 <= a0 || a1 > width) {
        position = at;
        return Outcome.BadLength;
      }
      store<i32>(end, a1);
      end += CHANGE;
      a0 = a1;
      if (load<i32>(b1 - CHANGE) > a0) b1 -= CHANGE;
      else b1 += CHANGE;
    } else if (mode === PASS) {
      a0 = load<i32>(b1 + CHANGE);
      b1 += 2 * CHANGE;
    } else {
      position = at;
      if (mode !== HORIZONTAL) return badMode();
      const colour = <i32>((end - list) / CHANGE) & 1;
      const a1 = max(a0, 0) + inline.always(readRun(colour));
      const a2 = a1 + inline.always(readRun(colour ^ 1));
      if (a2 > width) return overrun(a2);
      end = inline.always(addChange(end, a1));
      end = inline.always(addChange(end, a2));
      a0 = a2;
      at = position;
      bits = inline.always(peek(at));
    }
  }
  position = at;
  listEnd = end;
  return Outcome.RowsDone;
}
