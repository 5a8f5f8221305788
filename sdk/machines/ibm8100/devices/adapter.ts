// What every adapter has: the basic status register (BSTAT) and the manual's four commands for it.
// The manual describes no device, so all else in this folder is our own design.

import type { Output } from "../../machine.ts";
import type { Burst } from "../channel.ts";

export const Status = { check: 0x04, enabled: 0x02, request: 0x01 } as const;
const COMMON_BITS = Status.check | Status.enabled | Status.request;

const Command = {
  reset: 0x02,
  resetStatus: 0x04,
  setStatus: 0x06,
  readStatus: 0x07,
  // These two are ours.
  setLevel: 0x08,
  readLevel: 0x09,
};

/** What an adapter can reach of its machine. */
export interface Bus {
  /** The guest's microseconds. */
  now(): number;
  emit(output: Omit<Output, "device">): void;
  /** False if the channel halted the burst. */
  transfer(burst: Burst): boolean;
}

/** Plain data, so that a snapshot holds it as it is. */
export interface AdapterState {
  status: number;
  level: number;
  /** When `proceed` is next due. */
  due?: number;
}

/** The data for a command that reads; `exception` indicates result condition 0. */
export type Reply = number | "exception";

export abstract class Adapter<State extends AdapterState = AdapterState> {
  abstract readonly type: string;
  /** In a few words. */
  abstract readonly summary: string;
  /** Whether its `proceed` needs the channel. */
  readonly usesChannel: boolean = false;

  constructor(
    protected readonly bus: Bus,
    readonly state: State,
  ) {}

  /** The device's own commands. Undefined for one that it does not have. */
  protected abstract perform(command: number, data: number): Reply | undefined;

  /** Called when the time in `due` has come. */
  proceed(): void {}

  reset(): void {
    this.state.status = 0;
    this.state.due = undefined;
  }

  get status(): number {
    return this.state.status;
  }

  get isEnabled(): boolean {
    return (this.state.status & Status.enabled) !== 0;
  }

  get isRequesting(): boolean {
    return this.isEnabled && (this.status & Status.request) !== 0;
  }

  /** Undefined when the adapter does not answer, so that the channel times out. */
  command(command: number, data: number): Reply | undefined {
    const { state } = this;
    if (command === Command.readStatus) return this.status;
    if (command === Command.readLevel) return state.level;
    if (command === Command.reset) this.reset();
    else if (command === Command.resetStatus) state.status &= ~data;
    else if (command === Command.setStatus) state.status |= data & COMMON_BITS;
    else if (command === Command.setLevel) state.level = data & 7;
    else {
      const reply = this.perform(command, data);
      if (reply === undefined) state.status |= Status.check;
      return reply;
    }
    return 0;
  }
}
