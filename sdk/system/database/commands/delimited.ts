// The text of CPYFRMIMPF and CPYTOIMPF: fields between delimiters.
import type { FieldDescription } from "../../../compiler/files/description.ts";
import { DatabaseError } from "../errors.ts";

export interface Delimiters {
  field: string;
  /** Empty for none. */
  string: string;
  record: string;
}

export interface Cell {
  text: string;
  quoted: boolean;
}

/** A string delimiter within a string is doubled. Blank lines are passed over. */
export function* parseDelimited(
  text: string,
  delimiters: Delimiters,
): Generator<{ line: number; cells: Cell[] }> {
  const { field, string: quote, record } = delimiters;
  let [at, line] = [0, 1];
  const pastBlanks = (from: number): number => {
    let end = from;
    while (text[end] === " " && field !== " ") end++;
    return end;
  };
  const isEnd = (): boolean => at >= text.length || text[at] === field || text[at] === record;
  const readCell = (): Cell => {
    const start = pastBlanks(at);
    if (!quote || text[start] !== quote) {
      const from = at;
      while (!isEnd()) at++;
      return { text: text.slice(from, at), quoted: false };
    }
    let close = text.indexOf(quote, start + 1);
    while (close >= 0 && text[close + 1] === quote) close = text.indexOf(quote, close + 2);
    at = pastBlanks(close + 1);
    if (close < 0 || !isEnd())
      throw new DatabaseError(
        "mapping",
        `line ${line}: a string does not end with ${quote} and a delimiter`,
      );
    const inner = text.slice(start + 1, close);
    line += inner.split(record).length - 1;
    return { text: inner.replaceAll(quote + quote, quote), quoted: true };
  };
  for (; at < text.length; line++) {
    const [first, cells] = [line, [readCell()]];
    while (text[at++] === field) cells.push(readCell());
    if (cells.length > 1 || cells[0].quoted || cells[0].text.trim() !== "")
      yield { line: first, cells };
  }
}

export function quotedCell(text: string, quote: string): string {
  return quote === "" ? text : quote + text.replaceAll(quote, quote + quote) + quote;
}

/** Whether a line that should have several fields seems to be divided by something else. */
export function hasOtherDelimiter(cells: Cell[], fieldCount: number): boolean {
  return fieldCount > 1 && cells.length === 1 && /[,;\t|]/.test(cells[0].text) && !cells[0].quoted;
}

/** The column of each field: by name if the heading has them all, and else by position. */
export function columnsOf(heading: Cell[], fields: FieldDescription[]): number[] {
  if (hasOtherDelimiter(heading, fields.length))
    throw new DatabaseError("mapping", "line 1: it has only one column name; is FLDDLM right?");
  const names = heading.map(({ text }) => text.trim().toUpperCase());
  const named = fields.map(({ name, alias }) =>
    names.findIndex((each) => each === name || each === alias?.toUpperCase()),
  );
  return named.includes(-1) ? fields.map((_, at) => at) : named;
}

/** With a trailing minus put first, and an exponent worked out exactly. */
export function plainNumber(text: string): string {
  const [, sign, whole, fraction = "", exponent] =
    /^([+-]?)(\d+)(?:\.(\d*))?e([+-]?\d{1,2})$/i.exec(text) ?? [];
  if (exponent === undefined) return text.replace(/^(.+)-$/, "-$1");
  const zeros = "0".repeat(Math.abs(Number(exponent)));
  const digits = zeros + whole + fraction + zeros;
  const point = zeros.length + whole.length + Number(exponent);
  return `${sign}${digits.slice(0, point)}.${digits.slice(point)}`;
}
