// The terms of an expression, and quoted strings.
import type { Assembly } from "../../assembler/assembly.ts";
import { absolute, type TermReader } from "../../assembler/expression.ts";
import type { Scanner } from "../../assembler/scanner.ts";
import { ebcdicByte } from "../ebcdic.ts";

export const SYMBOL = /[A-Z@#$_][\w@#$]*/iy;

/** From after the opening quote to after the closing one. `''` and `&&` stand for one each. */
export function readCharacters(scanner: Scanner): number[] {
  const start = scanner.at - 1;
  const bytes: number[] = [];
  for (;;) {
    const at = scanner.at;
    const token = scanner.match(/''|&&|./suy)?.[0];
    if (token === undefined) scanner.fail("SYNTAX", "the closing quote is missing", start);
    if (token === "'") return bytes;
    const byte = ebcdicByte(token[0]);
    if (byte === undefined) scanner.fail("CHARACTER", `'${token}' is not in EBCDIC`, at);
    bytes.push(byte);
  }
}

export function readDigits(scanner: Scanner, type: string): string {
  const digits = scanner.match(type === "X" ? /[\dA-F]+/iy : /[01]+/y)?.[0];
  return digits ?? scanner.unexpected(type === "X" ? "hexadecimal digits" : "binary digits");
}

function readSelfDefining(scanner: Scanner, type: string): number {
  const start = scanner.at - 2;
  let number: number;
  if (type === "C") {
    number = readCharacters(scanner).reduce((value, byte) => value * 256 + byte, 0);
  } else {
    number = Number.parseInt(readDigits(scanner, type), type === "X" ? 16 : 2);
    scanner.expect("'");
  }
  if (number >= 2 ** 32) scanner.fail("RANGE", "a term has at most 32 bits", start);
  return number;
}

/** `here` gives the value of `*` where that is not the location counter, as in a literal. */
export function termReader(assembly: Assembly, here = () => assembly.here()): TermReader {
  return (scanner) => {
    if (scanner.accept("*")) return here();
    const decimal = scanner.match(/\d+/y);
    if (decimal) return absolute(Number(decimal[0]));
    const type = scanner.match(/([XBCL])'/iy)?.[1].toUpperCase();
    if (type && type !== "L") return absolute(readSelfDefining(scanner, type));
    const name = scanner.match(SYMBOL)?.[0];
    if (name === undefined) return undefined;
    const value = assembly.symbol(name, scanner);
    return type ? { ...absolute(value.length), known: value.known } : value;
  };
}
