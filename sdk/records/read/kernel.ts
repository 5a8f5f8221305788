// An instance of the record kernel, and the structures of assembly/records that the host fills.

import code from "kernel:records";
import type { Fault } from "../../../assembly/records/codes.ts";
import type { Heap } from "../../ccsid/charset.ts";
import { ensureMemory, instantiateKernel } from "../../core/kernel.ts";

/** A structure of 32-bit fields in the kernel's memory. */
export class Structure<const Name extends string> {
  readonly size: number;
  readonly #names: Name[];
  readonly #indexes: Record<string, number>;

  constructor(...groups: Name[][]) {
    this.#names = groups.flat();
    this.#indexes = Object.fromEntries(this.#names.map((name, index) => [name, index]));
    this.size = this.#names.length * 4;
  }

  get({ words }: Kernel, address: number, name: Name): number {
    return words[(address >> 2) + this.#indexes[name]];
  }

  set({ words }: Kernel, address: number, values: Partial<Record<Name, number>>): void {
    for (const name in values) words[(address >> 2) + this.#indexes[name]] = values[name] ?? 0;
  }
}

export type FieldsOf<S> = S extends Structure<infer Name> ? Partial<Record<Name, number>> : never;

export const OPERATION = new Structure(
  ["code", "flags", "offset", "size", "prefix", "prefixLength", "suffix", "suffixLength"],
  ["digits", "scale", "width", "page", "varying", "pad", "pattern", "patternLength"],
  ["nullText", "nullLength", "next", "slot", "partner", "source", "count", "counter", "nulled"],
);

export const CODE_PAGE = new Structure(
  ["pairs", "entries", "characters", "zones", "blank"],
  ["charset", "shortcuts"],
);

export const STATE = new Structure(
  ["format", "blanks", "trimLowValues", "guardFormulas", "substitute", "emptyRowLength"],
  ["wideScratch", "utf8Charset", "utf8Page", "padScratch", "blank", "layoutSize", "exactLength"],
  ["program", "programEnd", "spans", "input", "count", "firstIndex", "lastIndex", "index"],
  ["record", "output", "outputLimit", "fault", "culprit", "faultAddress", "substitutions"],
);

export const COLUMN = new Structure(
  ["shape", "width", "count", "nulls", "total"],
  ["validity", "offsets", "data"],
);

interface Exports {
  memory: WebAssembly.Memory;
  BYTES_TABLE_SIZE: WebAssembly.Global;
  heapBase(): number;
  stateAddress(): number;
  fillBytes(table: number, source: number, target: number): void;
  fillPairs(page: number): void;
  convertRecords(): Fault;
  measureRecord(address: number, available: number): number;
  measureColumns(tape: number, end: number): void;
  fillColumns(tape: number, end: number): void;
}

/** See assembly/records/host.ts. */
export type Host = {
  writeFloat(out: number, operation: number, address: number): number;
  noteNull(operation: number): void;
};

/** The kernel reads and writes whole words, up to this far past the end of anything. */
export const SLACK = 64;

export class Kernel implements Heap {
  readonly exports: Exports;
  readonly memory: WebAssembly.Memory;
  bytes = new Uint8Array(0);
  words = new Int32Array(0);
  readonly #state: number;
  #top: number;

  constructor(host: Host) {
    this.exports = instantiateKernel<Exports>(code, { host });
    this.memory = this.exports.memory;
    this.#state = this.exports.stateAddress();
    this.#top = this.exports.heapBase();
    this.allocate(SLACK);
  }

  /** Room after all that is allocated, which the next call of this or of `allocate` takes again. */
  borrow(size: number): number {
    const address = (this.#top + 7) & ~7;
    ensureMemory(this.memory, address + size + SLACK);
    if (this.bytes.buffer !== this.memory.buffer) {
      this.bytes = new Uint8Array(this.memory.buffer);
      this.words = new Int32Array(this.memory.buffer);
    }
    return address;
  }

  allocate(size: number): number {
    const address = this.borrow(size);
    this.#top = address + size;
    return address;
  }

  store(bytes: Uint8Array): number {
    const address = this.allocate(bytes.length);
    this.bytes.set(bytes, address);
    return address;
  }

  get(name: keyof FieldsOf<typeof STATE>): number {
    return STATE.get(this, this.#state, name);
  }

  set(values: FieldsOf<typeof STATE>): void {
    STATE.set(this, this.#state, values);
  }
}
