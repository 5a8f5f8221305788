// What the readers of JSON and of CSV have in common.
import { GreenbarError } from "../../core/error.ts";

/** In characters. A row that goes on longer has lost a quote or a bracket. */
export const LONGEST_ROW = 64 * 1024 * 1024;

/** `line` is where the row starts, from 1. */
export type TakeRow = (row: unknown, line: number) => void;

/** Takes text in pieces that may be cut anywhere. */
export interface RowReader {
  write(text: string): void;
  end(): void;
}

export function badText(line: number, problem: string): GreenbarError {
  return new GreenbarError("BAD_INPUT", `line ${line}: ${problem}`);
}
