// The fields of an instruction. Its `text` is its first four bytes as one little-endian word,
// so the operation code is the low byte and nothing has to be swapped.
import { ADDRESS_MASK, Registers, STORAGE } from "./state";
import { Storage } from "./storage";

/** An operand that storage refused. Any other is a zero-extended word. */
export const REFUSED: i64 = -1;

export class Field {
  /** In bytes, from the first two bits of the operation code. */
  @inline
  static instructionLength(text: u32): u32 {
    return (((text & 0xc0) + 0xc0) >> 7) << 1;
  }

  /** The slot of R1. */
  @inline
  static first(text: u32): u32 {
    return (text >> 10) & 0x3c;
  }

  /** The slot of R2, X2 or R3. */
  @inline
  static second(text: u32): u32 {
    return (text >> 6) & 0x3c;
  }

  /** I2, or the length code L. */
  @inline
  static immediate(text: u32): u32 {
    return (text >> 8) & 0xff;
  }

  @inline
  static firstLength(text: u32): u32 {
    return ((text >> 12) & 0xf) + 1;
  }

  @inline
  static secondLength(text: u32): u32 {
    return ((text >> 8) & 0xf) + 1;
  }

  /** As a base or index, register 0 stands for zero. */
  @inline
  static component(slot: u32): u32 {
    return select<u32>(Registers.read(slot), 0, slot);
  }

  @inline
  static displaced(text: u32): u32 {
    return Field.component((text >> 18) & 0x3c) + (((text >> 8) & 0xf00) | (text >> 24));
  }

  /** D(B) of the second halfword. */
  @inline
  static based(text: u32): u32 {
    return Field.displaced(text) & ADDRESS_MASK;
  }

  /** D2(X2,B2). */
  @inline
  static indexed(text: u32): u32 {
    return (Field.displaced(text) + Field.component(Field.second(text))) & ADDRESS_MASK;
  }

  /** D2(B2) of the storage-to-storage instruction that lies at `place`. */
  @inline
  static source(place: u32): u32 {
    return Field.based(load<u32>(place, STORAGE + 2));
  }
}

/** The second operand of a fixed-point or logical instruction, or REFUSED. */
export class Operand {
  @inline
  static register(text: u32): i64 {
    return <i64>Registers.read(Field.second(text));
  }

  @inline
  static word(text: u32): i64 {
    const address = Field.indexed(text);
    return Storage.canFetch(address, 4) ? <i64>Storage.word(address) : REFUSED;
  }

  @inline
  static half(text: u32): i64 {
    const address = Field.indexed(text);
    return Storage.canFetch(address, 2) ? <i64>(<u32>Storage.half(address)) : REFUSED;
  }
}
