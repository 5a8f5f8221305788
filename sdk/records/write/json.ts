// Reads rows from JSON as it arrives: one object a line, objects spread over lines, or one array.
// Numbers are handed on as their text, so that no digit is lost.

import { quote } from "../error.ts";
import { badText, LONGEST_ROW, type RowReader, type TakeRow } from "./row-reader.ts";

const STRUCTURE = /["{}[\]\n]/g;
const STRING_STOP = /["\\\n]/g;
const NUMBER = /(?<![\w.+-])-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?(?![\w.+-])/g;
/** Stops at anything but commas, blanks and controls, such as a last Ctrl-Z. */
const BETWEEN_ROWS = /[^\s,\p{Cc}]/gu;

function find(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex - 1 : text.length;
}

export class JsonReader implements RowReader {
  readonly #take: TakeRow;
  /** The row so far, with its numbers in quotes, and what has yet to be added to it. */
  #row = "";
  #outside = "";
  #depth = 0;
  #inString = false;
  #escaped = false;
  #inArray = false;
  #line = 1;
  #rowLine = 1;

  constructor(take: TakeRow) {
    this.#take = take;
  }

  write(text: string): void {
    for (let at = 0; at < text.length; ) {
      if (this.#depth === 0) at = this.#betweenRows(text, at);
      else at = this.#inString ? this.#withinString(text, at) : this.#withinRow(text, at);
    }
    if (this.#row.length + this.#outside.length > LONGEST_ROW) {
      throw badText(this.#rowLine, `the object here goes on for over ${LONGEST_ROW} characters`);
    }
  }

  end(): void {
    if (this.#depth > 0) throw badText(this.#rowLine, "the object that starts here is not closed");
    if (this.#inArray) throw badText(this.#line, "the array of rows is not closed");
  }

  #betweenRows(text: string, from: number): number {
    const at = find(BETWEEN_ROWS, text, from);
    for (let index = from; index < at; index++) if (text[index] === "\n") this.#line++;
    if (at === text.length) return at;
    if (text[at] === "{") {
      this.#depth = 1;
      this.#row = "{";
      this.#rowLine = this.#line;
    } else if (text[at] === (this.#inArray ? "]" : "[")) {
      this.#inArray = !this.#inArray;
    } else {
      const found = quote(text.slice(at, at + 30).split("\n")[0]);
      throw badText(this.#line, `a JSON object was expected, not ${found}`);
    }
    return at + 1;
  }

  #withinString(text: string, from: number): number {
    const at = find(STRING_STOP, text, from + Number(this.#escaped));
    if (text[at] === "\n") throw badText(this.#line, "a JSON string is not closed");
    this.#row += text.slice(from, at + 1);
    this.#escaped = text[at] === "\\";
    this.#inString = text[at] !== '"';
    return at + 1;
  }

  #withinRow(text: string, from: number): number {
    const at = find(STRUCTURE, text, from);
    this.#outside += text.slice(from, at);
    if (at === text.length) return at;
    const mark = text[at];
    this.#row += this.#outside.replace(NUMBER, '"$&"') + mark;
    this.#outside = "";
    if (mark === '"') this.#inString = true;
    else if (mark === "\n") this.#line++;
    else this.#depth += mark === "{" || mark === "[" ? 1 : -1;
    if (this.#depth === 0) this.#finishRow();
    return at + 1;
  }

  #finishRow(): void {
    let row: unknown;
    try {
      row = JSON.parse(this.#row);
    } catch {
      throw badText(this.#rowLine, "the object that starts here is not valid JSON");
    }
    this.#row = "";
    this.#take(row, this.#rowLine);
  }
}
