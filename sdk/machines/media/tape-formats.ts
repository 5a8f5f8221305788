// Tape images: AWS, SIMH, E11 and P7B. A reader keeps every block before the first damage.
import { concatenate, viewOf } from "../../core/bytes.ts";
import { GreenbarError } from "../../core/error.ts";

export const TAPE_FORMATS = ["aws", "simh", "e11", "p7b"] as const;
export type TapeFormat = (typeof TAPE_FORMATS)[number];

/** A record, or `null` for a tape mark. A P7B record keeps its parity bit, 0x40. */
export type Block = Uint8Array | null;

export interface TapeContents {
  blocks: Block[];
  /** Why reading ended before the end of the image. */
  damage?: { offset: number; reason: string };
}

const Aws = { header: 6, start: 0x80, mark: 0x40, end: 0x20, compressed: 3, chunk: 0xffff };
const Simh = { end: 0xffffffff, gap: 0xfffffffe, flaggedBad: 0x80000000 };
const P7b = { start: 0x80, mark: 0x8f };

function damaged(blocks: Block[], offset: number, reason: string): TapeContents {
  return { blocks, damage: { offset, reason } };
}

function readAws(image: Uint8Array): TapeContents {
  const view = viewOf(image);
  const blocks: Block[] = [];
  let chunks: Uint8Array[] = [];
  for (let at = 0, previous = 0; at < image.length; at += Aws.header + previous) {
    if (at + Aws.header > image.length) return damaged(blocks, at, "a header is cut short");
    const length = view.getUint16(at, true);
    const flags = image[at + 4];
    const data = image.subarray(at + Aws.header, at + Aws.header + length);
    if (view.getUint16(at + 2, true) !== previous) {
      return damaged(blocks, at, "a header has the wrong length for the block before it");
    }
    if (flags === Aws.mark && length === 0 && chunks.length === 0) {
      blocks.push(null);
    } else if (flags & Aws.mark || !(flags & Aws.start) === (chunks.length === 0) || !length) {
      return damaged(blocks, at, "a header is not that of a record or a tape mark");
    } else if (flags & Aws.compressed) {
      return damaged(blocks, at, "a block is compressed, and HET images are not supported");
    } else if (data.length < length) {
      return damaged(blocks, at, "a record is cut short");
    } else {
      chunks.push(data);
      if (flags & Aws.end) {
        blocks.push(chunks.length === 1 ? data : concatenate(chunks));
        chunks = [];
      }
    }
    previous = length;
  }
  return chunks.length > 0 ? damaged(blocks, image.length, "a record is cut short") : { blocks };
}

function readSimh(image: Uint8Array, padded: boolean): TapeContents {
  const view = viewOf(image);
  const blocks: Block[] = [];
  for (let at = 0; at < image.length; at += 4) {
    if (at + 4 > image.length) return damaged(blocks, at, "a length is cut short");
    const length = view.getUint32(at, true);
    if (length === Simh.end) break;
    if (length === 0) blocks.push(null);
    if (length === 0 || length === Simh.gap) continue;
    if (length >= Simh.flaggedBad) return damaged(blocks, at, "a record is flagged as unreadable");
    const trailer = at + 4 + length + (padded ? length & 1 : 0);
    if (trailer + 4 > image.length) return damaged(blocks, at, "a record is cut short");
    if (view.getUint32(trailer, true) !== length) {
      return damaged(blocks, at, "the lengths before and after a record differ");
    }
    blocks.push(image.subarray(at + 4, at + 4 + length));
    at = trailer;
  }
  return { blocks };
}

function readP7b(image: Uint8Array): TapeContents {
  const blocks: Block[] = [];
  if (image[0] < P7b.start) return damaged(blocks, 0, "the first byte does not start a record");
  for (let start = 0, end = 1; start < image.length; start = end++) {
    while (end < image.length && image[end] < P7b.start) end++;
    const isMark = end === start + 1 && image[start] === P7b.mark;
    blocks.push(isMark ? null : image.subarray(start, end).map((byte) => byte & ~P7b.start));
  }
  return { blocks };
}

export function readTapeImage(image: Uint8Array, format: TapeFormat): TapeContents {
  if (format === "aws") return readAws(image);
  return format === "p7b" ? readP7b(image) : readSimh(image, format === "simh");
}

function writeAws(blocks: readonly Block[]): Uint8Array[] {
  const parts: Uint8Array[] = [];
  let previous = 0;
  const put = (data: Uint8Array, flags: number): void => {
    const { length } = data;
    parts.push(Uint8Array.of(length, length >> 8, previous, previous >> 8, flags, 0), data);
    previous = length;
  };
  for (const block of blocks) {
    if (!block) put(new Uint8Array(0), Aws.mark);
    for (let at = 0; block && at < block.length; at += Aws.chunk) {
      const last = at + Aws.chunk >= block.length;
      put(block.subarray(at, at + Aws.chunk), (at === 0 ? Aws.start : 0) | (last ? Aws.end : 0));
    }
  }
  return parts;
}

function writeSimh(block: Block, padded: boolean): Uint8Array[] {
  const length = new Uint8Array(4);
  if (!block) return [length];
  viewOf(length).setUint32(0, block.length, true);
  return [length, block, new Uint8Array(padded ? block.length & 1 : 0), length];
}

function writeP7b(block: Block): Uint8Array {
  if (!block) return Uint8Array.of(P7b.mark);
  if (block.some((byte) => byte >= P7b.start)) {
    throw new GreenbarError("BAD_TAPE", "a P7B image cannot hold eight-bit characters");
  }
  return block.map((byte, index) => (index === 0 ? byte | P7b.start : byte));
}

export function writeTapeImage(blocks: readonly Block[], format: TapeFormat): Uint8Array {
  if (format === "aws") return concatenate(writeAws(blocks));
  if (format === "p7b") return concatenate(blocks.map(writeP7b));
  return concatenate(blocks.flatMap((block) => writeSimh(block, format === "simh")));
}
