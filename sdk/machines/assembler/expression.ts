// Assembler expressions: + - * / and parentheses, over terms that each machine reads for itself.
import type { Scanner } from "./scanner.ts";

export interface Value {
  /** An integer of up to 53 bits, so a 36-bit word fits. */
  number: number;
  /** 0 for an absolute value, 1 for an address in the program; anything else is neither. */
  relocation: number;
  /** The length attribute of the leftmost term, for machines that have one. */
  length: number;
  /** False while it depends on a symbol that the first pass has not met. */
  known: boolean;
}

/** Reads a symbol, a constant or the location counter. `undefined` if none starts here. */
export type TermReader = (scanner: Scanner) => Value | undefined;

const DEEPEST_NESTING = 50;

export function absolute(number: number): Value {
  return { number, relocation: 0, length: 1, known: true };
}

function readFactor(scanner: Scanner, readTerm: TermReader, depth: number): Value {
  if (depth > DEEPEST_NESTING) scanner.fail("EXPRESSION", "the expression is nested too deeply");
  if (scanner.accept("+")) return readFactor(scanner, readTerm, depth + 1);
  if (scanner.accept("-")) {
    const value = readFactor(scanner, readTerm, depth + 1);
    return { ...value, number: 0 - value.number, relocation: 0 - value.relocation };
  }
  if (!scanner.accept("(")) return readTerm(scanner) ?? scanner.unexpected("a symbol or a number");
  const value = readExpression(scanner, readTerm, depth + 1);
  scanner.expect(")");
  return value;
}

function exact(scanner: Scanner, start: number, value: Value): Value {
  if (Number.isSafeInteger(value.number)) return value;
  scanner.fail("RANGE", "the value is too large", start);
}

function readProduct(scanner: Scanner, readTerm: TermReader, depth: number): Value {
  const start = scanner.at;
  let left = exact(scanner, start, readFactor(scanner, readTerm, depth));
  for (let sign = scanner.match(/[*/]/y); sign; sign = scanner.match(/[*/]/y)) {
    const right = readFactor(scanner, readTerm, depth);
    const known = left.known && right.known;
    if (known && (left.relocation !== 0 || right.relocation !== 0)) {
      scanner.fail("EXPRESSION", "an address cannot be multiplied or divided", start);
    }
    // IBM's assemblers give zero for a division by zero.
    const quotient = right.number === 0 ? 0 : Math.trunc(left.number / right.number);
    const number = (sign[0] === "*" ? left.number * right.number : quotient) + 0;
    left = exact(scanner, start, { ...left, number, known });
  }
  return left;
}

export function readExpression(scanner: Scanner, readTerm: TermReader, depth = 0): Value {
  const start = scanner.at;
  let left = readProduct(scanner, readTerm, depth);
  for (let sign = scanner.match(/[+-]/y); sign; sign = scanner.match(/[+-]/y)) {
    const right = readProduct(scanner, readTerm, depth);
    const factor = sign[0] === "+" ? 1 : -1;
    left = exact(scanner, start, {
      number: left.number + factor * right.number,
      relocation: left.relocation + factor * right.relocation,
      length: left.length,
      known: left.known && right.known,
    });
  }
  return left;
}
