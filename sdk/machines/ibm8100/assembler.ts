// The 8100 assembler. Machine instructions are written as in the manual. IBM's directives are in
// another manual, so ours are a few of the System/360's, and share its constants.
import { didYouMean } from "../../core/spelling.ts";
import { Assembly, sourceLines } from "../assembler/assembly.ts";
import { readExpression, type Value } from "../assembler/expression.ts";
import { Scanner, type SourceLine, StatementError } from "../assembler/scanner.ts";
import type { Program } from "../machine.ts";
import { type Constant, readConstant } from "../s360/assembler/constants.ts";
import { isComment, isSequenceField } from "../s360/assembler/statements.ts";
import { SYMBOL, termReader } from "../s360/assembler/terms.ts";
import { ADDRESS_SPACE, ARCHITECTURE } from "./architecture.ts";
import { DEFINITIONS, type Definition } from "./encoding.ts";
import { CONDITIONS } from "./instructions.ts";
import { readInstruction, readRegister, type StatementContext } from "./statement.ts";

interface Mnemonic {
  definitions: Definition[];
  mask?: number;
}

function mnemonics(): Map<string, Mnemonic> {
  const named = (name: string): Definition[] =>
    DEFINITIONS.filter(({ mnemonic }) => mnemonic === name);
  const table = new Map<string, Mnemonic>();
  for (const [condition, mask] of Object.entries(CONDITIONS)) {
    table.set(`J${condition}`, { definitions: named("JC"), mask });
    table.set(`B${condition}`, { definitions: named("BC"), mask });
    table.set(`B${condition}R`, { definitions: named("BCR"), mask });
  }
  for (const { mnemonic } of DEFINITIONS) table.set(mnemonic, { definitions: named(mnemonic) });
  return table;
}

let knownMnemonics: Map<string, Mnemonic> | undefined;

/** One pass over the source. */
class Pass {
  readonly #mnemonics: Map<string, Mnemonic>;
  readonly #bases = new Map<number, Value>();
  #ended = false;
  // The statement in hand.
  #scanner = new Scanner("");
  #name: string | undefined;

  readonly #directives = new Map<string, () => void>([
    ["DC", () => this.#constants(true)],
    ["DS", () => this.#constants(false)],
    ["EQU", () => this.#equate()],
    ["ORG", () => this.#origin()],
    ["USING", () => this.#using()],
    ["DROP", () => void this.#bases.delete(readRegister(this.#context()))],
    ["END", () => this.#end()],
  ]);

  constructor(readonly assembly: Assembly) {
    knownMnemonics ??= mnemonics();
    this.#mnemonics = knownMnemonics;
  }

  run(lines: readonly SourceLine[]): void {
    for (const line of lines) {
      this.assembly.statement(line, () => this.#statement(line.text));
      if (this.#ended) break;
    }
  }

  #statement(text: string): void {
    if (isComment(text)) return;
    const scanner: Scanner = new Scanner(text);
    this.#scanner = scanner;
    this.#name = scanner.match(SYMBOL)?.[0];
    if (!scanner.atFieldEnd()) scanner.unexpected("a name, then a blank");
    scanner.skipBlanks();
    const start = scanner.at;
    const operation = scanner.match(/\S+/y)?.[0].toUpperCase() ?? "";
    const mnemonic = this.#mnemonics.get(operation);
    const perform = mnemonic ? () => this.#instruction(mnemonic) : this.#directives.get(operation);
    if (!perform) this.#unknown(operation, start);
    scanner.skipBlanks();
    perform();
    // All that follows an instruction with no operands is a remark.
    if (mnemonic?.definitions[0].syntax !== "") scanner.expectFieldEnd();
  }

  #unknown(operation: string, start: number): never {
    const scanner: Scanner = this.#scanner;
    const known = [...this.#mnemonics.keys(), ...this.#directives.keys()];
    const isMisplaced = known.includes(this.#name?.toUpperCase() ?? "");
    const hint = isMisplaced ? "what starts in column 1 is a name" : didYouMean(operation, known);
    this.#label();
    const message = operation ? `${operation} is not an 8100 operation` : "there is no operation";
    scanner.fail("OPERATION", message, start, hint);
  }

  #label(length = 1): void {
    const name = this.#name;
    this.#name = undefined;
    if (name) this.assembly.define(name, this.assembly.here(length));
  }

  #context(here?: Value): StatementContext {
    const { assembly } = this;
    const readTerm = termReader(assembly, here && (() => here));
    return { assembly, scanner: this.#scanner, readTerm, bases: this.#bases };
  }

  #instruction({ definitions, mask }: Mnemonic): void {
    const { assembly } = this;
    const { length } = definitions[0];
    assembly.align(2);
    const here = assembly.here(length);
    this.#label(length);
    // A statement in error still takes its room, so that one fault gives one message.
    assembly.reserve(length);
    const bytes = readInstruction(this.#context(here), definitions, assembly.location, mask);
    assembly.location = here.number;
    assembly.emit(bytes);
  }

  #constant(): Constant {
    const scanner: Scanner = this.#scanner;
    const readBased = (): never => scanner.fail("UNSUPPORTED", "the 8100 has no S constants");
    let constant: Constant | undefined;
    try {
      constant = readConstant({ ...this.#context(), readBased }, (to) => this.assembly.align(to));
      return constant;
    } finally {
      this.#label(constant?.length);
    }
  }

  #constants(stores: boolean): void {
    const { assembly } = this;
    do {
      const { copies, length, bytes } = this.#constant();
      if (!stores) assembly.reserve(copies * (bytes?.length ?? length));
      else if (bytes) for (let copy = 0; copy < copies; copy++) assembly.emit(bytes);
      else if (copies > 0) this.#scanner.unexpected("a value");
    } while (this.#scanner.accept(","));
  }

  #settled(): Value {
    return this.assembly.settledExpression(this.#scanner, this.#context().readTerm);
  }

  #address(read: () => Value): number {
    const start = this.#scanner.at;
    return this.assembly.within(read(), 0, ADDRESS_SPACE - 1, "the address", this.#scanner, start);
  }

  #expression(): Value {
    return readExpression(this.#scanner, this.#context().readTerm);
  }

  #equate(): void {
    if (!this.#name) throw new StatementError("SYNTAX", "EQU needs a name", 0);
    this.assembly.define(this.#name, this.#settled());
  }

  #origin(): void {
    this.assembly.location = this.#address(() => this.#settled());
    this.#label();
  }

  #using(): void {
    const held = this.#expression();
    this.#scanner.expect(",");
    this.#bases.set(readRegister(this.#context()), held);
  }

  #end(): void {
    this.#ended = true;
    const scanner = this.#scanner;
    if (isSequenceField(scanner.text, scanner.at)) scanner.at = scanner.text.length;
    if (!scanner.atFieldEnd()) this.assembly.entry = this.#address(() => this.#expression());
  }
}

/** Assembles for the addresses that the source names. Throws a `SourceError` with every fault. */
export function assembleIbm8100(source: Uint8Array | string, file = "source"): Program {
  const lines = sourceLines(source, file);
  const assembly = new Assembly(ARCHITECTURE, file, ADDRESS_SPACE);
  return assembly.assemble(() => new Pass(assembly).run(lines));
}
