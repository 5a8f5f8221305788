// Numbers as a machine's manuals write them: hexadecimal or octal, with leading zeros.
import { GreenbarError } from "../core/error.ts";
import type { Architecture, Instruction } from "./machine.ts";

export function formatNumber(value: number | bigint, radix: 8 | 16, bits: number): string {
  const digits = Math.ceil(bits / Math.log2(radix));
  return value.toString(radix).toUpperCase().padStart(digits, "0");
}

export function formatAddress({ radix, addressDigits }: Architecture, address: number): string {
  return address.toString(radix).toUpperCase().padStart(addressDigits, "0");
}

/** Bytes run together; words stand apart. */
export function formatUnits({ radix, unitBits }: Architecture, units: readonly number[]): string {
  return units.map((unit) => formatNumber(unit, radix, unitBits)).join(unitBits > 8 ? " " : "");
}

export function formatInstruction(architecture: Architecture, instruction: Instruction): string {
  const code = formatUnits(architecture, instruction.units).padEnd(12);
  return `${formatAddress(architecture, instruction.address)}  ${code}  ${instruction.text}`;
}

export function parseNumber(text: string, radix: 8 | 16): bigint {
  const digits = radix === 8 ? /^(?:0o)?([0-7]{1,24})$/i : /^(?:0x)?([\da-f]{1,16})$/i;
  const match = digits.exec(text);
  if (match) return BigInt(`${radix === 8 ? "0o" : "0x"}${match[1]}`);
  const kind = radix === 8 ? "an octal" : "a hexadecimal";
  throw new GreenbarError("BAD_ARGUMENT", `'${text}' is not ${kind} number`);
}

/** `FIRST-LAST` with both ends included, or one address. */
export function parseRange(text: string, radix: 8 | 16): { first: number; count: number } {
  const ends = text.split("-").map((end) => Number(parseNumber(end, radix)));
  const [first, last = first] = ends;
  if (ends.length <= 2 && last >= first) return { first, count: last - first + 1 };
  throw new GreenbarError("BAD_ARGUMENT", `'${text}' is not a range FIRST-LAST`);
}

/** Storage in rows, each after its address. */
export function formatDump(architecture: Architecture, first: number, units: number[]): string {
  const [perRow, perGroup] = architecture.unitBits > 8 ? [4, 1] : [16, 4];
  const rows: string[] = [];
  for (let row = 0; row < units.length; row += perRow) {
    const groups: string[] = [];
    for (let at = row; at < Math.min(row + perRow, units.length); at += perGroup) {
      groups.push(formatUnits(architecture, units.slice(at, at + perGroup)));
    }
    rows.push(`${formatAddress(architecture, first + row)}  ${groups.join(" ")}`);
  }
  return rows.join("\n");
}

/** Bytes, or a number with K or M. */
export function parseSize(text: string): number {
  const match = /^(\d{1,8})(?:([KM])i?B?)?$/i.exec(text);
  if (match) return Number(match[1]) * ({ K: 1 << 10, M: 1 << 20 }[match[2]?.toUpperCase()] ?? 1);
  throw new GreenbarError(
    "BAD_ARGUMENT",
    `--storage takes a size such as 64K or 2M, not '${text}'`,
  );
}
