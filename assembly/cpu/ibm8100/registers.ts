// The general registers, as an instruction's fields name them. A slot is the place of a register,
// or of one of its bytes, in the kernel's memory.
import { cpu } from "./state";

/** The digits of an instruction's first halfword. */
export class Field {
  @inline
  static first(text: u32): u32 {
    return (text >> 8) & 15;
  }

  @inline
  static second(text: u32): u32 {
    return (text >> 4) & 15;
  }
}

// A part is written by rewriting the whole word: the host stalls when it reads a word that was
// just written in pieces.
export class Register {
  /** `secondary` is 0 or 1. */
  @inline
  static setSlot(secondary: u32): u32 {
    return select<u32>(cpu.secondary, cpu.primary, secondary);
  }

  /** An R field is twice the register's number, plus one for the secondary set. */
  @inline
  static slot(field: u32): u32 {
    return Register.setSlot(field & 1) + ((field & 14) << 1);
  }

  /** An r field is twice the register's number, plus one for bits 24 to 31. */
  @inline
  static byteSlot(field: u32, secondary: u32 = 0): u32 {
    return Register.setSlot(secondary) + ((field & 14) << 1) + (~field & 1);
  }

  @inline
  static first(text: u32): u32 {
    return Register.slot(Field.first(text));
  }

  @inline
  static second(text: u32): u32 {
    return Register.slot(Field.second(text));
  }

  @inline
  static firstByte(text: u32): u32 {
    return Register.byteSlot(Field.first(text));
  }

  @inline
  static word(slot: u32): u32 {
    return load<u32>(slot);
  }

  @inline
  static half(slot: u32): u32 {
    return load<u16>(slot);
  }

  @inline
  static upper(slot: u32): u32 {
    return load<u16>(slot, 2);
  }

  @inline
  static byte(slot: u32): u32 {
    return load<u8>(slot);
  }

  @inline
  static setWord(slot: u32, value: u32): void {
    store<u32>(slot, value);
  }

  /** Replaces the bits of `mask`. */
  @inline
  static merge(slot: u32, value: u32, mask: u32): void {
    store<u32>(slot, (load<u32>(slot) & ~mask) | (value & mask));
  }

  @inline
  static setHalf(slot: u32, value: u32): void {
    Register.merge(slot, value, 0xffff);
  }

  @inline
  static setUpper(slot: u32, value: u32): void {
    Register.merge(slot, value << 16, 0xffff0000);
  }

  @inline
  static setByte(slot: u32, value: u32): void {
    const shift = (slot & 3) << 3;
    Register.merge(slot & ~3, value << shift, 0xff << shift);
  }

  /** Writes back an operand address that an instruction has stepped. */
  @inline
  static setAddress(slot: u32, value: u32): void {
    Register.merge(slot, value, cpu.operandRange);
  }
}
