// A CCSID as the kernel sees it. sdk/ccsid/charset.ts fills in the tables.

export enum Form {
  Single,
  /** Single-byte codes, and double-byte codes between shift-out and shift-in. */
  Mixed,
  Double,
  Utf8,
  Utf16Big,
  Utf16Little,
}

export const SHIFT_OUT: u32 = 0x0e;
export const SHIFT_IN: u32 = 0x0f;
export const LAST_POINT: i32 = 0x10ffff;
/** In a decoding table, a code that has no character. */
export const UNMAPPED: i32 = -1;

// An entry of the encoding table is 0 for an unmapped character, one of these, or a double-byte code.
/** Unmapped, and replaced by the single-byte substitute even in mixed text. */
export const WANTS_SINGLE_SUBSTITUTE: u32 = 1;
/** Plus the index of the first Pair that this character starts. */
export const FIRST_PAIR: u32 = 2;
/** Plus a single-byte code. */
export const SINGLE_CODE: u32 = 0x100;
export const FIRST_DOUBLE_CODE: u32 = 0x200;
export const DOUBLE_SUBSTITUTE: u32 = 0xfefe;

export function isSingleCode(entry: u32): bool {
  return entry - SINGLE_CODE < FIRST_DOUBLE_CODE - SINGLE_CODE;
}

/** Two code points that share one code. Pairs with the same first point are neighbours. */
@unmanaged
export class Pair {
  first: u16;
  second: u16;
  code: u16;
  /** The code of `first` when `second` does not follow. */
  alone: u16;
}

@unmanaged
export class Charset {
  form: Form;
  /** An i32 for each byte. */
  singles: usize;
  /** An i32 for each double-byte code, indexed low byte first. A pair has its second point on top. */
  doubles: usize;
  /** A u16 for each code point below `pointLimit`. */
  codes: usize;
  pointLimit: u32;
  /** Ends with a Pair of zeros. */
  pairs: usize;

  @inline
  decodeSingle(byte: u32): i32 {
    return load<i32>(this.singles + (byte << 2));
  }

  @inline
  decodeDouble(address: usize): i32 {
    return load<i32>(this.doubles + ((<usize>load<u16>(address)) << 2));
  }

  @inline
  encode(point: u32): u32 {
    return point < this.pointLimit ? <u32>load<u16>(this.codes + (point << 1)) : 0;
  }

  @inline
  pair(entry: u32): Pair {
    return changetype<Pair>(this.pairs + (entry - FIRST_PAIR) * offsetof<Pair>());
  }
}
