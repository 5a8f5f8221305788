// A 2400 nine-track tape unit, with the timing of the 2401 Model 2.
import type { Attachment } from "../../machine.ts";
import { type SavedTape, Tape, tapeFormat } from "../../media/tape.ts";
import type { Block, TapeFormat } from "../../media/tape-formats.ts";
import { type Device, type Emit, type Ending, Sense, type Transfer } from "./device.ts";

const NINE_TRACK_FORMATS: readonly TapeFormat[] = ["aws", "simh", "e11"];

const Command = {
  write: 0x01,
  read: 0x02,
  rewind: 0x07,
  readBackward: 0x0c,
  unload: 0x0f,
  eraseGap: 0x17,
  writeMark: 0x1f,
  backspaceRecord: 0x27,
  backspaceFile: 0x2f,
  spaceRecord: 0x37,
  spaceFile: 0x3f,
};
const WRITES = [Command.write, Command.eraseGap, Command.writeMark];
/** The second sense byte. */
const UnitState = { ready: 0x40, notReady: 0x20, loadPoint: 0x08, fileProtected: 0x02 };
/** 60,000 bytes a second; a rewind is about five times as fast. */
const BYTE_MICROSECONDS = 1e6 / 60_000;
const REWIND_SPEEDUP = 5;
const START_MICROSECONDS = 200;
const LONGEST_RECORD = 1 << 18;

type Outcome = Omit<Ending, "microseconds">;

/** Density and parity mean nothing to an image, so these are accepted and ignored. */
function isModeSet(command: number): boolean {
  return (command & 7) === 3;
}

/** A scratch reel starts with two tape marks, since systems read a tape before they write on it. */
export function mountTape(attachment: Attachment): Tape {
  const tape = Tape.mount(attachment, NINE_TRACK_FORMATS);
  if (attachment.data === undefined) {
    tape.write(null);
    tape.write(null);
    tape.rewind();
  }
  return tape;
}

export class TapeUnit implements Device {
  readonly type = "tape";

  constructor(
    readonly emit: Emit,
    readonly tape: Tape,
    public loaded = true,
  ) {}

  get status(): string {
    return this.loaded ? this.tape.status : "unloaded";
  }

  refusal(command: number): number {
    if (isModeSet(command)) return 0;
    if (!Object.values(Command).includes(command)) return Sense.commandReject;
    if (!this.loaded) return Sense.interventionRequired;
    return WRITES.includes(command) && !this.tape.writable ? Sense.commandReject : 0;
  }

  perform(command: number, transfer: Transfer): Ending {
    if (isModeSet(command)) return { microseconds: 0 };
    const from = this.tape.travelled;
    const outcome = this.#move(command, transfer);
    const rewinds = command === Command.rewind || command === Command.unload;
    const distance = Math.abs(this.tape.travelled - from) / (rewinds ? REWIND_SPEEDUP : 1);
    return {
      ...outcome,
      microseconds: START_MICROSECONDS + Math.round(distance * BYTE_MICROSECONDS),
    };
  }

  #move(command: number, transfer: Transfer): Outcome {
    const { tape } = this;
    switch (command) {
      case Command.write:
      case Command.writeMark: {
        const block = command === Command.write ? transfer.take(LONGEST_RECORD) : null;
        return tape.write(block)
          ? { exception: tape.pastEndMarker }
          : { check: Sense.equipmentCheck };
      }
      case Command.read:
      case Command.readBackward: {
        const block = command === Command.read ? tape.read() : tape.readBackward();
        transfer.give(block ?? new Uint8Array(0));
        return this.#passed(block, command === Command.read);
      }
      case Command.spaceRecord:
        return this.#passed(tape.read(), true);
      case Command.backspaceRecord:
        return this.#passed(tape.readBackward(), false);
      case Command.spaceFile:
      case Command.backspaceFile:
        return this.#spaceFile(command === Command.spaceFile);
      case Command.rewind:
      case Command.unload:
        tape.rewind();
        this.loaded = command === Command.rewind;
        return {};
      default:
        return {};
    }
  }

  #spaceFile(forward: boolean): Outcome {
    for (;;) {
      const block = forward ? this.tape.read() : this.tape.readBackward();
      if (block === null) return {};
      if (block === undefined) return this.#passed(block, forward);
    }
  }

  #passed(block: Block | undefined, forward: boolean): Outcome {
    if (block !== undefined) return { exception: block === null };
    // The load point has no bit in the first sense byte.
    if (!forward) return { check: 0 };
    const { damage = "the guest read past the last block of the tape" } = this.tape;
    this.emit({ type: "notice", text: `${damage}\n` });
    // After a data check with no data, a guest takes the block for noise and reads on for ever.
    return { check: Sense.equipmentCheck };
  }

  moreSense(): number[] {
    const { position, writable } = this.tape;
    const ready =
      UnitState.ready |
      (position === 0 ? UnitState.loadPoint : 0) |
      (writable ? 0 : UnitState.fileProtected);
    return [this.loaded ? ready : UnitState.notReady, 0, 0, 0, 0];
  }

  media(format: string | undefined): Uint8Array {
    return this.tape.image(format ? tapeFormat(format, NINE_TRACK_FORMATS) : undefined);
  }

  save(): [SavedTape, boolean] {
    return [this.tape.save(), this.loaded];
  }
}
