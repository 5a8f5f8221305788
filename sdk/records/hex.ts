// Bytes as hexadecimal digits, which is how text formats and messages show them.

const SHOWN_BYTES = 32;

export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0"))
    .join("")
    .toUpperCase();
}

/** As in `X'F1F2'`, cut short if long. */
export function quoteHex(bytes: Uint8Array): string {
  return `X'${toHex(bytes.subarray(0, SHOWN_BYTES))}${bytes.length > SHOWN_BYTES ? "..." : ""}'`;
}

/** Undefined unless `text` is pairs of hexadecimal digits. */
export function fromHex(text: string): Uint8Array | undefined {
  if (text.length % 2 !== 0 || /[^0-9a-f]/i.test(text)) return undefined;
  const bytes = new Uint8Array(text.length / 2);
  return bytes.map((_, index) => Number.parseInt(text.slice(index * 2, index * 2 + 2), 16));
}
