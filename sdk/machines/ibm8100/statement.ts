// Reads the operands of one machine instruction, in the syntax of the manual's Appendix B.
import type { Assembly } from "../assembler/assembly.ts";
import { absolute, readExpression, type TermReader, type Value } from "../assembler/expression.ts";
import { type Scanner, StatementError } from "../assembler/scanner.ts";
import { type Definition, encode, type Operand } from "./encoding.ts";
import { allows, describeValues, OPERAND_KINDS, type OperandKind } from "./operands.ts";

/** An expression, and where it stands in the line. */
interface Term extends Value {
  at: number;
  width: number;
}

interface Written extends Term {
  base?: Term;
}

export interface StatementContext {
  assembly: Assembly;
  scanner: Scanner;
  readTerm: TermReader;
  /** What each register holds, by USING. */
  bases: ReadonlyMap<number, Value>;
}

function refuse({ at, width }: Term, code: string, message: string, hint?: string): never {
  throw new StatementError(code, message, at, width, hint);
}

function readPlaced({ scanner, readTerm }: StatementContext): Term {
  const { at } = scanner;
  if (scanner.peek() === "=") scanner.fail("UNSUPPORTED", "literals are not supported: use DC");
  return { ...readExpression(scanner, readTerm), at, width: scanner.at - at };
}

function readWritten(context: StatementContext): Written {
  const term = readPlaced(context);
  if (!context.scanner.accept("(")) return term;
  const base = readPlaced(context);
  context.scanner.expect(")");
  return { ...term, base };
}

function checked(kind: OperandKind, term: Term, value = term.number): number {
  if (allows(kind, value)) return value;
  refuse(term, "RANGE", `${kind.what} must be ${describeValues(kind)}, not ${value}`);
}

export function readRegister(context: StatementContext): number {
  const term = readPlaced(context);
  return term.known ? checked(OPERAND_KINDS.ra, term) : 0;
}

/** The displacement and base that reach an address: from the next instruction, or by USING. */
function resolve(operand: Operand, term: Term, next: number, context: StatementContext): number[] {
  const { kind, base } = operand;
  // A zero base field means the next instruction in the RS-long format alone.
  const isLong = kind === OPERAND_KINDS.db16s || kind === OPERAND_KINDS.dh16s;
  const choices = isLong ? [[term.number - next, 0]] : [];
  for (const [register, held] of context.bases) {
    const serves = base && allows(base.kind, register) && !(isLong && register === 0);
    if (serves && held.relocation === term.relocation) {
      choices.push([term.number - held.number, register]);
    }
  }
  const found = choices.find(([displacement]) => allows(kind, displacement));
  if (found) return found;
  const hint = `write DISPLACEMENT(BASE), or a USING; ${kind.what} is ${describeValues(kind)}`;
  refuse(term, "ADDRESS", "no base register reaches this address", hint);
}

function valuesOf(
  operand: Operand,
  term: Written,
  next: number,
  context: StatementContext,
): number[] {
  const { kind, base, isDisplacement } = operand;
  if (term.base && !base) refuse(term.base, "SYNTAX", "this operand takes no base register");
  if (term.base && base) return [checked(kind, term), checked(base.kind, term.base)];
  if (base) return resolve(operand, term, next, context);
  // A jump takes an address in the program, or, as the manual writes it, the displacement itself.
  const isTarget = isDisplacement && term.relocation !== 0;
  return [checked(kind, term, term.number - (isTarget ? next : 0))];
}

/** KI is many instructions, told apart by the second operand. */
function choose(definitions: readonly Definition[], terms: Written[]): Definition {
  if (definitions.length === 1) return definitions[0];
  const found = definitions.find(({ operands }) => allows(operands[1].kind, terms[1].number));
  return found ?? refuse(terms[1], "RANGE", `there is no KI function ${terms[1].number}`);
}

/** The bytes of an instruction that ends at `next`. A short mnemonic supplies the `mask`. */
export function readInstruction(
  context: StatementContext,
  definitions: readonly Definition[],
  next: number,
  mask?: number,
): number[] {
  const { scanner, assembly } = context;
  const { mnemonic, syntax, operands, length } = definitions[0];
  const terms: Written[] = mask === undefined ? [] : [{ ...absolute(mask), at: 0, width: 1 }];
  for (const given = terms.length; terms.length < operands.length; ) {
    if (terms.length > given && !scanner.accept(",")) {
      const form = definitions.length === 1 ? syntax : "rupb,function";
      scanner.fail("SYNTAX", "expected ','", scanner.at, `the form is ${mnemonic} ${form}`);
    }
    terms.push(readWritten(context));
  }
  if (!assembly.final) return Array(length).fill(0);
  const definition = choose(definitions, terms);
  const values = definition.operands.flatMap((one, n) => valuesOf(one, terms[n], next, context));
  const [first, second] = operands;
  const sharesSet = second?.kind === OPERAND_KINDS.rb && first.bits.at(-1) === second.bits.at(-1);
  if (sharesSet && values[0] >> 4 !== values[1] >> 4) {
    refuse(terms[1], "REGISTER", `both bytes of ${mnemonic} must be in the same register set`);
  }
  return encode(definition, values);
}
