// Fixed-point and logical instructions on the general registers.
import { Field, Operand } from "./fields";
import { programCheck, refused } from "./psw";
import { ADDRESS_MASK, cpu, Exception, ProgramMask, Registers } from "./state";
import { permits, Storage } from "./storage";

export enum Logic {
  And,
  Or,
  Xor,
}

export function overflow(text: u32, next: u32): u32 {
  cpu.condition = 3;
  if ((cpu.programMask & ProgramMask.FixedOverflow) === 0) return next;
  return programCheck(Exception.FixedOverflow, text, next);
}

export class Fixed {
  /** Whether R1 cannot name a pair. */
  @inline
  static isOdd(text: u32): bool {
    return (Field.first(text) & 4) !== 0;
  }

  @inline
  static signed(text: u32): i64 {
    return <i64>(<i32>Registers.read(Field.first(text)));
  }

  /** Puts an exact result in R1, and sets the condition code or reports its overflow. */
  @inline
  static result(text: u32, exact: i64, next: u32): u32 {
    Registers.write(Field.first(text), <u32>exact);
    if (exact !== <i64>(<i32>exact)) return overflow(text, next);
    Registers.setSign(exact);
    return next;
  }

  /** R2, for the loads that test it or change its sign. */
  @inline
  static source(text: u32): i64 {
    return <i64>(<i32>Operand.register(text));
  }

  @inline
  static load(text: u32, operand: i64, next: u32): u32 {
    if (operand < 0) return refused(text, next);
    Registers.write(Field.first(text), <u32>operand);
    return next;
  }

  @inline
  static add(text: u32, operand: i64, next: u32): u32 {
    if (operand < 0) return refused(text, next);
    return Fixed.result(text, Fixed.signed(text) + <i64>(<i32>operand), next);
  }

  @inline
  static subtract(text: u32, operand: i64, next: u32): u32 {
    if (operand < 0) return refused(text, next);
    return Fixed.result(text, Fixed.signed(text) - <i64>(<i32>operand), next);
  }

  @inline
  static addLogical(text: u32, operand: i64, subtracts: bool, next: u32): u32 {
    if (operand < 0) return refused(text, next);
    const addend = subtracts ? 0x100000000 - operand : operand;
    const sum = <i64>Registers.read(Field.first(text)) + addend;
    Registers.write(Field.first(text), <u32>sum);
    cpu.condition = u32(<u32>sum !== 0) | ((<u32>(sum >> 32)) << 1);
    return next;
  }

  @inline
  static compare(text: u32, operand: i64, next: u32): u32 {
    if (operand < 0) return refused(text, next);
    Registers.setSign(Fixed.signed(text) - <i64>(<i32>operand));
    return next;
  }

  @inline
  static compareLogical(text: u32, operand: i64, next: u32): u32 {
    if (operand < 0) return refused(text, next);
    Registers.setSign(<i64>Registers.read(Field.first(text)) - operand);
    return next;
  }

  @inline
  static connect(logic: Logic, a: u32, b: u32): u32 {
    const value = logic === Logic.And ? a & b : logic === Logic.Or ? a | b : a ^ b;
    cpu.condition = u32(value !== 0);
    return value;
  }

  @inline
  static logical(text: u32, operand: i64, logic: Logic, next: u32): u32 {
    if (operand < 0) return refused(text, next);
    const slot = Field.first(text);
    Registers.write(slot, Fixed.connect(logic, Registers.read(slot), <u32>operand));
    return next;
  }

  @inline
  static multiplyHalf(text: u32, operand: i64, next: u32): u32 {
    if (operand < 0) return refused(text, next);
    const slot = Field.first(text);
    Registers.write(slot, Registers.read(slot) * <u32>operand);
    return next;
  }

  @inline
  static multiply(text: u32, operand: i64, next: u32): u32 {
    if (Fixed.isOdd(text)) return programCheck(Exception.Specification, text, next);
    if (operand < 0) return refused(text, next);
    const slot = Field.first(text);
    Registers.setPair(slot, <i64>(<i32>Registers.read(slot + 4)) * <i64>(<i32>operand));
    return next;
  }

  /** ST, STH and STC. */
  @inline
  static store(text: u32, size: u32, next: u32): u32 {
    const address = Field.indexed(text);
    if (!Storage.canStore(address, size)) return refused(text, next);
    const value = Registers.read(Field.first(text));
    if (size === 4) Storage.setWord(address, value);
    else if (size === 2) Storage.setHalf(address, value);
    else Storage.setByte(address, value);
    return next;
  }

  @inline
  static insertCharacter(text: u32, next: u32): u32 {
    const address = Field.indexed(text);
    if (!Storage.canFetch(address, 1)) return refused(text, next);
    const slot = Field.first(text);
    Registers.write(slot, (Registers.read(slot) & ~0xff) | Storage.byte(address));
    return next;
  }
}

export function divide(text: u32, operand: i64, next: u32): u32 {
  if (Fixed.isOdd(text)) return programCheck(Exception.Specification, text, next);
  if (operand < 0) return refused(text, next);
  const slot = Field.first(text);
  const dividend = <i64>Registers.pair(slot);
  const divisor = <i64>(<i32>operand);
  // The most negative dividend overflows whatever divides it, and would trap when -1 does.
  if (divisor === 0 || dividend === i64.MIN_VALUE) {
    return programCheck(Exception.FixedDivide, text, next);
  }
  const quotient = dividend / divisor;
  if (quotient !== <i64>(<i32>quotient)) return programCheck(Exception.FixedDivide, text, next);
  Registers.write(slot, <u32>(dividend - quotient * divisor));
  Registers.write(slot + 4, <u32>quotient);
  return next;
}

/** LM and STM. */
export function moveMultiple(text: u32, isStore: bool, next: u32): u32 {
  const first = Field.first(text);
  const length = ((Field.second(text) - first) & 0x3c) + 4;
  const start = Field.based(text);
  const isPlain = (start & 3) === 0 && start + length <= cpu.storeLimit;
  if (!isPlain && !permits(start, length, 4, isStore)) return refused(text, next);
  for (let offset: u32 = 0; offset < length; offset += 4) {
    const slot = (first + offset) & 0x3c;
    const address = (start + offset) & ADDRESS_MASK;
    if (isStore) Storage.setWord(address, Registers.read(slot));
    else Registers.write(slot, Storage.word(address));
  }
  return next;
}
