// One device and its subchannel: a command starts, moves its data and ends, each at its own time
// on the guest's clock, and then chains to the next or leaves an interruption pending.
import {
  ChannelProgram,
  ChannelStatus,
  emptySubchannel,
  Flag,
  type Subchannel,
} from "./channel-program.ts";
import { type Device, type Ending, Sense, UnitStatus } from "./devices/device.ts";
import type { Core } from "./kernel.ts";

const SENSE = 0x04;
const NO_OPERATION = 0x03;
/** The low two bits of a command that moves no data. */
const CONTROL = 0x03;
/** From the start of a command to its first data. */
const SELECTION_MICROSECONDS = 300;
const ENDED = UnitStatus.channelEnd | UnitStatus.deviceEnd;

export interface UnitState {
  /** `keyboard` is a command that waits for the operator; `pending`, an ending not yet presented. */
  phase: "available" | "selected" | "keyboard" | "ending" | "pending";
  /** When `selected` or `ending` is over. */
  due: number;
  subchannel: Subchannel;
  sense: number;
  /** Attention, or the device end of new media, which the device holds until it can present it. */
  unsolicited: number;
  /** The device has let the channel go, and is still moving its tape or paper. */
  motion?: { due: number; status: number };
}

export function availableUnit(): UnitState {
  return {
    phase: "available",
    due: Infinity,
    subchannel: emptySubchannel(),
    sense: 0,
    unsolicited: 0,
  };
}

export class Unit {
  constructor(
    readonly core: Core,
    readonly address: number,
    public device: Device,
    public state = availableUnit(),
  ) {}

  get channel(): number {
    return this.address >> 8;
  }

  get isWorking(): boolean {
    return this.state.phase !== "available" && this.state.phase !== "pending";
  }

  /** When it next does something of itself. */
  get due(): number {
    const { phase, due, motion } = this.state;
    return phase === "selected" || phase === "ending" ? due : (motion?.due ?? Infinity);
  }

  get hasInterruption(): boolean {
    const { phase, subchannel, unsolicited } = this.state;
    if (phase === "available") return unsolicited !== 0;
    return (
      phase === "pending" || (subchannel.channelStatus & ChannelStatus.programControlled) !== 0
    );
  }

  /** Starts a channel program. If it is over at once, its ending is pending on return. */
  start(key: number, address: number): void {
    this.state.subchannel = { ...emptySubchannel(), key, next: address };
    this.#chain("first");
  }

  /** Starts with a command word that is not in storage, as initial program loading does. */
  startWith(subchannel: Subchannel): void {
    this.state.subchannel = subchannel;
    this.#select();
  }

  /** Does what is due. */
  proceed(): void {
    const { state } = this;
    if (state.motion) {
      state.unsolicited |= state.motion.status;
      state.motion = undefined;
    } else if (state.phase === "ending") this.#end();
    else this.#transfer();
  }

  halt(): void {
    this.state.subchannel.unitStatus |= ENDED;
    this.state.phase = "pending";
  }

  /** Clears the interruption, and gives what the channel status word should show of it. */
  acceptInterruption(): Subchannel {
    const { state } = this;
    const { subchannel } = state;
    if (state.phase === "available") {
      const unitStatus = state.unsolicited;
      state.unsolicited = 0;
      return { ...emptySubchannel(), unitStatus };
    }
    if (state.phase === "pending") {
      state.phase = "available";
      return subchannel;
    }
    subchannel.channelStatus &= ~ChannelStatus.programControlled;
    return { ...subchannel, unitStatus: 0, channelStatus: ChannelStatus.programControlled };
  }

  get #program(): ChannelProgram {
    return new ChannelProgram(this.core, this.state.subchannel);
  }

  #chain(why: "first" | "command"): void {
    this.state.subchannel.unitStatus = 0;
    if (this.#program.fetch(why)) this.#select();
    else this.state.phase = "pending";
  }

  #select(): void {
    const { state } = this;
    const { command, flags } = state.subchannel;
    if (command !== SENSE)
      state.sense = command === NO_OPERATION ? 0 : this.device.refusal(command);
    if (command !== SENSE && state.sense !== 0) {
      state.subchannel.unitStatus = UnitStatus.unitCheck;
      state.phase = "pending";
    } else if ((command & 3) === CONTROL && !(flags & Flag.chainCommand)) {
      this.#release();
    } else {
      this.#schedule("selected", SELECTION_MICROSECONDS);
    }
  }

  #perform(): Ending | undefined {
    const { command } = this.state.subchannel;
    if (command === SENSE) {
      this.#program.give(Uint8Array.of(this.state.sense, ...(this.device.moreSense?.() ?? [])));
    }
    if (command === SENSE || command === NO_OPERATION) return { microseconds: 0 };
    // The operator may have changed the media since the command was accepted.
    const refusal = this.device.refusal(command);
    if (refusal !== 0) return { microseconds: 0, check: refusal | Sense.equipmentCheck };
    return this.device.perform(command, this.#program);
  }

  #statusOf({ exception, check }: Ending): number {
    if (check !== undefined) this.state.sense = check;
    return (
      (exception ? UnitStatus.unitException : 0) | (check === undefined ? 0 : UnitStatus.unitCheck)
    );
  }

  #transfer(): void {
    const ending = this.#perform();
    if (!ending) {
      this.state.phase = "keyboard";
      return;
    }
    this.state.subchannel.unitStatus = this.#statusOf(ending);
    this.#schedule("ending", ending.microseconds);
  }

  /** A last control command gives channel end at once. TOS/360 relies on that when it rewinds. */
  #release(): void {
    const { state } = this;
    const ending = this.#perform() ?? { microseconds: 0 };
    const status = UnitStatus.deviceEnd | this.#statusOf(ending);
    const moves = ending.microseconds > 0;
    if (moves) state.motion = { due: this.core.kernel.clock() + ending.microseconds, status };
    state.subchannel.unitStatus = UnitStatus.channelEnd | (moves ? 0 : status);
    state.phase = "pending";
  }

  #end(): void {
    const { flags, unitStatus } = this.state.subchannel;
    const chains = (flags & (Flag.chainCommand | Flag.chainData)) === Flag.chainCommand;
    if (chains && unitStatus === 0 && !this.#program.failed) this.#chain("command");
    else this.halt();
  }

  #schedule(phase: "selected" | "ending", microseconds: number): void {
    this.state.phase = phase;
    this.state.due = this.core.kernel.clock() + microseconds;
  }
}
