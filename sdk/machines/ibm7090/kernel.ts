// The typed face of the processor kernel: its storage, its state by name, and its decoder.
import code from "kernel:ibm7090";
import { ensureMemory, instantiateKernel } from "../../core/kernel.ts";
import { ADDRESS_MASK, fieldsOf, WORDS, wordOf } from "./architecture.ts";
import {
  BY_CODE,
  CHANNEL_OPERATIONS,
  OPERATIONS,
  type Operation,
  takesIndirect,
} from "./instructions.ts";

export const Halt = { none: 0, transfer: 1, proceed: 2, divide: 3, undefined: 4 } as const;
/** The layout of a decoder entry, which assembly/cpu/ibm7090/decode.ts explains. */
const Entry = { action: 0, tagMask: 1, time: 2, flagMask: 4, size: 8 } as const;

const WIDE = ["ac", "acSign", "mq", "indicators", "keys"] as const;
const NARROW = [
  "fetch",
  "counter",
  "addressMask",
  "restart",
  "halt",
  "spent",
  "switches",
  "lights",
  "channelsInOperation",
  "overflow",
  "mqOverflow",
  "divideCheck",
  "ioCheck",
  "transferTrap",
  "floatingTrap",
  "selectTrap",
  "copyTrap",
  "is7094",
  "sevenIndexes",
] as const;

/** The kernel's `Processor`, whose fields assembly/cpu/ibm7090/state.ts explains. */
export type ProcessorState = Record<(typeof WIDE)[number], bigint> &
  Record<(typeof NARROW)[number], number>;

interface Kernel {
  memory: WebAssembly.Memory;
  stateAddress: WebAssembly.Global;
  stateSize: WebAssembly.Global;
  decoderAddress: WebAssembly.Global;
  storageAddress: WebAssembly.Global;
  [enumerator: `${"Action" | "Offset"}.${string}`]: WebAssembly.Global;
  run(budget: number, time: number): number;
  channelOperand(): number;
  goTo(address: number): void;
  transfer(target: number, taken: boolean): void;
  index(number: number): number;
  setIndex(number: number, value: number): void;
}

function stateOf(kernel: Kernel): ProcessorState {
  const state = {};
  for (const name of [...WIDE, ...NARROW]) {
    const at = kernel.stateAddress.value + kernel[`Offset.${name}`].value;
    const View = WIDE.some((wide) => wide === name) ? BigUint64Array : Uint32Array;
    const cell = new View(kernel.memory.buffer, at, 1);
    Object.defineProperty(state, name, {
      get: () => cell[0],
      set: (value: bigint | number) => {
        cell[0] = value;
      },
    });
  }
  return state as ProcessorState;
}

function decoderEntry(kernel: Kernel, operation: Operation): Uint8Array {
  const action = CHANNEL_OPERATIONS.includes(operation) ? "Channel" : operation.action;
  const indirect = takesIndirect(operation);
  const entry = new DataView(new ArrayBuffer(Entry.size));
  entry.setUint8(Entry.action, kernel[`Action.${action}`].value);
  entry.setUint8(Entry.tagMask, indirect || operation.form === "immediate" ? 7 : 0);
  entry.setUint16(Entry.time, operation.time, true);
  entry.setInt32(Entry.flagMask, indirect ? -1 : 0);
  return new Uint8Array(entry.buffer);
}

export class Core {
  readonly kernel = instantiateKernel<Kernel>(code);
  readonly cpu: ProcessorState;
  /** For snapshots. */
  readonly stateBytes: Uint8Array;
  readonly storageBytes: Uint8Array;
  /** Each word as its low 32 bits, then its high 4. */
  readonly #halves: Uint32Array;

  constructor(is7094: boolean) {
    const { kernel } = this;
    const storage = kernel.storageAddress.value;
    ensureMemory(kernel.memory, storage + WORDS * 8);
    const { buffer } = kernel.memory;
    this.stateBytes = new Uint8Array(buffer, kernel.stateAddress.value, kernel.stateSize.value);
    this.storageBytes = new Uint8Array(buffer, storage, WORDS * 8);
    this.#halves = new Uint32Array(buffer, storage, WORDS * 2);
    this.cpu = stateOf(kernel);
    this.cpu.is7094 = Number(is7094);
    this.fillDecoder();
  }

  /** For the model that the state names. */
  fillDecoder(): void {
    const { kernel } = this;
    const decoder = new Uint8Array(
      kernel.memory.buffer,
      kernel.decoderAddress.value,
      BY_CODE.length * Entry.size,
    );
    const defined = OPERATIONS.filter(({ only7094 }) => !only7094 || this.cpu.is7094);
    const entries = new Map(
      defined.map((operation) => [operation, decoderEntry(kernel, operation)]),
    );
    // An entry of zeros is an undefined operation.
    decoder.fill(0);
    BY_CODE.forEach((operation, code) => {
      const entry = operation && entries.get(operation);
      if (entry) decoder.set(entry, code * Entry.size);
    });
  }

  read(address: number): number {
    return this.#halves[2 * address + 1] * 2 ** 32 + this.#halves[2 * address];
  }

  write(address: number, word: number): void {
    this.#halves[2 * address] = word;
    this.#halves[2 * address + 1] = word / 2 ** 32;
  }

  /** Stores what a trap does: the address, perhaps the decrement, and no other part of the word. */
  storeLocation(at: number, location: number, decrement?: number): void {
    const old = fieldsOf(this.read(at));
    this.write(
      at,
      wordOf({ ...old, address: location & ADDRESS_MASK, decrement: decrement ?? old.decrement }),
    );
  }
}
