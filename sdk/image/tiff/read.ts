// The pages of a TIFF file.
import { GreenbarError } from "../../core/error.ts";
import {
  type Bitmap,
  badImage,
  checkSize,
  createBitmap,
  type Resolution,
  resolutionOf,
  strideOf,
  unsupported,
} from "../bitmap.ts";
import { type Expander, expandDeflate, expandLzw, expandPackBits } from "../expand.ts";
import { decodeStream } from "../fax/framing.ts";
import type { Framing } from "../fax/stream.ts";
import { type BilevelOptions, toBilevel, WHITE } from "../grey.ts";
import { reverseBitOrder } from "../kernel.ts";
import {
  checkRows,
  type OnDamage,
  refusedPage,
  type StoredImage,
  type StoredPage,
} from "../page.ts";
import { fromRows, mix, negate, reflect, transpose, turn } from "../raster.ts";
import { type SampleLayout, sampleStride, samplesToGrey } from "../samples.ts";
import { layoutOf, plainSamples } from "./colour.ts";
import { type Directory, readDirectories, T4_FILL, T4_TWO_DIMENSIONAL, Unit } from "./directory.ts";
import { type Piece, piecesOf } from "./pieces.ts";

interface Scheme {
  name: string;
  fax?: Partial<Framing>;
  expand?: Expander;
}

const SCHEMES: Record<number, Scheme> = {
  1: { name: "none", expand: (data) => data },
  2: { name: "G3 without EOLs", fax: { coding: "g3", byteAligned: true } },
  3: { name: "G3", fax: { coding: "g3" } },
  4: { name: "G4", fax: { coding: "g4" } },
  5: { name: "LZW", expand: expandLzw },
  6: { name: "JPEG" },
  7: { name: "JPEG" },
  8: { name: "Deflate", expand: expandDeflate },
  9: { name: "JBIG" },
  32771: { name: "G3 without EOLs", fax: { coding: "g3", byteAligned: true, wordAligned: true } },
  32773: { name: "PackBits", expand: expandPackBits },
  32946: { name: "Deflate", expand: expandDeflate },
  34661: { name: "JBIG" },
  34712: { name: "JPEG 2000" },
};

/** By Orientation: what makes the stored rows upright. From 5 on, they are columns. */
const ORIENTATIONS: Record<number, (bitmap: Bitmap) => Bitmap> = {
  2: (bitmap) => reflect(bitmap, "left-right"),
  3: (bitmap) => turn(bitmap, 2),
  4: (bitmap) => reflect(bitmap, "top-bottom"),
  5: (bitmap) => transpose(bitmap, false, false),
  6: (bitmap) => turn(bitmap, 1),
  7: (bitmap) => transpose(bitmap, true, true),
  8: (bitmap) => turn(bitmap, 3),
};
const FIRST_SIDEWAYS = 5;
const CENTIMETRES_PER_INCH = 2.54;

function schemeOf(directory: Directory): Scheme {
  const code = directory.get("Compression") ?? 1;
  const scheme = SCHEMES[code] ?? { name: `type ${code}` };
  if (scheme.name !== "G3") return scheme;
  const options = directory.get("T4Options") ?? 0;
  const byteAligned = (options & T4_FILL) !== 0;
  if (options & T4_TWO_DIMENSIONAL)
    return { name: "G3 2-D", fax: { coding: "g3-2d", byteAligned } };
  return { ...scheme, fax: { coding: "g3", byteAligned } };
}

function resolutionIn(directory: Directory, sideways: boolean): Resolution | undefined {
  const unit = directory.get("ResolutionUnit") ?? Unit.Inch;
  if (unit === Unit.None) return undefined;
  const factor = unit === Unit.Centimetre ? CENTIMETRES_PER_INCH : 1;
  const x = (directory.get("XResolution") ?? 0) * factor;
  const y = (directory.get("YResolution") ?? 0) * factor;
  return sideways ? resolutionOf(y, x) : resolutionOf(x, y);
}

/** Decodes the strips or tiles of one page, as they are stored. */
class PageDecoder {
  readonly #directory: Directory;
  readonly #scheme: Scheme;
  readonly #pixel: Omit<SampleLayout, "width">;
  readonly #lowBitFirst: boolean;
  readonly #onDamage: OnDamage;

  constructor(directory: Directory, scheme: Scheme, onDamage: OnDamage) {
    if (!scheme.fax && !scheme.expand) throw unsupported(`${scheme.name} compression in TIFF`);
    this.#directory = directory;
    this.#scheme = scheme;
    this.#pixel = layoutOf(directory);
    this.#lowBitFirst = directory.get("FillOrder") === 2;
    this.#onDamage = onDamage;
  }

  decode(width: number, height: number, options: BilevelOptions): Bitmap {
    const { depth, channels, palette } = this.#pixel;
    const bits = depth * channels;
    if (bits > 1 && this.#scheme.fax)
      throw badImage(`fax compression cannot hold ${bits}-bit pixels`);
    if (bits === 1) {
      const inverted = palette ? palette[0] < palette[1] : !this.#pixel.subtractive;
      return this.#bilevel(width, height, inverted);
    }
    checkSize(width, height, Math.max(bits, 8));
    return toBilevel({ width, height, data: this.#greys(width, height, bits) }, options);
  }

  #bilevel(width: number, height: number, inverted: boolean): Bitmap {
    checkSize(width, height);
    let page: Bitmap | undefined;
    for (const piece of piecesOf(this.#directory, 1)) {
      const bitmap = this.#bitmapOf(piece, inverted);
      if (piece.width === width && piece.height === height) return bitmap;
      page ??= createBitmap(width, height);
      if (piece.width === width) page.data.set(bitmap.data, piece.y * strideOf(width));
      else mix(page, bitmap, piece.x, piece.y);
    }
    return page ?? createBitmap(width, height);
  }

  #bitmapOf(piece: Piece, inverted: boolean): Bitmap {
    const { width, height, data, y } = piece;
    if (this.#scheme.fax) {
      const framing = {
        width,
        height,
        inverted,
        lowBitFirst: this.#lowBitFirst,
        ...this.#scheme.fax,
      };
      return decodeStream(data, framing, false, (row, problem) => this.#onDamage(y + row, problem));
    }
    const stride = strideOf(width);
    const rows = this.#expand(piece, stride);
    const light = inverted && rows.length > 0;
    const bytes = light
      ? negate({ width: stride * 8, height: rows.length / stride, data: rows }).data
      : rows;
    return fromRows(bytes, width, height, stride * 8);
  }

  #greys(width: number, height: number, bits: number): Uint8Array {
    const page = new Uint8Array(width * height).fill(WHITE);
    for (const piece of piecesOf(this.#directory, Math.max(bits, 8))) {
      const layout = { ...this.#pixel, width: piece.width };
      const samples = plainSamples(
        this.#expand(piece, sampleStride(layout)),
        this.#directory,
        layout,
      );
      const greys = samplesToGrey(samples, layout, piece.height);
      const shown = Math.min(piece.width, width - piece.x);
      for (let row = 0; row < piece.height; row++) {
        const start = row * piece.width;
        page.set(greys.subarray(start, start + shown), (piece.y + row) * width + piece.x);
      }
    }
    return page;
  }

  /** The whole rows that a piece holds. */
  #expand({ data, height, y }: Piece, stride: number): Uint8Array {
    const stored = this.#lowBitFirst ? reverseBitOrder(data) : data;
    const bytes = this.#scheme.expand?.(stored, stride * height) ?? stored;
    checkRows(bytes.length, stride, height, (row, problem) => this.#onDamage(y + row, problem));
    return bytes.subarray(0, Math.min(height, Math.floor(bytes.length / stride)) * stride);
  }
}

function storedG4(directory: Directory, height: number): StoredPage["g4"] {
  const model = directory.get("PhotometricInterpretation") ?? 0;
  const start = directory.whole("StripOffsets");
  const size = directory.whole("StripByteCounts");
  const isOneStrip =
    (directory.get("RowsPerStrip") || height) >= height && !directory.get("TileWidth");
  if (!start || !size || !isOneStrip || model > 1 || directory.get("FillOrder") === 2)
    return undefined;
  return { data: directory.file.subarray(start, start + size), inverted: model === 1 };
}

function pageOf(directory: Directory, scheme: Scheme): StoredPage {
  const width = directory.required("ImageWidth");
  const height = directory.required("ImageLength");
  const orientation = directory.get("Orientation") ?? 1;
  const orient: ((bitmap: Bitmap) => Bitmap) | undefined = ORIENTATIONS[orientation];
  const sideways = orient !== undefined && orientation >= FIRST_SIDEWAYS;
  return {
    width: sideways ? height : width,
    height: sideways ? width : height,
    resolution: resolutionIn(directory, sideways),
    compression: scheme.name,
    g4: scheme.name === "G4" && !orient ? storedG4(directory, height) : undefined,
    decode(onDamage, options) {
      const bitmap = new PageDecoder(directory, scheme, onDamage).decode(width, height, options);
      return orient ? orient(bitmap) : bitmap;
    },
  };
}

export function readTiff(file: Uint8Array): StoredImage {
  const damage: string[] = [];
  const pages = readDirectories(file, damage).map((directory) => {
    const scheme = schemeOf(directory);
    try {
      return pageOf(directory, scheme);
    } catch (error) {
      if (error instanceof GreenbarError) return refusedPage(scheme.name, error);
      throw error;
    }
  });
  return { pages, damage };
}
