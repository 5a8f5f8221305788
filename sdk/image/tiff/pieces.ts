// The strips or tiles of a TIFF page: where each lies in the image and in the file.
import { badImage, checkSize, type Rectangle } from "../bitmap.ts";
import type { Directory } from "./directory.ts";

export interface Piece extends Rectangle {
  data: Uint8Array;
}

/** A row may carry this much besides its pixels: T.4 fill, or the tables of Deflate. */
const ROW_OVERHEAD = 1024;
/** No compression here makes more than this many bytes of one. */
const WORST_GROWTH = 16;

/** The pieces that the file has, in order. A missing one ends the list, with no data. */
export function* piecesOf(directory: Directory, bitsPerPixel: number): Generator<Piece> {
  const imageWidth = directory.required("ImageWidth");
  const imageHeight = directory.required("ImageLength");
  const tiled = directory.get("TileWidth") !== undefined;
  const width = tiled ? directory.required("TileWidth") : imageWidth;
  const rows = tiled
    ? directory.required("TileLength")
    : Math.min(directory.whole("RowsPerStrip") || imageHeight, imageHeight);
  if (width === 0 || rows === 0) throw badImage(`a tile cannot be ${width} x ${rows} pixels`);
  if (tiled)
    checkSize(
      Math.ceil(imageWidth / width) * width,
      Math.ceil(imageHeight / rows) * rows,
      bitsPerPixel,
    );
  let index = 0;
  for (let y = 0; y < imageHeight; y += rows) {
    const height = Math.min(rows, imageHeight - y);
    const limit = height * (Math.ceil((width * bitsPerPixel) / 8) * WORST_GROWTH + ROW_OVERHEAD);
    for (let x = 0; x < imageWidth; x += width, index++) {
      const start = directory.whole("TileOffsets", index) ?? directory.whole("StripOffsets", index);
      // Some writers leave the count out, or at 0. The rows then tell where the data ends.
      const size =
        directory.whole("TileByteCounts", index) ?? directory.whole("StripByteCounts", index);
      const data = start
        ? directory.file.subarray(start, start + Math.min(size || limit, limit))
        : new Uint8Array(0);
      yield { x, y, width, height, data };
      if (start === undefined) return;
    }
  }
}
