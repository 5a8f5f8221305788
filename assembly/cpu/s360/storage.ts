// Main storage: big-endian access, and the checks of alignment, size and protection.
import { swapBytes } from "../../decimal/nibbles";
import { ADDRESS_MASK, ADDRESS_SPACE, BLOCK_SHIFT, cpu, Exception, KEYS, STORAGE } from "./state";

export const FETCH_PROTECTED: u32 = 0x08;

function refuse(fault: Exception): bool {
  cpu.fault = fault;
  return false;
}

function blockPermits(address: u32, isStore: bool): bool {
  if (address >= cpu.size) return refuse(Exception.Addressing);
  const key = <u32>load<u8>(address >> BLOCK_SHIFT, KEYS);
  if (cpu.key === 0 || key >> 4 === cpu.key) return true;
  return isStore || (key & FETCH_PROTECTED) !== 0 ? refuse(Exception.Protection) : true;
}

/** The whole check. An operand is shorter than a block, so its two ends decide. */
export function permits(address: u32, length: u32, boundary: u32, isStore: bool): bool {
  if ((address & (boundary - 1)) !== 0) return refuse(Exception.Specification);
  const last = (address + length - 1) & ADDRESS_MASK;
  return inline.always(blockPermits(address, isStore)) && blockPermits(last, isStore);
}

export function updateLimits(): void {
  const isMaster = cpu.key === 0;
  cpu.storeLimit = isMaster ? cpu.size : 0;
  cpu.fetchLimit = isMaster || cpu.fetchProtected === 0 ? cpu.size : 0;
  cpu.codeLimit = cpu.fetchLimit === 0 ? 0 : (cpu.fetchLimit - 4) >> 1;
}

/** With 16 MiB, an operand can wrap round to address 0. This copies its rest to after the end. */
export function unwrap(address: u32, length: u32): void {
  const over = <i32>(address + length - ADDRESS_SPACE);
  if (over > 0) memory.copy(STORAGE + ADDRESS_SPACE, STORAGE, over);
}

/** Puts back what was stored after the end. */
export function rewrap(address: u32, length: u32): void {
  const over = <i32>(address + length - ADDRESS_SPACE);
  if (over > 0) memory.copy(STORAGE, STORAGE + ADDRESS_SPACE, over);
}

/** When a check fails, `cpu.fault` says why. Only the byte accessors wrap their addresses. */
export class Storage {
  /** An operand of 1, 2, 4 or 8 bytes, on its own boundary. */
  @inline
  static canFetch(address: u32, size: u32): bool {
    if ((address & (size - 1)) === 0 && address < cpu.fetchLimit) return true;
    return permits(address, size, size, false);
  }

  @inline
  static canStore(address: u32, size: u32): bool {
    if ((address & (size - 1)) === 0 && address < cpu.storeLimit) return true;
    return permits(address, size, size, true);
  }

  @inline
  static canFetchField(address: u32, length: u32): bool {
    return address + length <= cpu.fetchLimit || permits(address, length, 1, false);
  }

  @inline
  static canStoreField(address: u32, length: u32): bool {
    return address + length <= cpu.storeLimit || permits(address, length, 1, true);
  }

  @inline
  static byte(address: u32): u32 {
    return <u32>load<u8>(address & ADDRESS_MASK, STORAGE);
  }

  @inline
  static setByte(address: u32, value: u32): void {
    store<u8>(address & ADDRESS_MASK, value, STORAGE);
  }

  /** Sign-extended. */
  @inline
  static half(address: u32): i32 {
    return ((<i32>load<i8>(address, STORAGE)) << 8) | <i32>load<u8>(address, STORAGE + 1);
  }

  @inline
  static setHalf(address: u32, value: u32): void {
    store<u16>(address, (value << 8) | ((value >> 8) & 0xff), STORAGE);
  }

  @inline
  static word(address: u32): u32 {
    return Storage.swap(load<u32>(address, STORAGE));
  }

  @inline
  static setWord(address: u32, value: u32): void {
    store<u32>(address, Storage.swap(value), STORAGE);
  }

  @inline
  static double(address: u32): u64 {
    return inline.always(swapBytes(load<u64>(address, STORAGE)));
  }

  @inline
  static setDouble(address: u32, value: u64): void {
    store<u64>(address, inline.always(swapBytes(value)), STORAGE);
  }

  @inline
  static swap(value: u32): u32 {
    return rotl<u32>(value & 0xff00ff00, 8) | rotr<u32>(value & 0x00ff00ff, 8);
  }
}
