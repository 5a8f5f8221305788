// A row of pixels in its two forms. Packed: one bit a pixel, the leftmost in the high bit of its
// byte, 1 for black. As changes: the rising 32-bit positions at which the colour turns, starting
// from white, with -1 before the list and the width repeated after it.
// The caller leaves 64 spare bytes around every buffer, so whole words can be read at its edges.

export const CHANGE: usize = 4;

export function strideOf(width: i32): i32 {
  return (width + 7) >> 3;
}

/** Bytes that hold any row's changes, with the surplus that `findChanges` meets past its end. */
export function changesSize(width: i32): i32 {
  return (width + 144) * <i32>CHANGE;
}

/** Reverses the bits of each byte. */
export function reflectBytes(bytes: v128): v128 {
  const nibbles = i8x16(0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15);
  const low = i8x16.swizzle(nibbles, v128.and(bytes, i8x16.splat(15)));
  const high = i8x16.swizzle(nibbles, i8x16.shr_u(bytes, 4));
  return v128.or(i16x8.shl(low, 4), high);
}

/** Turns a stream from one bit order to the other, in whole blocks of 16 bytes. */
export function reverseBitOrder(start: usize, size: usize): void {
  for (let at = start; at < start + size; at += 16) {
    v128.store(at, inline.always(reflectBytes(v128.load(at))));
  }
}

/** Drops the changes at and past the right edge, and adds the guards. Returns the new end. */
export function closeChanges(list: usize, end: usize, width: i32): usize {
  store<i32>(list - CHANGE, -1);
  while (load<i32>(end - CHANGE) >= width) end -= CHANGE;
  v128.store(end, i32x4.splat(width));
  return end;
}

function listBits(bits: u64, x: i32, end: usize): usize {
  for (; bits !== 0; bits &= bits - 1) {
    store<i32>(end, x + <i32>ctz(bits));
    end += CHANGE;
  }
  return end;
}

/** Lists the changes of a packed row, and returns the end of the list. */
export function findChanges(row: usize, width: i32, list: usize): usize {
  let end = list;
  let colour: u64 = 0;
  for (let x = 0; x < width; x += 128) {
    const block = v128.load(row + (x >> 3));
    if (colour === 0 && !v128.any_true(block)) continue;
    const pixels = inline.always(reflectBytes(block));
    const left = <u64>i64x2.extract_lane(pixels, 0);
    const right = <u64>i64x2.extract_lane(pixels, 1);
    end = inline.always(listBits(left ^ ((left << 1) | colour), x, end));
    end = inline.always(listBits(right ^ ((right << 1) | (left >> 63)), x + 64, end));
    colour = right >> 63;
  }
  return inline.always(closeChanges(list, end, width));
}

/** By position in a word of a packed row: the pixels from there to the word's end. */
const TAILS = memory.data(64 * 8, 8);
for (let x = 0; x < 64; x++) store<u64>(TAILS + x * 8, bswap<u64>(u64.MAX_VALUE >> <u64>x));
/** The shift that brings such a word's last pixel to its sign. */
const LAST_PIXEL: u64 = 7;

function flipTail(row: usize, x: i32): void {
  const word = row + <usize>((x >> 6) << 3);
  store<u64>(word, load<u64>(word) ^ load<u64>(<usize>((x & 63) << 3), TAILS));
}

/**
 * Packs a row from its changes; equal changes cancel. Each flips the rest of its own word, and one
 * sweep carries the colour from word to word, so a run costs the same whatever its length.
 * Up to 16 bytes after the row are cleared.
 */
export function paintChanges(list: usize, end: usize, width: i32, row: usize): void {
  const rowEnd = row + inline.always(strideOf(width));
  for (let at = row; at <= rowEnd; at += 16) v128.store(at, i8x16.splat(0));
  if (end === list) return;
  for (let at = list; at < end; at += CHANGE) inline.always(flipTail(row, load<i32>(at)));
  const endsBlack = ((end - list) & CHANGE) !== 0;
  if (endsBlack) inline.always(flipTail(row, width));
  const last = row + <usize>(((endsBlack ? width : load<i32>(end - CHANGE)) >> 6) << 3);
  let colour: i64 = 0;
  for (let at = row + <usize>((load<i32>(list) >> 6) << 3); at <= last; at += 8) {
    const word = load<i64>(at);
    store<i64>(at, word ^ colour);
    colour ^= (word << LAST_PIXEL) >> 63;
  }
}

/** Zeroes the bits between each row's last pixel and the end of its byte. */
export function clearPadding(rows: usize, width: i32, height: i32): void {
  if ((width & 7) === 0) return;
  const stride = strideOf(width);
  for (let y = 1; y <= height; y++) {
    const at = rows + y * stride - 1;
    store<u8>(at, <i32>load<u8>(at) & (0xff00 >> (width & 7)));
  }
}
