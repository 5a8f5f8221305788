// Buffers that go back and forth between the caller and its workers. The first touch of new
// memory costs about as much as converting records into it, so they are used again.

export const BUFFER_SIZE = 2 << 20;

export class Spares {
  readonly #buffers: Uint8Array[] = [];

  /** A buffer that starts with a copy of `bytes`. */
  holding(bytes: Uint8Array): Uint8Array {
    if (bytes.length > BUFFER_SIZE) return bytes.slice();
    const buffer = this.#buffers.pop() ?? new Uint8Array(BUFFER_SIZE);
    buffer.set(bytes);
    return buffer;
  }

  take(most: number): Uint8Array[] {
    return this.#buffers.splice(0, most);
  }

  give(buffers: Uint8Array[]): void {
    this.#buffers.push(...buffers.filter(({ length }) => length === BUFFER_SIZE));
  }
}
