// The thread's one instance of the decimal kernel, made on first use, and its work areas.
import code from "kernel:decimal";
import { instantiateKernel } from "../core/kernel.ts";

export const enum Status {
  Ok,
  BadDigit,
  BadSign,
  Overflow,
  ZeroDivide,
}

export const enum Operation {
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  Compare,
}

/** The 32-bit words of a Decimal in the kernel's memory: see assembly/decimal/number.ts. */
export const enum Word {
  Negative,
  Scale,
  Used,
  Limbs,
}

export const MAX_DIGITS = 63;
export const NATURAL_SCALE = 1000;

type Address = number;

interface Exports {
  memory: WebAssembly.Memory;
  heapBase(): Address;
  calculate(
    operation: Operation,
    result: Address,
    a: Address,
    b: Address,
    scale: number,
    rounding: number,
  ): Status;
  compare(a: Address, b: Address): number;
  roundTo(value: Address, scale: number, rounding: number): Status;
  dropTrailingZeros(value: Address, scale: number): void;
  digitCount(value: Address): number;
  fromInteger(result: Address, value: bigint, scale: number): void;
  toInteger(value: Address): bigint;
  formatAscii(result: Address, value: Address): number;
  edit(result: Address, value: Address, mask: Address): void;
  readField(result: Address, field: Address, address: Address, scale: number): Status;
  writeField(field: Address, address: Address, value: Address): Status;
  calculateRows(
    operation: Operation,
    result: Address,
    a: Address,
    b: Address,
    rounding: number,
    count: number,
  ): number;
  chooseRows(result: Address, condition: Address, a: Address, b: Address, count: number): number;
  sumRows(total: Address, rows: Address, count: number): number;
  readRows(result: Address, field: Address, count: number): number;
  writeRows(field: Address, rows: Address, count: number): number;
  formatRows(output: Address, rows: Address, count: number): Address;
  lastFailure(): Status;
}

/** Columns go through the kernel this many rows at a time, which stay in the processor's cache. */
export const BLOCK_ROWS = 2048;
export const WIDE_ROW_SIZE = 40;
export const BUFFER_SIZE = 0x24000;

/** Fixed addresses, above the kernel's own data. asconfig.json gives the memory room for them all. */
export const enum Area {
  First = 0x4000,
  Second = 0x4080,
  Result = 0x4100,
  Field = 0x4180,
  /** Four descriptions of rows, 16 bytes each. */
  Rows = 0x4200,
  Mask = 0x4300,
  /** Records, or text: room for a block of the longest lines. */
  Buffer = 0x5000,
  /** Four blocks of wide rows. */
  Blocks = 0x29000,
}

export interface DecimalKernel {
  exports: Exports;
  bytes: Uint8Array;
  words: Int32Array;
}

let instance: DecimalKernel | undefined;

function createKernel(): DecimalKernel {
  const exports = instantiateKernel<Exports>(code);
  const { buffer } = exports.memory;
  // V8 keeps a module's exports in a hash table. A copy has fields that it finds at no cost.
  return { exports: { ...exports }, bytes: new Uint8Array(buffer), words: new Int32Array(buffer) };
}

export function decimalKernel(): DecimalKernel {
  instance ??= createKernel();
  return instance;
}
