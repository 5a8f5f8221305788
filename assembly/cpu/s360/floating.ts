// Floating-point instructions. Their operation codes are regular: one bit says short, one says
// the second operand is in storage, and the low digit says what to do.
import {
  addFloat,
  compareFloat,
  divideFloat,
  FloatException,
  FRACTION,
  floatException,
  halveFloat,
  multiplyFloat,
  SHORT_PART,
  SIGN,
} from "../hexfloat/arithmetic";
import { Field } from "./fields";
import { programCheck, refused } from "./psw";
import { cpu, Exception, FLOAT_REGISTERS, ProgramMask, Registers } from "./state";
import { Storage } from "./storage";

const SHORT: u32 = 0x10;
const IN_STORAGE: u32 = 0x40;
/** Bits that the slots of registers 0, 2, 4 and 6 do not have. */
const NO_SUCH_REGISTER: u32 = 0x24;

enum Operation {
  LoadPositive,
  LoadNegative,
  LoadAndTest,
  LoadComplement,
  Halve,
  Compare = 9,
  Add,
  Subtract,
  Multiply,
  Divide,
  AddUnnormalized,
  SubtractUnnormalized,
}

export class Float {
  @inline
  static read(slot: u32, isShort: bool): u64 {
    const value = load<u64>(slot, FLOAT_REGISTERS);
    return isShort ? value & SHORT_PART : value;
  }

  /** A short result leaves the right half of its register alone. */
  @inline
  static write(slot: u32, value: u64, isShort: bool): void {
    const kept = isShort ? load<u64>(slot, FLOAT_REGISTERS) & ~SHORT_PART : 0;
    store<u64>(slot, value | kept, FLOAT_REGISTERS);
  }

  @inline
  static fetch(address: u32, isShort: bool): u64 {
    return isShort ? (<u64>Storage.word(address)) << 32 : Storage.double(address);
  }

  @inline
  static load(text: u32, isShort: bool, next: u32): u32 {
    if (Field.first(text) & NO_SUCH_REGISTER)
      return programCheck(Exception.Specification, text, next);
    const address = Field.indexed(text);
    if (!Storage.canFetch(address, isShort ? 4 : 8)) return refused(text, next);
    Float.write(Field.first(text), Float.fetch(address, isShort), isShort);
    return next;
  }

  @inline
  static loadRegister(text: u32, isShort: bool, next: u32): u32 {
    const slots = Field.first(text) | Field.second(text);
    if (slots & NO_SUCH_REGISTER) return programCheck(Exception.Specification, text, next);
    Float.write(Field.first(text), Float.read(Field.second(text), isShort), isShort);
    return next;
  }

  @inline
  static test(value: u64): u64 {
    Registers.setSign((value & FRACTION) === 0 ? 0 : <i64>value);
    return value;
  }
}

/** A result that came with an exception. Where that is masked, the result is a true zero. */
function exceptional(text: u32, value: u64, isShort: bool, tests: bool, next: u32): u32 {
  let code = Exception.FloatDivide;
  if (floatException === FloatException.Overflow) {
    code = Exception.ExponentOverflow;
  } else if (floatException === FloatException.Underflow) {
    code = cpu.programMask & ProgramMask.Underflow ? Exception.ExponentUnderflow : Exception.None;
  } else if (floatException === FloatException.Significance) {
    code = cpu.programMask & ProgramMask.Significance ? Exception.Significance : Exception.None;
  }
  const result = code === Exception.None ? 0 : value;
  Float.write(Field.first(text), result, isShort);
  if (tests) Float.test(result);
  return code === Exception.None ? next : programCheck(code, text, next);
}

function conclude(text: u32, value: u64, isShort: bool, tests: bool, next: u32): u32 {
  if (floatException !== FloatException.None) return exceptional(text, value, isShort, tests, next);
  Float.write(Field.first(text), value, isShort);
  if (tests) Float.test(value);
  return next;
}

function operate(text: u32, operand: u64, isShort: bool, next: u32): u32 {
  const slot = Field.first(text);
  const first = Float.read(slot, isShort);
  const operation = <Operation>(text & 0xf);
  let loaded = operand;
  switch (operation) {
    case Operation.LoadPositive:
      loaded = Float.test(operand & ~SIGN);
      break;
    case Operation.LoadNegative:
      loaded = Float.test(operand | SIGN);
      break;
    case Operation.LoadAndTest:
      Float.test(operand);
      break;
    case Operation.LoadComplement:
      loaded = Float.test(operand ^ SIGN);
      break;
    case Operation.Halve:
      return conclude(text, halveFloat(operand, isShort), isShort, false, next);
    case Operation.Compare:
      Registers.setSign(compareFloat(first, operand, isShort));
      return next;
    case Operation.Multiply:
      return inline.always(
        conclude(text, inline.always(multiplyFloat(first, operand)), false, false, next),
      );
    case Operation.Divide:
      return conclude(text, divideFloat(first, operand, isShort), isShort, false, next);
    default: {
      const addend = operation & 1 ? operand ^ SIGN : operand;
      const sum = inline.always(
        addFloat(first, addend, isShort, operation < Operation.AddUnnormalized),
      );
      return inline.always(conclude(text, sum, isShort, true, next));
    }
  }
  Float.write(slot, loaded, isShort);
  return next;
}

/** Every floating-point instruction but the plain loads and stores. */
export function floating(text: u32, next: u32): u32 {
  const isShort = (text & SHORT) !== 0;
  const inStorage = (text & IN_STORAGE) !== 0;
  const slots = Field.first(text) | (inStorage ? 0 : Field.second(text));
  if (slots & NO_SUCH_REGISTER) return programCheck(Exception.Specification, text, next);
  let operand: u64;
  if (inStorage) {
    const address = Field.indexed(text);
    if (!Storage.canFetch(address, isShort ? 4 : 8)) return refused(text, next);
    operand = Float.fetch(address, isShort);
  } else {
    operand = Float.read(Field.second(text), isShort);
  }
  return inline.always(operate(text, operand, isShort, next));
}

export function storeFloating(text: u32, next: u32): u32 {
  if (Field.first(text) & NO_SUCH_REGISTER)
    return programCheck(Exception.Specification, text, next);
  const isShort = (text & SHORT) !== 0;
  const address = Field.indexed(text);
  if (!Storage.canStore(address, isShort ? 4 : 8)) return refused(text, next);
  const value = Float.read(Field.first(text), false);
  if (isShort) Storage.setWord(address, <u32>(value >> 32));
  else Storage.setDouble(address, value);
  return next;
}
