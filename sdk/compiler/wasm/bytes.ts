// A growing buffer that writes the number formats of the WebAssembly binary format.

/** Room for a number below 2^21 that `writePadded` fills in later. */
export const PADDING = [0x80, 0x80, 0];

export function writePadded(bytes: Uint8Array, offset: number, value: number): void {
  bytes.set([value | 0x80, (value >> 7) | 0x80, value >> 14], offset);
}

export class ByteWriter {
  length = 0;
  private buffer = new Uint8Array(1024);

  byte(value: number): void {
    if (this.length === this.buffer.length) this.grow(1);
    this.buffer[this.length++] = value;
  }

  bytes(values: ArrayLike<number>): void {
    if (this.length + values.length > this.buffer.length) this.grow(values.length);
    this.buffer.set(values, this.length);
    this.length += values.length;
  }

  unsigned(value: number): void {
    let rest = value;
    for (; rest > 0x7f; rest >>>= 7) this.byte((rest & 0x7f) | 0x80);
    this.byte(rest);
  }

  signed32(value: number): void {
    let rest = value | 0;
    for (; rest < -0x40 || rest >= 0x40; rest >>= 7) this.byte((rest & 0x7f) | 0x80);
    this.byte(rest & 0x7f);
  }

  signed64(value: bigint): void {
    const small = Number(value);
    if ((small | 0) === small) {
      this.signed32(small);
      return;
    }
    let rest = BigInt.asIntN(64, value);
    for (; rest < -0x8000_0000n || rest > 0x7fff_ffffn; rest >>= 7n)
      this.byte(Number(rest & 0x7fn) | 0x80);
    this.signed32(Number(rest));
  }

  float64(value: number): void {
    const view = new DataView(new ArrayBuffer(8));
    view.setFloat64(0, value, true);
    this.bytes(new Uint8Array(view.buffer));
  }

  /** For ASCII names. */
  name(text: string): void {
    this.vector([...text], (character) => this.byte(character.charCodeAt(0)));
  }

  vector<T>(items: readonly T[], write: (item: T, index: number) => void): void {
    this.unsigned(items.length);
    items.forEach(write);
  }

  /** Writes the bytes after their length. */
  sized(inner: Uint8Array): void {
    this.unsigned(inner.length);
    this.bytes(inner);
  }

  view(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  result(): Uint8Array<ArrayBuffer> {
    return this.buffer.slice(0, this.length);
  }

  private grow(needed: number): void {
    const larger = new Uint8Array(Math.max(this.buffer.length * 2, this.length + needed));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}
