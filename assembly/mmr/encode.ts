// Codes rows as T.4, T.6 or IBM MMR. The names a0, a1, a2, b1 and b2 are T.4's.
import {
  EOL_ZEROS,
  HORIZONTAL,
  LENGTH_BITS,
  LENGTH_MASK,
  LONGEST_MAKE_UP,
  modeCode,
  PASS,
  RTC_EOLS,
  runCode,
  VERTICAL_0,
} from "./codes";
import { CHANGE, findChanges, strideOf } from "./rows";
import { Coding, Stream } from "./stream";

const EOL_BITS: i32 = EOL_ZEROS + 1;
const EOL: i32 = ((1 << EOL_ZEROS) << LENGTH_BITS) | EOL_BITS;
const EOFB_EOLS: i32 = 2;
const FARTHEST_VERTICAL: i32 = 3;

// The byte being filled, its bits so far, and how many they are.
let cursor: usize = 0;
let pending: u32 = 0;
let pendingBits: i32 = 0;

function put(entry: i32): void {
  const bits = pending | ((<u32>(entry >> LENGTH_BITS)) << (<u32>pendingBits));
  const length = pendingBits + (entry & LENGTH_MASK);
  store<u32>(cursor, bits);
  cursor += <usize>(length >> 3);
  pending = bits >> <u32>(length & ~7);
  pendingBits = length & 7;
}

function putMakeUps(colour: i32, run: i32): void {
  for (; run >= LONGEST_MAKE_UP + 64; run -= LONGEST_MAKE_UP) {
    put(runCode(colour, 63 + (LONGEST_MAKE_UP >> 6)));
  }
  inline.always(put(inline.always(runCode(colour, 63 + (run >> 6)))));
}

function putRun(colour: i32, run: i32): void {
  if (run >= 64) putMakeUps(colour, run);
  inline.always(put(inline.always(runCode(colour, run & 63))));
}

/** Adds zeros until `ahead` more bits would end a byte. */
function pad(ahead: i32): void {
  put(-(pendingBits + ahead) & 7);
}

function putEol(stream: Stream, oneDimensional: bool): void {
  put(EOL);
  if (stream.tagged) put((i32(oneDimensional) << LENGTH_BITS) | 1);
}

function encodeOneDimensional(list: usize, width: i32): void {
  for (let x = 0, colour = 0; x < width; colour ^= 1) {
    const next = load<i32>(list);
    inline.always(putRun(colour, next - x));
    x = next;
    list += CHANGE;
  }
}

function encodeTwoDimensional(reference: usize, list: usize, width: i32): void {
  let a = list;
  let b = reference;
  let a0 = -1;
  while (a0 < width) {
    while (load<i32>(b) <= a0) b += 2 * CHANGE;
    const a1 = load<i32>(a);
    const b2 = load<i32>(b + CHANGE);
    const vertical = a1 - load<i32>(b) + VERTICAL_0;
    if (b2 < a1) {
      inline.always(put(inline.always(modeCode(PASS))));
      a0 = b2;
      b += 2 * CHANGE;
    } else if (<u32>vertical <= <u32>(2 * FARTHEST_VERTICAL)) {
      inline.always(put(inline.always(modeCode(vertical))));
      a0 = a1;
      a += CHANGE;
      if (load<i32>(b - CHANGE) > a0) b -= CHANGE;
      else b += CHANGE;
    } else {
      const a2 = load<i32>(a + CHANGE);
      const colour = <i32>((a - list) / CHANGE) & 1;
      inline.always(put(inline.always(modeCode(HORIZONTAL))));
      inline.always(putRun(colour, a1 - max(a0, 0)));
      inline.always(putRun(colour ^ 1, a2 - a1));
      a0 = a2;
      a += 2 * CHANGE;
    }
  }
}

/** Writes what comes before a row's codes, and says whether the row is one-dimensional. */
function startRow(stream: Stream): bool {
  const aligned = stream.alignment > 1;
  if (stream.coding <= Coding.G3TwoDimensional) {
    const oneDimensional = stream.coding === Coding.G3 || stream.row % stream.k === 0;
    if (aligned) pad(EOL_BITS);
    putEol(stream, oneDimensional);
    return oneDimensional;
  }
  if (aligned) pad(0);
  if (stream.coding === Coding.G4) return false;
  if (stream.row < 2) putEol(stream, stream.row === 0);
  return stream.row === 0;
}

function resume(stream: Stream, output: usize): void {
  cursor = output + <usize>(stream.position >> 3);
  pendingBits = stream.position & 7;
  pending = <u32>load<u8>(cursor) & <u32>((1 << pendingBits) - 1);
}

function suspend(stream: Stream, output: usize): void {
  stream.position = <i32>(cursor - output) * 8 + pendingBits;
}

/** Codes the `count` rows after the one at `rows`, which is the last one so far. */
export function encodeRows(
  stream: Stream,
  rows: usize,
  count: i32,
  reference: usize,
  list: usize,
  output: usize,
): void {
  const width = stream.width;
  resume(stream, output);
  findChanges(rows, width, reference);
  for (let done = 1; done <= count; done++) {
    findChanges(rows + done * strideOf(width), width, list);
    if (startRow(stream)) encodeOneDimensional(list, width);
    else encodeTwoDimensional(reference, list, width);
    stream.row++;
    const spare = reference;
    reference = list;
    list = spare;
  }
  suspend(stream, output);
}

/** Writes the end mark, if one is wanted, and fills the last byte. */
export function encodeEnd(stream: Stream, endMark: bool, output: usize): void {
  resume(stream, output);
  if (endMark && stream.alignment > 1) pad(stream.coding <= Coding.G3TwoDimensional ? EOL_BITS : 0);
  const eols = stream.coding === Coding.G4 ? EOFB_EOLS : RTC_EOLS;
  for (let done = 0; endMark && done < eols; done++) putEol(stream, true);
  pad(0);
  suspend(stream, output);
}
