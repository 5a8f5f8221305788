// An assembler for absolute programs in the notation of FAP, the FORTRAN Assembly Program.
import { GreenbarError } from "../../../core/error.ts";
import { didYouMean } from "../../../core/spelling.ts";
import { Assembly, sourceLines } from "../../assembler/assembly.ts";
import { absolute } from "../../assembler/expression.ts";
import { Scanner, type SourceLine } from "../../assembler/scanner.ts";
import type { Program } from "../../machine.ts";
import { formatNumber } from "../../notation.ts";
import { ADDRESS_MASK, ARCHITECTURE, WORDS } from "../architecture.ts";
import { readDecimal, readOctal, readText } from "./constants.ts";
import { Operands, SYMBOL, TEMPLATES, type Template } from "./operands.ts";

/** Below this are the words that traps use. */
const DEFAULT_ORIGIN = 0o100;
/** Columns 73 to 80 identify the card. */
const STATEMENT_COLUMNS = 72;
/** After an operation that needs no operand, text that starts beyond this column is a remark. */
const LAST_OPERAND_COLUMN = 16;
const LISTING_CONTROLS = [
  "ABS",
  "COUNT",
  "EJECT",
  "SPACE",
  "TTL",
  "LBL",
  "TITLE",
  "DETAIL",
  "LIST",
  "UNLIST",
  "PCC",
  "REM",
];
const NOT_SUPPORTED = [
  ...[
    "MACRO",
    "MOP",
    "IRP",
    "RMT",
    "DUP",
    "IFF",
    "VFD",
    "ETC",
    "HEAD",
    "HED",
    "OPD",
    "OPSYN",
    "OPVFD",
  ],
  ...["ENTRY", "EXTERN", "CALL", "COMMON", "LOC", "SET", "MAX", "MIN", "TCD", "FUL", "BCD", "SST"],
];

interface Label {
  name: string;
  at: number;
}

type Directive = (scanner: Scanner, label: Label | undefined) => void;

class Assembler {
  readonly #assembly: Assembly;
  readonly #operands: Operands;
  #ended = false;

  readonly #directives: Record<string, Directive> = {
    ORG: (scanner, label) => {
      this.#assembly.location = this.#settled(scanner, 0, ADDRESS_MASK, "an origin");
      this.#define(label);
    },
    EQU: (scanner, label) =>
      this.#equate(scanner, label, () =>
        this.#settled(scanner, -ADDRESS_MASK, 0o777777, "a value"),
      ),
    SYN: (scanner, label) => this.#directives.EQU(scanner, label),
    BOOL: (scanner, label) => this.#equate(scanner, label, () => readOctal(scanner)),
    BSS: (scanner, label) => {
      this.#define(label);
      this.#assembly.reserve(this.#settled(scanner, 0, WORDS, "a length"));
    },
    BES: (scanner, label) => {
      this.#assembly.reserve(this.#settled(scanner, 0, WORDS, "a length"));
      this.#define(label);
    },
    EVEN: (_scanner, label) => {
      if (this.#assembly.location % 2 === 1) this.#assembly.emit([TEMPLATES.get("AXT")?.word ?? 0]);
      this.#define(label);
    },
    DEC: (scanner, label) => this.#items(scanner, label, readDecimal),
    OCT: (scanner, label) => this.#items(scanner, label, readOctal),
    BCI: (scanner, label) => {
      this.#define(label);
      const words =
        scanner.peek() === "," ? 10 : this.#settled(scanner, 1, 10, "a count of words", ",");
      scanner.expect(",");
      this.#assembly.emit(readText(scanner, words));
    },
    END: (scanner) => {
      this.#ended = true;
      if (scanner.atFieldEnd()) return;
      this.#assembly.entry = this.#operands.field(scanner, 0, ADDRESS_MASK, "the entry");
      scanner.expectFieldEnd();
    },
  };

  constructor(
    readonly lines: readonly SourceLine[],
    file: string,
  ) {
    this.#assembly = new Assembly(ARCHITECTURE, file, WORDS);
    this.#operands = new Operands(this.#assembly);
  }

  assemble(): Program {
    return this.#assembly.assemble(() => this.#pass());
  }

  #pass(): void {
    const assembly = this.#assembly;
    assembly.location = DEFAULT_ORIGIN;
    this.#ended = false;
    let highest = 0;
    for (const line of this.lines) {
      const before = assembly.location;
      assembly.statement(line, () => this.#card(line.text));
      if (assembly.location !== before) highest = Math.max(highest, assembly.location);
    }
    // The literals go after all of the program, wherever its last ORG has left the counter.
    assembly.location = this.#operands.poolAddress = highest;
    for (const word of this.#operands.literals.keys()) {
      const text = `       OCT     ${formatNumber(word, 8, 36)}`;
      assembly.statement(this.lines[this.lines.length - 1], () => assembly.emit([word]), text);
    }
  }

  /** An operand that the card's edge cuts through would silently mean something else. */
  #card(text: string): void {
    const scanner = new Scanner(text.slice(0, STATEMENT_COLUMNS));
    this.#statement(scanner);
    const isCut = /^\S\S/.test(text.slice(STATEMENT_COLUMNS - 1));
    if (isCut && scanner.at === STATEMENT_COLUMNS)
      scanner.fail("SYNTAX", "the operands run past column 72");
  }

  #statement(scanner: Scanner): void {
    if (scanner.peek() === "*" || scanner.text.trim() === "") return;
    const label = this.#label(scanner);
    scanner.skipBlanks();
    const start = scanner.at;
    const [, word, star] =
      scanner.match(/([A-Z]+)(\*?)(?!\S)/iy) ?? scanner.unexpected("an operation");
    const name = word.toUpperCase();
    if (this.#ended) scanner.fail("SYNTAX", "this statement comes after END", start);
    const template = TEMPLATES.get(name);
    if (star && template?.indirect === undefined)
      scanner.fail("SYNTAX", `${name} cannot be indirect`, start);
    if (template) this.#instruction(scanner, label, template, star ? (template.indirect ?? 0) : 0);
    else if (Object.hasOwn(this.#directives, name)) {
      scanner.skipBlanks();
      this.#directives[name](scanner, label);
    } else if (NOT_SUPPORTED.includes(name))
      scanner.fail("UNSUPPORTED", `${name} is not supported`, start);
    else if (!LISTING_CONTROLS.includes(name)) {
      this.#define(label);
      const hint = didYouMean(name, [...TEMPLATES.keys(), ...Object.keys(this.#directives)]);
      scanner.fail("OPERATION", `${name} is not an operation`, start, hint);
    }
  }

  /** A label starts in column 1, or on a card lies anywhere in columns 1 to 6. */
  #label(scanner: Scanner): Label | undefined {
    const onCard =
      /^ +\S+ *$/.test(scanner.text.slice(0, 6)) && /^ [A-Z]{3}/i.test(scanner.text.slice(6));
    const first = scanner.text.trimStart().split(/[\s*]/, 1)[0].toUpperCase();
    if (onCard && !this.#isOperation(first)) scanner.skipBlanks();
    if (scanner.atFieldEnd()) return undefined;
    const { at } = scanner;
    const [name] = scanner.match(SYMBOL) ?? scanner.unexpected("a symbol");
    if (!scanner.atFieldEnd()) scanner.unexpected("a blank after the symbol");
    return { name, at };
  }

  #isOperation(name: string): boolean {
    return (
      TEMPLATES.has(name) ||
      Object.hasOwn(this.#directives, name) ||
      LISTING_CONTROLS.includes(name)
    );
  }

  #instruction(scanner: Scanner, label: Label | undefined, template: Template, flag: number): void {
    this.#define(label);
    const afterOperation = scanner.at;
    scanner.skipBlanks();
    const isFar = scanner.at >= LAST_OPERAND_COLUMN && scanner.at > afterOperation + 1;
    const needsNone = template.form === "plain" || template.units === 0;
    const operands = isFar && needsNone ? new Scanner("") : scanner;
    this.#assembly.emit([this.#operands.word(operands, template, flag)]);
  }

  #define(label: Label | undefined, number = this.#assembly.location): void {
    if (label) this.#assembly.define(label.name, absolute(number), label.at);
  }

  #equate(scanner: Scanner, label: Label | undefined, read: () => number): void {
    if (!label) scanner.fail("SYNTAX", "this statement needs a symbol to define", 0);
    this.#define(label, read());
    scanner.expectFieldEnd();
  }

  #settled(scanner: Scanner, low: number, high: number, what: string, follower?: string): number {
    const start = scanner.at;
    const value = this.#assembly.settledExpression(scanner, this.#operands.readTerm);
    if (!value.known) scanner.fail("FORWARD", "a literal has no address yet", start);
    if (scanner.peek() !== follower) scanner.expectFieldEnd();
    return this.#assembly.within(value, low, high, what, scanner, start);
  }

  #items(scanner: Scanner, label: Label | undefined, read: (scanner: Scanner) => number): void {
    this.#define(label);
    do this.#assembly.emit([read(scanner)]);
    while (scanner.accept(","));
    scanner.expectFieldEnd();
  }
}

/** Assembles a 7090 or 7094 program. Throws a SourceError that lists every fault. */
export function assembleIbm7090(source: Uint8Array | string, file = "source"): Program {
  const program = new Assembler(sourceLines(source, file), file).assemble();
  if (program.segments.length > 0) return program;
  throw new GreenbarError("BAD_SOURCE", `${file} holds no instructions or data`);
}
