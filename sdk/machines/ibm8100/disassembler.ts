// Turns bytes into statements that assemble to the same bytes.
import type { Instruction } from "../machine.ts";
import { formatAddress, formatUnits } from "../notation.ts";
import { ARCHITECTURE } from "./architecture.ts";
import { DEFINITIONS, type Definition, decodeFields, wordOf } from "./encoding.ts";
import { allows, OPERAND_KINDS } from "./operands.ts";

const BY_FIRST_DIGIT = Array.from({ length: 16 }, (_, digit) =>
  DEFINITIONS.filter(({ opcode, length }) => opcode >>> (8 * length - 4) === digit),
);

function statement(address: number, units: number[], operation: string, rest: string): Instruction {
  return { address, units, text: `${operation.padEnd(5)} ${rest}`.trimEnd() };
}

/** An address that is based on the instruction's own is shown from `*`, and then as a remark. */
function formatOperands({ operands, length }: Definition, values: number[], at: number): string {
  let remark = "";
  let next = 0;
  const texts = operands.map(({ kind, isDisplacement, base }) => {
    const value = values[next++];
    if (kind === OPERAND_KINDS.i8) return `X'${formatUnits(ARCHITECTURE, [value])}'`;
    if (!isDisplacement) return `${value}`;
    const register = base ? values[next++] : 0;
    if (register !== 0 || kind === OPERAND_KINDS.dw14s) return `${value}(${register})`;
    const offset = value + length;
    if (at + offset >= 0) remark = `   ${formatAddress(ARCHITECTURE, at + offset)}`;
    return offset < 0 ? `*${offset}` : `*+${offset}`;
  });
  return texts.join(",") + remark;
}

/** The instruction or constant at `bytes[index]`, which belongs at `address`. */
export function decodeInstruction(
  bytes: ArrayLike<number>,
  index: number,
  address: number,
): Instruction {
  const length = Math.min(address % 2 === 0 ? 4 : 1, bytes.length - index);
  const ahead = Array.from({ length }, (_, offset) => bytes[index + offset]);
  const words: Record<number, number> = { 2: wordOf(ahead.slice(0, 2)), 4: wordOf(ahead) };
  for (const definition of BY_FIRST_DIGIT[ahead[0] >> 4]) {
    const word = words[definition.length];
    if (definition.length > length || (word & definition.mask) >>> 0 !== definition.opcode)
      continue;
    const values = decodeFields(definition, word);
    if (!definition.fields.every(({ kind }, field) => allows(kind, values[field]))) break;
    const operands = formatOperands(definition, values, address);
    return statement(address, ahead.slice(0, definition.length), definition.mnemonic, operands);
  }
  const units = ahead.slice(0, 2);
  return statement(address, units, "DC", `X'${formatUnits(ARCHITECTURE, units)}'`);
}
