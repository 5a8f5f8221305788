// Image ids as sources and targets: -1 is the scanner, 0 the page, and the rest the program's.
import { type Bitmap, createBitmap } from "../../image/bitmap.ts";
import { negate } from "../../image/raster.ts";
import type { Engine } from "../engine.ts";
import { existing, fail } from "../errors.ts";
import { PAGE_IMAGE, SCANNER } from "./images.ts";
import {
  IDENTITY_PROJECTION,
  type Projection,
  project,
  type Source,
  sourceOf,
} from "./projection.ts";

/** Dark on a screen, and unprinted on paper. */
export function blankPageImage({ page, device }: Engine): Bitmap {
  const { cell, dot, resolution, paper } = page.model;
  const { rows, columns } = page.image.cells;
  const dots = { x: resolution / dot.x, y: resolution / dot.y };
  const bitmap = createBitmap(columns * cell.x, rows * cell.y, dots);
  return paper && !device.processing.invertImages ? negate(bitmap) : bitmap;
}

export function findImage(engine: Engine, id: number): Bitmap | undefined {
  if (id < 0) fail("argument", `image ${id} cannot be used in this call`);
  if (id !== PAGE_IMAGE) return engine.work.images.bitmaps.get(id);
  return engine.page.image.bitmap ?? blankPageImage(engine);
}

export function imageOf(engine: Engine, id: number): Bitmap {
  return findImage(engine, id) ?? existing("image", engine.work.images.bitmaps, id);
}

export function setImage(engine: Engine, id: number, bitmap: Bitmap): void {
  if (id === PAGE_IMAGE) engine.page.image.bitmap = bitmap;
  else engine.work.images.bitmaps.set(id, bitmap);
}

/** What leaves an image under a projection. Scanning uses up the sheet. */
export function projected(
  engine: Engine,
  id: number,
  projection: Projection,
  target?: Bitmap,
): Bitmap {
  if (id !== SCANNER) return project(sourceOf(imageOf(engine, id)), projection, target);
  const { scanner, echoesScans } = engine.work.images;
  const sheet = scanner?.sheet ?? fail("scanner", "the scanner is not ready: it has no sheet");
  const result = project(sheet, projection, target);
  if (scanner) scanner.sheet = undefined;
  if (echoesScans) receive(engine, PAGE_IMAGE, sheet, projection);
  return result;
}

export function receive(
  engine: Engine,
  id: number,
  source: Source,
  projection = IDENTITY_PROJECTION,
): void {
  setImage(engine, id, project(source, projection, findImage(engine, id)));
}
