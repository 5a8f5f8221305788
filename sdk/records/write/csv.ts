// Makes rows of CSV: matches its header to the layout, and nests each row's cells.
import { didYouMean } from "../../core/spelling.ts";
import { quote } from "../error.ts";
import { csvHeadings } from "../plan/columns.ts";
import {
  ancestorsOf,
  hasVaryingCount,
  isOptional,
  type Node,
  type Plan,
  visibleChildren,
} from "../plan/node.ts";
import { type Cell, CsvSplitter } from "./csv-cells.ts";
import { PATCH_NAME } from "./patch.ts";
import { EMPTY } from "./record.ts";
import { badText, type RowReader, type TakeRow } from "./row-reader.ts";

/** Apostrophes are looked past, so that the one that guards a formula can be told from the text's own. */
export const FORMULA = /^'*[=+\-@\t\r]/;

export function unguarded(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

function headingKey(text: string): string {
  return unguarded(text.trim()).toUpperCase();
}

/** The field of each cell, in the order of `csvHeadings`. */
function cellNodes(node: Node): Node[] {
  const element = node.field.kind === "group" ? visibleChildren(node).flatMap(cellNodes) : [node];
  return Array.from({ length: node.field.occurs?.max ?? 1 }, () => element).flat();
}

export class CsvReader implements RowReader {
  readonly #plan: Plan;
  readonly #take: TakeRow;
  readonly #splitter: CsvSplitter;
  readonly #headings: string[];
  /** For each heading of the layout and then the patch's, its column in the file or -1. */
  #columns?: number[];
  #width = 0;
  #cells: Cell[] = [];
  #next = 0;
  #line = 0;

  constructor(plan: Plan, take: TakeRow) {
    this.#plan = plan;
    this.#take = take;
    this.#headings = [...csvHeadings(plan), PATCH_NAME];
    this.#splitter = new CsvSplitter(
      (cells, line) => this.#row(cells, line),
      plan.options.delimiter,
    );
  }

  write(text: string): void {
    this.#splitter.write(text);
  }

  end(): void {
    this.#splitter.end();
    if (!this.#columns) throw badText(1, "the CSV is empty: it has not even a header");
  }

  #row(cells: Cell[], line: number): void {
    const used = cells.findLastIndex((cell) => cell !== undefined) + 1;
    if (used === 0 || (cells.length === 1 && this.#width !== 1 && cells[0]?.trim() === "")) return;
    if (!this.#columns) {
      // Excel reads a first line such as "sep=;" as naming the delimiter.
      if (!/^sep=.?$/i.test(cells[0] ?? "")) this.#header(cells.slice(0, used), line);
      return;
    }
    if (used > this.#width || cells.length < this.#width) {
      const hint = used > this.#width ? "; text that holds the delimiter needs quotes" : "";
      throw badText(
        line,
        `the row has ${cells.length} cells, but the header has ${this.#width}${hint}`,
      );
    }
    this.#cells = cells;
    this.#next = 0;
    this.#line = line;
    const row = this.#element(this.#plan.root);
    const patch = cells[this.#columns[this.#next]];
    this.#take(
      patch
        ? { ...(row === EMPTY ? this.#emptyRow() : (row as object)), [PATCH_NAME]: patch }
        : row,
      line,
    );
  }

  #emptyRow(): object {
    return Object.fromEntries(visibleChildren(this.#plan.root).map(({ name }) => [name, EMPTY]));
  }

  #header(cells: Cell[], line: number): void {
    const known = new Map(this.#headings.map((heading, index) => [headingKey(heading), index]));
    const columns = this.#headings.map(() => -1);
    const keys = cells.map((cell) => headingKey(cell ?? ""));
    if (!keys.some((key) => known.has(key))) {
      throw badText(
        line,
        `the first row must be a header that names the fields, such as ${this.#headings[0]}`,
      );
    }
    keys.forEach((key, column) => {
      const index = known.get(key);
      const hint = index === undefined && didYouMean(key, known.keys());
      if (index === undefined)
        throw badText(line, `the layout has no field ${quote(key)}${hint ? `; ${hint}` : ""}`);
      if (columns[index] >= 0) throw badText(line, `there are two columns ${quote(key)}`);
      columns[index] = column;
    });
    const mayLack = (node: Node): boolean =>
      [node, ...ancestorsOf(node)].some((each) => isOptional(each) || hasVaryingCount(each));
    const lacking = cellNodes(this.#plan.root).findIndex(
      (node, index) => columns[index] < 0 && !mayLack(node),
    );
    if (lacking >= 0) throw badText(line, `there is no column ${this.#headings[lacking]}`);
    this.#columns = columns;
    this.#width = cells.length;
  }

  #field(node: Node): unknown {
    const { occurs } = node.field;
    if (!occurs) return this.#element(node);
    const list = Array.from({ length: occurs.max }, () => this.#element(node));
    return list.every((item) => item === EMPTY) ? EMPTY : list;
  }

  #element(node: Node): unknown {
    if (node.field.kind !== "group") return this.#value(node);
    const members = visibleChildren(node).map((child) => [child.name, this.#field(child)]);
    return members.every(([, value]) => value === EMPTY) ? EMPTY : Object.fromEntries(members);
  }

  #value({ field }: Node): unknown {
    const index = this.#next++;
    const cell = this.#cells[this.#columns?.[index] ?? -1];
    if (cell === undefined) return EMPTY;
    if (field.kind === "text") return this.#plan.options.rawCsv ? cell : unguarded(cell);
    const text = cell.trim();
    if (text === "") return field.kind === "bytes" ? text : EMPTY;
    if (!("digits" in field) && field.kind !== "float") return text;

    const { decimalComma } = this.#plan.options;
    const refuse = (problem: string): Error =>
      badText(this.#line, `${quote(text)} in column ${this.#headings[index]} ${problem}`);
    if (text.includes(decimalComma ? "." : ",")) {
      const remedy = decimalComma ? "" : ", or give --decimal-comma if that is its decimal point";
      throw refuse(
        `has a ${decimalComma ? "full stop" : "comma"}: leave out thousands separators${remedy}`,
      );
    }
    const [, decimals = "", power] = /^[-+]?\d+(?:[.,](\d*))?e([-+]?\d+)$/i.exec(text) ?? [];
    if (field.kind !== "float" && Number(power) - decimals.length > -field.scale) {
      throw refuse("has an exponent, which is how a spreadsheet drops digits: write it in full");
    }
    return text.replace(",", ".");
  }
}
