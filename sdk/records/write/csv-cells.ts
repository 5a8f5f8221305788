// Splits CSV into cells as it arrives. It keeps an empty cell apart from a quoted empty one,
// as that is how null differs from empty text.
import { badText, LONGEST_ROW, type RowReader } from "./row-reader.ts";

/** Undefined for a cell with nothing in it, not even quotes. */
export type Cell = string | undefined;

const DELIMITERS = [",", ";", "\t", "|"];

const enum Place {
  Bare,
  Quoted,
  AfterQuote,
}

export class CsvSplitter implements RowReader {
  delimiter: string | undefined;
  readonly #take: (cells: Cell[], line: number) => void;
  #stop = /["\r\n]/g;
  /** Text that waits for the delimiter to be known. */
  #head = "";
  #cells: Cell[] = [];
  #cell = "";
  #rowLength = 0;
  #place = Place.Bare;
  #afterReturn = false;
  #line = 1;
  #rowLine = 1;

  constructor(take: (cells: Cell[], line: number) => void, delimiter?: string) {
    this.#take = take;
    if (delimiter) this.#use(delimiter);
  }

  write(text: string): void {
    this.#rowLength += text.length;
    if (this.#rowLength > LONGEST_ROW + text.length) {
      throw badText(this.#rowLine, `the row goes on for over ${LONGEST_ROW} characters`);
    }
    if (this.delimiter !== undefined) this.#split(text);
    else {
      this.#head += text;
      if (/[\r\n]/.test(text)) this.#findDelimiter();
    }
  }

  end(): void {
    const endsWithMark = this.#place === Place.Bare && this.#cell.endsWith("\x1a");
    if (endsWithMark) this.#cell = this.#cell.slice(0, -1);
    this.write("\n");
    if (this.#place === Place.Quoted)
      throw badText(this.#rowLine, "a quote in this row is not closed");
  }

  #use(delimiter: string): void {
    this.delimiter = delimiter;
    this.#stop = new RegExp(`["\\r\\n${delimiter}]`, "g");
  }

  /** It is the one that the header has most of. */
  #findDelimiter(): void {
    const wholeLines = this.#head.split(/[\r\n]/).slice(0, -1);
    const header = wholeLines.find((line) => line.trim() !== "");
    if (header === undefined) return;
    const bare = header.replace(/"[^"]*"/g, "");
    const counts = DELIMITERS.map((delimiter) => bare.split(delimiter).length);
    this.#use(DELIMITERS[counts.indexOf(Math.max(...counts))]);
    this.#split(this.#head);
    this.#head = "";
  }

  #split(text: string): void {
    for (let at = 0; at < text.length; ) {
      at = this.#place === Place.Quoted ? this.#quoted(text, at) : this.#bare(text, at);
    }
  }

  #quoted(text: string, from: number): number {
    const quote = text.indexOf('"', from);
    const part = text.slice(from, quote < 0 ? undefined : quote);
    this.#cell += part;
    if (part.includes("\n")) this.#line += part.split("\n").length - 1;
    if (quote >= 0) this.#place = Place.AfterQuote;
    return from + part.length + 1;
  }

  #bare(text: string, from: number): number {
    this.#stop.lastIndex = from;
    const at = this.#stop.test(text) ? this.#stop.lastIndex - 1 : text.length;
    const part = text.slice(from, at);
    const mark = text[at];
    const secondHalf = this.#afterReturn && part === "" && mark === "\n";
    this.#afterReturn = mark === "\r";
    if (secondHalf) return at + 1;
    if (this.#place === Place.Bare) this.#cell += part;
    else if (part.trim() !== "" && part !== "\x1a")
      throw badText(this.#line, "text follows a closing quote");
    if (mark === '"') this.#quote();
    else if (mark !== undefined) this.#endCell(mark !== this.delimiter);
    return at + 1;
  }

  #quote(): void {
    const opens = this.#place === Place.Bare && this.#cell.trim() === "";
    this.#cell = opens ? "" : `${this.#cell}"`;
    if (opens || this.#place === Place.AfterQuote) this.#place = Place.Quoted;
  }

  #endCell(endsRow: boolean): void {
    this.#cells.push(this.#place === Place.Bare && this.#cell === "" ? undefined : this.#cell);
    this.#cell = "";
    this.#place = Place.Bare;
    if (!endsRow) return;
    this.#take(this.#cells, this.#rowLine);
    this.#cells = [];
    this.#rowLength = 0;
    this.#rowLine = ++this.#line;
  }
}
