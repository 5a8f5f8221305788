// The floating-point feature (chapter 5). The arithmetic is the System/360's; but precision is a
// mode, each level has its own status vector (FSV), and a mask of 1 prevents an interruption.
import {
  addFloat,
  compareFloat,
  divideFloat,
  FloatException,
  FRACTION,
  floatException,
  multiplyFloat,
  SHORT_PART,
  SIGN,
} from "../hexfloat/arithmetic";
import { Register } from "./registers";
import {
  cpu,
  demand,
  Exception,
  Feature,
  FLOAT_REGISTERS,
  FLOAT_STATUS,
  has,
  Indicator,
  isSupervising,
  raise,
  SET_SIZE,
} from "./state";
import { Address, Storage } from "./storage";

/** Bits of an FSV. The mask of each of the last three causes lies eight bits to its left. */
enum Status {
  Underflow = 0x01,
  Overflow = 0x02,
  Significance = 0x04,
  Divide = 0x08,
  Specification = 0x10,
  Privileged = 0x20,
  Operation = 0x40,
  Causes = 0x7f,
  Long = 0x1000,
  Control = 0xffff,
  Reserved = 0xf80000,
}

/** Instruction bits 6 and 7, then the two bits after the second operand. */
enum Code {
  AddUnnormalized,
  Add,
  SubtractUnnormalized,
  Subtract,
  Multiply,
  Divide,
  Compare,
  Load,
  // The rest are between registers only.
  LoadPositive,
  LoadNegative,
  LoadComplement,
  LoadRounded,
  LoadAndTest,
  SetMode = 14,
}

enum StorageCode {
  Store = 8,
  WriteControl,
  ReadControl,
  WriteStatus = 14,
  ReadStatus,
}

class Float {
  @inline
  static status(): u32 {
    return load<u32>(cpu.level << 2, FLOAT_STATUS);
  }

  @inline
  static setStatus(value: u32, mask: u32): void {
    Register.merge(<u32>FLOAT_STATUS + (cpu.level << 2), value, mask);
  }

  @inline
  static isShort(): bool {
    return (Float.status() & Status.Long) === 0;
  }

  @inline
  static slot(field: u32): u32 {
    return <u32>FLOAT_REGISTERS + ((Float.status() >> 16) & 7) * SET_SIZE + ((field & 3) << 3);
  }

  @inline
  static read(slot: u32, isShort: bool): u64 {
    return load<u64>(slot) & (isShort ? SHORT_PART : ~0);
  }

  /** A short result leaves the right half of its register alone. */
  @inline
  static write(slot: u32, value: u64, isShort: bool): void {
    store<u64>(slot, isShort ? (value & SHORT_PART) | load<u32>(slot) : value);
  }

  @inline
  static checked(value: u64): u64 {
    return floatException === FloatException.None ? value : exceptional(value, floatException);
  }

  @inline
  static indicate(sign: i64): void {
    cpu.indicators = (u32(sign === 0) * Indicator.Zero) | (u32(sign < 0) * Indicator.High);
  }

  @inline
  static tested(value: u64): u64 {
    Float.indicate((value & FRACTION) === 0 ? 0 : <i64>value);
    return value;
  }
}

function fail(cause: Status): void {
  Float.setStatus(cause, Status.Causes);
  raise(Exception.Floating);
}

/** The result to keep. A masked underflow or loss of significance gives a true zero. */
function exceptional(value: u64, exception: FloatException): u64 {
  let cause = Status.Significance;
  if (exception === FloatException.Overflow) cause = Status.Overflow;
  if (exception === FloatException.Underflow) cause = Status.Underflow;
  if (Float.status() & (cause << 8)) return cause === Status.Overflow ? value : 0;
  fail(cause);
  return value;
}

/** The eight operations that both formats have. */
function calculate(code: Code, slot: u32, operand: u64, isShort: bool): void {
  const first = Float.read(slot, isShort);
  if (code <= Code.Subtract) {
    const addend = code >= Code.SubtractUnnormalized ? operand ^ SIGN : operand;
    const sum = inline.always(addFloat(first, addend, isShort, (code & 1) !== 0));
    Float.write(slot, Float.tested(Float.checked(sum)), isShort);
  } else if (code === Code.Multiply) {
    Float.write(slot, Float.checked(inline.always(multiplyFloat(first, operand))), false);
  } else if (code === Code.Load) {
    Float.write(slot, operand, isShort);
  } else if (code === Code.Compare) {
    Float.indicate(compareFloat(first, operand, isShort));
  } else if ((operand & FRACTION) === 0) {
    fail(Status.Divide);
  } else {
    Float.write(slot, Float.checked(divideFloat(first, operand, isShort)), isShort);
  }
}

function rounded(value: u64): u64 {
  const fraction = (value & FRACTION) + 0x80000000;
  if (fraction <= FRACTION) return (value & ~FRACTION) | fraction;
  const characteristic = ((value >> 56) + 1) & 0x7f;
  const result = (value & SIGN) | (characteristic << 56) | (fraction >> 4);
  return characteristic === 0 ? exceptional(result, FloatException.Overflow) : result;
}

/** Instruction bits 4, 5 and 8 spell the number of an FSV bit, less eight. Bit 9 is its value. */
function setMode(text: u32): void {
  const bit: u32 = 0x8000 >> (((text >> 9) & 6) | ((text >> 7) & 1));
  const settable = Status.Long | ((Status.Significance | Status.Overflow | Status.Underflow) << 8);
  if (bit & settable) Float.setStatus(text & 0x40 ? bit : 0, bit);
  else fail(Status.Operation);
}

export function floatRegisters(text: u32): void {
  if (!demand(has(Feature.Floating), Exception.Operation)) return;
  const code = <Code>(((text >> 6) & 12) | ((text >> 4) & 3));
  const isShort = Float.isShort();
  const slot = Float.slot(text >> 10);
  const operand = Float.read(Float.slot(text >> 6), isShort && code !== Code.LoadRounded);
  if (code <= Code.Load) inline.always(calculate(code, slot, operand, isShort));
  else if (code === Code.LoadPositive) Float.write(slot, Float.tested(operand & ~SIGN), isShort);
  else if (code === Code.LoadNegative) Float.write(slot, Float.tested(operand | SIGN), isShort);
  else if (code === Code.LoadComplement) Float.write(slot, Float.tested(operand ^ SIGN), isShort);
  else if (code === Code.LoadAndTest) Float.write(slot, Float.tested(operand), isShort);
  else if (code === Code.LoadRounded) Float.write(slot, rounded(operand), true);
  else if (code === Code.SetMode) setMode(text);
  else fail(Status.Operation);
}

/** A long operand is only on a word boundary, so its two words may lie in different blocks. */
function operateOnStorage(code: i32, slot: u32, base: u32, displacement: i32): void {
  const isShort = Float.isShort();
  const stores = code === StorageCode.Store;
  const left = Storage.toUse(Address.based(base, displacement), 4, stores);
  const right =
    isShort || !left ? left : Storage.toUse(Address.based(base, displacement + 4), 4, stores);
  if (!right) return;
  if (stores) {
    Storage.write(left, 4, load<u32>(slot, 4));
    if (!isShort) Storage.write(right, 4, load<u32>(slot));
    return;
  }
  const low: u32 = isShort ? 0 : Storage.read(right, 4);
  inline.always(calculate(code, slot, ((<u64>Storage.read(left, 4)) << 32) | low, isShort));
}

/** The word names a level in its first byte, and holds that level's FSV in the other three. */
function transferStatus(place: u32, writes: bool): void {
  const word = Storage.read(place, 4);
  const offset = ((word >> 24) & 7) << 2;
  if (word & 0x08000000 || (writes && word & Status.Reserved)) fail(Status.Specification);
  else if (writes) store<u32>(offset, word & 0xffffff, FLOAT_STATUS);
  else Storage.write(place, 4, (word & 0xff000000) | load<u32>(offset, FLOAT_STATUS));
}

export function floatStorage(text: u32, tail: u32): void {
  if (!demand(has(Feature.Floating), Exception.Operation)) return;
  const code = <i32>(((text >> 6) & 12) | (tail & 3));
  const base = Register.second(text);
  const displacement = <i32>(<i16>(tail & 0xfffc));
  if (code <= StorageCode.Store) {
    inline.always(operateOnStorage(code, Float.slot(text >> 10), base, displacement));
  } else if (code > StorageCode.ReadControl && code < StorageCode.WriteStatus) {
    fail(Status.Operation);
  } else if (code === StorageCode.WriteStatus && !isSupervising()) {
    fail(Status.Privileged);
  } else {
    const reads = code === StorageCode.ReadControl || code === StorageCode.ReadStatus;
    const place = Storage.toUse(Address.based(base, displacement), 4, reads);
    if (!place) return;
    if (code >= StorageCode.WriteStatus) transferStatus(place, !reads);
    else if (reads) Storage.write(place + 2, 2, Float.status());
    else Float.setStatus(Storage.read(place + 2, 2), Status.Control);
  }
}
