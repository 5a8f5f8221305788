// The program's references to storage: address generation, and the short cuts that spare most
// references the full check. A place is a location in the kernel's memory; zero means that the
// reference raised an exception.
import { Field, Register } from "./registers";
import { BLOCK_INVALID, NO_EXECUTE, NO_STORE, programSpace } from "./spaces";
import {
  ADJUNCT,
  BLOCK_SHIFT,
  BLOCK_SIZE,
  cpu,
  demand,
  Exception,
  Feature,
  has,
  Mode,
  RECENT_BLOCKS,
  RECENT_SIZE,
  raise,
  STORAGE,
} from "./state";

/** Stands for an address that overflowed or underflowed. No space is large enough to hold it. */
const OUT_OF_RANGE: u32 = 0xffffffff;

function refuse(address: u32): void {
  const refusal = programSpace.refusal;
  raise(refusal);
  const concernsBlock = refusal === Exception.Access || refusal === Exception.Separation;
  // The primary PSV of level 0 has no exception block index.
  if (!concernsBlock || !has(Feature.BlockIndex) || cpu.home === 0) return;
  store<u32>(cpu.home, (programSpace.origin | address) >> BLOCK_SHIFT, ADJUNCT + 4);
}

function locate(address: u32, protection: u32): u32 {
  const barred = cpu.mode === Mode.Master ? BLOCK_INVALID : BLOCK_INVALID | protection;
  const place = programSpace.resolve(address, barred);
  if (place === 0) refuse(address);
  return place;
}

/** An entry holds the last logical address of its block, then the distance to the block's place. */
class Recent {
  @inline
  static entry(address: u32, stores: bool): u32 {
    const offset = (address >> (BLOCK_SHIFT - 3)) & (RECENT_SIZE - 8);
    return stores ? offset + RECENT_SIZE : offset;
  }
}

function locateOperand(address: u32, stores: bool): u32 {
  const place = locate(address, stores ? NO_STORE : 0);
  if (place === 0) return 0;
  const entry = Recent.entry(address, stores);
  store<u32>(entry, address | (BLOCK_SIZE - 1), RECENT_BLOCKS);
  store<u32>(entry, place - address, RECENT_BLOCKS + 4);
  return place;
}

/** After a change to anything that a check depends on. */
export function forgetChecks(): void {
  cpu.codeLength = 0;
  for (let at: u32 = 0; at < 2 * RECENT_SIZE; at += 16) {
    v128.store(at, i32x4.splat(0), RECENT_BLOCKS);
  }
}

/** After a new ACV. An untranslated space is one run of storage, as far as that is installed. */
export function mapSpace(): void {
  const origin = programSpace.origin;
  const isDirect = !cpu.malformed && !programSpace.translates && origin < cpu.storageSize;
  cpu.directLimit = isDirect ? min(programSpace.size, cpu.storageSize - origin) : 0;
  cpu.directBase = <u32>STORAGE + origin;
  forgetChecks();
}

/** Checks an instruction address, and notes the run of addresses that the same check covers. */
export function enterCode(address: u32): bool {
  if (!demand(!cpu.malformed, Exception.Specification)) return false;
  const block = cpu.instructionBlock;
  if (!demand((address & ~cpu.instructionRange) === block, Exception.Address)) return false;
  const place = locate(address, NO_EXECUTE);
  if (place === 0) return false;
  cpu.codeBase = place - address;
  if (programSpace.translates) {
    cpu.codeStart = address & ~(BLOCK_SIZE - 1);
    cpu.codeLength = BLOCK_SIZE - 2;
  } else {
    cpu.codeStart = block;
    cpu.codeLength = min(cpu.directLimit - block - 1, cpu.instructionRange) - 1;
  }
  return true;
}

export class Address {
  @inline
  static within(base: u32, displacement: i32, range: u32): u32 {
    const sum = <u64>(base & range) + <u64>(<i64>displacement);
    return select<u32>(<u32>sum, OUT_OF_RANGE, sum <= <u64>range);
  }

  /** An operand address from what a register held. */
  @inline
  static from(base: u32, displacement: i32): u32 {
    return Address.within(base, displacement, cpu.operandRange);
  }

  @inline
  static based(slot: u32, displacement: i32): u32 {
    return Address.from(Register.word(slot), displacement);
  }

  @inline
  static held(slot: u32): u32 {
    return Register.word(slot) & cpu.operandRange;
  }

  /** A branch address, or an operand address based on the instruction address. */
  @inline
  static inCode(base: u32, displacement: i32): u32 {
    return cpu.instructionBlock | Address.within(base, displacement, cpu.instructionRange);
  }

  /** Of an RS-long instruction, where a zero base field means the next instruction. */
  @inline
  static long(text: u32, tail: u32, next: u32): u32 {
    if (Field.second(text) === 0) return Address.inCode(next & ~1, <i16>tail);
    return Address.based(Register.second(text), <i16>tail);
  }
}

/** A misaligned address is no error: its low bits are dropped. */
export class Storage {
  @inline
  static toUse(address: u32, size: u32, stores: bool): u32 {
    const aligned = address & ~(size - 1);
    if (aligned < cpu.directLimit) return cpu.directBase + aligned;
    const entry = Recent.entry(aligned, stores);
    if (load<u32>(entry, RECENT_BLOCKS) !== (aligned | (BLOCK_SIZE - 1))) {
      return locateOperand(aligned, stores);
    }
    return aligned + load<u32>(entry, RECENT_BLOCKS + 4);
  }

  @inline
  static toFetch(address: u32, size: u32): u32 {
    return Storage.toUse(address, size, false);
  }

  @inline
  static toStore(address: u32, size: u32): u32 {
    return Storage.toUse(address, size, true);
  }

  @inline
  static isInCode(address: u32): bool {
    return address - cpu.codeStart < cpu.codeLength;
  }

  @inline
  static canRun(address: u32): bool {
    return Storage.isInCode(address) || enterCode(address);
  }

  /** After `isInCode` or `enterCode`. */
  @inline
  static codePlace(address: u32): u32 {
    return cpu.codeBase + (address & ~1);
  }

  @inline
  static read(place: u32, size: u32): u32 {
    if (size === 1) return load<u8>(place);
    if (size === 2) return ((<u32>load<u8>(place)) << 8) | load<u8>(place, 1);
    return bswap<u32>(load<u32>(place));
  }

  @inline
  static write(place: u32, size: u32, value: u32): void {
    if (size === 1) store<u8>(place, value);
    else if (size === 2) store<u16>(place, (value << 8) | ((value >> 8) & 0xff));
    else store<u32>(place, bswap<u32>(value));
  }
}

/** For the host's disassembler: the real address of a logical one, or -1. Raises nothing. */
export function realAddress(address: u32): i32 {
  const place = cpu.malformed ? 0 : programSpace.peek(address);
  return place ? place - <u32>STORAGE : -1;
}
