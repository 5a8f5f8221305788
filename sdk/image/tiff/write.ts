// Writes TIFF: one strip a page, and each directory before its data, so a cut file keeps its
// first pages.
import { concatenate, viewOf } from "../../core/bytes.ts";
import type { Bitmap } from "../bitmap.ts";
import { tooLarge } from "../bitmap.ts";
import { ascii } from "../bytes.ts";
import { encodeFax } from "../fax/encoder.ts";
import type { Compression, Writer } from "../writer.ts";
import { Photometric } from "./colour.ts";
import {
  ENTRY_SIZE,
  HEADER_SIZE,
  MAGIC,
  T4_TWO_DIMENSIONAL,
  Tag,
  type TagName,
  Type,
  Unit,
} from "./directory.ts";

const CODES: Partial<Record<Compression, number>> = { none: 1, g3: 3, "g3-2d": 3, g4: 4 };
const ONE_PAGE_OF_MANY = 2;
const RATIONAL_SIZE = 8;
const MAX_LONG = 2 ** 32 - 1;

type Entry = [name: TagName, type: number, value: number];

interface CodedPage extends Omit<Bitmap, "data"> {
  strip: Uint8Array;
}

/** In the order of their tags. The strip's offset is filled in later. */
function entriesOf(page: CodedPage, compression: Compression): Entry[] {
  const t4Options = compression === "g3-2d" ? T4_TWO_DIMENSIONAL : 0;
  const group3: Entry[] = compression.startsWith("g3") ? [["T4Options", Type.Long, t4Options]] : [];
  return [
    ["NewSubfileType", Type.Long, ONE_PAGE_OF_MANY],
    ["ImageWidth", Type.Long, page.width],
    ["ImageLength", Type.Long, page.height],
    ["BitsPerSample", Type.Short, 1],
    ["Compression", Type.Short, CODES[compression] ?? 1],
    ["PhotometricInterpretation", Type.Short, Photometric.WhiteIsZero],
    ["FillOrder", Type.Short, 1],
    ["StripOffsets", Type.Long, 0],
    ["SamplesPerPixel", Type.Short, 1],
    ["RowsPerStrip", Type.Long, page.height],
    ["StripByteCounts", Type.Long, page.strip.length],
    ["XResolution", Type.Rational, page.resolution?.x ?? 1],
    ["YResolution", Type.Rational, page.resolution?.y ?? 1],
    ...group3,
    ["ResolutionUnit", Type.Short, page.resolution ? Unit.Inch : Unit.None],
  ];
}

/** A directory, its two resolutions and its strip, for the offset `start`. */
function pageBytes(
  entries: Entry[],
  strip: Uint8Array,
  start: number,
  isLast: boolean,
  little: boolean,
): Uint8Array {
  const link = 2 + entries.length * ENTRY_SIZE;
  let rational = link + 4;
  const stripStart = rational + 2 * RATIONAL_SIZE;
  const bytes = new Uint8Array(stripStart + strip.length + (strip.length % 2));
  if (start + bytes.length > MAX_LONG) throw tooLarge("a TIFF file cannot exceed 4 GB");
  const view = viewOf(bytes);
  view.setUint16(0, entries.length, little);
  for (const [index, [name, type, value]] of entries.entries()) {
    const at = 2 + index * ENTRY_SIZE;
    view.setUint16(at, Tag[name], little);
    view.setUint16(at + 2, type, little);
    view.setUint32(at + 4, 1, little);
    if (type === Type.Short) view.setUint16(at + 8, value, little);
    else if (type === Type.Long)
      view.setUint32(at + 8, name === "StripOffsets" ? start + stripStart : value, little);
    else {
      const denominator = Number.isInteger(value) || value * 1000 > MAX_LONG ? 1 : 1000;
      view.setUint32(at + 8, start + rational, little);
      view.setUint32(rational, Math.round(value * denominator), little);
      view.setUint32(rational + 4, denominator, little);
      rational += RATIONAL_SIZE;
    }
  }
  view.setUint32(link, isLast ? 0 : start + bytes.length, little);
  bytes.set(strip, stripStart);
  return bytes;
}

export function tiffWriter(compression: Compression, bigEndian: boolean): Writer {
  const pages: CodedPage[] = [];
  return {
    add({ data, ...shape }) {
      // TIFF wants EOFB after G4 data, but no RTC after G3 data.
      const strip =
        compression === "none"
          ? data
          : encodeFax({ ...shape, data }, { coding: compression, endMark: compression === "g4" });
      pages.push({ ...shape, strip });
    },
    finish() {
      const header = concatenate([ascii(bigEndian ? "MM" : "II"), new Uint8Array(HEADER_SIZE - 2)]);
      viewOf(header).setUint16(2, MAGIC, !bigEndian);
      viewOf(header).setUint32(4, HEADER_SIZE, !bigEndian);
      let start = HEADER_SIZE;
      const parts = pages.map((page, index) => {
        const bytes = pageBytes(
          entriesOf(page, compression),
          page.strip,
          start,
          index === pages.length - 1,
          !bigEndian,
        );
        start += bytes.length;
        return bytes;
      });
      return concatenate([header, ...parts]);
    },
  };
}
