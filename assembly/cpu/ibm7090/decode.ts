// The fields of an instruction, and its entry in the decoder. An entry holds masks in place of
// flags, so that finding the effective address takes no branch unless it is indirect.
import { Core, cpu, DECODER, Index } from "./state";

/** The layout of an entry. */
const enum Entry {
  /** u8. */
  Action = 0,
  /** u8: 7 if the tag indexes the address, else 0. */
  TagMask = 1,
  /** u16, in tenths of a microsecond. */
  Time = 2,
  /** u32: all ones if the address can be indirect, else 0. */
  FlagMask = 4,
}

/** Bits 12 and 13, both set, ask for indirect addressing. */
const FLAG: u32 = 0o60000000;

export class Decode {
  @inline static entry(word: u64): u32 {
    return u32(word >> 24) << 3;
  }

  @inline static action(word: u64): i32 {
    return load<u8>(Decode.entry(word), DECODER + Entry.Action);
  }

  @inline static time(word: u64): i32 {
    return load<u16>(Decode.entry(word), DECODER + Entry.Time);
  }

  @inline static isIndirect(word: u64): bool {
    return (u32(word) & FLAG & load<u32>(Decode.entry(word), DECODER + Entry.FlagMask)) === FLAG;
  }

  @inline static tag(word: u64): u32 {
    return (u32(word) >> 15) & 7;
  }

  @inline static decrement(word: u64): u32 {
    return u32(word >> 18) & cpu.addressMask;
  }

  @inline static channel(word: u64): u32 {
    return u32(word >> 24) & 7;
  }

  /** The effective address, before any indirection. */
  @inline static address(word: u64): u32 {
    const tag = (u32(word) >> 15) & u32(load<u8>(Decode.entry(word), DECODER + Entry.TagMask));
    return (u32(word) - Index.read(tag)) & cpu.addressMask;
  }

  /** The word at an indirect address has an address and a tag of its own. */
  @inline static follow(address: u32): u32 {
    const word = Core.read(address);
    return (u32(word) - Index.read(Decode.tag(word))) & cpu.addressMask;
  }
}
