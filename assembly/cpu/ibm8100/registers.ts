// The general registers, as an instruction's fields name them. A slot is the place of a register,
// or of one of its bytes, in the kernel's memory.
import { BYTE_SLOTS, cpu, WORD_SLOTS } from "./state";

/** `primary` and `secondary` are the slots of the two sets. */
export function assignSets(primary: u32, secondary: u32): void {
  cpu.primary = primary;
  cpu.secondary = secondary;
  for (let field: u32 = 0; field < 16; field++) {
    const offset = (field & 14) << 1;
    store<u16>(field << 1, (field & 1 ? secondary : primary) + offset, WORD_SLOTS);
    store<u16>(field << 1, primary + offset + (~field & 1), BYTE_SLOTS);
    store<u16>((16 + field) << 1, secondary + offset + (~field & 1), BYTE_SLOTS);
  }
}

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

export class Register {
  /** An R field is twice the register's number, plus one for the secondary set. */
  @inline
  static slot(field: u32): u32 {
    return load<u16>(field << 1, WORD_SLOTS);
  }

  /** An r field is twice the register's number, plus one for bits 24 to 31. */
  @inline
  static byteSlot(field: u32, secondary: u32 = 0): u32 {
    return load<u16>((field << 1) + (secondary << 5), BYTE_SLOTS);
  }

  @inline
  static first(text: u32): u32 {
    return load<u16>((text >> 7) & 30, WORD_SLOTS);
  }

  @inline
  static second(text: u32): u32 {
    return load<u16>((text >> 3) & 30, WORD_SLOTS);
  }

  @inline
  static firstByte(text: u32): u32 {
    return load<u16>((text >> 7) & 30, BYTE_SLOTS);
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
    store<u16>(slot, value);
  }

  @inline
  static setUpper(slot: u32, value: u32): void {
    store<u16>(slot, value, 2);
  }

  @inline
  static setByte(slot: u32, value: u32): void {
    store<u8>(slot, value);
  }

  /** Writes back an operand address that an instruction has stepped. */
  @inline
  static setAddress(slot: u32, value: u32): void {
    Register.merge(slot, value, cpu.operandRange);
  }
}
