// The image kernel, and the memory that one call into it works in.
import code from "kernel:mmr";
import { ensureMemory, instantiateKernel } from "../core/kernel.ts";

type Procedure = (...args: number[]) => void;
type Computation = (...args: number[]) => number;

/** The parameters are those of assembly/mmr. */
export interface Kernel {
  memory: WebAssembly.Memory;
  heapBase: Computation;
  changesSize: Computation;
  openData: Procedure;
  measureWidth: Computation;
  decodeRows: Computation;
  encodeRows: Procedure;
  encodeEnd: Procedure;
  expandLzw: Computation;
  expandPackBits: Computation;
  reverseBitOrder: Procedure;
  clearPadding: Procedure;
  mixRows: Procedure;
  negate: Procedure;
  reverseAll: Procedure;
  transpose: Procedure;
  scale: Procedure;
  scaleToGrey: Procedure;
  halftone: Procedure;
}

/** The kernel reads and writes whole words, so it needs this much room around each buffer. */
export const MARGIN = 64;
/** WASM memory never shrinks, so an instance that has grown past this is not used again. */
const KEPT_BYTES = 32 << 20;

let shared: Kernel | undefined;

/** Buffers in the kernel's memory. They last until the next workspace is made. */
export class Workspace {
  readonly kernel: Kernel;
  #free: number;

  constructor() {
    shared ??= instantiateKernel<Kernel>(code);
    this.kernel = shared;
    this.#free = shared.heapBase() + MARGIN;
  }

  /** The address of a buffer with undefined contents. Views made before this may be dead. */
  reserve(size: number): number {
    const address = Math.ceil(this.#free / 16) * 16;
    this.#free = address + size + MARGIN;
    ensureMemory(this.kernel.memory, this.#free);
    if (this.#free > KEPT_BYTES) shared = undefined;
    return address;
  }

  /** A buffer for the changes of colour in one row. */
  reserveChanges(width: number): number {
    return this.reserve(this.kernel.changesSize(width));
  }

  put(bytes: Uint8Array): number {
    const address = this.reserve(bytes.length);
    this.view(address, bytes.length).set(bytes);
    return address;
  }

  view(address: number, size: number): Uint8Array {
    return new Uint8Array(this.kernel.memory.buffer, address, size);
  }

  take(address: number, size: number): Uint8Array {
    return this.view(address, size).slice();
  }
}

export function reverseBitOrder(bytes: Uint8Array): Uint8Array {
  const space = new Workspace();
  const address = space.put(bytes);
  space.kernel.reverseBitOrder(address, bytes.length);
  return space.take(address, bytes.length);
}
