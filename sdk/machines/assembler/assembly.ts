// The frame of a two-pass assembler: location counter, symbols, object code, diagnostics and the
// listing. A machine reads its own statements, and reads them the same way in both passes.
import { savedLines } from "../../ccsid/saved-text.ts";
import { type Diagnostic, SourceError } from "../../core/diagnostic.ts";
import { GreenbarError } from "../../core/error.ts";
import type { Architecture, Program, Segment } from "../machine.ts";
import { formatAddress } from "../notation.ts";
import { readExpression, type TermReader, type Value } from "./expression.ts";
import { formatListing, type ListingRow, unitsPerRow } from "./listing.ts";
import { type Scanner, type SourceLine, StatementError } from "./scanner.ts";
import { Symbols } from "./symbols.ts";

const LONGEST_SOURCE = 16 << 20;
const MOST_DIAGNOSTICS = 100;

/** Lines of source, in whatever encoding and with whatever line ends it was saved. */
export function sourceLines(source: Uint8Array | string, file: string): SourceLine[] {
  if (source.length > LONGEST_SOURCE) {
    throw new GreenbarError("TOO_LARGE", `${file} is longer than 16 MiB`);
  }
  return savedLines(source).map((text, index) => ({ number: index + 1, text }));
}

export class Assembly {
  /** The location counter. */
  location = 0;
  entry: number | undefined;
  /** True in the second pass, when every symbol has its value. */
  final = false;
  readonly #symbols = new Symbols();
  #segments: Segment[] = [];
  #rows: ListingRow[] = [];
  #diagnostics: Diagnostic[] = [];
  #line = 0;
  #emitted = 0;
  /** Whether the expression being read has used a symbol of a later line. */
  #looksAhead = false;

  /** `addressSpace` is the number of addresses that the machine has. */
  constructor(
    readonly architecture: Architecture,
    readonly file: string,
    readonly addressSpace: number,
  ) {}

  /** Runs `pass` twice. Throws a SourceError with all that is wrong, or gives the program. */
  assemble(pass: () => void): Program {
    pass();
    const early = this.#diagnostics.splice(0);
    this.final = true;
    this.location = this.#emitted = 0;
    this.entry = undefined;
    this.#rows = [];
    pass();
    // The second pass knows more; but a statement that failed in the first left wrong addresses.
    const diagnostics = this.#diagnostics.length > 0 ? this.#diagnostics : early;
    if (diagnostics.length > 0) throw new SourceError(diagnostics);
    const symbols = this.#symbols.values();
    return {
      segments: this.#segments,
      entry: this.entry ?? this.#segments[0]?.address ?? 0,
      symbols,
      listing: formatListing(this.architecture, this.#rows, symbols),
    };
  }

  /** Gives `line` a row in the listing, shown as `generated` if given, and reports its error. */
  statement(line: SourceLine, read: () => void, generated?: string): void {
    this.#line = line.number;
    const number = generated === undefined ? line.number : undefined;
    this.#rows.push({ units: [], line: number, text: generated ?? line.text });
    try {
      read();
    } catch (error) {
      if (!(error instanceof StatementError)) throw error;
      const { code, message, at, length, hint } = error;
      const place = { file: this.file, line: line.number, column: at + 1, length };
      this.#diagnostics.push({
        ...place,
        severity: "error",
        code,
        message,
        hint,
        source: line.text,
      });
      if (this.#diagnostics.length === MOST_DIAGNOSTICS) throw new SourceError(this.#diagnostics);
    }
  }

  /** The location counter as a term. */
  here(length = 1): Value {
    return { number: this.location, relocation: 1, length, known: true };
  }

  define(name: string, value: Value, at = 0): void {
    this.#symbols.define(name, value, this.#line, at);
    this.#row.address ??= value.number;
  }

  /** The value of the name that `scanner` has just passed. */
  symbol(name: string, scanner: Scanner): Value {
    const { value, line } = this.#symbols.find(name, scanner, this.final);
    this.#looksAhead ||= line > this.#line;
    return value;
  }

  /** An expression that the first pass needs: an origin, a count, or the value of an EQU. */
  settledExpression(scanner: Scanner, readTerm: TermReader): Value {
    const start = scanner.at;
    this.#looksAhead = false;
    const value = readExpression(scanner, readTerm);
    if (!this.#looksAhead) return value;
    scanner.fail("FORWARD", "the symbols here must be defined on an earlier line", start);
  }

  /** The number of the value read from `start` on. In the first pass it may stand in as `low`. */
  within(
    value: Value,
    low: number,
    high: number,
    what: string,
    scanner: Scanner,
    start: number,
  ): number {
    if (!value.known) return low;
    if (value.number >= low && value.number <= high) return value.number;
    scanner.fail("RANGE", `${what} must be from ${low} to ${high}, not ${value.number}`, start);
  }

  /** Moves the location counter on, and stores nothing. */
  reserve(count: number): void {
    this.#row.address ??= this.location;
    if (this.location + count > this.addressSpace) {
      const last = formatAddress(this.architecture, this.addressSpace - 1);
      throw new StatementError("RANGE", `the program passes the last address, ${last}`, 0);
    }
    this.location += count;
  }

  /** Moves the location counter up to a multiple of `boundary`. */
  align(boundary: number): void {
    this.location = Math.ceil(this.location / boundary) * boundary;
  }

  emit(units: ArrayLike<number>): void {
    const address = this.location;
    this.reserve(units.length);
    this.#emitted += units.length;
    if (this.#emitted > 2 * this.addressSpace) {
      throw new StatementError("RANGE", "the program fills all of storage twice over", 0);
    }
    if (!this.final || units.length === 0) return;
    let segment = this.#segments.at(-1);
    if (!segment || segment.address + segment.units.length !== address) {
      segment = { address, units: [] };
      this.#segments.push(segment);
    }
    const shown = this.#row.units;
    const width = unitsPerRow(this.architecture);
    for (let index = 0; index < units.length; index++) {
      segment.units.push(units[index]);
      if (shown.length < width) shown.push(units[index]);
    }
  }

  get #row(): ListingRow {
    return this.#rows[this.#rows.length - 1];
  }
}
