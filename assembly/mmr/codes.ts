// The code words of ITU-T T.4, which T.6 and IBM MMR share, and the look-up tables made from them.
// Inside the kernel a stream's first bit is the lowest bit of its byte: WASM loads are
// little-endian, so the next code is then one load and one shift away.

// Each code is written after a leading 1, which marks its length. Runs of 0 to 63 come first,
// then the make-up codes for 64, 128 and so on.
const WHITE_CODES = memory.data<u16>([
  0b1_00110101, 0b1_000111, 0b1_0111, 0b1_1000, 0b1_1011, 0b1_1100, 0b1_1110, 0b1_1111, 0b1_10011,
  0b1_10100, 0b1_00111, 0b1_01000, 0b1_001000, 0b1_000011, 0b1_110100, 0b1_110101, 0b1_101010,
  0b1_101011, 0b1_0100111, 0b1_0001100, 0b1_0001000, 0b1_0010111, 0b1_0000011, 0b1_0000100,
  0b1_0101000, 0b1_0101011, 0b1_0010011, 0b1_0100100, 0b1_0011000, 0b1_00000010, 0b1_00000011,
  0b1_00011010, 0b1_00011011, 0b1_00010010, 0b1_00010011, 0b1_00010100, 0b1_00010101, 0b1_00010110,
  0b1_00010111, 0b1_00101000, 0b1_00101001, 0b1_00101010, 0b1_00101011, 0b1_00101100, 0b1_00101101,
  0b1_00000100, 0b1_00000101, 0b1_00001010, 0b1_00001011, 0b1_01010010, 0b1_01010011, 0b1_01010100,
  0b1_01010101, 0b1_00100100, 0b1_00100101, 0b1_01011000, 0b1_01011001, 0b1_01011010, 0b1_01011011,
  0b1_01001010, 0b1_01001011, 0b1_00110010, 0b1_00110011, 0b1_00110100, 0b1_11011, 0b1_10010,
  0b1_010111, 0b1_0110111, 0b1_00110110, 0b1_00110111, 0b1_01100100, 0b1_01100101, 0b1_01101000,
  0b1_01100111, 0b1_011001100, 0b1_011001101, 0b1_011010010, 0b1_011010011, 0b1_011010100,
  0b1_011010101, 0b1_011010110, 0b1_011010111, 0b1_011011000, 0b1_011011001, 0b1_011011010,
  0b1_011011011, 0b1_010011000, 0b1_010011001, 0b1_010011010, 0b1_011000, 0b1_010011011,
]);
const BLACK_CODES = memory.data<u16>([
  0b1_0000110111, 0b1_010, 0b1_11, 0b1_10, 0b1_011, 0b1_0011, 0b1_0010, 0b1_00011, 0b1_000101,
  0b1_000100, 0b1_0000100, 0b1_0000101, 0b1_0000111, 0b1_00000100, 0b1_00000111, 0b1_000011000,
  0b1_0000010111, 0b1_0000011000, 0b1_0000001000, 0b1_00001100111, 0b1_00001101000, 0b1_00001101100,
  0b1_00000110111, 0b1_00000101000, 0b1_00000010111, 0b1_00000011000, 0b1_000011001010,
  0b1_000011001011, 0b1_000011001100, 0b1_000011001101, 0b1_000001101000, 0b1_000001101001,
  0b1_000001101010, 0b1_000001101011, 0b1_000011010010, 0b1_000011010011, 0b1_000011010100,
  0b1_000011010101, 0b1_000011010110, 0b1_000011010111, 0b1_000001101100, 0b1_000001101101,
  0b1_000011011010, 0b1_000011011011, 0b1_000001010100, 0b1_000001010101, 0b1_000001010110,
  0b1_000001010111, 0b1_000001100100, 0b1_000001100101, 0b1_000001010010, 0b1_000001010011,
  0b1_000000100100, 0b1_000000110111, 0b1_000000111000, 0b1_000000100111, 0b1_000000101000,
  0b1_000001011000, 0b1_000001011001, 0b1_000000101011, 0b1_000000101100, 0b1_000001011010,
  0b1_000001100110, 0b1_000001100111, 0b1_0000001111, 0b1_000011001000, 0b1_000011001001,
  0b1_000001011011, 0b1_000000110011, 0b1_000000110100, 0b1_000000110101, 0b1_0000001101100,
  0b1_0000001101101, 0b1_0000001001010, 0b1_0000001001011, 0b1_0000001001100, 0b1_0000001001101,
  0b1_0000001110010, 0b1_0000001110011, 0b1_0000001110100, 0b1_0000001110101, 0b1_0000001110110,
  0b1_0000001110111, 0b1_0000001010010, 0b1_0000001010011, 0b1_0000001010100, 0b1_0000001010101,
  0b1_0000001011010, 0b1_0000001011011, 0b1_0000001100100, 0b1_0000001100101,
]);
/** Make-up codes for 1792 to 2560, the same in both colours. */
const LONG_CODES = memory.data<u16>([
  0b1_00000001000, 0b1_00000001100, 0b1_00000001101, 0b1_000000010010, 0b1_000000010011,
  0b1_000000010100, 0b1_000000010101, 0b1_000000010110, 0b1_000000010111, 0b1_000000011100,
  0b1_000000011101, 0b1_000000011110, 0b1_000000011111,
]);
/** Vertical mode for offsets -3 to 3, then pass and horizontal mode. */
const MODE_CODES = memory.data<u16>([
  0b1_0000010, 0b1_000010, 0b1_010, 0b1_1, 0b1_011, 0b1_000011, 0b1_0000011, 0b1_0001, 0b1_001,
]);

export const VERTICAL_0: i32 = 3;
export const PASS: i32 = 7;
export const HORIZONTAL: i32 = 8;
const NO_MODE: i32 = 9;

export const LONGEST_MAKE_UP: i32 = 2560;
export const RUN_BITS: i32 = 13;
export const MODE_BITS: i32 = 7;
export const EOL_ZEROS: i32 = 11;
export const RTC_EOLS: i32 = 6;
const OWN_CODES: i32 = 91;
const RUN_CODES: i32 = 104;

/** A table entry is a value above a 4-bit code length. A length of 0 means no such code. */
export const LENGTH_BITS: i32 = 4;
export const LENGTH_MASK: i32 = 15;

/** By colour (0 white, 1 black) and the next bits of the stream: the run. */
const RUN_OF_BITS = memory.data(2 * (1 << RUN_BITS) * 2, 2);
const MODE_OF_BITS = memory.data((1 << MODE_BITS) * 2, 2);
/** By colour and place in the lists above: the code. */
const BITS_OF_RUN = memory.data(2 * RUN_CODES * 4, 4);
const BITS_OF_MODE = memory.data(NO_MODE * 4, 4);

export function runEntry(colour: i32, bits: i32): i32 {
  return load<u16>(
    <usize>(((colour << RUN_BITS) | (bits & ((1 << RUN_BITS) - 1))) << 1),
    RUN_OF_BITS,
  );
}

export function modeEntry(bits: i32): i32 {
  return load<u16>(<usize>((bits & ((1 << MODE_BITS) - 1)) << 1), MODE_OF_BITS);
}

export function runCode(colour: i32, index: i32): i32 {
  return load<i32>(<usize>((colour * RUN_CODES + index) << 2), BITS_OF_RUN);
}

export function modeCode(mode: i32): i32 {
  return load<i32>(<usize>(mode << 2), BITS_OF_MODE);
}

/** Enters a code under every `width`-bit index that starts with it. Returns its own entry. */
function enter(marked: i32, value: i32, table: usize, width: i32): i32 {
  const length = 31 - clz(marked);
  let code = 0;
  for (let bit = 0; bit < length; bit++) code = (code << 1) | ((marked >> bit) & 1);
  for (let index = code; index < 1 << width; index += 1 << length) {
    store<u16>(table + index * 2, (value << LENGTH_BITS) | length);
  }
  return (code << LENGTH_BITS) | length;
}

function enterRuns(colour: i32, codes: usize): void {
  const table = RUN_OF_BITS + (colour << RUN_BITS) * 2;
  for (let index = 0; index < RUN_CODES; index++) {
    const at = index < OWN_CODES ? codes + index * 2 : LONG_CODES + (index - OWN_CODES) * 2;
    const run = index < 64 ? index : (index - 63) * 64;
    const entry = enter(load<u16>(at), run, table, RUN_BITS);
    store<i32>(BITS_OF_RUN + (colour * RUN_CODES + index) * 4, entry);
  }
}

function enterModes(): void {
  for (let index = 0; index < 1 << MODE_BITS; index++) {
    store<u16>(MODE_OF_BITS + index * 2, NO_MODE << LENGTH_BITS);
  }
  for (let mode = 0; mode < NO_MODE; mode++) {
    const entry = enter(load<u16>(MODE_CODES + mode * 2), mode, MODE_OF_BITS, MODE_BITS);
    store<i32>(BITS_OF_MODE + mode * 4, entry);
  }
}

enterRuns(0, WHITE_CODES);
enterRuns(1, BLACK_CODES);
enterModes();
