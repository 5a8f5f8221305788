// Gathers ASCII and numbers as bytes. Most of the time of a large SVG or PDF file would otherwise
// go into turning floats into strings, and joining them.
import type { Item } from "../picture.ts";

const BYTES_PER_ITEM = 32;
const BYTES_PER_NUMBER = 8;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
export const BLANK = 32;
const LONGEST_NUMBER = 26;

function putLargeNumber(bytes: Uint8Array, at: number, value: number): number {
  return at + new TextEncoder().encodeInto(value.toFixed(0), bytes.subarray(at)).written;
}

/** Says where the number ends. */
function putNumber(bytes: Uint8Array, start: number, value: number): number {
  if (!(Math.abs(value) < 1e7)) return putLargeNumber(bytes, start, value);
  const hundredths = (Math.abs(value) * 100 + 0.5) | 0;
  let at = start;
  if (value < 0 && hundredths > 0) bytes[at++] = MINUS;
  let whole = (hundredths / 100) | 0;
  const fraction = hundredths - whole * 100;
  for (let power = 10; power <= whole; power *= 10) at++;
  let digit = at++;
  do {
    const rest = (whole / 10) | 0;
    bytes[digit--] = ZERO + whole - rest * 10;
    whole = rest;
  } while (whole > 0);
  if (fraction === 0) return at;
  const tenths = (fraction / 10) | 0;
  bytes[at++] = POINT;
  bytes[at++] = ZERO + tenths;
  if (fraction > tenths * 10) bytes[at++] = ZERO + fraction - tenths * 10;
  return at;
}

export class TextBuffer {
  #bytes: Uint8Array;
  #length = 0;

  /** It starts with room for the numbers of these items, so that it seldom has to grow. */
  constructor(items: Item[] = []) {
    let size = 1 << 14;
    for (const item of items) {
      size += BYTES_PER_ITEM;
      if ("figures" in item)
        for (const points of item.figures) size += points.length * BYTES_PER_NUMBER;
    }
    this.#bytes = new Uint8Array(size);
  }

  get bytes(): Uint8Array {
    return this.#bytes.subarray(0, this.#length);
  }

  ascii(text: string): this {
    this.#reserve(text.length);
    const bytes = this.#bytes;
    let at = this.#length;
    for (let index = 0; index < text.length; index++) bytes[at++] = text.charCodeAt(index);
    this.#length = at;
    return this;
  }

  /** A number to two decimals, and then one character. */
  number(value: number, after: number): this {
    this.#reserve(LONGEST_NUMBER);
    this.#length = putNumber(this.#bytes, this.#length, value);
    this.#bytes[this.#length++] = after;
    return this;
  }

  /** One character, and then numbers with a blank after each. */
  list(before: number, values: number[]): void {
    this.#reserve(1 + values.length * LONGEST_NUMBER);
    const bytes = this.#bytes;
    let at = this.#length;
    bytes[at++] = before;
    for (let index = 0; index < values.length; index++) {
      at = putNumber(bytes, at, values[index]);
      bytes[at++] = BLANK;
    }
    this.#length = at;
  }

  #reserve(size: number): void {
    if (this.#length + size <= this.#bytes.length) return;
    const larger = new Uint8Array(2 * (this.#length + size));
    larger.set(this.bytes);
    this.#bytes = larger;
  }
}

export function decimals(numbers: readonly number[]): string {
  return numbers.map((number) => String(Number(number.toFixed(4)))).join(" ");
}
