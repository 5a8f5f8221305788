// Turns bytes into statements that assemble to the same bytes.
import type { Instruction } from "../machine.ts";
import { formatUnits } from "../notation.ts";
import { ARCHITECTURE } from "./architecture.ts";
import {
  type Definition,
  EXTENDED_BRANCHES,
  INSTRUCTIONS,
  instructionLength,
} from "./instructions.ts";

const BY_OPCODE = new Map(INSTRUCTIONS.map((definition) => [definition.opcode, definition]));

function hex(bytes: number[]): string {
  return `X'${formatUnits(ARCHITECTURE, bytes)}'`;
}

/** Undefined if a field holds what the assembler would not put there. */
function operands({ format, feature, pair }: Definition, bytes: number[]): string | undefined {
  const [high, low] = [bytes[1] >> 4, bytes[1] & 0xf];
  const storage = (at: number, inner?: number): string => {
    const displacement = ((bytes[at] & 0xf) << 8) | bytes[at + 1];
    return `${displacement}(${inner === undefined ? "" : `${inner},`}${bytes[at] >> 4})`;
  };
  const registers = format === "RR" ? high | low : high;
  if ((pair && high % 2 === 1) || (feature === "floating" && registers & ~6)) return undefined;
  switch (format) {
    case "RR":
      return `${high},${low}`;
    case "R":
      return low === 0 ? `${high}` : undefined;
    case "I":
      return `${bytes[1]}`;
    case "RX":
      return `${high},${storage(2, low)}`;
    case "RS":
      return `${high},${low},${storage(2)}`;
    case "shift":
      return low === 0 ? `${high},${storage(2)}` : undefined;
    case "SI":
      return `${storage(2)},${hex([bytes[1]])}`;
    case "S":
      return bytes[1] === 0 ? storage(2) : undefined;
    case "SS":
      return `${storage(2, bytes[1] + 1)},${storage(4)}`;
    case "SS2":
      return `${storage(2, high + 1)},${storage(4, low + 1)}`;
  }
}

/** The instruction or constant at `bytes[index]`, which belongs at `address`. */
export function decodeInstruction(
  bytes: ArrayLike<number>,
  index: number,
  address: number,
): Instruction {
  const definition = address % 2 === 0 ? BY_OPCODE.get(bytes[index]) : undefined;
  const wanted = definition ? instructionLength(definition.opcode) : 2 - (address % 2);
  const length = Math.min(wanted, bytes.length - index);
  const units = Array.from({ length }, (_, offset) => bytes[index + offset]);
  const statement = (operation: string, text: string): Instruction => {
    return { address, units, text: `${operation.padEnd(5)} ${text}` };
  };
  const text = definition && length === wanted ? operands(definition, units) : undefined;
  if (!definition || text === undefined) return statement("DC", hex(units));
  const extended = EXTENDED_BRANCHES.find(
    ({ opcode, mask }) => opcode === definition.opcode && mask === units[1] >> 4,
  );
  if (extended) return statement(extended.mnemonic, text.slice(text.indexOf(",") + 1));
  return statement(definition.mnemonic, text);
}
