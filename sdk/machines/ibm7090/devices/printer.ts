// The 716 printer: 150 lines a minute, each sent as the image of a card. What the sense exits do
// was a matter of wiring; these are the ones that IBM's diagnostics and IBSYS rely on.
import { MILLISECOND } from "../architecture.ts";
import { textOfColumns } from "../bcd.ts";
import { columnsOfWords, WORDS_PER_CARD } from "./card-image.ts";
import { type Emit, type Refusal, refuseUnless, type Selection, type Unit } from "./unit.ts";

const Exit = { newPage: 1, spaceAfter: 2, doubleSpace: 3, tripleSpace: 4, rightHalf: 9 } as const;
const COLUMNS_PER_CYCLE = 72;
const LINES_PER_PAGE = 60;
/** A line is held this long, in case the next print cycle adds its right half. */
const HOLD = 1000 * MILLISECOND;

/**
 * The 46 word times of a read select, in pairs: null takes the next row to print, and a list gives
 * back the echo of those digits. The print wheels echo 8-4, 8-3, then 9 to 1.
 */
const ECHO_CYCLE: readonly (readonly number[] | null)[] = [
  ...new Array<null>(9).fill(null),
  ...[[8, 4], null, [8, 3], null, [9], null, [8], [7], [6], [5], [4], [3], [2], [1]],
];
export const ECHO_WORDS = 2 * ECHO_CYCLE.length;

/** What the printer sends at a word time of a read select, or `undefined` if it takes a word. */
export function echoAt(position: number, printed: readonly number[]): number | undefined {
  const rows = ECHO_CYCLE[position >> 1]?.map((digit) =>
    BigInt(printed[2 * (9 - digit) + (position & 1)]),
  );
  return rows && Number(rows.reduce((both, row) => both & row));
}

export interface SavedPrinter {
  /** A bit for each sense exit pulsed since the last line. */
  exits: number;
  linesOnPage: number;
  held?: { text: string; spacing: string; until: number };
}

export class Printer implements Unit {
  readonly type = "printer";
  readonly pace = { gap: 100 * MILLISECOND, word: 12 * MILLISECOND };

  constructor(
    readonly emit: Emit,
    readonly state: SavedPrinter = { exits: 0, linesOnPage: 0 },
  ) {}

  get status(): string {
    return `${this.state.linesOnPage} lines on the page`;
  }

  /** The sense entry, which SPT tests. */
  get pageIsFull(): boolean {
    return this.state.linesOnPage >= LINES_PER_PAGE;
  }

  /** When `release` is to be called. */
  get due(): number {
    return this.state.held?.until ?? Infinity;
  }

  pulse(exit: number): void {
    this.state.exits |= 1 << exit;
  }

  refusal(selection: Selection): Refusal | undefined {
    return refuseUnless(selection, "WRS", "RDS");
  }

  capacity(binary: boolean): number {
    return binary ? 2 : WORDS_PER_CARD;
  }

  write(words: readonly number[], binary: boolean, now: number): boolean {
    const { state } = this;
    const pulsed = (exit: number): boolean => (state.exits & (1 << exit)) !== 0;
    const columns = columnsOfWords(words).slice(0, COLUMNS_PER_CYCLE);
    let text = binary
      ? columns.map((holes) => (holes ? "1" : " ")).join("")
      : textOfColumns(columns);
    if (pulsed(Exit.rightHalf) && state.held?.text.length === COLUMNS_PER_CYCLE) {
      text = state.held.text + text;
    } else {
      this.release();
      if (pulsed(Exit.newPage)) this.#print("\f");
      if (pulsed(Exit.doubleSpace)) this.#print("\n");
      if (pulsed(Exit.tripleSpace)) this.#print("\n\n");
    }
    state.held = { text, spacing: pulsed(Exit.spaceAfter) ? "\n\n" : "\n", until: now + HOLD };
    state.exits = 0;
    return true;
  }

  /** Prints the line that is held. */
  release(): void {
    const { held } = this.state;
    this.state.held = undefined;
    if (held) this.#print(held.text.trimEnd() + held.spacing);
  }

  #print(text: string): void {
    const lines = text.split("\n").length - 1;
    this.state.linesOnPage = text === "\f" ? 0 : this.state.linesOnPage + lines;
    this.emit({ type: "printer", text });
  }

  media(): undefined {
    return undefined;
  }

  save(): SavedPrinter {
    return this.state;
  }
}
