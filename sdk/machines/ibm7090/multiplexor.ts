// The 7606 multiplexor: the eight channels and their units, the guest's clock, and channel traps.
import type { Attachment, DeviceState, Output } from "../machine.ts";
import { CHANNELS, STORAGE_CYCLE } from "./architecture.ts";
import { Channel, type ChannelState, idleChannel } from "./channel.ts";
import { mountUnit, parseUnit, restoreUnit } from "./devices/catalogue.ts";
import { Printer } from "./devices/printer.ts";
import { TapeUnit } from "./devices/tape-unit.ts";
import type { Emit, Unit } from "./devices/unit.ts";
import type { Core } from "./kernel.ts";

/** Channel A stores the counter here and runs the word after; each later channel is two words on. */
const FIRST_TRAP = 0o12;
/** In the decrement of that word. */
const Cause = { command: 1, tapeCheck: 2, endOfFile: 4 } as const;

export interface SavedMultiplexor {
  now: number;
  trapsInhibited: boolean;
  channels: ChannelState[];
  units: [string, unknown][];
}

function causesOf({ state, inOperation }: Channel): number {
  if (inOperation) return 0;
  const command = state.trapsOnCommand && state.commandTrap ? Cause.command : 0;
  const endOfFile = state.trapsOnCommand && state.endOfFile ? Cause.endOfFile : 0;
  return command | endOfFile | (state.trapsOnCheck && state.tapeCheck ? Cause.tapeCheck : 0);
}

export class Multiplexor {
  /** In tenths of a microsecond. */
  now = 0;
  /** The time of the next event. */
  due = Infinity;
  /** From a trap until the program restores or enables them. */
  trapsInhibited = false;
  readonly units = new Map<string, Unit>();
  readonly channels: readonly Channel[];
  #printers: Printer[] = [];

  constructor(
    readonly core: Core,
    readonly emit: (output: Output) => void,
  ) {
    this.channels = Array.from(CHANNELS, () => new Channel(core, this.units));
  }

  attach(device: string, attachment: Attachment): void {
    const place = parseUnit(device);
    const unit = mountUnit(place, attachment, this.#emitter(place.name));
    this.detach(device);
    this.units.set(place.name, unit);
    this.#unitsChanged();
  }

  /** A transfer to or from the unit ends there, with an I/O check. */
  detach(device: string): void {
    const { name, channel } = parseUnit(device);
    const unit = this.units.get(name);
    if (unit instanceof Printer) unit.release();
    if (this.channels[channel].state.motion?.unit === name) {
      this.channels[channel].disconnect();
      this.core.cpu.ioCheck = 1;
    }
    this.units.delete(name);
    this.#unitsChanged();
  }

  reset(): void {
    for (const channel of this.channels) channel.state = idleChannel();
    this.trapsInhibited = false;
    this.review();
  }

  /** After any change to a channel: finds the next event, and tells the processor what is busy. */
  review(): void {
    let due = Infinity;
    let inOperation = 0;
    for (let index = 0; index < this.channels.length; index++) {
      const own = this.channels[index].state.due;
      if (own === undefined) continue;
      due = Math.min(due, own);
      inOperation |= 1 << index;
    }
    for (const printer of this.#printers) due = Math.min(due, printer.due);
    this.due = due;
    this.core.cpu.channelsInOperation = inOperation;
  }

  /** Delivers the events that are due, in their order. */
  catchUp(): void {
    while (this.due <= this.now) {
      const time = this.due;
      for (const channel of this.channels) {
        if (channel.state.due === time && channel.advance(time)) this.now += STORAGE_CYCLE;
      }
      for (const printer of this.#printers) if (printer.due === time) printer.release();
      this.review();
    }
  }

  /** Takes the first trap that is allowed, out of the instruction at `location`. */
  trap(location: number): boolean {
    if (this.trapsInhibited) return false;
    const index = this.channels.findIndex(causesOf);
    if (index < 0) return false;
    const { state } = this.channels[index];
    const causes = causesOf(this.channels[index]);
    if (causes & Cause.command) state.commandTrap = false;
    if (causes & Cause.tapeCheck) state.tapeCheck = false;
    if (causes & Cause.endOfFile) state.endOfFile = false;
    this.trapsInhibited = true;
    const cell = FIRST_TRAP + 2 * index;
    this.core.storeLocation(cell, location, causes);
    // The next word runs as under XEC: unless it transfers, the program goes on where it was.
    this.core.cpu.fetch = cell + 1;
    this.core.cpu.counter = location;
    return true;
  }

  devices(): DeviceState[] {
    const states = [...this.units].map(([address, unit]) => {
      const selected = this.channels[parseUnit(address).channel].state.motion?.unit === address;
      const rewinding = unit instanceof TapeUnit && unit.state.readyAt > this.now;
      return { address, type: unit.type, status: unit.status, busy: selected || rewinding };
    });
    return states.sort((a, b) => a.address.localeCompare(b.address, "en", { numeric: true }));
  }

  save(): SavedMultiplexor {
    return {
      now: this.now,
      trapsInhibited: this.trapsInhibited,
      channels: this.channels.map(({ state }) => state),
      units: [...this.units].map(([name, unit]) => [name, unit.save()]),
    };
  }

  resume(saved: SavedMultiplexor): void {
    this.now = saved.now;
    this.trapsInhibited = saved.trapsInhibited;
    for (const [index, channel] of this.channels.entries()) channel.state = saved.channels[index];
    this.units.clear();
    for (const [name, state] of saved.units) {
      this.units.set(name, restoreUnit(parseUnit(name).kind, state, this.#emitter(name)));
    }
    this.#unitsChanged();
  }

  #emitter(device: string): Emit {
    return (output) => this.emit({ device, ...output });
  }

  #unitsChanged(): void {
    this.#printers = [...this.units.values()].filter((unit) => unit instanceof Printer);
    this.review();
  }
}
