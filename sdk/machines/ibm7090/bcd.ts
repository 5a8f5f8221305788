// The six-bit character code, as storage, tapes and cards hold it. The graphics are FORTRAN's;
// codes that it leaves without one have ASCII stand-ins, so that all 64 pass through text.

const GRAPHICS = "0123456789_=':>\"+ABCDEFGHI?.)[<{-JKLMNOPQR!$*];^ /STUVWXYZ|,(%\\}";
const CODES = new Map([...GRAPHICS].map((graphic, code) => [graphic, code]));

export const BLANK = 0o60;
export const CHARACTERS_PER_WORD = 6;
const TAPE_ZERO = 0o12;

/** Lower case is taken as upper case. */
export function codeOf(character: string): number | undefined {
  return CODES.get(/^[a-z]$/.test(character) ? character.toUpperCase() : character);
}

export function graphicOf(code: number): string {
  return GRAPHICS[code];
}

/** A last word that is short is filled with `padding`. */
export function packCharacters(codes: ArrayLike<number>, padding: number): number[] {
  const words: number[] = [];
  for (let start = 0; start < codes.length; start += CHARACTERS_PER_WORD) {
    let word = 0;
    for (let at = start; at < start + CHARACTERS_PER_WORD; at++) {
      word = word * 64 + (at < codes.length ? codes[at] : padding);
    }
    words.push(word);
  }
  return words;
}

export function unpackCharacters(words: readonly number[]): Uint8Array {
  const codes = new Uint8Array(words.length * CHARACTERS_PER_WORD);
  words.forEach((word, index) => {
    for (let place = CHARACTERS_PER_WORD - 1, rest = word; place >= 0; place--) {
      codes[index * CHARACTERS_PER_WORD + place] = rest % 64;
      rest = Math.floor(rest / 64);
    }
  });
  return codes;
}

/** A BCD tape cannot hold a frame of no bits, and has the A-I and S-Z zones the other way round. */
export function toTapeCode(code: number): number {
  if (code === 0) return TAPE_ZERO;
  return code & 0o20 ? code ^ 0o40 : code;
}

export function fromTapeCode(code: number): number {
  if (code === TAPE_ZERO) return 0;
  return code & 0o20 ? code ^ 0o40 : code;
}

export const PARITY_BIT = 0o100;

/** Adds the seventh track. Binary records have odd parity, and BCD records even. */
export function withParity(code: number, odd: boolean): number {
  const folded = code ^ (code >> 3);
  const ones = (folded ^ (folded >> 1) ^ (folded >> 2)) & 1;
  return ones === Number(odd) ? code : code | PARITY_BIT;
}

/** Rows 12, 11 and 0, by a code's two zone bits. Row 9 is the lowest bit of a column. */
const ZONE_HOLES = [0, 0o4000, 0o2000, 0o1000];

function digitHole(digit: number): number {
  return 1 << (9 - digit);
}

/** The holes of a character in a card column. */
export function holesOf(code: number): number {
  const zone = ZONE_HOLES[code >> 4];
  const digit = code & 15;
  if (code === BLANK) return 0;
  if (digit === 0) return zone || digitHole(0);
  if (digit <= 9) return zone | digitHole(digit);
  // + and - with a zero are 12-0 and 11-0.
  if (digit === 10 && zone > digitHole(0)) return zone | digitHole(0);
  return zone | digitHole(8) | digitHole(digit - 8);
}

const BY_HOLES = new Map([...GRAPHICS].map((graphic, code) => [holesOf(code), graphic]));

/** Holes that are no character show as #. */
export function textOfColumns(columns: readonly number[]): string {
  return columns.map((holes) => BY_HOLES.get(holes) ?? "#").join("");
}
