// Copies, mixes, mirrors and transposes packed bitmaps, a word at a time.
import { clearPadding, reflectBytes, strideOf } from "./rows";

/** Pixels that one unaligned 64-bit load is sure to hold. */
export const SPAN: i32 = 56;

/** Swaps the bytes of a word, which puts its pixels in order from the top bit. */
function swap(word: u64): u64 {
  const bytes = i64x2.splat(word);
  const order = i8x16(7, 6, 5, 4, 3, 2, 1, 0, 7, 6, 5, 4, 3, 2, 1, 0);
  return i64x2.extract_lane(i8x16.swizzle(bytes, order), 0);
}

/** The pixels from `x` on, the first in the top bit. */
export function loadPixels(row: usize, x: i32): u64 {
  return inline.always(swap(load<u64>(row + (x >> 3)))) << (<u64>(x & 7));
}

/** All ones if `rule` gives black for this pair. Its bit number is source x 2 + target. */
function ruleMask(rule: i32, pair: i32): u64 {
  return <u64>-(<i64>((rule >> pair) & 1));
}

/** Mixes `width` pixels of one row into another, by the truth table `rule`. */
export function mixRow(
  source: usize,
  from: i32,
  target: usize,
  to: i32,
  width: i32,
  rule: i32,
): void {
  const neither = inline.always(ruleMask(rule, 0));
  const targetOnly = inline.always(ruleMask(rule, 1));
  const sourceOnly = inline.always(ruleMask(rule, 2));
  const both = inline.always(ruleMask(rule, 3));
  while (width > 0) {
    const offset = to & 7;
    const count = min(width, SPAN - offset);
    const mask = ~(u64.MAX_VALUE >> <u64>count) >> <u64>offset;
    const at = target + (to >> 3);
    const old = inline.always(swap(load<u64>(at)));
    const ink = inline.always(loadPixels(source, from)) >> <u64>offset;
    const inked = (old & both) | (~old & sourceOnly);
    const bare = (old & targetOnly) | (~old & neither);
    const mixed = (ink & inked) | (~ink & bare);
    store<u64>(at, inline.always(swap(old ^ ((old ^ mixed) & mask))));
    from += count;
    to += count;
    width -= count;
  }
}

/** Mixes a rectangle. A pitch is the distance between rows in bits, and may be negative. */
export function mixRows(
  source: usize,
  from: i32,
  sourcePitch: i32,
  target: usize,
  to: i32,
  targetPitch: i32,
  width: i32,
  height: i32,
  rule: i32,
): void {
  for (let y = 0; y < height; y++) {
    mixRow(source, from + y * sourcePitch, target, to + y * targetPitch, width, rule);
  }
}

export function negate(rows: usize, width: i32, height: i32): void {
  const end = rows + strideOf(width) * height;
  for (let at = rows; at < end; at += 16) v128.store(at, v128.not(v128.load(at)));
  clearPadding(rows, width, height);
}

/** Reverses the order of all the bits in `size` bytes, which turns a bitmap half round. */
export function reverseAll(source: usize, size: usize, target: usize): void {
  const order = i8x16(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
  for (let done: usize = 0; done < size; done += 16) {
    const block = i8x16.swizzle(v128.load(source + size - done - 16), order);
    v128.store(target + done, inline.always(reflectBytes(block)));
  }
}

/** The byte at `at` and the seven below it, the topmost in the highest place. */
function column(at: usize, step: i32): u64 {
  let bytes: u64 = 0;
  for (let row = 0; row < 8; row++) bytes = (bytes << 8) | <u64>load<u8>(at + row * step);
  return bytes;
}

/** Turns eight rows into one byte of each of `width` rows. */
function transposeBand(band: usize, stride: i32, width: i32, target: usize, step: i32): void {
  for (let left = 0; left < width; left += 128) {
    const block = band + (left >> 3);
    let ink = v128.load(block);
    for (let row = 1; row < 8; row++) ink = v128.or(ink, v128.load(block + row * stride));
    let inked = i8x16.bitmask(i8x16.ne(ink, i8x16.splat(0)));
    for (; inked !== 0; inked &= inked - 1) {
      const first = left + ctz(inked) * 8;
      let bytes = i64x2(inline.always(column(band + (first >> 3), stride)), 0);
      for (let x = first, last = min(first + 8, width); x < last; x++) {
        store<u8>(target + x * step, i8x16.bitmask(bytes));
        bytes = i8x16.add(bytes, bytes);
      }
    }
  }
}

/**
 * Makes rows of columns. Reading the source from the bottom turns it clockwise, and writing the
 * target from the bottom turns it anticlockwise. `band` holds eight source rows.
 */
export function transpose(
  source: usize,
  width: i32,
  height: i32,
  fromBottom: bool,
  target: usize,
  toBottom: bool,
  band: usize,
): void {
  const stride = strideOf(width);
  const targetStride = strideOf(height);
  memory.fill(target, 0, targetStride * width);
  const firstRow = toBottom ? target + (width - 1) * targetStride : target;
  for (let top = 0; top < height; top += 8) {
    for (let y = top; y < top + 8; y++) {
      const copy = band + (y - top) * stride;
      if (y >= height) memory.fill(copy, 0, stride);
      else memory.copy(copy, source + (fromBottom ? height - 1 - y : y) * stride, stride);
    }
    transposeBand(
      band,
      stride,
      width,
      firstRow + (top >> 3),
      toBottom ? -targetStride : targetStride,
    );
  }
}
