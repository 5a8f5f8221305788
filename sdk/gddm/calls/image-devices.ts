// The scanner, the image cursors, and what devices say of their image support.
import { checkBitmap, strideOf } from "../../image/bitmap.ts";
import { extract, negate } from "../../image/raster.ts";
import type { Engine } from "../engine.ts";
import { fail, flag, inRange, oneOf } from "../errors.ts";
import { boxOf, contains, type Point } from "../geometry.ts";
import { PAGE_IMAGE, SCANNER } from "../images/images.ts";
import {
  greySource,
  METRES_PER_INCH,
  type Source,
  scaled,
  sourceOf,
} from "../images/projection.ts";
import { imageOf } from "../images/transfer.ts";
import { type Edges, rectangleOf } from "./images.ts";
import { refused } from "./not-built.ts";
import { call } from "./signature.ts";

function checkDevice(engine: Engine, device: number): void {
  if (oneOf("the device", device, [SCANNER, PAGE_IMAGE]) === SCANNER && !engine.options.scanner) {
    fail("scanner", "there is no scanner");
  }
}

/** The scanner reads the top left of a sheet, at its own resolution. Beyond the sheet is white. */
function loadSheet(engine: Engine, id: number): void {
  oneOf("the image", id, [SCANNER]);
  const scanner = engine.work.images.scanner ?? fail("order", "IMACRT must make image -1 first");
  const paper = engine.user.nextSheet() ?? fail("scanner", "the scanner is out of paper");
  const isGrey = paper.data.length !== strideOf(paper.width) * paper.height;
  if (!isGrey) checkBitmap(paper);
  const sheet: Source = isGrey ? greySource(paper) : sourceOf(negate(paper));
  const { width, height, resolution = paper.resolution } = scanner;
  const [from, to] = [paper.resolution ?? resolution, resolution];
  scanner.sheet = {
    width,
    height,
    resolution,
    bilevel(steps) {
      const read = scaled(
        sheet.bilevel(steps),
        from && to ? to.x / from.x : 1,
        from && to ? to.y / from.y : 1,
        0,
      );
      const isWhole = read.width === width && read.height === height;
      const cut = isWhole ? read : negate(extract(negate(read), { x: 0, y: 0, width, height }));
      return { ...cut, resolution };
    },
  };
}

function isInImage(engine: Engine, ...points: Point[]): number {
  const { width, height } = imageOf(engine, PAGE_IMAGE);
  return Number(points.every((point) => contains(boxOf(0, 0, width - 1, height - 1), point)));
}

/** A scanner reads at any resolution, and a screen or printer has just its own. */
function nearestResolutions(
  engine: Engine,
  ...[device, unit, relationX, x, relationY, y]: [
    device: number,
    unit: number,
    relationX: number,
    x: number,
    relationY: number,
    y: number,
  ]
): { nearestX: number; nearestY: number; any: number } {
  checkDevice(engine, device);
  const inches = flag("the unit", unit) ? 1 / METRES_PER_INCH : 1;
  const { resolution, dot } = engine.device.model;
  const nearest = (own: number, relation: number, wanted: number): number => {
    const holds = [own < wanted, own <= wanted, true, own >= wanted, own > wanted];
    const fits = holds[inRange("a relation", relation, -2, 2) + 2];
    return device === SCANNER ? wanted : Number(fits) * own;
  };
  return {
    nearestX: nearest((resolution * inches) / dot.x, relationX, x),
    nearestY: nearest((resolution * inches) / dot.y, relationY, y),
    any: Number(device === SCANNER),
  };
}

function supported(engine: Engine, device: number): number[] {
  checkDevice(engine, device);
  return [1, 2];
}

const EXACT = "Checked only: every projection is done exactly";

export const IMAGE_DEVICE_CALLS = {
  ISESCA: call("on:int", ({ work }, on: number) => {
    work.images.echoesScans = flag("the control", on);
  }),
  ISLDE: call("id:int", loadSheet),
  ISENAB: call("cursor:int on:int", ({ page: { image } }, cursor: number, on: number) => {
    image[oneOf("the cursor", cursor, [1, 2]) === 1 ? "cross" : "box"].enabled = flag(
      "the control",
      on,
    );
  }),
  ISILOC: call("echo:int x:int y:int", ({ page }, echo: number, x: number, y: number) => {
    oneOf("the echo", echo, [0]);
    page.image.cross.at = { x, y };
  }),
  ISIBOX: call(
    "echo:int left:int right:int top:int bottom:int",
    ({ page }, echo: number, ...edges: Edges) => {
      oneOf("the echo", echo, [0]);
      const { x, y, width, height } = rectangleOf(edges);
      page.image.box.edges = boxOf(x, y, width - 1, height - 1);
    },
  ),
  ISQLOC: call(">echo:int >x:int >y:int >inside:int >on:int", (engine) => {
    const { at, enabled } = engine.page.image.cross;
    const [x, y] = [at.x, at.y].map(Math.floor);
    return { echo: 0, x, y, inside: isInImage(engine, { x, y }), on: Number(enabled) };
  }),
  ISQBOX: call(
    ">echo:int >left:int >right:int >top:int >bottom:int >inside:int >on:int",
    (engine) => {
      const { edges, enabled } = engine.page.image.box;
      const [left, right, top, bottom] = [edges.left, edges.right, edges.top, edges.bottom].map(
        Math.floor,
      );
      const inside = isInImage(engine, { x: left, y: top }, { x: right, y: bottom });
      return { echo: 0, left, right, top, bottom, inside, on: Number(enabled) };
    },
  ),
  ISQFOR: call("device:int n:count >formats:ints(n)", supported),
  ISQCOM: call("device:int n:count >compressions:ints(n)", supported),
  ISQRES: call(
    "device:int unit:int relationX:int x:real relationY:int y:real >nearestX:real >nearestY:real >any:int",
    nearestResolutions,
  ),
  ISCTL: call(
    "device:int quality:int",
    (engine, device: number, quality: number) => {
      checkDevice(engine, device);
      inRange("the quality", quality, 0, 5);
    },
    EXACT,
  ),
  ISXCTL: call(
    "device:int n:count flags:ints(n) m:count limits:reals(m)",
    (engine, device: number, _flags: number[], _limits: number[]) => checkDevice(engine, device),
    EXACT,
  ),
  ...refused("its parameters are not in the books that we have", ["ISQSCA"]),
};
