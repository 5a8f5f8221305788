// The reading side of the 2540, with its end-of-file key pressed.
import { concatenate } from "../../../core/bytes.ts";
import type { Attachment } from "../../machine.ts";
import { COLUMNS, readDeck } from "../../media/cards.ts";
import { ebcdicByte } from "../ebcdic.ts";
import { type Device, type Ending, Sense, type Transfer } from "./device.ts";

/** 1,000 cards a minute. */
const CARD_MICROSECONDS = 60_000;
/** The top two bits of a command choose a stacker; all cards go to the same one here. */
const WITHOUT_STACKER = 0x3f;
const Command = { read: 0x02, readWithoutFeed: 0xc2, feed: 0x23 };

export interface Hopper {
  deck: Uint8Array;
  /** Cards that have been fed. One more than there are, once end of file has been reported. */
  fed: number;
}

export function loadHopper(attachment: Attachment): Hopper {
  const punch = (character: string): number[] | undefined => {
    const byte = ebcdicByte(character);
    return byte === undefined ? undefined : [byte];
  };
  const deck = concatenate(readDeck(attachment, { size: COLUMNS, punch }));
  return { deck, fed: attachment.data ? 0 : 1 };
}

export class CardReader implements Device {
  readonly type = "reader";

  constructor(readonly hopper: Hopper) {}

  get #left(): number {
    return this.hopper.deck.length / COLUMNS - this.hopper.fed;
  }

  get status(): string {
    return this.#left > 0 ? `${this.#left} cards in the hopper` : "empty";
  }

  refusal(command: number): number {
    const kind = command & WITHOUT_STACKER;
    if (kind !== Command.read && kind !== Command.feed) return Sense.commandReject;
    return this.#left < 0 ? Sense.interventionRequired : 0;
  }

  perform(command: number, transfer: Transfer): Ending {
    const { hopper } = this;
    const atEnd = this.#left === 0;
    if ((command & WITHOUT_STACKER) === Command.read) {
      transfer.give(hopper.deck.subarray(hopper.fed * COLUMNS, (hopper.fed + 1) * COLUMNS));
    }
    if (atEnd || command !== Command.readWithoutFeed) hopper.fed++;
    return { microseconds: CARD_MICROSECONDS, exception: atEnd };
  }

  save(): Hopper {
    return this.hopper;
  }
}
