// The variable field of an instruction: address, tag and decrement, each an expression.
import type { Assembly } from "../../assembler/assembly.ts";
import {
  absolute,
  readExpression,
  type TermReader,
  type Value,
} from "../../assembler/expression.ts";
import type { Scanner } from "../../assembler/scanner.ts";
import { ADDRESS_MASK, wordOf } from "../architecture.ts";
import {
  COMMANDS,
  CommandFlag,
  EXTENDED,
  type Form,
  INDIRECT_FLAG,
  OPERATIONS,
  PREFIXES,
  takesIndirect,
} from "../instructions.ts";
import { readLiteral, readOctal } from "./constants.ts";

/** Letters, digits and points, but not digits alone. */
export const SYMBOL = /\d*[A-Z.][A-Z\d.]*/iy;

/** How a mnemonic and its operands make a word. */
export interface Template {
  word: number;
  form: Form;
  /** What an asterisk after the mnemonic adds to the word, if it may have one. */
  indirect?: number;
  /** For a mnemonic with a built-in address: how many units its operand can name. */
  units?: number;
}

function commandTemplates(mnemonic: string, prefix: number): [string, Template][] {
  const indirect = wordOf({ tag: CommandFlag.indirect });
  const plain: Template = { word: wordOf({ prefix }), form: "prefix", indirect };
  const skipping = { ...plain, word: wordOf({ prefix, tag: CommandFlag.skipsStorage }) };
  return mnemonic === "TCH"
    ? [[mnemonic, plain]]
    : [
        [mnemonic, plain],
        [`${mnemonic}N`, skipping],
      ];
}

export const TEMPLATES: ReadonlyMap<string, Template> = new Map([
  ...OPERATIONS.map((operation): [string, Template] => {
    const indirect = takesIndirect(operation) ? wordOf({ decrement: INDIRECT_FLAG }) : undefined;
    return [operation.mnemonic, { word: operation.code * 2 ** 24, form: operation.form, indirect }];
  }),
  ...EXTENDED.map(({ mnemonic, code, address, units }): [string, Template] => [
    mnemonic,
    { word: code * 2 ** 24 + address, form: "immediate", units },
  ]),
  ...PREFIXES.map((mnemonic, prefix): [string, Template] => [
    mnemonic,
    { word: wordOf({ prefix }), form: "prefix" },
  ]),
  ...COMMANDS.flatMap(commandTemplates),
]);

const LARGEST_COUNT: Partial<Record<Form, number>> = { count: 0o77, convert: 0o377 };

export class Operands {
  /** The literals, in the order of their first use, and the place of each in the pool. */
  readonly literals = new Map<number, number>();
  poolAddress = 0;

  constructor(readonly assembly: Assembly) {}

  /** A program is absolute, so an address is a plain number and can be multiplied. */
  readonly readTerm: TermReader = (scanner) => {
    if (scanner.accept("**")) return absolute(0);
    if (scanner.accept("*")) return absolute(this.assembly.location);
    if (scanner.match(/\/O\//iy)) return absolute(readOctal(scanner));
    if (scanner.accept("=")) return this.#literal(readLiteral(scanner));
    const name = scanner.match(SYMBOL);
    if (name) return this.assembly.symbol(name[0], scanner);
    const digits = scanner.match(/\d+/y);
    return digits && absolute(Number(digits[0]));
  };

  /** An empty field is 0. */
  field(scanner: Scanner, low: number, high: number, what: string): number {
    const start = scanner.at;
    const isEmpty = scanner.atFieldEnd() || scanner.peek() === ",";
    const value = isEmpty ? absolute(0) : readExpression(scanner, this.readTerm);
    return this.assembly.within(value, low, high, what, scanner, start);
  }

  word(scanner: Scanner, { word, form, units }: Template, flag: number): number {
    const fields = form === "mask" ? this.#mask(scanner) : this.#fields(scanner, form, units);
    scanner.expectFieldEnd();
    return Number(BigInt(word) | BigInt(fields) | BigInt(flag));
  }

  #fields(scanner: Scanner, form: Form, units: number | undefined): number {
    // A negative address or decrement is kept as its two's complement.
    const wide = (what: string): number =>
      this.field(scanner, -ADDRESS_MASK, ADDRESS_MASK, what) & ADDRESS_MASK;
    const address =
      units === undefined ? wide("an address") : this.field(scanner, 0, units, "this operand");
    const tag = scanner.accept(",") ? this.field(scanner, 0, 7, "a tag") : 0;
    if (!scanner.accept(",")) return wordOf({ address, tag });
    const decrement =
      form === "prefix"
        ? wide("a decrement")
        : this.field(scanner, 0, LARGEST_COUNT[form] ?? 0o77, "a count");
    return wordOf({ address, tag, decrement });
  }

  /** A number here is octal. */
  #mask(scanner: Scanner): number {
    const start = scanner.at;
    const readTerm: TermReader = (from) =>
      /^\d+(?![A-Z.\d])/i.test(from.text.slice(from.at))
        ? absolute(readOctal(from))
        : this.readTerm(from);
    return this.assembly.within(
      readExpression(scanner, readTerm),
      0,
      0o777777,
      "a mask",
      scanner,
      start,
    );
  }

  #literal(word: number): Value {
    const place = this.literals.get(word) ?? this.literals.size;
    this.literals.set(word, place);
    return { ...absolute(this.poolAddress + place), known: this.assembly.final };
  }
}
