// The 729 II and 729 IV seven-track tape units, with the figures of bulletin G22-6505-2.
import type { Attachment } from "../../machine.ts";
import { type SavedTape, Tape, tapeFormat } from "../../media/tape.ts";
import type { Block, TapeFormat } from "../../media/tape-formats.ts";
import { MILLISECOND } from "../architecture.ts";
import {
  CHARACTERS_PER_WORD,
  fromTapeCode,
  PARITY_BIT,
  packCharacters,
  toTapeCode,
  unpackCharacters,
  withParity,
} from "../bcd.ts";
import { tapeOfText, textOfTape } from "./text-tape.ts";
import type { Emit, Pace, Reading, Refusal, Selection, Unit } from "./unit.ts";

const FORMATS: readonly TapeFormat[] = ["p7b", "simh", "e11"];
const MODELS = {
  tape: { inchesASecond: 112.5, gap: 7.3 * MILLISECOND },
  tapeii: { inchesASecond: 75, gap: 10.8 * MILLISECOND },
};

/** Lengths are in ten-thousandths of an inch. */
const INCH = 10_000;
const Length = {
  lowDensity: 50,
  highDensity: 18,
  gap: 0.75 * INCH,
  /** From the load point to the first gap. IBM's diagnostic 9T01 allows a program 40 ms for both. */
  leader: 3.75 * INCH,
  toEndMarker: 2370 * 12 * INCH,
} as const;
const LONGEST_RECORD = Math.floor(Length.toEndMarker / Length.highDensity / CHARACTERS_PER_WORD);
const TAPE_MARK = 0o17;
const REWIND_INCHES_A_SECOND = 500;

export interface SavedTapeUnit {
  type: keyof typeof MODELS;
  tape: SavedTape;
  /** It was mounted as text, and `media` gives text. */
  isText: boolean;
  /** The guest wrote such a tape a binary record, and the operator has been told. */
  holdsBinary?: boolean;
  /** Some SIMH images leave the seventh track out. */
  hasParity: boolean;
  highDensity: boolean;
  unloaded: boolean;
  /** From the load point to the head. */
  distance: number;
  /** When a rewind ends. */
  readyAt: number;
}

function timeFor(length: number, inchesASecond: number): number {
  return Math.round((length / INCH / inchesASecond) * 1000 * MILLISECOND);
}

export class TapeUnit implements Unit {
  readonly #tape: Tape;

  static mount(attachment: Attachment, type: SavedTapeUnit["type"]): SavedTapeUnit {
    const {
      data,
      name = "the tape",
      format = /\.(job|txt)$/i.test(name) ? "text" : undefined,
    } = attachment;
    const isText = format === "text";
    const image = isText ? { data: data && tapeOfText(data, name), format: "p7b" } : {};
    const tape = Tape.mount({ ...attachment, ...image }, FORMATS).save();
    const hasParity =
      tape.format === "p7b" ||
      tape.blocks.every((block) => !block) ||
      tape.blocks.some((block) => block?.some((frame) => frame & PARITY_BIT));
    return {
      type,
      tape,
      isText,
      hasParity,
      highDensity: true,
      unloaded: false,
      distance: 0,
      readyAt: 0,
    };
  }

  constructor(
    readonly emit: Emit,
    readonly state: SavedTapeUnit,
  ) {
    this.#tape = new Tape(state.tape);
  }

  get type(): string {
    return this.state.type;
  }

  get status(): string {
    const { unloaded, highDensity } = this.state;
    return unloaded ? "unloaded" : `${this.#tape.status}, ${highDensity ? 556 : 200} an inch`;
  }

  get pace(): Pace {
    const { gap, inchesASecond } = MODELS[this.state.type];
    const leader = this.#tape.position === 0 ? timeFor(Length.leader, inchesASecond) : 0;
    return {
      gap: gap + leader,
      word: timeFor(CHARACTERS_PER_WORD * this.#characterLength, inchesASecond),
    };
  }

  get pastEndMarker(): boolean {
    return this.state.distance > Length.toEndMarker;
  }

  get #characterLength(): number {
    return this.state.highDensity ? Length.highDensity : Length.lowDensity;
  }

  refusal({ action }: Selection): Refusal | undefined {
    if (this.state.unloaded) return { reason: "has been unloaded", hungry: true };
    const writes = action === "WRS" || action === "WEF";
    return writes && !this.#tape.writable ? { reason: "is file protected" } : undefined;
  }

  read(binary: boolean): Reading {
    const block = this.#tape.read();
    if (block === undefined) {
      this.emit({ type: "notice", text: `${this.#tape.damage ?? "read past the last record"}\n` });
      return "nothing";
    }
    this.#move(block, 1);
    if (!block) return "end of file";
    const badParity =
      this.state.hasParity && block.some((frame) => frame !== withParity(frame & 0o77, binary));
    const codes = block.map((frame) => (binary ? frame & 0o77 : fromTapeCode(frame & 0o77)));
    // IBM's diagnostic 9T01: a BCD record that starts like a tape mark loses two characters.
    const falseMark = !binary && codes[0] === TAPE_MARK;
    if (falseMark) codes.fill(0, 0, 2);
    return { words: packCharacters(codes, 0), badParity: badParity || falseMark };
  }

  capacity(): number {
    return LONGEST_RECORD;
  }

  write(words: readonly number[], binary: boolean): boolean {
    if (words.length === 0) return true;
    if (binary && this.state.isText && !this.state.holdsBinary) {
      this.state.holdsBinary = true;
      this.emit({
        type: "notice",
        text: "text cannot hold a binary record; mount an image to keep it\n",
      });
    }
    return this.#put(
      unpackCharacters(words).map((code) => withParity(binary ? code : toTapeCode(code), binary)),
    );
  }

  writeMark(): boolean {
    return this.#put(null);
  }

  /** Goes back over a record, or over records up to a tape mark and over that. */
  backspace(toMark: boolean): { time: number; metLoadPoint: boolean } {
    const before = this.state.distance;
    let block: Block | undefined;
    do {
      block = this.#tape.readBackward();
      if (block !== undefined) this.#move(block, -1);
    } while (toMark && block);
    const time = timeFor(before - this.state.distance, MODELS[this.state.type].inchesASecond);
    return { time, metLoadPoint: block === undefined };
  }

  rewind(now: number, unload: boolean): void {
    const { state } = this;
    state.readyAt = now + timeFor(state.distance, REWIND_INCHES_A_SECOND);
    state.distance = 0;
    state.unloaded = unload;
    this.#tape.rewind();
  }

  media(format = this.state.isText ? "text" : this.#tape.format): Uint8Array {
    if (format === "text") return textOfTape(this.#tape.save().blocks);
    return this.#tape.image(tapeFormat(format, FORMATS));
  }

  save(): SavedTapeUnit {
    return { ...this.state, tape: this.#tape.save() };
  }

  #put(block: Block): boolean {
    const written = this.#tape.write(block);
    if (written) this.#move(block, 1);
    return written;
  }

  #move(block: Block, direction: 1 | -1): void {
    const length = (block?.length ?? 1) * this.#characterLength + Length.gap;
    const distance = Math.max(this.state.distance + direction * length, 0);
    this.state.distance = this.#tape.position === 0 ? 0 : distance;
  }
}
