// The 721 card punch: 100 cards a minute.
import { MILLISECOND } from "../architecture.ts";
import { textOfColumns } from "../bcd.ts";
import { columnsOfWords, imageOfColumns, WORDS_PER_CARD } from "./card-image.ts";
import { type Emit, type Refusal, refuseUnless, type Selection, type Unit } from "./unit.ts";

export interface SavedPunch {
  cards: number;
}

export class Punch implements Unit {
  readonly type = "punch";
  readonly pace = { gap: 100 * MILLISECOND, word: 20 * MILLISECOND };

  constructor(
    readonly emit: Emit,
    readonly state: SavedPunch = { cards: 0 },
  ) {}

  get status(): string {
    return `${this.state.cards} cards punched`;
  }

  refusal(selection: Selection): Refusal | undefined {
    return refuseUnless(selection, "WRS");
  }

  capacity(): number {
    return WORDS_PER_CARD;
  }

  write(words: readonly number[]): boolean {
    const columns = columnsOfWords(words);
    this.state.cards++;
    this.emit({
      type: "punch",
      text: `${textOfColumns(columns).trimEnd()}\n`,
      data: imageOfColumns(columns),
    });
    return true;
  }

  media(): undefined {
    return undefined;
  }

  save(): SavedPunch {
    return this.state;
  }
}
