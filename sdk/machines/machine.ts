// What every machine looks like from outside. Apart from `Machine` itself these are plain data,
// so they cross a worker's boundary unchanged.

/** How a machine addresses storage, and how its manuals write numbers. */
export interface Architecture {
  /** As on the command line: `s360`. */
  name: string;
  title: string;
  radix: 8 | 16;
  /** Bits at one address: 8, or 36 for a word machine. A unit always fits a `number`. */
  unitBits: number;
  addressDigits: number;
}

/** A device and what is mounted on it. */
export interface Attachment {
  /** `console`, `reader`, `punch`, `printer` or `tape`; each machine lists the ones it has. */
  type: string;
  /** A tape image or a card deck. It is copied, and never changed. */
  data?: Uint8Array;
  /** The format of `data`, where it should not be detected. */
  format?: string;
  /** Whether a tape has its write ring. A tape with no `data` is a blank reel, and has one. */
  writable?: boolean;
  /** What messages call `data`. */
  name?: string;
}

/** Something that a device typed, printed or punched, or a `notice` of damaged media. */
export interface Output {
  device: string;
  type: "console" | "printer" | "punch" | "notice";
  /** Lines end with `\n`; a printer overprints after `\r` and starts a page with `\f`. */
  text: string;
  /** A punched card, as a deck file holds it. */
  data?: Uint8Array;
}

export interface Instruction {
  address: number;
  /** The bytes or words that it occupies. */
  units: number[];
  text: string;
}

export interface RunOptions {
  /** The most instructions to run. A wait for a device or the timer counts as one. */
  budget?: number;
  /** `historical` keeps to the original's pace, its devices included. Default: `full`. */
  speed?: "full" | "historical";
  /** What to do when the guest waits for its operator: return (the default) or sleep. */
  whenIdle?: "return" | "sleep";
  /** Called before each instruction. */
  trace?: (instruction: Instruction) => void;
  /** Called between slices of work, some tens of times a second. */
  onProgress?: (instructions: number) => void;
  signal?: AbortSignal;
}

/** Why `run` or `step` returned. The machine can always be run again. */
export interface Stop {
  reason: "halted" | "idle" | "breakpoint" | "budget" | "paused";
  /** Of the next instruction. */
  address: number;
  /** Instructions run by this call. */
  instructions: number;
  /** What kind of halt it was. */
  message?: string;
  /** The halt is a fault, such as a failed program load. */
  failed?: boolean;
}

export interface Register {
  name: string;
  bits: number;
  value: bigint;
}

export interface DeviceState {
  address: string;
  type: string;
  /** In a few words: `record 12 of 340`. */
  status: string;
  busy: boolean;
}

/** All that a front panel shows. */
export interface MachineState {
  address: number;
  registers: Register[];
  lights: Record<string, boolean>;
  devices: DeviceState[];
  /** Since the machine was made. */
  instructions: number;
  /** The guest's own clock. */
  microseconds: number;
}

export interface Machine {
  readonly architecture: Architecture;
  /** In addressable units. */
  readonly storageSize: number;
  /** The console keys that `press` takes. */
  readonly keys: readonly string[];
  /** A run stops before an instruction at one of these addresses, unless it starts there. */
  readonly breakpoints: Set<number>;
  /** Receives what the devices type, print and punch. Returns a function that unsubscribes. */
  onOutput(listener: (output: Output) => void): () => void;

  /** Deposits an assembled program, and makes its entry the next instruction. */
  load(program: Pick<Program, "segments" | "entry">): void;
  /** Makes `address` the next instruction, and leaves any halt. */
  start(address: number): void;
  /** Presses Load with `device` selected. The loading happens in the next run. */
  ipl(device: string): void;
  /** Adds a device, or mounts other media on one. Addresses are as the manuals write them. */
  attach(device: string, attachment: Attachment): void;
  detach(device: string): void;
  /** The image of what is now mounted on a device. */
  media(device: string, format?: string): Uint8Array;
  /** Types a line at the console. It waits there until the guest reads. */
  type(line: string): void;
  press(key: string): void;

  run(options?: RunOptions): Promise<Stop>;
  /** Runs one instruction, first waiting out any device that the guest waits for. */
  step(): Stop;
  /** Ends the run in progress, which resolves with the reason `paused`. */
  pause(): void;

  examine(address: number, count: number): number[];
  deposit(address: number, units: ArrayLike<number>): void;
  register(name: string): bigint;
  setRegister(name: string, value: bigint | number): void;
  disassemble(address: number, count?: number): Instruction[];
  state(): MachineState;

  /** Processor, storage, devices and media, in a versioned format. */
  snapshot(): Uint8Array;
  restore(snapshot: Uint8Array): void;
}

/** A run of initialised storage. */
export interface Segment {
  address: number;
  units: number[];
}

/** What an assembler makes. */
export interface Program {
  segments: Segment[];
  entry: number;
  symbols: Record<string, number>;
  listing: string;
}
