// Decimal arithmetic and conversion, on assembly/decimal. Fields of up to nine bytes go through
// 64-bit integers; longer ones, and results that overflow, through the general form.
import { add, compare, multiply, subtract } from "../../decimal/arithmetic";
import { divide, remainder } from "../../decimal/division";
import { isMinus, MINUS, PLUS_C } from "../../decimal/nibbles";
import { DECIMAL_SIZE, Decimal, digitCount, powerOfTen, Status } from "../../decimal/number";
import {
  INVALID,
  readPacked,
  readPackedInteger,
  writePacked,
  writePackedInteger,
} from "../../decimal/packed";
import { keepLowDigits, Rounding } from "../../decimal/scale";
import { Field } from "./fields";
import { programCheck, refused } from "./psw";
import { ADDRESS_MASK, cpu, Exception, Mode, ProgramMask, Registers, STORAGE } from "./state";
import { rewrap, Storage, unwrap } from "./storage";

const ASCII_PLUS: u32 = 0xa;
const ASCII_MINUS: u32 = 0xb;
const LONGEST_INTEGER_FIELD: u32 = 9;
const LONGEST_FACTOR: u32 = 8;
const DOUBLEWORD_DIGITS: i32 = 15;

const FIRST = changetype<Decimal>(memory.data(DECIMAL_SIZE, 8));
const SECOND = changetype<Decimal>(memory.data(DECIMAL_SIZE, 8));
const RESULT = changetype<Decimal>(memory.data(DECIMAL_SIZE, 8));
const REMAINDER = changetype<Decimal>(memory.data(DECIMAL_SIZE, 8));

/** By operation code. */
enum Operation {
  ZeroAndAdd = 0xf8,
  Compare,
  Add,
  Subtract,
  Multiply,
}

function digitsOf(length: u32): i32 {
  return <i32>length * 2 - 1;
}

function signCode(negative: bool): u32 {
  if (cpu.mode & Mode.Ascii) return negative ? ASCII_MINUS : ASCII_PLUS;
  return negative ? MINUS : PLUS_C;
}

function isNegative(address: u32, length: u32): bool {
  return isMinus(Storage.byte(address + length - 1) & 0xf);
}

function setSignCode(last: u32, negative: bool): void {
  Storage.setByte(last, (Storage.byte(last) & 0xf0) | signCode(negative));
}

/** When it fails, `cpu.fault` says why. */
function read(result: Decimal, address: u32, length: u32): bool {
  if (!Storage.canFetchField(address, length)) return false;
  unwrap(address, length);
  cpu.fault = Exception.Data;
  return readPacked(result, STORAGE + address, digitsOf(length), 0) === Status.Ok;
}

/** The sign is given apart, because a zero can be negative here. */
function write(address: u32, length: u32, value: Decimal, negative: bool): void {
  writePacked(STORAGE + address, digitsOf(length), value, PLUS_C);
  rewrap(address, length);
  setSignCode(address + length - 1, negative);
}

function writeInteger(address: u32, length: u32, value: i64): void {
  inline.always(writePackedInteger(STORAGE + address, digitsOf(length), value, PLUS_C));
  if (cpu.mode & Mode.Ascii) setSignCode(address + length - 1, value < 0);
}

/** ZAP, CP, AP and SP. */
export function addDecimal(text: u32, source: u32, next: u32): u32 {
  const target = Field.based(text);
  const length = Field.firstLength(text);
  const sourceLength = Field.secondLength(text);
  const operation = text & 0xff;
  const stores = operation !== Operation.Compare;
  const fetchable = max(target + length, source + sourceLength) <= cpu.fetchLimit;
  if (!fetchable || max(length, sourceLength) > LONGEST_INTEGER_FIELD)
    return addLong(text, source, next);

  const b = inline.always(readPackedInteger(STORAGE + source, digitsOf(sourceLength)));
  const a =
    operation === Operation.ZeroAndAdd
      ? 0
      : inline.always(readPackedInteger(STORAGE + target, digitsOf(length)));
  if (a === INVALID || b === INVALID) return programCheck(Exception.Data, text, next);
  const sum = stores && operation !== Operation.Subtract ? a + b : a - b;
  if (stores) {
    if (<u64>abs(sum) >= powerOfTen(digitsOf(length))) return addLong(text, source, next);
    if (!Storage.canStoreField(target, length)) return refused(text, next);
    inline.always(writeInteger(target, length, sum));
  }
  Registers.setSign(sum);
  return next;
}

function addLong(text: u32, source: u32, next: u32): u32 {
  const target = Field.based(text);
  const length = Field.firstLength(text);
  const operation = text & 0xff;
  FIRST.trim(0);
  const isValid = operation === Operation.ZeroAndAdd || read(FIRST, target, length);
  if (!isValid || !read(SECOND, source, Field.secondLength(text))) return refused(text, next);
  if (operation === Operation.Compare) {
    Registers.setSign(compare(FIRST, SECOND));
    return next;
  }
  if (!Storage.canStoreField(target, length)) return refused(text, next);
  if (operation === Operation.Subtract) subtract(RESULT, FIRST, SECOND);
  else add(RESULT, FIRST, SECOND);
  const negative = RESULT.negative;
  const overflows = digitCount(RESULT) > digitsOf(length);
  Registers.setSign(negative ? -1 : RESULT.used);
  keepLowDigits(RESULT, digitsOf(length));
  write(target, length, RESULT, negative);
  if (!overflows) return next;
  cpu.condition = 3;
  if ((cpu.programMask & ProgramMask.DecimalOverflow) === 0) return next;
  return programCheck(Exception.DecimalOverflow, text, next);
}

/** MP and DP. Signs follow the rules of algebra, even on a zero. */
export function multiplyOrDivideDecimal(text: u32, source: u32, next: u32): u32 {
  const target = Field.based(text);
  const length = Field.firstLength(text);
  const sourceLength = Field.secondLength(text);
  if (sourceLength > LONGEST_FACTOR || sourceLength >= length) {
    return programCheck(Exception.Specification, text, next);
  }
  if (!read(FIRST, target, length) || !read(SECOND, source, sourceLength))
    return refused(text, next);
  const firstNegative = isNegative(target, length);
  const negative = firstNegative !== isNegative(source, sourceLength);
  // What the second operand leaves of the first must hold the multiplicand, or the quotient.
  const room = length - sourceLength;
  if ((text & 0xff) === Operation.Multiply) {
    if (digitCount(FIRST) > digitsOf(room)) return programCheck(Exception.Data, text, next);
    if (!Storage.canStoreField(target, length)) return refused(text, next);
    multiply(RESULT, FIRST, SECOND);
    write(target, length, RESULT, negative);
    return next;
  }
  const status = divide(RESULT, FIRST, SECOND, 0, Rounding.Down);
  if (status !== Status.Ok || digitCount(RESULT) > digitsOf(room)) {
    return programCheck(Exception.DecimalDivide, text, next);
  }
  if (!Storage.canStoreField(target, length)) return refused(text, next);
  remainder(REMAINDER, FIRST, SECOND);
  write(target, room, RESULT, negative);
  write((target + room) & ADDRESS_MASK, sourceLength, REMAINDER, firstNegative);
  return next;
}

export function convertToDecimal(text: u32, next: u32): u32 {
  const address = Field.indexed(text);
  if (!Storage.canStore(address, 8)) return refused(text, next);
  inline.always(writeInteger(address, 8, <i64>(<i32>Registers.read(Field.first(text)))));
  return next;
}

/** A number too large for the register leaves its low 32 bits there. */
export function convertToBinary(text: u32, next: u32): u32 {
  const address = Field.indexed(text);
  if (!Storage.canFetch(address, 8)) return refused(text, next);
  const value = inline.always(readPackedInteger(STORAGE + address, DOUBLEWORD_DIGITS));
  if (value === INVALID) return programCheck(Exception.Data, text, next);
  Registers.write(Field.first(text), <u32>value);
  return value === <i64>(<i32>value) ? next : programCheck(Exception.FixedDivide, text, next);
}
