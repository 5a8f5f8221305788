// The four bytes before a variable record (RDW) or a block (BDW). IBM's are a big-endian length that
// counts the descriptor, a byte that marks the segments of a spanned record, and a zero.
import type { DescriptorStyle } from "../options.ts";

export const DESCRIPTOR_SIZE = 4;
export const LONGEST_DESCRIBED = 0xffff;

export const enum Segment {
  Whole,
  First,
  Last,
  Middle,
}

export interface DescriptorForm {
  /** Where each byte is. */
  high: number;
  low: number;
  segment: number;
  zero: number;
  /** What the length counts besides the data. */
  overhead: number;
}

const IBM = { high: 0, low: 1, segment: 2, zero: 3 };
const LITTLE = { ...IBM, high: 1, low: 0 };
const REVERSED = { high: 3, low: 2, segment: 1, zero: 0 };

export const DESCRIPTOR_FORMS: Record<DescriptorStyle, DescriptorForm> = {
  ibm: { ...IBM, overhead: DESCRIPTOR_SIZE },
  exclusive: { ...IBM, overhead: 0 },
  little: { ...LITTLE, overhead: DESCRIPTOR_SIZE },
  "little-exclusive": { ...LITTLE, overhead: 0 },
  reversed: { ...REVERSED, overhead: DESCRIPTOR_SIZE },
  "reversed-exclusive": { ...REVERSED, overhead: 0 },
};

/** The bytes of data after the descriptor at `at`. Negative when it is not a descriptor. */
export function describedLength(bytes: Uint8Array, at: number, form: DescriptorForm): number {
  if (bytes[at + form.zero] !== 0 || bytes[at + form.segment] > Segment.Middle) return -1;
  return ((bytes[at + form.high] << 8) | bytes[at + form.low]) - form.overhead;
}

/** A block on tape may have an extended descriptor: its first bit on, and a 31-bit length. */
export function blockLength(bytes: Uint8Array, at: number, form: DescriptorForm): number {
  if (form === DESCRIPTOR_FORMS.ibm && bytes[at] === 0x80) {
    return ((bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) - form.overhead;
  }
  return bytes[at + form.segment] === 0 ? describedLength(bytes, at, form) : -1;
}

export function descriptor(
  length: number,
  form: DescriptorForm,
  segment = Segment.Whole,
): Uint8Array {
  const bytes = new Uint8Array(DESCRIPTOR_SIZE);
  bytes[form.high] = (length + form.overhead) >> 8;
  bytes[form.low] = length + form.overhead;
  bytes[form.segment] = segment;
  return bytes;
}
