// A 7607 data channel. It runs its commands beside the processor, one event for each word.
import { ADDRESS_MASK, fieldsOf, MICROSECOND, wordOf } from "./architecture.ts";
import { ECHO_WORDS, echoAt } from "./devices/printer.ts";
import { TapeUnit } from "./devices/tape-unit.ts";
import type { Unit } from "./devices/unit.ts";
import { COMMANDS, CommandFlag } from "./instructions.ts";
import type { Core } from "./kernel.ts";

/** After a record's end, the time that the program has to give a load-channel instruction. */
const LOAD_WINDOW = 100 * MICROSECOND;
/** Commands that move no data, one after another, before the unit is deemed to have overrun. */
const LONGEST_CHAIN = 256;

/** A command's prefix, by what ends it and by what comes after it. */
const Command = {
  disconnects: COMMANDS.indexOf("IOCD"),
  transfers: COMMANDS.indexOf("TCH"),
  loads: COMMANDS.indexOf("IOCP"),
  /** IORP and IORT. */
  runsToRecordEnd: (prefix: number): boolean => prefix >> 1 === 1,
  /** Those, IOSP and IOST. */
  stopsAtRecordEnd: (prefix: number): boolean => (prefix & 2) !== 0,
  /** IORT, IOCT and IOST. */
  awaitsLoad: (prefix: number): boolean => (prefix & 1) !== 0,
};

/** The selected unit's progress. */
interface Motion {
  unit: string;
  direction: "read" | "write" | "echo";
  binary: boolean;
  /** What happens when the channel's next event is due. */
  next: "record" | "word" | "window";
  /** The record read, or what has been written of it. */
  words: number[];
  /** Word times that have passed, and that the record has in all. */
  position: number;
  length: number;
  badParity: boolean;
}

export interface ChannelState {
  prefix: number;
  count: number;
  address: number;
  /** Of the next command. */
  location: number;
  skipsStorage: boolean;
  /** The word to write next. It leaves storage as soon as its address is known. */
  data: number;
  /** `unset` before the reset-and-load instruction, and `awaiting` a load-channel instruction. */
  control: "unset" | "running" | "awaiting" | "done";
  motion?: Motion;
  /** The time of the next event while the channel is in operation. */
  due?: number;
  /** The first three words of a program load have still to come. */
  loading: boolean;
  endOfFile: boolean;
  tapeCheck: boolean;
  beginningOfTape: boolean;
  endOfTape: boolean;
  /** A load-channel instruction was missed, which asks for a trap. */
  commandTrap: boolean;
  trapsOnCheck: boolean;
  trapsOnCommand: boolean;
}

export function idleChannel(): ChannelState {
  return {
    prefix: 0,
    count: 0,
    address: 0,
    location: 0,
    skipsStorage: false,
    data: 0,
    control: "done",
    loading: false,
    endOfFile: false,
    tapeCheck: false,
    beginningOfTape: false,
    endOfTape: false,
    commandTrap: false,
    trapsOnCheck: false,
    trapsOnCommand: false,
  };
}

export class Channel {
  state = idleChannel();

  constructor(
    readonly core: Core,
    readonly units: ReadonlyMap<string, Unit>,
  ) {}

  get inOperation(): boolean {
    return this.state.due !== undefined;
  }

  /** The registers as a store-channel instruction gives them. */
  get word(): number {
    const { prefix, location, skipsStorage, address } = this.state;
    return wordOf({
      prefix,
      decrement: location,
      tag: skipsStorage ? CommandFlag.skipsStorage : 0,
      address,
    });
  }

  /** Starts a unit for reading or writing. */
  select(name: string, writes: boolean, binary: boolean, now: number): void {
    const unit = this.#unit(name);
    const direction = writes ? "write" : unit.read ? "read" : "echo";
    const motion = {
      unit: name,
      direction,
      binary,
      next: "record",
      words: [],
      position: 0,
      length: 0,
      badParity: false,
    };
    Object.assign(this.state, {
      motion,
      control: "unset",
      commandTrap: false,
      due: now + unit.pace.gap,
    });
  }

  /** The Load keys read three words to address 0, and go on with the command that arrives there. */
  loadProgram(name: string, now: number): void {
    this.select(name, false, true, now);
    Object.assign(this.state, {
      prefix: Command.loads,
      count: 3,
      control: "running",
      loading: true,
    });
  }

  /** Takes the command at `location`. Once the channel has given up its unit, that is an I/O check. */
  load(location: number): void {
    this.state.location = location;
    if (this.state.control !== "done") {
      this.#proceed();
      return;
    }
    this.#fetch();
    this.core.cpu.ioCheck = 1;
  }

  /** Lets go of the unit where it stands. */
  disconnect(): void {
    Object.assign(this.state, { motion: undefined, due: undefined, control: "done" });
  }

  /** Clears all but the traps that are enabled. */
  reset(): void {
    const { trapsOnCheck, trapsOnCommand } = this.state;
    this.state = { ...idleChannel(), trapsOnCheck, trapsOnCommand };
  }

  /** Does what is due, and says whether that took a storage cycle. */
  advance(now: number): boolean {
    const { state } = this;
    const { motion } = state;
    if (!motion) {
      this.disconnect();
      return false;
    }
    const unit = this.#unit(motion.unit);
    if (motion.next === "window") this.#passWindow(motion, unit, now);
    else if (motion.next === "record") this.#beginRecord(motion, unit, now);
    else if (this.#isAtRecordEnd(motion)) this.#endRecord(motion, unit, now);
    else {
      this.#passWord(motion, unit, now);
      return true;
    }
    return false;
  }

  #unit(name: string): Unit {
    return this.units.get(name) as Unit;
  }

  #fetch(): void {
    const { state, core } = this;
    const { prefix, decrement, tag, address } = fieldsOf(core.read(state.location));
    state.location = (state.location + 1) & ADDRESS_MASK;
    state.prefix = prefix;
    state.count = decrement;
    state.skipsStorage = (tag & CommandFlag.skipsStorage) !== 0;
    state.address = tag & CommandFlag.indirect ? fieldsOf(core.read(address)).address : address;
    state.data = core.read(state.address);
  }

  /** Takes commands until one has work to do. */
  #proceed(): void {
    const { state } = this;
    for (let chain = 0; chain < LONGEST_CHAIN; chain++) {
      this.#fetch();
      state.control = "running";
      if (state.prefix === Command.transfers) state.location = state.address;
      else if (state.count > 0 || Command.runsToRecordEnd(state.prefix)) return;
      else if (!this.#endCommand()) return;
    }
    this.core.cpu.ioCheck = 1;
    state.control = "done";
  }

  /** Says whether the next command is to follow at once. */
  #endCommand(): boolean {
    const { state } = this;
    state.loading = false;
    if (state.prefix === Command.disconnects) state.control = "done";
    else if (Command.awaitsLoad(state.prefix)) state.control = "awaiting";
    return state.control === "running";
  }

  /** The unit cannot wait: a command that has not come by now comes too late. */
  #missCommand(): void {
    const { state } = this;
    if (state.control === "awaiting") state.commandTrap = true;
    if (state.control !== "running") state.control = "done";
  }

  #beginRecord(motion: Motion, unit: Unit, now: number): void {
    const { state } = this;
    const reading = motion.direction === "read" ? unit.read?.(motion.binary) : undefined;
    if (typeof reading === "string") {
      state[reading === "end of file" ? "endOfFile" : "tapeCheck"] = true;
      this.disconnect();
      return;
    }
    motion.words = reading?.words ?? [];
    motion.badParity = reading?.badParity ?? false;
    motion.length =
      motion.direction === "echo"
        ? ECHO_WORDS
        : (reading?.words.length ?? unit.capacity?.(motion.binary) ?? 0);
    motion.position = 0;
    motion.next = "word";
    state.due = now;
  }

  #isAtRecordEnd(motion: Motion): boolean {
    const { state } = this;
    this.#missCommand();
    if (motion.position >= motion.length) return true;
    if (motion.direction === "read") return false;
    return state.control === "done" || state.count === 0;
  }

  #passWord(motion: Motion, unit: Unit, now: number): void {
    const { state } = this;
    if (state.control === "done" || state.count === 0) {
      state.due = now + (motion.length - motion.position) * unit.pace.word;
      motion.position = motion.length;
      return;
    }
    this.#moveWord(motion);
    state.due = now + unit.pace.word;
    state.address = (state.address + 1) & ADDRESS_MASK;
    state.data = this.core.read(state.address);
    if (--state.count > 0 || Command.runsToRecordEnd(state.prefix)) return;
    // A command that heeds both the count and the record's end takes the two as one.
    if (motion.position === motion.length && Command.stopsAtRecordEnd(state.prefix)) return;
    if (this.#endCommand()) this.#proceed();
  }

  #moveWord(motion: Motion): void {
    const { address, skipsStorage, data } = this.state;
    const { direction, words } = motion;
    const position = motion.position++;
    const incoming =
      direction === "echo"
        ? echoAt(position, words)
        : direction === "read"
          ? words[position]
          : undefined;
    if (incoming === undefined) words.push(data);
    else if (!skipsStorage) this.core.write(address, incoming);
  }

  #endRecord(motion: Motion, unit: Unit, now: number): void {
    const { state } = this;
    const writes = motion.direction !== "read";
    const failed = writes ? !unit.write?.(motion.words, motion.binary, now) : motion.badParity;
    state.endOfTape ||= writes && unit instanceof TapeUnit && unit.pastEndMarker;
    state.tapeCheck ||= failed;
    if (failed && (writes || state.trapsOnCheck)) state.control = "done";
    const endsCommand = state.control === "running" && Command.stopsAtRecordEnd(state.prefix);
    if (endsCommand && this.#endCommand()) this.#proceed();
    motion.words = [];
    motion.next = "window";
    state.due = now + LOAD_WINDOW;
    if (state.control === "done") this.disconnect();
  }

  #passWindow(motion: Motion, unit: Unit, now: number): void {
    this.#missCommand();
    motion.next = "record";
    this.state.due = now + unit.pace.gap - LOAD_WINDOW;
    if (this.state.control === "done") this.disconnect();
  }
}
