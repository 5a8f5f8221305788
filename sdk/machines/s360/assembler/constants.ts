// One operand of DC or DS, or a literal: duplication, type, length and values.
import type { Assembly } from "../../assembler/assembly.ts";
import { readExpression, type TermReader } from "../../assembler/expression.ts";
import type { Scanner } from "../../assembler/scanner.ts";
import { BLANK } from "../ebcdic.ts";
import {
  floatBytes,
  integerBytes,
  packedBytes,
  type Rational,
  rational,
  roundedMagnitude,
  zonedBytes,
} from "./numbers.ts";
import { readCharacters, readDigits } from "./terms.ts";

export interface Constant {
  copies: number;
  boundary: number;
  /** Of the first value: the length attribute. */
  length: number;
  /** One copy. Undefined when no value is written, as DS allows. */
  bytes?: number[];
}

export interface ConstantContext {
  assembly: Assembly;
  scanner: Scanner;
  readTerm: TermReader;
  /** Reads an address, and gives its base and displacement as two bytes. */
  readBased(): number[];
}

interface ConstantType {
  /** Also its boundary. Without one, the value sets the length. */
  size?: number;
  longest: number;
  /** Its values are in parentheses, not quotes. */
  isAddress?: boolean;
  read(context: ConstantContext, length: number): number[];
}

/** The length that a type with no size is read with, when none is written. */
const IMPLIED = 0;
const LONGEST_RESERVATION = 65535;

function readRational(scanner: Scanner): Rational {
  const number = scanner.match(/([+-]?)(?=\.?\d)(\d{0,99})(?:\.(\d{0,99}))?(?:E([+-]?\d{1,3}))?/iy);
  if (!number) scanner.unexpected("a number");
  return rational(number[1], number[2], number[3] ?? "", Number(number[4] ?? 0));
}

function readFixed(context: ConstantContext, length: number): number[] {
  const scanner: Scanner = context.scanner;
  const start = scanner.at;
  const { negative, numerator, denominator } = readRational(scanner);
  const value = roundedMagnitude(numerator, denominator) * (negative ? -1n : 1n);
  if (BigInt.asIntN(8 * length, value) === value) return integerBytes(value, length);
  scanner.fail("RANGE", `the number does not fit ${length} bytes`, start);
}

function readFloat({ scanner }: ConstantContext, length: number): number[] {
  const start = scanner.at;
  const bytes = floatBytes(readRational(scanner), length);
  return bytes ?? scanner.fail("RANGE", "the exponent is out of range", start);
}

function readDecimal(scanner: Scanner, isPacked: boolean, length: number): number[] {
  const start = scanner.at;
  const number = scanner.match(/([+-]?)(?=\.?\d)(\d*)\.?(\d*)/y) ?? scanner.unexpected("a number");
  const digits = number[2] + number[3];
  const bytesFor = (count: number): number => (isPacked ? (count >> 1) + 1 : count);
  const size = length || bytesFor(digits.length);
  if (size > 16 || bytesFor(digits.replace(/^0+/, "").length) > size) {
    scanner.fail("RANGE", `the number does not fit ${Math.min(size, 16)} bytes`, start);
  }
  return (isPacked ? packedBytes : zonedBytes)(digits, number[1] === "-", size);
}

/** Padded or cut on the left. */
function readBits(scanner: Scanner, type: "X" | "B", length: number): number[] {
  const start = scanner.at;
  const digits = readDigits(scanner, type);
  const size = Math.ceil(digits.length / (type === "X" ? 2 : 8));
  if (size > 256) scanner.fail("RANGE", "a constant has at most 256 bytes", start);
  return integerBytes(BigInt(`0${type}${digits}`), length || size);
}

function readAddress({ assembly, scanner, readTerm }: ConstantContext, length: number): number[] {
  const start = scanner.at;
  const value = readExpression(scanner, readTerm);
  const limit = 256 ** length;
  return integerBytes(
    BigInt(assembly.within(value, -limit / 2, limit - 1, "the value", scanner, start)),
    length,
  );
}

/** Padded or cut on the right. Leaves the closing quote, as the other types do. */
function readText({ scanner }: ConstantContext, length: number): number[] {
  const start = scanner.at;
  const bytes = readCharacters(scanner);
  const size = length || bytes.length;
  if (size === 0) scanner.fail("RANGE", "the constant is empty", start);
  scanner.at--;
  return Array.from({ length: size }, (_, index) => bytes[index] ?? BLANK);
}

const TYPES: Record<string, ConstantType> = {
  C: { longest: LONGEST_RESERVATION, read: readText },
  X: {
    longest: LONGEST_RESERVATION,
    read: ({ scanner }, length) => readBits(scanner, "X", length),
  },
  B: { longest: 256, read: ({ scanner }, length) => readBits(scanner, "B", length) },
  P: { longest: 16, read: ({ scanner }, length) => readDecimal(scanner, true, length) },
  Z: { longest: 16, read: ({ scanner }, length) => readDecimal(scanner, false, length) },
  H: { size: 2, longest: 8, read: readFixed },
  F: { size: 4, longest: 8, read: readFixed },
  E: { size: 4, longest: 8, read: readFloat },
  D: { size: 8, longest: 8, read: readFloat },
  A: { size: 4, longest: 4, isAddress: true, read: readAddress },
  Y: { size: 2, longest: 2, isAddress: true, read: readAddress },
  S: { size: 2, longest: 2, isAddress: true, read: (context) => context.readBased() },
};

/** A decimal number, or an expression in parentheses. */
function readModifier({ assembly, scanner, readTerm }: ConstantContext): number | undefined {
  if (!scanner.accept("(")) {
    const digits = scanner.match(/\d{1,9}/y)?.[0];
    return digits === undefined ? undefined : Number(digits);
  }
  const start = scanner.at;
  const value = assembly.settledExpression(scanner, readTerm);
  const number = assembly.within(value, 0, assembly.addressSpace, "the count", scanner, start);
  scanner.expect(")");
  return number;
}

function readLength(context: ConstantContext, { longest }: ConstantType): number | undefined {
  const scanner: Scanner = context.scanner;
  const start = scanner.at;
  let length: number | undefined;
  if (scanner.match(/L(?!\.)/iy)) {
    length = readModifier(context) ?? scanner.unexpected("a length");
    if (length < 1 || length > longest)
      scanner.fail("RANGE", `the length must be from 1 to ${longest}`, start);
  }
  if (/[LSE]/i.test(scanner.peek())) {
    scanner.fail("UNSUPPORTED", "bit lengths, and scale and exponent modifiers, are not supported");
  }
  return length;
}

/** `aligned` is told the boundary before any value is read, so that `*` can follow it. */
export function readConstant(
  context: ConstantContext,
  aligned?: (boundary: number) => void,
): Constant {
  const scanner: Scanner = context.scanner;
  const copies = readModifier(context) ?? 1;
  const letter = scanner.peek().toUpperCase();
  if (letter === "V")
    scanner.fail("UNSUPPORTED", "V constants are not supported: there is no linker");
  const type = TYPES[letter] ?? scanner.unexpected(`a type (${Object.keys(TYPES).join(" ")})`);
  scanner.at++;
  const written = readLength(context, type);
  const boundary = written === undefined ? (type.size ?? 1) : 1;
  aligned?.(boundary);
  const length = written ?? type.size ?? IMPLIED;
  if (!scanner.accept(type.isAddress ? "(" : "'")) return { copies, boundary, length: length || 1 };
  const values = [type.read(context, length)];
  while (scanner.accept(",")) values.push(type.read(context, length));
  scanner.expect(type.isAddress ? ")" : "'");
  return { copies, boundary, length: values[0].length, bytes: values.flat() };
}
