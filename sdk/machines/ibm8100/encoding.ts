// The instruction table made ready for use: numbers into an instruction's bytes, and back.
import { INSTRUCTIONS, type Row } from "./instructions.ts";
import { fixedOperand, OPERAND_KINDS, type OperandKind } from "./operands.ts";

/** A number in a statement, and the bits that hold it, lowest first. */
export interface Field {
  kind: OperandKind;
  bits: number[];
}

export interface Operand extends Field {
  isDisplacement: boolean;
  base?: Field;
}

export interface Definition {
  mnemonic: string;
  /** As the manual writes them. */
  syntax: string;
  length: number;
  operands: Operand[];
  /** The operands, each followed by its base if it has one. */
  fields: Field[];
  /** The bits that no operand sets, and their value. */
  mask: number;
  opcode: number;
}

/** A character for each bit, lowest first. */
function expand(encoding: string): string[] {
  const bits = encoding.replaceAll(" ", "").replace(/\[(.{4})\]|(.)/g, (_, group, digit) => {
    if (group) return group;
    if (/[\dA-F]/.test(digit)) return Number.parseInt(digit, 16).toString(2).padStart(4, "0");
    return digit.repeat(4);
  });
  return [...bits].reverse();
}

function define([mnemonic, syntax, encoding]: Row): Definition {
  const pattern = expand(encoding);
  const bitsOf = (letter: string): number[] =>
    pattern.flatMap((character, bit) => (character === letter ? bit : []));
  const operands = (syntax.match(/[^,]+/g) ?? []).map((text, index): Operand => {
    const [name, base] = text.split(/[()]/);
    const isDisplacement = name.startsWith("d");
    const bits = bitsOf(isDisplacement ? "d" : "xyn"[index]);
    if (name === "rb") bits.push(...bitsOf(index === 1 && pattern.includes("t") ? "t" : "s"));
    return {
      kind: OPERAND_KINDS[name] ?? fixedOperand(Number(name)),
      bits,
      isDisplacement,
      base: base ? { kind: OPERAND_KINDS[base], bits: bitsOf("b") } : undefined,
    };
  });
  const word = (letters: string): number =>
    pattern.reduce((sum, character, bit) => sum + (letters.includes(character) ? 2 ** bit : 0), 0);
  const fields = operands.flatMap((operand) => (operand.base ? [operand, operand.base] : operand));
  const length = pattern.length / 8;
  return { mnemonic, syntax, length, operands, fields, mask: word("01-"), opcode: word("1") };
}

export const DEFINITIONS: readonly Definition[] = INSTRUCTIONS.map(define);

/** `values` are one for each field, and allowed by its kind. */
export function encode({ opcode, fields, length }: Definition, values: number[]): number[] {
  let word = opcode;
  for (const [index, { kind, bits }] of fields.entries()) {
    const field = kind.encode(values[index]);
    for (const [from, to] of bits.entries()) word |= ((field >> from) & 1) << to;
  }
  return Array.from({ length }, (_, index) => (word >> (8 * (length - 1 - index))) & 0xff);
}

export function wordOf(bytes: readonly number[]): number {
  return bytes.reduce((word, byte) => word * 256 + byte, 0);
}

export function decodeFields({ fields }: Definition, word: number): number[] {
  return fields.map(({ kind, bits }) =>
    kind.decode(bits.reduce((field, from, to) => field | (((word >>> from) & 1) << to), 0)),
  );
}
