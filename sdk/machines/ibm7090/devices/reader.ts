// The 711 card reader: 250 cards a minute.
import { concatenate } from "../../../core/bytes.ts";
import type { Attachment } from "../../machine.ts";
import { readDeck } from "../../media/cards.ts";
import { MILLISECOND } from "../architecture.ts";
import { CARD_CODE, wordsOfCard } from "./card-image.ts";
import { type Reading, type Refusal, refuseUnless, type Selection, type Unit } from "./unit.ts";

export interface SavedReader {
  deck: Uint8Array;
  /** Cards read. The end of file after the last one counts too. */
  position: number;
}

export class Reader implements Unit {
  readonly type = "reader";
  readonly pace = { gap: 65 * MILLISECOND, word: 7 * MILLISECOND };

  static mount(attachment: Attachment): SavedReader {
    return { deck: concatenate(readDeck(attachment, CARD_CODE)), position: 0 };
  }

  constructor(readonly state: SavedReader) {}

  get #cards(): number {
    return this.state.deck.length / CARD_CODE.size;
  }

  get status(): string {
    return `${Math.min(this.state.position, this.#cards)} of ${this.#cards} cards read`;
  }

  refusal(selection: Selection): Refusal | undefined {
    const isSpent = this.state.position > this.#cards;
    return (
      refuseUnless(selection, "RDS") ??
      (isSpent ? { reason: "has no more cards", hungry: true } : undefined)
    );
  }

  read(): Reading {
    const card = this.state.position++;
    if (card >= this.#cards) return "end of file";
    return { words: wordsOfCard(this.state.deck.subarray(card * CARD_CODE.size)) };
  }

  media(): Uint8Array {
    return this.state.deck.slice();
  }

  save(): SavedReader {
    return this.state;
  }
}
