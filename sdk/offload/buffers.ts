// Buffers that go back and forth between the caller and its workers. The first touch of new
// memory costs about as much as converting records into it, so they are used again.

export const BUFFER_SIZE = 2 << 20;

/**
 * V8 counts each buffer that is transferred as new memory, and collects the whole heap after every
 * 64 MB of them. It does not count shared ones, which Node and Deno allow with no special setting.
 */
export function newBuffer(size = BUFFER_SIZE): Uint8Array {
  const canShare = "process" in globalThis && typeof SharedArrayBuffer === "function";
  return canShare && size === BUFFER_SIZE
    ? new Uint8Array(new SharedArrayBuffer(size))
    : new Uint8Array(size);
}

export class Spares {
  readonly #buffers: Uint8Array[] = [];

  /** A buffer that has room for `size` bytes. */
  forSize(size: number): Uint8Array {
    return size > BUFFER_SIZE ? newBuffer(size) : (this.#buffers.pop() ?? newBuffer());
  }

  take(most: number): Uint8Array[] {
    return this.#buffers.splice(0, most);
  }

  give(buffers: Uint8Array[]): void {
    this.#buffers.push(...buffers.filter(({ length }) => length === BUFFER_SIZE));
  }
}
