// The storage of a column, and the moving of it through the kernel a block at a time.
// assembly/decimal/column/rows.ts describes narrow and wide rows.
import type { GreenbarError } from "../core/error.ts";
import { type Decimal, putDecimal, takeDecimal } from "./decimal.ts";
import { Area, BLOCK_ROWS, decimalKernel, Status, WIDE_ROW_SIZE, Word } from "./kernel.ts";

export interface Rows {
  bytes: Uint8Array;
  /** Bytes from one row to the next; 0 when one value stands for every row. */
  stride: number;
  wide: boolean;
  scale: number;
}

/** How to make a new column. */
export interface Recipe {
  length: number;
  scale: number;
  /** Does `count` rows from `first` on into the rows described at `result`; returns how many. */
  run(result: number, first: number, count: number): number;
  error(status: Status, row: number): GreenbarError;
}

const NARROW_ROW_SIZE = 8;
const NARROW_LIMBS = 2;
const DESCRIPTION_SIZE = 16;
const RESULT_SLOT = 3;

function blockAt(slot: number): number {
  return Area.Blocks + slot * BLOCK_ROWS * WIDE_ROW_SIZE;
}

function describe(slot: number, { stride, wide, scale }: Rows): number {
  const address = Area.Rows + slot * DESCRIPTION_SIZE;
  decimalKernel().words.set([blockAt(slot), stride, Number(wide), scale], address >> 2);
  return address;
}

/** Copies rows into slot 0, 1 or 2 of the kernel, and returns the address of their description. */
export function putRows(slot: number, rows: Rows, first: number, count: number): number {
  const { bytes, stride } = rows;
  const block = stride === 0 ? bytes : bytes.subarray(first * stride, (first + count) * stride);
  decimalKernel().bytes.set(block, blockAt(slot));
  return describe(slot, rows);
}

export function forEachBlock(length: number, visit: (first: number, count: number) => void): void {
  for (let first = 0; first < length; first += BLOCK_ROWS) {
    visit(first, Math.min(length - first, BLOCK_ROWS));
  }
}

/** Nothing reads a byte before it is written, so Node need not clear them first. */
function allocate(size: number): Uint8Array {
  return typeof Buffer === "function" ? Buffer.allocUnsafeSlow(size) : new Uint8Array(size);
}

export function makeRows(recipe: Recipe, wide = false): Rows {
  const { exports, bytes } = decimalKernel();
  const stride = wide ? WIDE_ROW_SIZE : NARROW_ROW_SIZE;
  const rows = { bytes: allocate(recipe.length * stride), stride, wide, scale: recipe.scale };
  const block = blockAt(RESULT_SLOT);
  for (let first = 0; first < recipe.length; first += BLOCK_ROWS) {
    const count = Math.min(recipe.length - first, BLOCK_ROWS);
    const done = recipe.run(describe(RESULT_SLOT, rows), first, count);
    if (done < count) {
      if (!wide && exports.lastFailure() === Status.Overflow) return makeRows(recipe, true);
      throw recipe.error(exports.lastFailure(), first + done);
    }
    rows.bytes.set(bytes.subarray(block, block + count * stride), first * stride);
  }
  return rows;
}

/** `values` all have `scale` places. */
export function rowsOf(values: Decimal[], scale: number): Rows {
  const { exports, bytes, words } = decimalKernel();
  const wide = values.some((value) => {
    putDecimal(Area.First, value);
    return words[(Area.First >> 2) + Word.Used] > NARROW_LIMBS;
  });
  const stride = wide ? WIDE_ROW_SIZE : NARROW_ROW_SIZE;
  const view = new DataView(new ArrayBuffer(values.length * stride));
  const rows = { bytes: new Uint8Array(view.buffer), stride, wide, scale };
  values.forEach((value, row) => {
    putDecimal(Area.First, value);
    if (wide) rows.bytes.set(bytes.subarray(Area.First, Area.First + stride), row * stride);
    else view.setBigInt64(row * stride, exports.toInteger(Area.First), true);
  });
  return rows;
}

export function rowAt({ bytes, stride, wide, scale }: Rows, row: number): Decimal {
  const kernel = decimalKernel();
  if (wide) {
    kernel.bytes.set(bytes.subarray(row * stride, (row + 1) * stride), Area.Result);
  } else {
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    kernel.exports.fromInteger(Area.Result, view.getBigInt64(row * stride, true), scale);
  }
  return takeDecimal(Area.Result);
}
