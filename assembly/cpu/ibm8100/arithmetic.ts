// Fixed-point and logical operations on registers, and the result conditions that they set.
import { Field, Register } from "./registers";
import { cpu, demand, Exception, Indicator, raise } from "./state";

export enum Operation {
  And,
  Or,
  ExclusiveOr,
  Compare,
  CompareWithCarry,
  Add,
  AddWithCarry,
  Subtract,
  SubtractWithCarry,
}

/**
 * H, C and V of a sum, a digit for each value of three bits: the operands' signs differ, there is a
 * carry, and the stored sign is minus.
 */
const SUM_INDICATORS: u32 = 0x32456710;

/** Every `operation` and `bits` is a constant, so each use compiles to its own few steps. */
export class Alu {
  /** Condition 8 for all zeros, and 4 for all ones. */
  @inline
  static logical(value: u32, bits: u32): u32 {
    cpu.indicators = (u32(value === 0) << 3) | (u32(value === (1 << bits) - 1) << 2);
    return value;
  }

  /** Conditions 4 and 2 follow the true sign. A sum with carry can keep Z, but not raise it. */
  @inline
  static sum(a: u32, b: u32, carry: u32, bits: u32, extended: bool): u32 {
    const total = a + b + carry;
    const result = total & ((1 << bits) - 1);
    const signs = (total >> (bits - 1)) | (((a ^ b) >> (bits - 1)) << 2);
    const indicators = (SUM_INDICATORS >> (signs << 2)) & 7;
    const isZero = extended ? (result | (~cpu.indicators & Indicator.Zero)) === 0 : result === 0;
    cpu.indicators = select<u32>((indicators & 3) | Indicator.Zero, indicators, isZero);
    return result;
  }

  @inline
  static apply(operation: Operation, a: u32, b: u32, bits: u32): u32 {
    if (operation === Operation.And) return Alu.logical(a & b, bits);
    if (operation === Operation.Or) return Alu.logical(a | b, bits);
    if (operation === Operation.ExclusiveOr) return Alu.logical(a ^ b, bits);
    const adds = operation === Operation.Add || operation === Operation.AddWithCarry;
    const extended =
      operation === Operation.AddWithCarry ||
      operation === Operation.SubtractWithCarry ||
      operation === Operation.CompareWithCarry;
    const carry = extended ? (cpu.indicators >> 1) & 1 : u32(!adds);
    return Alu.sum(a, adds ? b : b ^ ((1 << bits) - 1), carry, bits, extended);
  }

  /** Condition 1 says that a one left the high end. */
  @inline
  static shift(value: u32, count: u32, bits: u32, rotates: bool): u32 {
    const lost = (value << count) >> bits;
    const result = ((value << count) & ((1 << bits) - 1)) | (rotates ? lost : 0);
    cpu.indicators = (u32(result === 0) << 3) | ((result >> (bits - 1)) << 2) | u32(lost !== 0);
    return result;
  }
}

export class Arithmetic {
  @inline
  static byteImmediate(operation: Operation, text: u32): void {
    const slot = Register.firstByte(text);
    Register.setByte(slot, Alu.apply(operation, Register.byte(slot), text & 0xff, 8));
  }

  /** The last bit of the instruction picks the set. A zero second field stands for zero. */
  @inline
  static bytes(operation: Operation, text: u32): void {
    const slot = Register.byteSlot(Field.first(text), text & 1);
    const field = Field.second(text);
    const operand = select<u32>(Register.byte(Register.byteSlot(field, text & 1)), 0, field);
    const result = Alu.apply(operation, Register.byte(slot), operand, 8);
    if (operation !== Operation.Compare) Register.setByte(slot, result);
  }

  @inline
  static halves(operation: Operation, text: u32): void {
    const slot = Register.first(text);
    const operand = Register.half(Register.second(text));
    const result = Alu.apply(operation, Register.half(slot), operand, 16);
    if (operation !== Operation.Compare) Register.setHalf(slot, result);
  }

  /** Here, and in the shifts, the immediate field comes before the register's. */
  @inline
  static halfImmediate(operation: Operation, text: u32): void {
    const slot = Register.second(text);
    Register.setHalf(slot, Alu.apply(operation, Register.half(slot), Field.first(text), 16));
  }

  /** A zero second field stands for zero. */
  @inline
  static uppers(operation: Operation, text: u32): void {
    const slot = Register.first(text);
    const operand = select<u32>(Register.upper(Register.second(text)), 0, Field.second(text));
    const result = Alu.apply(operation, Register.upper(slot), operand, 16);
    if (operation !== Operation.CompareWithCarry) Register.setUpper(slot, result);
  }

  @inline
  static shiftByte(text: u32, rotates: bool): void {
    const slot = Register.byteSlot(Field.second(text), text & 1);
    Register.setByte(slot, Alu.shift(Register.byte(slot), Field.first(text), 8, rotates));
  }

  @inline
  static shiftHalf(text: u32, rotates: bool): void {
    const slot = Register.second(text);
    Register.setHalf(slot, Alu.shift(Register.half(slot), Field.first(text), 16, rotates));
  }

  @inline
  static test(text: u32): void {
    const value = Register.byte(Register.firstByte(text));
    const mask = text & 0xff;
    const selected = value & mask;
    const ones = select<u32>(Indicator.High, 0, selected === mask);
    cpu.indicators = select<u32>(Indicator.Zero, ones, selected === 0) | u32(value === mask);
  }
}

export function countLeadingZeros(text: u32): void {
  const slot = Register.second(text);
  const value = Register.half(slot);
  const zeros = clz(value) - 16;
  Register.setHalf(slot, Alu.logical(value & ~(0x8000 >> zeros), 16));
  Register.setHalf(Register.first(text), zeros);
}

/** The bit of an R field that tells the odd register of a pair. */
const ODD: u32 = 2;

function multiply(text: u32): void {
  const field = Field.first(text);
  const odd = Register.slot(field | ODD);
  const product = Register.half(odd) * Register.half(Register.second(text));
  Register.setHalf(odd, product);
  if ((field & ODD) === 0) Register.setHalf(Register.slot(field), product >> 16);
}

/** With an odd register the result is unpredictable. We use the pair that holds it. */
function divide(text: u32): void {
  const even = Register.slot(Field.first(text) & ~ODD);
  const odd = Register.slot(Field.first(text) | ODD);
  const divisor = Register.half(Register.second(text));
  if (!demand(Register.half(even) < divisor, Exception.FixedOverflow)) return;
  const dividend = (Register.half(even) << 16) | Register.half(odd);
  Register.setHalf(even, dividend % divisor);
  Register.setHalf(odd, dividend / divisor);
}

export function multiplyOrDivide(text: u32, tail: u32): void {
  if (tail === 0xbc01) multiply(text);
  else if (tail === 0xbc03) divide(text);
  else raise(Exception.Operation);
}
