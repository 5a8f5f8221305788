// Logical address spaces (chapter 7): the address control vector (ACV), relocation, translation
// and protection. The program has one space, and the channel another.
import {
  ADJUNCT,
  BLOCK_SHIFT,
  BLOCK_SIZE,
  cpu,
  Exception,
  Feature,
  has,
  LOCKS,
  SET_SIZE,
  STATE,
  STORAGE,
  TRANSLATIONS,
} from "./state";

/** The access-control bits of a translation-table entry. */
export const BLOCK_INVALID: u32 = 0x80000000;
export const NO_STORE: u32 = 0x40000000;
export const NO_EXECUTE: u32 = 0x20000000;
export const NO_CHANNEL_STORE: u32 = 0x08000000;
export const ACCESS_CONTROL: u32 = BLOCK_INVALID | NO_STORE | NO_EXECUTE | NO_CHANNEL_STORE;
/** A protection key lies sixteen sets above its ACV. */
const KEYS: usize = ADJUNCT + 16 * SET_SIZE;

/** The size field grows from the right: two bits, then three more, then four more. */
function sizePower(code: u32): u32 {
  if ((code & 3) !== 3) return 11 + (code & 3);
  if ((code & 31) !== 31) return 14 + ((code >> 2) & 7);
  return 21 + ((code >> 5) & 15);
}

function sizeCode(power: u32): u32 {
  if (power < 14) return power - 11;
  return power < 21 ? ((power - 14) << 2) | 3 : ((power - 21) << 5) | 31;
}

/** The ACV of an untranslated space of `size` bytes at address 0. */
export function plainVector(size: u32): u32 {
  return sizeCode(ctz(size)) << 1;
}

@unmanaged
export class Space {
  size: u32;
  origin: u32;
  key: u32;
  translates: bool;
  /** Why `resolve` last gave zero. */
  refusal: Exception;

  /** Takes up the ACV at offset `home` of the adjunct group. False if its format is invalid. */
  open(home: u32): bool {
    const vector = load<u32>(home, ADJUNCT);
    const power = sizePower(vector >> 1);
    this.translates = (vector & 1) !== 0;
    this.key = has(Feature.Locks) ? <u32>load<u8>(home, KEYS) : 0;
    const whole = this.translates ? cpu.translatedSpace : cpu.plainSpace;
    if (power > ctz(whole)) return false;
    this.size = 1 << power;
    this.origin = (vector << 8) & ~(this.size - 1);
    const sizeField = (vector >> 1) & ((this.size >> 9) - 1);
    return sizeField === sizeCode(power) && this.origin < whole;
  }

  /**
   * Where `address` lies in the kernel's memory, or zero. `barred` holds the access-control bits
   * that forbid this reference. The checks come in the order of their exceptions' priority.
   */
  @inline
  resolve(address: u32, barred: u32): u32 {
    if (address >= this.size) return this.refuse(Exception.Address);
    let real = this.origin | address;
    if (this.translates) {
      const block = real >> BLOCK_SHIFT;
      const lock = <u32>load<u8>(block, LOCKS);
      if (lock !== 0 && this.key !== 0 && lock !== this.key) {
        return this.refuse(Exception.Separation);
      }
      const entry = load<u32>(block << 2, TRANSLATIONS);
      if (entry & barred) return this.refuse(Exception.Access);
      real = (entry << BLOCK_SHIFT) | (real & (BLOCK_SIZE - 1));
    }
    return real < cpu.storageSize ? <u32>STORAGE + real : this.refuse(Exception.Specification);
  }

  /** As `resolve`, but leaves no trace in the state. */
  peek(address: u32): u32 {
    const refusal = this.refusal;
    const place = this.resolve(address, BLOCK_INVALID);
    this.refusal = refusal;
    return place;
  }

  @inline
  refuse(exception: Exception): u32 {
    this.refusal = exception;
    return 0;
  }
}

export const programSpace = changetype<Space>(STATE + 0x180);
export const channelSpace = changetype<Space>(STATE + 0x1c0);
