// The Model 30's registers and storage. Bits are numbered from the left, as IBM numbers them.

/** By their CD code, which is also their CA code for all but S. The low codes hold our latches. */
export enum Register {
  M,
  N,
  A,
  B,
  Z,
  Latches,
  S,
  R,
  D,
  L,
  G,
  T,
  V,
  U,
  J,
  I,
}

export enum Latch {
  Carry = 1,
  /** A byte has been read, and reaches R at the start of the next word. */
  Reading = 2,
  Local = 4,
}

export const CARRY_STATUS: u32 = 3;
const ROS_WORDS: i32 = 8192;

/** Registers, the ROS address, the byte being read, local storage, then main storage. */
export const STATE: usize = 0x10000;
export const ROS_ADDRESS: usize = STATE + 16;
export const SENSED: usize = STATE + 18;
export const LOCAL: usize = STATE + 32;
export const MAIN: usize = LOCAL + 256;
export const STATE_END: usize = MAIN + 0x10000;
export const ROS: usize = STATE_END;
export const END: usize = ROS + ROS_WORDS * 8;

export function read(register: Register): u32 {
  return <u32>load<u8>(register, STATE);
}

export function write(register: Register, value: u32): void {
  store<u8>(register, value, STATE);
}

export function bit(register: Register, number: u32): u32 {
  return (read(register) >> (7 - number)) & 1;
}

export function setStatus(number: u32, on: bool): void {
  const mask: u32 = 0x80 >> number;
  write(Register.S, on ? read(Register.S) | mask : read(Register.S) & ~mask);
}

export function isLatched(latch: Latch): bool {
  return (read(Register.Latches) & latch) !== 0;
}

export function setLatch(latch: Latch, on: bool): void {
  const others = read(Register.Latches) & ~latch;
  write(Register.Latches, on ? others | latch : others);
}
