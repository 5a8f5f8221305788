// The punching side of the 2540.
import { COLUMNS } from "../../media/cards.ts";
import { BLANK, printed } from "../ebcdic.ts";
import { type Device, type Emit, type Ending, Sense, type Transfer } from "./device.ts";

/** 300 cards a minute. */
const CARD_MICROSECONDS = 200_000;
/** Write, feed and select stacker 1, 2 or 3. */
const COMMANDS = [0x01, 0x41, 0x81];

export class CardPunch implements Device {
  readonly type = "punch";

  constructor(
    readonly emit: Emit,
    public punched = 0,
  ) {}

  get status(): string {
    return `${this.punched} cards punched`;
  }

  refusal(command: number): number {
    return COMMANDS.includes(command) ? 0 : Sense.commandReject;
  }

  perform(_command: number, transfer: Transfer): Ending {
    const data = new Uint8Array(COLUMNS).fill(BLANK);
    data.set(transfer.take(COLUMNS));
    this.punched++;
    this.emit({ type: "punch", text: `${printed(data).trimEnd()}\n`, data });
    return { microseconds: CARD_MICROSECONDS };
  }

  save(): number {
    return this.punched;
  }
}
