// The System/360 assembler: IBM's statement format, one control section, and no macros.
import { didYouMean } from "../../../core/spelling.ts";
import { Assembly, sourceLines } from "../../assembler/assembly.ts";
import { readExpression, type TermReader, type Value } from "../../assembler/expression.ts";
import { Scanner, type SourceLine, StatementError } from "../../assembler/scanner.ts";
import type { Program } from "../../machine.ts";
import { ARCHITECTURE, LARGEST_STORAGE } from "../architecture.ts";
import {
  type Definition,
  EXTENDED_BRANCHES,
  INSTRUCTIONS,
  instructionLength,
} from "../instructions.ts";
import { type Constant, type ConstantContext, readConstant } from "./constants.ts";
import { integerBytes } from "./numbers.ts";
import { OperandReader } from "./operands.ts";
import { isComment, isSequenceField, joinContinuations } from "./statements.ts";
import { SYMBOL, termReader } from "./terms.ts";

const BY_MNEMONIC = new Map(
  [...INSTRUCTIONS, ...EXTENDED_BRANCHES].map((definition) => [definition.mnemonic, definition]),
);
const UNSUPPORTED =
  "MACRO MEND MEXIT MNOTE COPY AIF AGO ANOP SETA SETB SETC LCLA LCLB LCLC GBLA GBLB GBLC DSECT COM EXTRN ICTL ISEQ PUNCH REPRO".split(
    " ",
  );
const NO_OPERATION = [0x07, 0x00];
const BASE_REACH = 4096;

interface Literal {
  line: SourceLine;
  /** Of the constant, after the `=`. */
  at: number;
  text: string;
  size: number;
  /** The value of `*` in it. */
  here: Value;
}

/** One pass over the source. */
class Pass {
  readonly #bases = new Map<number, Value>();
  readonly #readTerm: TermReader;
  /** Literals since the last pool, by a key that is the same in both passes. */
  readonly #pool = new Map<string, Literal>();
  #pools = 0;
  #highest = 0;
  #hasSection = false;
  #ended = false;
  // The statement in hand.
  #line: SourceLine = { number: 0, text: "" };
  #scanner = new Scanner("");
  #name: string | undefined;

  readonly #directives: Record<string, () => void> = {
    DC: () => this.#constants(true),
    DS: () => this.#constants(false),
    EQU: () => this.#equate(),
    ORG: () => this.#origin(),
    USING: () => this.#using(),
    DROP: () => this.#drop(),
    START: () => this.#section(this.#hasOperand ? this.#address() : 0),
    CSECT: () => this.#section(this.assembly.location),
    CCW: () => this.#commandWord(),
    CNOP: () => this.#conditionalNoOperation(),
    LTORG: () => this.#literalOrigin(),
    END: () => this.#end(),
  };

  constructor(
    readonly assembly: Assembly,
    /** Where the first pass put each literal. */
    readonly literalAddresses: Map<string, number>,
  ) {
    this.#readTerm = termReader(assembly);
    // These shape IBM's listing or object deck, and mean nothing here.
    for (const name of ["TITLE", "EJECT", "SPACE", "PRINT", "ENTRY"]) {
      this.#directives[name] = () => this.#skipRest();
    }
  }

  run(statements: readonly SourceLine[]): void {
    for (const line of statements) {
      this.assembly.statement(line, () => this.#statement(line));
      this.#highest = Math.max(this.#highest, this.assembly.location);
      if (this.#ended) break;
    }
    this.assembly.location = this.#highest;
    this.#placeLiterals();
  }

  #statement(line: SourceLine): void {
    if (isComment(line.text)) return;
    const scanner: Scanner = new Scanner(line.text);
    this.#line = line;
    this.#scanner = scanner;
    this.#name = scanner.match(SYMBOL)?.[0];
    if (!scanner.atFieldEnd())
      scanner.unexpected(this.#name ? "a blank after the name" : "a name or a blank");
    scanner.skipBlanks();
    const start = scanner.at;
    const operation = scanner.match(/\S+/y)?.[0].toUpperCase() ?? "";
    const definition = BY_MNEMONIC.get(operation);
    if (!definition && !Object.hasOwn(this.#directives, operation)) this.#unknown(operation, start);
    scanner.skipBlanks();
    if (definition) this.#instruction(definition);
    else this.#directives[operation]();
    scanner.expectFieldEnd();
  }

  #unknown(operation: string, start: number): never {
    const scanner: Scanner = this.#scanner;
    if (UNSUPPORTED.includes(operation))
      scanner.fail("UNSUPPORTED", `${operation} is not supported`, start);
    const known = [...BY_MNEMONIC.keys(), ...Object.keys(this.#directives)];
    const misplaced = known.includes(this.#name?.toUpperCase() ?? "");
    const hint = misplaced ? "what starts in column 1 is a name" : didYouMean(operation, known);
    this.#label(1);
    const message = operation
      ? `${operation} is not a System/360 operation`
      : "the operation is missing";
    scanner.fail("OPERATION", message, start, hint);
  }

  get #hasOperand(): boolean {
    const scanner = this.#scanner;
    if (scanner.peek() === "," || isSequenceField(scanner.text, scanner.at)) this.#skipRest();
    return !scanner.atFieldEnd();
  }

  #skipRest(): void {
    this.#scanner.at = this.#scanner.text.length;
  }

  #label(length: number): void {
    if (this.#name) this.assembly.define(this.#name, this.assembly.here(length));
    this.#name = undefined;
  }

  #operands(readTerm = this.#readTerm, readLiteral?: () => Value): OperandReader {
    return new OperandReader(this.assembly, this.#scanner, readTerm, this.#bases, readLiteral);
  }

  #context(readTerm = this.#readTerm): ConstantContext {
    const readBased = (): number[] => this.#operands(readTerm).storage().bytes;
    return { assembly: this.assembly, scanner: this.#scanner, readTerm, readBased };
  }

  #instruction(definition: Definition): void {
    const { assembly } = this;
    const length = instructionLength(definition.opcode);
    assembly.align(2);
    this.#label(length);
    const here = assembly.here(length);
    // A statement in error still takes its room, so that one fault gives one message.
    assembly.reserve(length);
    const readTerm = termReader(assembly, () => here);
    const bytes = this.#operands(readTerm, () => this.#literal(here)).instruction(definition);
    assembly.location = here.number;
    assembly.emit([definition.opcode, ...bytes]);
  }

  #literal(here: Value): Value {
    const scanner: Scanner = this.#scanner;
    scanner.expect("=");
    const at = scanner.at;
    const { copies, length, bytes } = readConstant(
      this.#context(termReader(this.assembly, () => here)),
    );
    if (!bytes || copies === 0) scanner.fail("SYNTAX", "a literal needs a value", at);
    const text = scanner.text.slice(at, scanner.at);
    const key = `${this.#pools} ${text} ${/^\w*\(.*\*/.test(text) ? here.number : ""}`;
    if (!this.#pool.has(key))
      this.#pool.set(key, { line: this.#line, at, text, size: copies * bytes.length, here });
    const address = this.literalAddresses.get(key);
    return { number: address ?? 0, relocation: 1, length, known: address !== undefined };
  }

  #literalOrigin(): void {
    this.assembly.align(8);
    this.#label(1);
    this.#skipRest();
    this.#placeLiterals();
  }

  /** Multiples of eight bytes first, then of four and two, so that each is on its boundary. */
  #placeLiterals(): void {
    const { assembly } = this;
    const boundary = ({ size }: Literal): number => Math.min(size & -size, 8);
    const pool = [...this.#pool].sort(([, a], [, b]) => boundary(b) - boundary(a));
    if (pool.length > 0) assembly.align(8);
    const resume = this.#scanner;
    for (const [key, { line, at, text, here }] of pool) {
      this.literalAddresses.set(key, assembly.location);
      this.#scanner = new Scanner(line.text, at);
      const context = this.#context(termReader(assembly, () => here));
      assembly.statement(line, () => this.#emit(readConstant(context)), `         =${text}`);
    }
    this.#scanner = resume;
    this.#pool.clear();
    this.#pools++;
  }

  #emit({ copies, bytes = [] }: Constant): void {
    const { assembly } = this;
    const start = assembly.location;
    // What cannot fit is refused before any of it is made.
    assembly.reserve(copies * bytes.length);
    assembly.location = start;
    for (let copy = 0; copy < copies; copy++) assembly.emit(bytes);
  }

  #constants(stores: boolean): void {
    const { assembly } = this;
    const scanner: Scanner = this.#scanner;
    do {
      let constant: Constant | undefined;
      try {
        constant = readConstant(this.#context(), (boundary) => assembly.align(boundary));
      } finally {
        this.#label(constant?.length ?? 1);
      }
      const { copies, length, bytes } = constant;
      if (stores && !bytes && copies > 0) scanner.unexpected("a value");
      if (stores) this.#emit(constant);
      else assembly.reserve(copies * (bytes?.length ?? length));
    } while (scanner.accept(","));
  }

  #equate(): void {
    if (!this.#name) throw new StatementError("SYNTAX", "EQU needs a name", 0);
    this.assembly.define(
      this.#name,
      this.assembly.settledExpression(this.#scanner, this.#readTerm),
    );
  }

  #address(): number {
    const start = this.#scanner.at;
    const value = this.assembly.settledExpression(this.#scanner, this.#readTerm);
    return this.assembly.within(value, 0, LARGEST_STORAGE - 1, "the address", this.#scanner, start);
  }

  #origin(): void {
    this.#label(1);
    this.assembly.location = this.#hasOperand ? this.#address() : this.#highest;
  }

  #section(origin: number): void {
    if (this.#hasSection)
      throw new StatementError("UNSUPPORTED", "a second control section is not supported", 0);
    this.#hasSection = true;
    this.assembly.location = origin;
    this.assembly.align(8);
    this.#label(1);
    this.#skipRest();
  }

  #using(): void {
    const scanner: Scanner = this.#scanner;
    const start = scanner.at;
    let base = readExpression(scanner, this.#readTerm);
    scanner.expect(",");
    do {
      const register = this.#operands().register();
      if (register === 0 && base.number !== 0 && this.assembly.final) {
        scanner.fail("REGISTER", "as a base, register 0 always stands for address 0", start);
      }
      this.#bases.set(register, base);
      base = { ...base, number: base.number + BASE_REACH };
    } while (scanner.accept(","));
  }

  #drop(): void {
    if (!this.#hasOperand) this.#bases.clear();
    else
      do this.#bases.delete(this.#operands().register());
      while (this.#scanner.accept(","));
  }

  #commandWord(): void {
    const { assembly } = this;
    assembly.align(8);
    this.#label(8);
    const field = (bytes: number, what: string): number[] => {
      if (what !== "the command") this.#scanner.expect(",");
      const start = this.#scanner.at;
      const value = readExpression(this.#scanner, this.#readTerm);
      return integerBytes(
        BigInt(assembly.within(value, 0, 256 ** bytes - 1, what, this.#scanner, start)),
        bytes,
      );
    };
    const left = [...field(1, "the command"), ...field(3, "the address")];
    assembly.emit([...left, ...field(1, "the flag byte"), 0, ...field(2, "the count")]);
  }

  #conditionalNoOperation(): void {
    const { assembly } = this;
    const start = this.#scanner.at;
    const offset = this.#address();
    this.#scanner.expect(",");
    const boundary = this.#address();
    if (![4, 8].includes(boundary) || offset >= boundary || offset % 2 === 1) {
      this.#scanner.fail("RANGE", "CNOP takes an even offset into a unit of 4 or 8 bytes", start);
    }
    assembly.align(2);
    this.#label(1);
    while (assembly.location % boundary !== offset) assembly.emit(NO_OPERATION);
  }

  #end(): void {
    const scanner = this.#scanner;
    this.#ended = true;
    if (!this.#hasOperand) return;
    const start = scanner.at;
    const entry = readExpression(scanner, this.#readTerm);
    this.assembly.entry = this.assembly.within(
      entry,
      0,
      LARGEST_STORAGE - 1,
      "the entry",
      scanner,
      start,
    );
  }
}

/** Assembles for the addresses that the source names. Throws a `SourceError` with every fault. */
export function assembleSystem360(source: Uint8Array | string, file = "source"): Program {
  const statements = joinContinuations(sourceLines(source, file));
  const assembly = new Assembly(ARCHITECTURE, file, LARGEST_STORAGE);
  const literalAddresses = new Map<string, number>();
  return assembly.assemble(() => new Pass(assembly, literalAddresses).run(statements));
}
