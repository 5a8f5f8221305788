// Tables that go from source bytes straight to target bytes, for text that needs no shifts.
// An entry holds the output in its low bytes and their count in its top byte. It is negative when
// the general path must do the work. Looking up two bytes at a time is faster than SIMD swizzles.
import { Charset, Form, isSingleCode, SINGLE_CODE, UNMAPPED } from "./charset";
import { writeUtf8, writeUtf16 } from "./unicode";

export const BYTES_TABLE_SIZE: i32 = 0x100 * 4;
/** The table of byte pairs goes on here with the two bytes that each pair gives, or else 0. */
export const PLAIN_PAIRS: usize = 0x10000 * 8;
export const BYTE_PAIRS_TABLE_SIZE: i32 = 0x10000 * (8 + 2);

const NO_SHORTCUT: i32 = -1;
const SCRATCH = memory.data(4);

function pointOf(source: Charset, byte: i32): i32 {
  if (source.form === Form.Utf8) return byte < 0x80 ? byte : UNMAPPED;
  return source.form <= Form.Mixed ? source.decodeSingle(byte) : UNMAPPED;
}

function shortcutTo(target: Charset, point: i32): i32 {
  if (target.form < Form.Utf8) {
    const entry = target.encode(point);
    return isSingleCode(entry) ? (1 << 24) | <i32>(entry - SINGLE_CODE) : NO_SHORTCUT;
  }
  store<u32>(SCRATCH, 0);
  const end =
    target.form === Form.Utf8
      ? writeUtf8(SCRATCH, point)
      : writeUtf16(SCRATCH, point, target.form === Form.Utf16Big);
  return ((<i32>(end - SCRATCH)) << 24) | load<i32>(SCRATCH);
}

export function fillBytes(table: usize, source: Charset, target: Charset): void {
  for (let byte = 0; byte < 0x100; byte++) {
    const point = pointOf(source, byte);
    store<i32>(table + (byte << 2), point === UNMAPPED ? NO_SHORTCUT : shortcutTo(target, point));
  }
}

function fillWholePairs(table: usize, bytes: usize): void {
  for (let pair = 0; pair < 0x10000; pair++) {
    const first = <i64>load<i32>(bytes + ((pair & 0xff) << 2));
    const second = <i64>load<i32>(bytes + ((pair >> 8) << 2));
    const output = (first & 0xffffff) | ((second & 0xffffff) << ((first >> 24) << 3));
    const entry = (((first >> 24) + (second >> 24)) << 56) | output;
    store<i64>(table + (pair << 3), (first | second) < 0 ? <i64>NO_SHORTCUT : entry);
  }
}

function fillPlainPairs(table: usize, bytes: usize): void {
  for (let pair = 0; pair < 0x10000; pair++) {
    const first = load<i32>(bytes + ((pair & 0xff) << 2));
    const second = load<i32>(bytes + ((pair >> 8) << 2));
    const isPlain = first >> 24 === 1 && second >> 24 === 1;
    store<u16>(table + (pair << 1), isPlain ? first | (second << 8) : 0);
  }
}

export function isContinuation(byte: u32): bool {
  return (byte & 0xc0) === 0x80;
}

/** What a byte of UTF-8 gives, knowing the next: a code, or nothing for the second of two bytes. */
function overlappingEntry(target: Charset, byte: u32, next: u32): i32 {
  if (isContinuation(byte)) return isContinuation(next) ? NO_SHORTCUT : 0;
  const isLead = byte >= 0xc2 && byte < 0xe0;
  if (isContinuation(next) ? !isLead : byte >= 0x80) return NO_SHORTCUT;
  const entry = target.encode(isLead ? ((byte & 0x1f) << 6) | (next & 0x3f) : byte);
  return isSingleCode(entry) ? <i32>entry : NO_SHORTCUT;
}

/** From UTF-8 to a single-byte CCSID the pairs overlap, and their entries have 16 bits. */
function hasOverlappingPairs(source: Charset, target: Charset): bool {
  return source.form === Form.Utf8 && target.form === Form.Single;
}

export function fillBytePairs(table: usize, bytes: usize, source: Charset, target: Charset): void {
  fillPlainPairs(table + PLAIN_PAIRS, bytes);
  if (!hasOverlappingPairs(source, target)) {
    fillWholePairs(table, bytes);
    return;
  }
  for (let pair: u32 = 0; pair < 0x10000; pair++) {
    store<i16>(table + (pair << 1), overlappingEntry(target, pair & 0xff, pair >> 8));
  }
}
