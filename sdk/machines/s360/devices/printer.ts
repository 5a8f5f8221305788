// The 1403 printer, with a carriage tape for 66 lines a page.
import { printed } from "../ebcdic.ts";
import { type Device, type Emit, type Ending, Sense, type Transfer } from "./device.ts";

const POSITIONS = 132;
const PAGE_LINES = 66;
/** The line that is punched in each of the carriage tape's twelve channels. */
const CHANNEL_LINES = [1, 7, 13, 19, 25, 31, 37, 43, 63, 49, 55, 61];
const OVERFLOW_LINE = CHANNEL_LINES[11];
/** 600 lines a minute. */
const LINE_MICROSECONDS = 100_000;
const SPACE_MICROSECONDS = 20_000;

/** A command's low three bits say whether it prints, and the rest how the paper then moves. */
const Kind = { write: 1, control: 3 };
const MOST_SPACES = 3;
const SKIP = 0x10;

export interface Carriage {
  page: number;
  line: number;
}

export class Printer implements Device {
  readonly type = "printer";

  constructor(
    readonly emit: Emit,
    readonly carriage: Carriage = { page: 1, line: 1 },
  ) {}

  get status(): string {
    return `page ${this.carriage.page}, line ${this.carriage.line}`;
  }

  refusal(command: number): number {
    const motion = command >> 3;
    const moves = motion <= MOST_SPACES || (motion > SKIP && motion <= SKIP + CHANNEL_LINES.length);
    return moves && Object.values(Kind).includes(command & 7) ? 0 : Sense.commandReject;
  }

  perform(command: number, transfer: Transfer): Ending {
    const prints = (command & 7) === Kind.write;
    const line = prints ? printed(transfer.take(POSITIONS)).trimEnd() : "";
    const motion = command >> 3;
    const from = this.carriage.line;
    const feed =
      motion > SKIP ? this.#skip(CHANNEL_LINES[motion - SKIP - 1], prints) : this.#space(motion);
    this.emit({ type: "printer", text: line + (prints && feed === "" ? "\r" : feed) });
    const overflows =
      motion <= MOST_SPACES && from < OVERFLOW_LINE && from + motion >= OVERFLOW_LINE;
    return { microseconds: prints ? LINE_MICROSECONDS : SPACE_MICROSECONDS, exception: overflows };
  }

  #space(lines: number): string {
    const { carriage } = this;
    carriage.line += lines;
    if (carriage.line > PAGE_LINES) {
      carriage.line -= PAGE_LINES;
      carriage.page++;
    }
    return "\n".repeat(lines);
  }

  /** The carriage stays if it is there already, and has not just printed. */
  #skip(target: number, hasPrinted: boolean): string {
    const { carriage } = this;
    if (target >= carriage.line + Number(hasPrinted)) return this.#space(target - carriage.line);
    carriage.page++;
    carriage.line = target;
    return `${hasPrinted ? "\n" : ""}\f${"\n".repeat(target - 1)}`;
  }

  save(): Carriage {
    return this.carriage;
  }
}
