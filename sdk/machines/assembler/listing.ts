// The printed listing: location, object code, line number and source, then the symbols.
import { printable } from "../../core/diagnostic.ts";
import type { Architecture } from "../machine.ts";
import { formatAddress, formatUnits } from "../notation.ts";

export interface ListingRow {
  address?: number;
  /** The first few that the statement made. */
  units: number[];
  /** None for a statement that the assembler made, such as a literal. */
  line?: number;
  text: string;
}

const CODE_WIDTH = 16;

export function unitsPerRow({ unitBits }: Architecture): number {
  return unitBits > 8 ? 1 : 8;
}

export function formatListing(
  architecture: Architecture,
  rows: readonly ListingRow[],
  symbols: Record<string, number>,
): string {
  const columns = (location: string, code: string, line: string, text: string): string =>
    [location.padEnd(architecture.addressDigits), code.padEnd(CODE_WIDTH), line.padStart(5), text]
      .join("  ")
      .trimEnd();
  const location = (value: number | undefined): string => {
    if (value === undefined) return "";
    return `${value < 0 ? "-" : ""}${formatAddress(architecture, Math.abs(value))}`;
  };
  const statements = rows.map(({ address, units, line, text }) =>
    columns(location(address), formatUnits(architecture, units), `${line ?? ""}`, printable(text)),
  );
  const table = Object.entries(symbols).map(([name, value]) => `${location(value)}  ${name}`);
  const heading = columns("LOC", "OBJECT CODE", "LINE", "SOURCE");
  return [heading, ...statements, "", "SYMBOLS", ...table, ""].join("\n");
}
