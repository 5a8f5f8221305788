// Writes IOCA image segments. With G4, IBM MMR or no compression they are in function set 10.
import { concatenate } from "../../core/bytes.ts";
import { type Bitmap, tooLarge } from "../bitmap.ts";
import { bigEndian, slices } from "../bytes.ts";
import { encodeFax } from "../fax/encoder.ts";
import type { Compression, Writer } from "../writer.ts";
import { Code, PER_TEN_INCHES, Recording } from "./ioca-fields.ts";

const COMPRESSION_IDS: Record<Compression, number> = {
  mmr: 0x01,
  none: 0x03,
  g3: 0x80,
  "g3-2d": 0x81,
  g4: 0x82,
};
const IOCA_OBJECT = 0xff;
const MAX_VALUE = 0x7fff;
/** With its two headers, a field of this much data fits the 8 KB records that printers prefer. */
const DATA_SIZE = 8176;

/** The parameters of Image Size, and of MO:DCA's Image Data Descriptor. */
export function sizeParameters({ width, height, resolution }: Bitmap): number[] {
  const [x, y] = [resolution?.x, resolution?.y].map((value) =>
    value ? Math.ceil(value * 10 - 0.5) || 1 : 0,
  );
  if (Math.max(width, height) > MAX_VALUE) {
    throw tooLarge(`${width} x ${height} pixels is too large: IOCA holds ${MAX_VALUE} on a side`);
  }
  if (Math.max(x, y) > MAX_VALUE) throw tooLarge(`IOCA holds no resolution over ${MAX_VALUE / 10}`);
  return [PER_TEN_INCHES, ...[x, y, width, height].flatMap((value) => bigEndian(value, 2))];
}

function field(code: number, ...parameters: number[]): number[] {
  return [code, parameters.length, ...parameters];
}

/** A segment, in pieces that each end with a field. */
export function segmentOf(bitmap: Bitmap, compression: Compression): Uint8Array[] {
  const opening = concatenate([
    field(Code.BeginSegment),
    field(Code.BeginContent, IOCA_OBJECT),
    field(Code.Size, ...sizeParameters(bitmap)),
    field(Code.Encoding, COMPRESSION_IDS[compression], Recording.Padded),
    field(Code.PixelSize, 1),
  ]);
  const data = compression === "none" ? bitmap.data : encodeFax(bitmap, { coding: compression });
  const body = slices(data, DATA_SIZE).map((piece) =>
    concatenate([bigEndian(Code.Data, 2), bigEndian(piece.length, 2), piece]),
  );
  return [opening, ...body, concatenate([field(Code.EndContent), field(Code.EndSegment)])];
}

export function iocaWriter(compression: Compression): Writer {
  const segments: Uint8Array[][] = [];
  return {
    add: (bitmap) => segments.push(segmentOf(bitmap, compression)),
    finish: () => concatenate(segments.flat()),
  };
}
