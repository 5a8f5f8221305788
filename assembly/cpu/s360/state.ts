// The processor's state. It lies at fixed addresses, so the interpreter reaches it without a
// pointer, and a snapshot is a copy of its bytes.

export const ADDRESS_MASK: u32 = 0xffffff;
export const ADDRESS_SPACE: u32 = 0x1000000;
export const BLOCK_SHIFT: u32 = 11;
/** Where main storage starts in the kernel's memory. */
export const STORAGE: usize = 0x10000;

/** PSW bits 12 to 15. */
export enum Mode {
  Problem = 1,
  Wait = 2,
  MachineCheck = 4,
  Ascii = 8,
}

/** PSW bits 36 to 39. */
export enum ProgramMask {
  Significance = 1,
  Underflow = 2,
  DecimalOverflow = 4,
  FixedOverflow = 8,
}

/** Program interruption codes. */
export enum Exception {
  None,
  Operation,
  Privileged,
  Execute,
  Protection,
  Addressing,
  Specification,
  Data,
  FixedOverflow,
  FixedDivide,
  DecimalOverflow,
  DecimalDivide,
  ExponentOverflow,
  ExponentUnderflow,
  Significance,
  FloatDivide,
}

@unmanaged
export class Cpu {
  /** Microseconds of the guest's time. */
  clock: u64;
  /** Steps of the interval timer that have been made. */
  ticks: u64;
  address: u32;
  condition: u32;
  programMask: u32;
  systemMask: u32;
  key: u32;
  mode: u32;
  /** The interruption code and the length, in bytes, that the console shows in the PSW. */
  code: u32;
  length: u32;
  size: u32;
  /** Below these, a fetch, a store and a whole instruction need no further check. */
  fetchLimit: u32;
  storeLimit: u32;
  codeLimit: u32;
  /** Whether any block has ever been protected against fetching. */
  fetchProtected: u32;
  /** Why the last operand was refused. */
  fault: Exception;
  /** Whether the instruction in hand is the subject of EXECUTE. */
  executing: u32;
  externalPending: u32;
  /** Channels with an interruption pending, as the system mask numbers them. */
  channelsPending: u32;
  machineCheckPending: u32;
  /** For the host: an I/O operation code << 16 with its address, or STUCK. Else zero. */
  hostRequest: u32;
}

const REGISTERS_SIZE: i32 = 16 * 4 + 4 * 8;
const KEYS_OFFSET: i32 = 256;
export const STATE_SIZE: i32 = KEYS_OFFSET + 8192;
/** General registers, floating-point registers, `Cpu`, then a key for each block. */
export const STATE: usize = memory.data(STATE_SIZE, 16);
export const FLOAT_REGISTERS: usize = STATE + 16 * 4;
export const KEYS: usize = STATE + KEYS_OFFSET;
export const cpu = changetype<Cpu>(STATE + REGISTERS_SIZE);

/** Registers are named by their slot, which is four times their number. */
export class Registers {
  @inline
  static read(slot: u32): u32 {
    return load<u32>(slot, STATE);
  }

  @inline
  static write(slot: u32, value: u32): void {
    store<u32>(slot, value, STATE);
  }

  /** An even-odd pair as one number. */
  @inline
  static pair(slot: u32): u64 {
    return ((<u64>load<u32>(slot, STATE)) << 32) | <u64>load<u32>(slot, STATE + 4);
  }

  @inline
  static setPair(slot: u32, value: u64): void {
    store<u32>(slot, <u32>(value >> 32), STATE);
    store<u32>(slot, <u32>value, STATE + 4);
  }

  /** 0 for zero, 1 below it and 2 above. */
  @inline
  static setSign(value: i64): void {
    cpu.condition = u32(value !== 0) + u32(value > 0);
  }
}
