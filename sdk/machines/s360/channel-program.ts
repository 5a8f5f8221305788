// A channel program in progress: fetching its command words, and moving their data.
import { concatenate } from "../../core/bytes.ts";
import type { Transfer } from "./devices/device.ts";
import { BLOCK_SIZE, type Core } from "./kernel.ts";

export const Flag = {
  chainData: 0x80,
  chainCommand: 0x40,
  suppressLength: 0x20,
  skip: 0x10,
  interrupt: 0x08,
} as const;
const UNASSIGNED_FLAGS = 0x07;

export const ChannelStatus = {
  programControlled: 0x80,
  incorrectLength: 0x40,
  programCheck: 0x20,
  protectionCheck: 0x10,
} as const;

const CCW_SIZE = 8;
const ADDRESS_MASK = 0xffffff;
const TRANSFER_IN_CHANNEL = 0x08;
const READ_BACKWARD = 0x0c;
const FETCH_PROTECTED = 0x08;

/** A subchannel's registers. The channel status word is made from them. */
export interface Subchannel {
  key: number;
  /** Of the command word after the current one. */
  next: number;
  command: number;
  data: number;
  flags: number;
  count: number;
  unitStatus: number;
  channelStatus: number;
}

export function emptySubchannel(): Subchannel {
  return {
    key: 0,
    next: 0,
    command: 0,
    data: 0,
    flags: 0,
    count: 0,
    unitStatus: 0,
    channelStatus: 0,
  };
}

export class ChannelProgram implements Transfer {
  constructor(
    readonly core: Core,
    readonly state: Subchannel,
  ) {}

  get failed(): boolean {
    return (this.state.channelStatus & ~ChannelStatus.programControlled) !== 0;
  }

  /** Takes the next command word. A transfer in channel may not come `first`, or follow another. */
  fetch(why: "first" | "command" | "data"): boolean {
    const { state } = this;
    const { view } = this.core;
    for (let mayTransfer = why !== "first"; ; mayTransfer = false) {
      const at = state.next;
      state.next = (at + CCW_SIZE) & ADDRESS_MASK;
      if (at % CCW_SIZE !== 0) return this.#check(ChannelStatus.programCheck);
      if (!this.#reaches(at, false)) return false;
      const command = view.getUint8(at);
      const address = view.getUint32(at) & ADDRESS_MASK;
      if ((command & 0xf) === TRANSFER_IN_CHANNEL) {
        if (!mayTransfer) return this.#check(ChannelStatus.programCheck);
        state.next = address;
        continue;
      }
      if (why !== "data") state.command = command;
      state.data = address;
      state.flags = view.getUint8(at + 4);
      state.count = view.getUint16(at + 6);
      const isValid = state.command & 0xf && state.count > 0 && !(state.flags & UNASSIGNED_FLAGS);
      if (!isValid) return this.#check(ChannelStatus.programCheck);
      if (state.flags & Flag.interrupt) state.channelStatus |= ChannelStatus.programControlled;
      return true;
    }
  }

  give(record: Uint8Array): void {
    const { state } = this;
    const backward = (state.command & 0xf) === READ_BACKWARD;
    let done = 0;
    while (done < record.length && state.count > 0 && !this.failed) {
      const length = Math.min(this.#stretch(backward), record.length - done);
      if (!(state.flags & Flag.skip)) {
        if (!this.#reaches(state.data, true)) return;
        const from = backward ? record.length - done - length : done;
        const to = backward ? state.data - length + 1 : state.data;
        this.core.storage.set(record.subarray(from, from + length), to);
      }
      done += length;
      this.#advance(length, backward);
    }
    this.#checkLength(done < record.length || state.count > 0);
  }

  take(limit: number): Uint8Array {
    const { state } = this;
    const parts: Uint8Array[] = [];
    let done = 0;
    while (done < limit && state.count > 0 && !this.failed && this.#reaches(state.data, false)) {
      const length = Math.min(this.#stretch(false), limit - done);
      parts.push(this.core.storage.subarray(state.data, state.data + length));
      done += length;
      this.#advance(length, false);
    }
    this.#checkLength(state.count > 0);
    return concatenate(parts);
  }

  /** How much of the count lies in the current block, which has one key. */
  #stretch(backward: boolean): number {
    const offset = this.state.data % BLOCK_SIZE;
    return Math.min(this.state.count, backward ? offset + 1 : BLOCK_SIZE - offset);
  }

  #advance(length: number, backward: boolean): void {
    const { state } = this;
    state.data = (state.data + (backward ? -length : length)) & ADDRESS_MASK;
    state.count -= length;
    if (state.count === 0 && state.flags & Flag.chainData) this.fetch("data");
  }

  #checkLength(differs: boolean): void {
    const suppressed =
      (this.state.flags & (Flag.chainData | Flag.suppressLength)) === Flag.suppressLength;
    if (differs && !suppressed && !this.failed) this.#check(ChannelStatus.incorrectLength);
  }

  #reaches(address: number, isStore: boolean): boolean {
    if (address >= this.core.storage.length) return this.#check(ChannelStatus.programCheck);
    const key = this.core.keys[Math.floor(address / BLOCK_SIZE)];
    const matches = this.state.key === 0 || this.state.key === key >> 4;
    if (matches || !(isStore || key & FETCH_PROTECTED)) return true;
    return this.#check(ChannelStatus.protectionCheck);
  }

  #check(status: number): false {
    this.state.channelStatus |= status;
    return false;
  }
}
