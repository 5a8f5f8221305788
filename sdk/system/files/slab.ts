// Short-lived records and keys are cut from larger buffers, since a buffer of their own takes longer
// to make than a record takes to read.

const SLAB_SIZE = 16384;
/** Up to this length a loop is quicker than making a view to copy from. */
const SHORT = 40;

let slab = new ArrayBuffer(SLAB_SIZE);
let used = 0;

/** They are zero. */
export function newBytes(length: number): Uint8Array {
  if (length > SLAB_SIZE) return new Uint8Array(length);
  if (used + length > SLAB_SIZE) {
    slab = new ArrayBuffer(SLAB_SIZE);
    used = 0;
  }
  used += length;
  return new Uint8Array(slab, used - length, length);
}

export function copyOf(from: Uint8Array, start: number, length: number): Uint8Array {
  const copy = newBytes(length);
  if (length > SHORT) copy.set(from.subarray(start, start + length));
  else for (let index = 0; index < length; index++) copy[index] = from[start + index];
  return copy;
}
