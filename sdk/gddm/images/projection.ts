// Projections, and applying them. In these bitmaps 1 is white and 0 black, as in GDDM and against
// the rule of sdk/image, so that "pixels outside the source are 0" needs no extra pass.
import { type Bitmap, createBitmap, type Resolution } from "../../image/bitmap.ts";
import { type GreyImage, toBilevel, WHITE } from "../../image/grey.ts";
import {
  extract,
  type Keep,
  type MixMode,
  mix,
  negate,
  reflect,
  scale,
  turn,
} from "../../image/raster.ts";
import { fail } from "../errors.ts";

export const enum Unit {
  Pixel = -1,
  Inch,
  Metre,
  Fraction,
}

/** What a call added, by its name without IMR, and its numbers. */
export type Step = [name: StepName, ...numbers: number[]];
export type StepName = "EX" | "SCL" | "ORN" | "REF" | "NEG" | "RAL" | "BRI" | "CON" | "CVB" | "PL";
/** Transforms one after another. Each ends with a placement, PL. */
export type Projection = Step[];

export const IDENTITY_PROJECTION: Projection = [["PL", Unit.Pixel, 0, 0, 0]];
export const METRES_PER_INCH = 0.0254;
/** By algorithm. The library's black is our white. */
export const KEEPS: Keep[] = ["first", "first", "white", "black"];
export const MIX_MODES: MixMode[] = ["copy", "copy", "or", "xor", "and", "erase"];
const MID_GREY = 128;

export interface Source {
  width: number;
  height: number;
  resolution?: Resolution;
  /** Its pixels under the brightness, contrast and conversion steps of a transform. */
  bilevel(steps: Step[]): Bitmap;
}

export function sourceOf(bitmap: Bitmap): Source {
  return { ...bitmap, bilevel: () => bitmap };
}

/** A grey level after the brightness and contrast steps, in their order. */
function adjustedGrey(grey: number, steps: Step[]): number {
  let level = grey;
  for (const [name, amount] of steps) {
    if (name === "BRI") level += amount * WHITE;
    if (name === "CON") level = (level - MID_GREY) * amount + MID_GREY;
    level = Math.min(Math.max(level, 0), WHITE);
  }
  return Math.round(level);
}

export function greySource(image: GreyImage): Source {
  const bilevel = (steps: Step[]): Bitmap => {
    const levels = Uint8Array.from({ length: WHITE + 1 }, (_, grey) => adjustedGrey(grey, steps));
    const [, algorithm = 1, level = 0.5] = steps.findLast(([name]) => name === "CVB") ?? [];
    const halftone = algorithm === 10 ? "diffusion" : algorithm === 11 ? "ordered" : "none";
    const threshold = Math.min(Math.floor(level * WHITE) + 1, WHITE);
    const data = image.data.map((grey) => levels[grey]);
    return negate(toBilevel({ ...image, data }, { halftone, threshold }));
  };
  return { ...image, bilevel };
}

/** Pixels to one unit, across and down. */
function pixelsPer(unit: Unit, { width, height, resolution }: Omit<Bitmap, "data">): number[] {
  if (unit === Unit.Pixel) return [1, 1];
  if (unit === Unit.Fraction) return [width, height];
  if (!resolution) fail("order", "inches and metres need an image with a defined resolution");
  const inches = unit === Unit.Metre ? 1 / METRES_PER_INCH : 1;
  return [resolution.x * inches, resolution.y * inches];
}

/** Pixel edges are inclusive, and edges in other units lie between pixels. */
function extracted(bitmap: Bitmap, [unit, left, right, top, bottom]: number[]): Bitmap {
  const [across, down] = pixelsPer(unit, bitmap);
  const extra = Number(unit === Unit.Pixel);
  const [x, y] = [Math.round(left * across), Math.round(top * down)];
  const width = Math.max(1, Math.round(right * across) + extra - x);
  return extract(bitmap, {
    x,
    y,
    width,
    height: Math.max(1, Math.round(bottom * down) + extra - y),
  });
}

export function scaled(bitmap: Bitmap, x: number, y: number, algorithm: number): Bitmap {
  const [width, height] = [bitmap.width * x, bitmap.height * y].map(
    (side) => Math.round(side) || 1,
  );
  const isSame = width === bitmap.width && height === bitmap.height;
  return isSame ? bitmap : scale(bitmap, width, height, KEEPS[algorithm]);
}

/** Scalings in a row, and the change to the target's resolution, are done as one. */
function transformed(source: Source, steps: Step[], target: Resolution | undefined): Bitmap {
  const [, algorithm = 0] = steps.findLast(([name]) => name === "RAL") ?? [];
  let bitmap = source.bilevel(steps);
  let [x, y] = [1, 1];
  for (const [name, ...numbers] of steps) {
    if (name === "EX") bitmap = extracted(bitmap, numbers);
    else if (name === "SCL") [x, y] = [x * numbers[0], y * numbers[1]];
    else if (name === "ORN" || name === "REF" || name === "NEG") {
      [bitmap, x, y] = [scaled(bitmap, x, y, algorithm), 1, 1];
      if (name === "NEG") bitmap = negate(bitmap);
      else if (name === "ORN") bitmap = turn(bitmap, numbers[0]);
      else bitmap = reflect(bitmap, numbers[0] === 1 ? "left-right" : "top-bottom");
    }
  }
  const { resolution } = bitmap;
  if (!resolution || !target) return scaled(bitmap, x, y, algorithm);
  const result = scaled(
    bitmap,
    (x * target.x) / resolution.x,
    (y * target.y) / resolution.y,
    algorithm,
  );
  return { ...result, resolution: target };
}

/**
 * The target with the projected source mixed in, as a new bitmap. With no target, one is made
 * that is just large enough.
 */
export function project(source: Source, projection: Projection, target?: Bitmap): Bitmap {
  if (projection.at(-1)?.[0] !== "PL") {
    fail("order", "the projection's last transform is not ended by IMRPL or IMRPLR");
  }
  let resolution = target?.resolution;
  let start = 0;
  const pieces = projection.flatMap(([name, unit, left, top, mode], index) => {
    if (name !== "PL") return [];
    const bitmap = transformed(source, projection.slice(start, index), resolution);
    if (!target) resolution ??= bitmap.resolution;
    start = index + 1;
    const [across, down] = pixelsPer(unit, { ...(target ?? source), resolution });
    return {
      bitmap,
      x: Math.round(left * across),
      y: Math.round(top * down),
      mode: MIX_MODES[mode],
    };
  });
  const [first] = pieces;
  if (!target && pieces.length === 1 && first.x === 0 && first.y === 0 && first.mode === "copy") {
    return first.bitmap;
  }
  const width = pieces.reduce((most, { x, bitmap }) => Math.max(most, x + bitmap.width), 1);
  const height = pieces.reduce((most, { y, bitmap }) => Math.max(most, y + bitmap.height), 1);
  const result = target
    ? { ...target, data: target.data.slice() }
    : createBitmap(width, height, resolution);
  for (const { bitmap, x, y, mode } of pieces) mix(result, bitmap, x, y, mode);
  return result;
}
