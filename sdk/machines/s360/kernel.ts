// The typed face of the processor kernel, and views of its memory.
import code from "kernel:s360";
import { ensureMemory, instantiateKernel } from "../../core/kernel.ts";

/** What the processor would do next; the kernel's `settle` gives it. */
export const Readiness = { runs: 0, waits: 1, wantsChannel: 2, disabled: 3 } as const;

export interface Kernel {
  memory: WebAssembly.Memory;
  stateAddress: WebAssembly.Global;
  stateSize: WebAssembly.Global;
  floatAddress: WebAssembly.Global;
  keysAddress: WebAssembly.Global;
  storageAddress: WebAssembly.Global;
  setSize(size: number): void;
  settle(): number;
  run(budget: number): number;
  instructionsIn(microseconds: number): number;
  clock(): number;
  elapse(microseconds: number): void;
  untilTimer(): number;
  psw(): bigint;
  loadPsw(psw: bigint): void;
  instructionAddress(): number;
  systemMask(): number;
  takeHostRequest(): number;
  setCondition(code: number): void;
  setChannelsPending(channels: number): void;
  interruptForDevice(address: number): void;
  signalExternal(bits: number): void;
  signalMachineCheck(): void;
  reset(): void;
}

export interface Core {
  kernel: Kernel;
  storage: Uint8Array;
  view: DataView;
  /** One for each 2 KiB block. */
  keys: Uint8Array;
  general: Uint32Array;
  floating: BigUint64Array;
  /** Registers, keys and all else that the kernel keeps. */
  state: Uint8Array;
}

/** The kernel reads a little past an operand, and puts the rest of a wrapped one there. */
const SLACK = 256;
export const BLOCK_SIZE = 2048;

export function createCore(size: number): Core {
  const kernel = instantiateKernel<Kernel>(code);
  ensureMemory(kernel.memory, kernel.storageAddress.value + size + SLACK);
  kernel.setSize(size);
  const { buffer } = kernel.memory;
  return {
    kernel,
    storage: new Uint8Array(buffer, kernel.storageAddress.value, size),
    view: new DataView(buffer, kernel.storageAddress.value, size),
    keys: new Uint8Array(buffer, kernel.keysAddress.value, size / BLOCK_SIZE),
    general: new Uint32Array(buffer, kernel.stateAddress.value, 16),
    floating: new BigUint64Array(buffer, kernel.floatAddress.value, 4),
    state: new Uint8Array(buffer, kernel.stateAddress.value, kernel.stateSize.value),
  };
}
