// Gathers ASCII and numbers as bytes. Most of the time of a large SVG or PDF file would otherwise
// go into turning floats into strings, and joining them.

const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const LONGEST_NUMBER = 24;

export class TextBuffer {
  #bytes = new Uint8Array(1 << 14);
  #length = 0;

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
    if (!(Math.abs(value) < 1e7)) return this.ascii(value.toFixed(0) + String.fromCharCode(after));
    this.#reserve(LONGEST_NUMBER);
    const bytes = this.#bytes;
    const hundredths = (Math.abs(value) * 100 + 0.5) | 0;
    let at = this.#length;
    if (value < 0 && hundredths > 0) bytes[at++] = MINUS;
    let whole = (hundredths / 100) | 0;
    const fraction = hundredths - whole * 100;
    for (let power = 10; power <= whole; power *= 10) at++;
    for (let digit = at++; digit >= this.#length + Number(value < 0 && hundredths > 0); digit--) {
      bytes[digit] = ZERO + (whole % 10);
      whole = (whole / 10) | 0;
    }
    if (fraction > 0) {
      bytes[at++] = POINT;
      bytes[at++] = ZERO + ((fraction / 10) | 0);
      if (fraction % 10 > 0) bytes[at++] = ZERO + (fraction % 10);
    }
    bytes[at++] = after;
    this.#length = at;
    return this;
  }

  #reserve(size: number): void {
    if (this.#length + size <= this.#bytes.length) return;
    const larger = new Uint8Array(2 * (this.#length + size));
    larger.set(this.bytes);
    this.#bytes = larger;
  }
}

export const BLANK = 32;

export function decimals(numbers: readonly number[]): string {
  return numbers.map((number) => String(Number(number.toFixed(4)))).join(" ");
}
