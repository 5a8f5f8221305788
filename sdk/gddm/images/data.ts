// Image data as programs put and get it, and as IMASAV and IMPSAV store it.
import { concatenate } from "../../core/bytes.ts";
import { readIoca } from "../../image/afp/ioca-read.ts";
import { segmentOf } from "../../image/afp/ioca-write.ts";
import { type Bitmap, checkBitmap, strideOf } from "../../image/bitmap.ts";
import { encodeFax } from "../../image/fax/encoder.ts";
import { decodeFax } from "../../image/fax/framing.ts";
import { fromRows, negate } from "../../image/raster.ts";
import { fail, inRange } from "../errors.ts";
import type { Coding } from "./images.ts";

export const BARE = 1;
const CPDS = 3;
export const MMR = 2;

export function checkCoding(format: number, compression: number): Coding {
  inRange("the format", format, -CPDS, CPDS);
  inRange("the compression", compression, 0, 4);
  if (Math.abs(format) === CPDS) fail("unsupported", "format 3, CPDS, is not supported");
  if (compression > MMR) fail("unsupported", "4250 and 3800 compression are not supported");
  return { format, compression };
}

/** A negative format reverses the polarity, so that 1 is black as in fax and IOCA files. */
function polarised(bitmap: Bitmap, { format }: Coding): Bitmap {
  return format < 0 ? negate(bitmap) : bitmap;
}

export function encodeImage(image: Bitmap, coding: Coding): Uint8Array {
  const bitmap = polarised(image, coding);
  const isCoded = coding.compression === MMR;
  if (Math.abs(coding.format) !== BARE)
    return concatenate(segmentOf(bitmap, isCoded ? "mmr" : "none"));
  return isCoded ? encodeFax(bitmap, { coding: "mmr" }) : bitmap.data;
}

function decodeStructured(data: Uint8Array): Bitmap {
  const refuse = (problem: string): never =>
    fail("damaged", `the image data is damaged: ${problem}`);
  const { pages, damage = [] } = readIoca(data);
  if (damage.length > 0 || pages.length !== 1) refuse(damage[0] ?? `it has ${pages.length} images`);
  const bitmap = pages[0].decode((row, problem) => refuse(`row ${row + 1}: ${problem}`), {});
  return { ...bitmap, resolution: pages[0].resolution };
}

/** Bare data has the size of `shape`, though MMR can tell its own. */
export function decodeImage(
  data: Uint8Array,
  coding: Coding,
  shape?: Omit<Bitmap, "data">,
): Bitmap {
  if (Math.abs(coding.format) !== BARE) return polarised(decodeStructured(data), coding);
  if (coding.compression === MMR) {
    const size = { width: shape?.width, height: shape?.height };
    const { warnings: _, ...bitmap } = decodeFax(data, { coding: "mmr", ...size, strict: true });
    return polarised({ ...bitmap, resolution: shape?.resolution }, coding);
  }
  const { width, height, resolution } = shape ?? fail("order", "bare data needs IMACRT first");
  const size = strideOf(width) * height;
  if (data.length !== size) {
    fail("damaged", `an image of ${width} by ${height} takes ${size} bytes, not ${data.length}`);
  }
  return polarised({ ...fromRows(data, width, height, strideOf(width) * 8), resolution }, coding);
}

const VERSION = 1;
const LINE_FEED = 0x0a;
/** Text is mostly white, which MMR codes best as 0. */
const STORED: Coding = { format: -BARE, compression: MMR };

/** A stored object is a line of JSON that says what it is, and then any data. */
export function packObject(
  type: string,
  header: object,
  data: Uint8Array = new Uint8Array(0),
): Uint8Array {
  const line = `${JSON.stringify({ greenbar: type, version: VERSION, ...header })}\n`;
  return concatenate([new TextEncoder().encode(line), data]);
}

export function unpackObject(
  name: string,
  type: string,
  file: Uint8Array,
): { header: Record<string, unknown>; data: Uint8Array } {
  const end = file.indexOf(LINE_FEED) + 1 || file.length;
  let header: Record<string, unknown> | undefined;
  try {
    header = JSON.parse(new TextDecoder().decode(file.subarray(0, end)));
  } catch {
    header = undefined;
  }
  if (header?.greenbar !== type) {
    fail("fileFormat", `${name} is not greenbar's ${type}, and IBM's layout is not supported`);
  }
  if (header.version !== VERSION) {
    fail("fileFormat", `${name} has version ${header.version}, and only ${VERSION} is known`);
  }
  return { header, data: file.subarray(end) };
}

export function packImage(bitmap: Bitmap, description: string): Uint8Array {
  const { width, height, resolution } = bitmap;
  return packObject(
    "ADMIMG",
    { description, width, height, resolution },
    encodeImage(bitmap, STORED),
  );
}

export function unpackImage(
  name: string,
  file: Uint8Array,
): { bitmap: Bitmap; description: string } {
  const { header, data } = unpackObject(name, "ADMIMG", file);
  const bitmap = decodeImage(data, STORED, header as unknown as Bitmap);
  checkBitmap(bitmap);
  return { bitmap, description: String(header.description ?? "") };
}
