// Decodes a document into the sheets that GDDM's scanner feeds.
import { type Bitmap, readImage } from "../../sdk/image/index.ts";

export interface Sheets {
  sheets: Bitmap[];
  pageCount: number;
  warnings: string[];
}

/** Every run copies them to its worker. */
const MOST_SHEETS = 20;

export async function readSheets(file: Blob): Promise<Sheets> {
  const { pages } = readImage(new Uint8Array(await file.arrayBuffer()));
  const decoded = pages.slice(0, MOST_SHEETS).map((page) => page.decode());
  return {
    sheets: decoded.map(({ warnings: _, ...bitmap }) => bitmap),
    pageCount: pages.length,
    warnings: decoded.flatMap(({ warnings }) => warnings.map(({ message }) => message)),
  };
}
