// PackBits and LZW as TIFF 6.0 defines them (sections 9 and 13). Each function stops at the end of
// its input, at a bad code or when its output is full, and returns the bytes that it made.

export function expandPackBits(source: usize, size: i32, target: usize, room: i32): i32 {
  let made = 0;
  for (let at = 0; at < size - 1 && made < room; ) {
    const control = <i32>load<i8>(source + at++);
    if (control >= 0) {
      const count = min(min(control + 1, size - at), room - made);
      memory.copy(target + made, source + at, count);
      at += count;
      made += count;
    } else if (control > i8.MIN_VALUE) {
      const count = min(1 - control, room - made);
      memory.fill(target + made, load<u8>(source + at++), count);
      made += count;
    }
  }
  return made;
}

const CLEAR: i32 = 256;
const END: i32 = 257;
const FIRST_STRING: i32 = 258;
const CODES: i32 = 4096;
const LONGEST_CODE: i32 = 12;
/**
 * By code: where its string starts in the output. A string is one output and the first byte of
 * the next, so it ends one byte after the start of the next code's string.
 */
const STARTS = memory.data((CODES + 1) * 4, 4);

export function expandLzw(source: usize, size: i32, target: usize, room: i32): i32 {
  let made = 0;
  let next = FIRST_STRING;
  for (let at = 0; made < room; ) {
    const bits = min(32 - clz(next), LONGEST_CODE);
    if (at + bits > size * 8) break;
    const code = <i32>(
      ((bswap<u32>(load<u32>(source + (at >> 3))) << (<u32>(at & 7))) >> <u32>(32 - bits))
    );
    at += bits;
    if (code === END || code >= next) break;
    if (code === CLEAR) {
      next = FIRST_STRING;
      continue;
    }
    if (next <= CODES) store<i32>(STARTS + next++ * 4, made);
    if (code < CLEAR) {
      store<u8>(target + made++, code);
      continue;
    }
    const last = load<i32>(STARTS + (code + 1) * 4);
    for (let from = load<i32>(STARTS + code * 4); from <= last && made < room; from++) {
      store<u8>(target + made++, load<u8>(target + from));
    }
  }
  return made;
}
