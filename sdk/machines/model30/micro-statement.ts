// One line of a microprogram: `LABEL: storage; ALU; set STATUS; goto TARGET(HIGH, LOW)`.
import type { Scanner } from "../assembler/scanner.ts";
import { CODES, CONSTANT, type Fields, IDLE_FIELDS, THROUGH } from "./microword.ts";

export interface Target {
  name: string;
  /** Index into the line. */
  at: number;
  /** Whether it names a group of up to four words, among which CH and CL choose. */
  branches: boolean;
}

export interface MicroStatement {
  label?: string;
  fields: Fields;
  /** Without one, the word goes on to the next line's. */
  target?: Target;
}

const LABEL = /[A-Z][A-Z\d_]*(?:\.[01]{2})?/y;
const LOGICAL_OPERATORS: Record<string, number> = { "&": 2, "|": 3, "^": 7 };
const Add = { one: 1, saving: 4, carrySaving: 6 };
const Complement = { invert: 1, decimal: 3 };

function accept(scanner: Scanner, pattern: RegExp): string | undefined {
  scanner.skipBlanks();
  return scanner.match(pattern)?.[0];
}

function expect(scanner: Scanner, token: string): void {
  scanner.skipBlanks();
  scanner.expect(token);
}

function readCode(scanner: Scanner, field: keyof typeof CODES, pattern = /\w+/y): number {
  scanner.skipBlanks();
  const start = scanner.at;
  const name = scanner.match(pattern)?.[0];
  const code = name === undefined ? -1 : CODES[field].indexOf(name);
  if (code >= 0) return code;
  scanner.fail("MICROCODE", `${field} takes ${CODES[field].filter(Boolean).join(", ")}`, start);
}

function readInputA(scanner: Scanner, fields: Fields): void {
  if (accept(scanner, /0/y)) return;
  fields.CA = readCode(scanner, "CA");
  fields.CF = scanner.accept(".") ? readCode(scanner, "CF") : THROUGH;
}

function readInputB(scanner: Scanner, fields: Fields): void {
  if (accept(scanner, /0/y)) return;
  const start = scanner.at;
  const digits = scanner.match(/X'([\dA-F])([\dA-F])'/y)?.slice(1);
  if (!digits) {
    fields.CB = readCode(scanner, "CB");
    fields.CG = scanner.accept(".") ? readCode(scanner, "CG") : THROUGH;
    return;
  }
  const [high, low] = digits.map((digit) => Number.parseInt(digit, 16));
  if (high !== 0 && low !== 0 && high !== low) {
    scanner.fail(
      "MICROCODE",
      "CK has one digit, so the two must be equal, or one of them zero",
      start,
    );
  }
  Object.assign(fields, { CB: CONSTANT, CK: high | low, CG: (high ? 2 : 0) | (low ? 1 : 0) });
}

function readAlu(scanner: Scanner, fields: Fields): void {
  fields.CD = readCode(scanner, "CD");
  expect(scanner, "=");
  readInputA(scanner, fields);
  const operator = accept(scanner, /[+@&|^]/y);
  if (!operator) return;
  if (operator === "@") fields.CV = Complement.decimal;
  else if (accept(scanner, /~/y)) fields.CV = Complement.invert;
  readInputB(scanner, fields);
  if (operator in LOGICAL_OPERATORS) fields.CC = LOGICAL_OPERATORS[operator];
  else if (accept(scanner, /\+\s*C/y)) fields.CC = Add.carrySaving;
  else
    fields.CC =
      (accept(scanner, /\+\s*1/y) ? Add.one : 0) | (accept(scanner, /SAVE/y) ? Add.saving : 0);
}

function readTarget(scanner: Scanner, fields: Fields): Target {
  const name = accept(scanner, LABEL) ?? scanner.unexpected("a label");
  const target = { name, at: scanner.at - name.length, branches: scanner.accept("(") };
  if (!target.branches) return target;
  fields.CH = readCode(scanner, "CH");
  expect(scanner, ",");
  fields.CL = readCode(scanner, "CL");
  expect(scanner, ")");
  return target;
}

/** `scanner` holds the line in upper case, without its comment. */
export function readMicroStatement(scanner: Scanner): MicroStatement {
  const label = accept(scanner, new RegExp(`${LABEL.source}:`, "y"))?.slice(0, -1);
  const statement: MicroStatement = { label, fields: { ...IDLE_FIELDS } };
  const { fields } = statement;
  const seen = new Set<string>();
  do {
    scanner.skipBlanks();
    const start = scanner.at;
    const keyword = scanner.match(/(?:READ|WRITE|STORE|SET|GOTO)\b/y)?.[0] ?? "ALU";
    const part = ["READ", "WRITE", "STORE"].includes(keyword) ? "storage" : keyword;
    if (seen.has(part)) scanner.fail("MICROCODE", `a word has only one ${part} statement`, start);
    seen.add(part);
    if (keyword === "ALU") readAlu(scanner, fields);
    else if (keyword === "SET") fields.CS = readCode(scanner, "CS", /\w+=\w+/y);
    else if (keyword === "GOTO") statement.target = readTarget(scanner, fields);
    else if (keyword !== "READ") fields.CM = CODES.CM.indexOf(keyword);
    else {
      fields.CM = CODES.CM.indexOf(
        accept(scanner, /IJ|UV|LT/y) ?? scanner.unexpected("IJ, UV or LT"),
      );
      fields.CU = readCode(scanner, "CU");
    }
  } while (accept(scanner, /;/y));
  if (scanner.peek() !== "") scanner.unexpected("';'");
  return statement;
}
