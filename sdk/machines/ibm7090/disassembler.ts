// Words back to FAP statements, which assemble to the same words. Addresses are octal, as in a dump.
import type { Instruction } from "../machine.ts";
import { formatNumber } from "../notation.ts";
import { type Fields, fieldsOf, operationCodeOf } from "./architecture.ts";
import { BY_CODE, EXTENDED, INDIRECT_FLAG, type Operation, takesIndirect } from "./instructions.ts";

function keyOf(code: number, address: number): number {
  return (code << 15) | address;
}

/** Where two mnemonics mean the same, the table's first is shown. */
const EXTENDED_FORMS = new Map(
  EXTENDED.toReversed().flatMap(
    ({ mnemonic, code, address, units }): [number, [string, string]][] =>
      units === 0
        ? [[keyOf(code, address), [mnemonic, ""]]]
        : Array.from({ length: units }, (_, unit) => [
            keyOf(code, address + unit + 1),
            [mnemonic, `${unit + 1}`],
          ]),
  ),
);

function octal(number: number): string {
  return number < 8 ? `${number}` : `/O/${number.toString(8)}`;
}

function operands(...fields: number[]): string {
  while (fields.length > 1 && fields.at(-1) === 0) fields.pop();
  return fields.map(octal).join(",");
}

/** `undefined` for a word with bits that the form has no field for. */
function statementOf(
  operation: Operation,
  { address, tag, decrement }: Fields,
): [string, string] | undefined {
  const { mnemonic, form, code } = operation;
  if (form === "prefix") return [mnemonic, operands(address, tag, decrement)];
  const spare = decrement - ((code & 0o777) << 6);
  if (form === "convert" || (form === "count" && spare < 64))
    return [mnemonic, operands(address, tag, spare)];
  if (spare === INDIRECT_FLAG && takesIndirect(operation))
    return [`${mnemonic}*`, operands(address, tag)];
  if (spare !== 0) return undefined;
  if (form === "mask") return [mnemonic, ((tag << 15) | address).toString(8)];
  const extended = tag === 0 ? EXTENDED_FORMS.get(keyOf(code, address)) : undefined;
  return (
    extended ?? [mnemonic, form === "plain" && address + tag === 0 ? "" : operands(address, tag)]
  );
}

export function decodeInstruction(
  words: ArrayLike<number>,
  index: number,
  address: number,
): Instruction {
  const word = words[index];
  const operation = BY_CODE[operationCodeOf(word)];
  const [mnemonic, operand] = (operation && statementOf(operation, fieldsOf(word))) ?? [
    "OCT",
    formatNumber(word, 8, 36),
  ];
  return { address, units: [word], text: `${mnemonic.padEnd(7)} ${operand}`.trimEnd() };
}
