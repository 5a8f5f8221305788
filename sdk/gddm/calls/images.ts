// Images: making, changing, moving, storing, and streaming them in and out.
import { concatenate } from "../../core/bytes.ts";
import {
  type Bitmap,
  checkSize,
  createBitmap,
  type Rectangle,
  type Resolution,
} from "../../image/bitmap.ts";
import { extract, mix } from "../../image/raster.ts";
import { createImageField } from "../device/page.ts";
import type { Engine } from "../engine.ts";
import { checkUnused, existing, fail, flag, inRange, oneOf, positive } from "../errors.ts";
import {
  BARE,
  checkCoding,
  decodeImage,
  encodeImage,
  MMR,
  packImage,
  unpackImage,
} from "../images/data.ts";
import { PAGE_IMAGE, SCANNER } from "../images/images.ts";
import {
  IDENTITY_PROJECTION,
  KEEPS,
  METRES_PER_INCH,
  scaled,
  sourceOf,
} from "../images/projection.ts";
import {
  blankPageImage,
  findImage,
  imageOf,
  projected,
  receive,
  setImage,
} from "../images/transfer.ts";
import { fieldPlace } from "./geometry.ts";
import { call } from "./signature.ts";

const EDGES = "left:int right:int top:int bottom:int";
export type Edges = [left: number, right: number, top: number, bottom: number];

function inchesIn(unit: number): number {
  return flag("the unit", unit) ? 1 / METRES_PER_INCH : 1;
}

function resolutionFrom(unit: number, x: number, y: number): Resolution {
  const [across, down] = [x, y].map((value) => positive("a resolution", value) / inchesIn(unit));
  return { x: across, y: down };
}

export function rectangleOf([left, right, top, bottom]: Edges): Rectangle {
  if (left < 0 || top < 0 || right < left || bottom < top) {
    fail("argument", `columns ${left} to ${right} and rows ${top} to ${bottom} are no rectangle`);
  }
  return { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}

/** The part of a rectangle that is in an image. */
function within(image: Bitmap, edges: Edges): Rectangle {
  const { x, y, width, height } = rectangleOf(edges);
  if (x >= image.width || y >= image.height) fail("argument", "the rectangle is outside the image");
  return {
    x,
    y,
    width: Math.min(width, image.width - x),
    height: Math.min(height, image.height - y),
  };
}

function shapeOf(engine: Engine, id: number): Omit<Bitmap, "data"> {
  if (id !== SCANNER) return imageOf(engine, id);
  return engine.work.images.scanner ?? fail("missing", "the scanner's image does not exist");
}

function ownImage(engine: Engine, id: number): Bitmap {
  return imageOf(engine, positive("the image's id", id));
}

function create(
  { work: { images }, options }: Engine,
  ...[id, width, height, type, hasResolution, unit, x, y]: [
    id: number,
    width: number,
    height: number,
    type: number,
    hasResolution: number,
    unit: number,
    x: number,
    y: number,
  ]
): void {
  oneOf("the type of an image", type, [0, 1]);
  const resolution = flag("the resolution flag", hasResolution)
    ? resolutionFrom(unit, x, y)
    : undefined;
  checkSize(positive("the width", width), positive("the depth", height));
  if (id === SCANNER) {
    if (!options.scanner) fail("scanner", "there is no scanner");
    images.scanner = { width, height, resolution };
    return;
  }
  checkUnused("image", images.bitmaps, positive("an image's id", id));
  images.bitmaps.set(id, createBitmap(width, height, resolution));
}

/** The page's image keeps its size: what is cut away is cleared. */
function trim(engine: Engine, id: number, ...edges: Edges): void {
  const image = imageOf(engine, id);
  const part = within(image, edges);
  const kept = extract(image, part);
  const result = id === PAGE_IMAGE ? blankPageImage(engine) : kept;
  if (id === PAGE_IMAGE) mix(result, kept, part.x, part.y);
  setImage(engine, id, result);
}

function changeResolution(
  engine: Engine,
  id: number,
  unit: number,
  x: number,
  y: number,
  algorithm: number,
): void {
  const resolution = resolutionFrom(unit, x, y);
  inRange("the algorithm", algorithm, 0, KEEPS.length - 1);
  if (id === SCANNER) {
    shapeOf(engine, id).resolution = resolution;
    return;
  }
  const image = ownImage(engine, id);
  const old = image.resolution ?? resolution;
  const resized = scaled(image, resolution.x / old.x, resolution.y / old.y, algorithm);
  setImage(engine, id, { ...resized, resolution });
}

function startPut(
  engine: Engine,
  id: number,
  projectionId: number,
  format: number,
  compression: number,
): void {
  const { images } = engine.work;
  const coding = checkCoding(format, compression);
  const projection = [...images.projection(projectionId)];
  const target = findImage(engine, id);
  checkUnused("a put to image", images.puts, id);
  if (Math.abs(format) === BARE && compression !== MMR) {
    if (projectionId !== 0) fail("argument", "bare, uncompressed data takes projection 0");
    if (!target) fail("missing", `bare, uncompressed data needs image ${id} to exist`);
  }
  images.puts.set(id, {
    ...coding,
    projection: projectionId ? projection : IDENTITY_PROJECTION,
    chunks: [],
  });
}

function endPut(engine: Engine, id: number): void {
  const put = existing("a put to image", engine.work.images.puts, id);
  engine.work.images.puts.delete(id);
  const shape = put.projection === IDENTITY_PROJECTION ? findImage(engine, id) : undefined;
  receive(engine, id, sourceOf(decodeImage(concatenate(put.chunks), put, shape)), put.projection);
}

export const IMAGE_CALLS = {
  IMACRT: call(
    "id:int width:int height:int type:int hasResolution:int unit:int x:real y:real",
    create,
  ),
  IMAQRY: call(
    "id:int >width:int >height:int >type:int >hasResolution:int unit:int >x:real >y:real",
    (engine, id: number, unit: number) => {
      const { width, height, resolution } = shapeOf(engine, id);
      const [x, y] = [resolution?.x ?? 0, resolution?.y ?? 0].map(
        (value) => value * inchesIn(unit),
      );
      return { width, height, type: 1, hasResolution: Number(!!resolution), x, y };
    },
  ),
  IMAGID: call(">id:int", ({ work }) => work.images.generateId()),
  IMADEL: call("id:int", (engine, id: number) => {
    const { images } = engine.work;
    shapeOf(engine, id);
    if (id === SCANNER) images.scanner = undefined;
    if (id === PAGE_IMAGE) engine.page.image.bitmap = undefined;
    for (const objects of [images.bitmaps, images.dormantResolutions, images.puts, images.gets]) {
      objects.delete(id);
    }
  }),
  IMXFER: call(
    "source:int target:int projection:int",
    (engine, source: number, target: number, projection: number) => {
      const steps = engine.work.images.projection(projection);
      setImage(engine, target, projected(engine, source, steps, findImage(engine, target)));
    },
  ),
  IMACLR: call(`id:int ${EDGES}`, (engine, id: number, ...edges: Edges) => {
    const image = imageOf(engine, id);
    const { x, y, width, height } = within(image, edges);
    const cleared = { ...image, data: image.data.slice() };
    mix(cleared, createBitmap(width, height), x, y);
    setImage(engine, id, cleared);
  }),
  IMATRM: call(`id:int ${EDGES}`, trim),
  IMARF: call("id:int hasResolution:int", (engine, id: number, hasResolution: number) => {
    const image = ownImage(engine, id);
    const { dormantResolutions } = engine.work.images;
    const known = image.resolution ?? dormantResolutions.get(id);
    const isDefined = flag("the resolution flag", hasResolution);
    if (isDefined && !known) fail("order", `image ${id} was never given a resolution: use IMARES`);
    if (known) dormantResolutions.set(id, known);
    setImage(engine, id, { ...image, resolution: isDefined ? known : undefined });
  }),
  IMARES: call("id:int unit:int x:real y:real algorithm:int", changeResolution),
  ISFLD: call(
    "row:int column:int rows:int columns:int control:int",
    ({ page }, row: number, column: number, rows: number, columns: number, control: number) => {
      const cells = fieldPlace(page, { row, column, rows, columns }, page.graphicsField?.cells);
      page.imageField = cells && createImageField(cells, inRange("the control", control, 0, 2));
    },
  ),
  ISQFLD: call(
    ">row:int >column:int >rows:int >columns:int >control:int",
    ({ page: { image } }) => ({
      ...image.cells,
      control: image.control,
    }),
  ),
  IMAPTS: call(
    "id:int projection:int format:int compression:int",
    startPut,
    "Format 2 is an IOCA segment. No CPDS",
  ),
  IMAPT: call("id:int n:count data:bytes(n)", ({ work }, id: number, data: Uint8Array) => {
    existing("a put to image", work.images.puts, id).chunks.push(new Uint8Array(data));
  }),
  IMAPTE: call("id:int", endPut),
  IMAGTS: call(
    "id:int projection:int format:int compression:int",
    (engine, id: number, projection: number, format: number, compression: number) => {
      const { images } = engine.work;
      const coding = checkCoding(format, compression);
      checkUnused("a get from image", images.gets, id);
      images.gets.set(
        id,
        encodeImage(projected(engine, id, images.projection(projection)), coding),
      );
    },
    "Format 2 is an IOCA segment. No CPDS",
  ),
  IMAGT: call(
    "id:int size:int >data:bytes(size) >n:length(data)",
    ({ work: { images } }, id: number, size: number) => {
      const rest = existing("a get from image", images.gets, id);
      images.gets.set(id, rest.subarray(positive("the size of the buffer", size)));
      return rest.slice(0, size);
    },
  ),
  IMAGTE: call("id:int", ({ work: { images } }, id: number) => {
    existing("a get from image", images.gets, id);
    images.gets.delete(id);
  }),
  IMASAV: call(
    "id:int projection:int name:name n:count description:text(n) protect:int",
    (
      engine,
      id: number,
      projection: number,
      name: string,
      description: string,
      protect: number,
    ) => {
      const bitmap = projected(engine, id, engine.work.images.projection(projection));
      engine.writeFile(
        name,
        "ADMIMG",
        packImage(bitmap, description),
        flag("the protection", protect),
      );
    },
    "Our file layout",
  ),
  IMARST: call(
    "id:int projection:int name:name n:count >description:text(n)",
    (engine, id: number, projection: number, name: string) => {
      const { bitmap, description } = unpackImage(name, engine.readFile(name, "ADMIMG"));
      receive(engine, id, sourceOf(bitmap), engine.work.images.projection(projection));
      return description;
    },
    "Our file layout",
  ),
};
