// Reading and building the byte strings of file formats.

export function bigEndian(value: number, size: number): number[] {
  return Array.from({ length: size }, (_, index) => (value >>> (8 * (size - 1 - index))) & 0xff);
}

export function ascii(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/** Whether `bytes` has these character codes at `at`. */
export function hasText(bytes: Uint8Array, text: string, at = 0): boolean {
  return [...text].every((character, index) => bytes[at + index] === character.charCodeAt(0));
}

export function hex(value: number): string {
  return `X'${value.toString(16).toUpperCase().padStart(2, "0")}'`;
}

export function slices(bytes: Uint8Array, size: number): Uint8Array[] {
  const count = Math.ceil(bytes.length / size);
  return Array.from({ length: count }, (_, n) => bytes.subarray(n * size, (n + 1) * size));
}
