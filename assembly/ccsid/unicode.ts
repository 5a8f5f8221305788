// Writing one code point in the Unicode forms. Each function returns the address after it.

/** May store four bytes whatever the length. */
export function writeUtf8(output: usize, point: u32): usize {
  if (point < 0x80) {
    store<u8>(output, point);
    return output + 1;
  }
  if (point < 0x800) {
    store<u16>(output, 0x80c0 | (point >> 6) | ((point & 0x3f) << 8));
    return output + 2;
  }
  if (point < 0x10000) {
    store<u32>(output, 0x8080e0 | (point >> 12) | ((point & 0xfc0) << 2) | ((point & 0x3f) << 16));
    return output + 3;
  }
  const upper = (point >> 18) | ((point & 0x3f000) >> 4);
  store<u32>(output, 0x808080f0 | upper | ((point & 0xfc0) << 10) | ((point & 0x3f) << 24));
  return output + 4;
}

/** A 16-bit unit with its bytes swapped if they are stored big-endian. */
export function ordered(unit: u32, bigEndian: bool): u32 {
  return bigEndian ? ((unit << 8) | (unit >> 8)) & 0xffff : unit;
}

export function writeUtf16(output: usize, point: u32, bigEndian: bool): usize {
  if (point < 0x10000) {
    store<u16>(output, ordered(point, bigEndian));
    return output + 2;
  }
  store<u16>(output, ordered(0xd7c0 + (point >> 10), bigEndian));
  store<u16>(output, ordered(0xdc00 | (point & 0x3ff), bigEndian), 2);
  return output + 4;
}
