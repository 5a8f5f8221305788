// The typed face of the processor kernel, and views of its memory.
import code from "kernel:ibm8100";
import { ensureMemory, instantiateKernel } from "../../core/kernel.ts";
import type { Model } from "./architecture.ts";

const WORDS = [
  "address",
  "home",
  "level",
  "lastLevel",
  "activation",
  "ioRequests",
  "programRequests",
  "errorRequests",
  "commonMask",
  "masterMask",
  "channelMask",
  "directOut",
  "checkStop",
] as const;

/** A word of the kernel's `Cpu`. */
export type Word = (typeof WORDS)[number];
type Area = "state" | "principal" | "adjunct" | "float" | "floatStatus" | "storage";

export interface Kernel extends Record<Word | `${Area}Start` | "stateEnd", WebAssembly.Global> {
  memory: WebAssembly.Memory;
  configure(features: number, storage: number, plain: number, translated: number): void;
  reset(): void;
  start(address: number): void;
  /** Zero in the wait state. */
  dispatch(): number;
  run(budget: number, microseconds: number): number;
  clock(): number;
  elapse(microseconds: number): void;
  /** The second word of the current PSV. */
  status(): number;
  loadPsv(address: number, status: number): void;
  /** Of a logical address in the current space, or -1. */
  realAddress(address: number): number;
  /** Bytes of the programmed I/O operation that waits for the host, or zero. */
  ioSize(): number;
  ioOrder(): number;
  ioData(): number;
  completeIo(data: number, isExceptional: boolean): void;
  timeOutIo(): void;
  isChannelEnabled(): number;
  openChannel(register: number): number;
  channelAddress(address: number, stores: boolean): number;
  channelException(): void;
}

const GROUP_REGISTERS = 64 * 8;

export class Core {
  readonly kernel = instantiateKernel<Kernel>(code);
  readonly storage: Uint8Array;
  /** Registers, tables and all else that the kernel keeps. */
  readonly state: Uint8Array;
  readonly principal: Uint32Array;
  readonly adjunct: Uint32Array;
  readonly floating: BigUint64Array;
  readonly floatStatus: Uint32Array;
  readonly #words: Uint32Array;
  readonly #indexes: Record<string, number>;

  /** `state` is from a snapshot. Without it, the processor is reset. */
  constructor(model: Model, size: number, state?: Uint8Array) {
    const { kernel } = this;
    ensureMemory(kernel.memory, kernel.storageStart.value + size);
    const { buffer } = kernel.memory;
    const start = kernel.stateStart.value;
    this.storage = new Uint8Array(buffer, kernel.storageStart.value, size);
    this.state = new Uint8Array(buffer, start, kernel.stateEnd.value - start);
    this.principal = new Uint32Array(buffer, kernel.principalStart.value, GROUP_REGISTERS);
    this.adjunct = new Uint32Array(buffer, kernel.adjunctStart.value, GROUP_REGISTERS);
    this.floating = new BigUint64Array(buffer, kernel.floatStart.value, 8 * 4);
    this.floatStatus = new Uint32Array(buffer, kernel.floatStatusStart.value, 8);
    this.#words = new Uint32Array(buffer, start);
    this.#indexes = Object.fromEntries(WORDS.map((word) => [word, kernel[word].value / 4]));
    if (state) this.state.set(state);
    kernel.configure(model.features, size, model.storage, model.translatedSpace);
    if (!state) kernel.reset();
  }

  get(word: Word): number {
    return this.#words[this.#indexes[word]];
  }

  set(word: Word, value: number): void {
    this.#words[this.#indexes[word]] = value;
  }
}
