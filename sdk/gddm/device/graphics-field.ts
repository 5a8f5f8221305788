// A graphics field and the levels within it: picture space, viewport, window and data boundary.
import { Drawing } from "../display/drawing.ts";
import { fail } from "../errors.ts";
import {
  type Box,
  fitted,
  frameOf,
  grown,
  heightOf,
  type Limits,
  mapLimits,
  type Point,
  widthOf,
} from "../geometry.ts";
import type { Cells } from "./cells.ts";
import { GraphicsInput } from "./graphics-input.ts";

export const enum Clipping {
  Off,
  Precise,
  Rough,
}

const DEFAULT_WINDOW: Limits = [0, 100, 0, 100];
/** A program may pass back a size that it held with few decimals. */
const SLACK = 1e-3;

export function checkLimits(what: string, limits: Limits): Limits {
  if (limits[0] !== limits[1] && limits[2] !== limits[3]) return limits;
  return fail("argument", `${what} of ${limits.join(", ")} has no area`);
}

export class GraphicsField {
  readonly cells: Cells;
  readonly box: Box;
  readonly drawing: Drawing;
  readonly input = new GraphicsInput();
  /** The picture space, on the page. Its edges run through the middles of dots. */
  space: Box;
  viewport: Limits;
  window = DEFAULT_WINDOW;
  boundary: Limits | undefined;
  /** The data that GSGET has yet to give. */
  retrieval: Uint8Array[] | undefined;
  readonly #whole: Box;
  #clipMode = Clipping.Off;

  constructor(cells: Cells, box: Box, dot: Point) {
    this.cells = cells;
    this.box = box;
    this.#whole = grown(box, -dot.x / 2, -dot.y / 2);
    this.space = this.#whole;
    this.viewport = this.spaceLimits;
    this.drawing = new Drawing(frameOf(this.window, this.space));
  }

  /** The longer side of the picture space is 1. */
  get spaceLimits(): Limits {
    const [width, height] = [widthOf(this.space), heightOf(this.space)];
    return [0, width / Math.max(width, height), 0, height / Math.max(width, height)];
  }

  get viewportBox(): Box {
    return mapLimits(frameOf(this.spaceLimits, this.space), this.viewport);
  }

  setSpace(width: number, height: number): void {
    if (!(Math.min(width, height) > 0 && Math.abs(Math.max(width, height) - 1) < SLACK)) {
      const rule = "one side of a picture space is 1, and the other above 0 and at most 1";
      fail("argument", `${rule}, not ${width} by ${height}`);
    }
    if (this.drawing.chain.size > 0) fail("order", "the graphics field is not empty");
    this.space = fitted(this.#whole, width, height);
    this.setViewport(this.spaceLimits);
  }

  setViewport(limits: Limits): void {
    const [left, right, bottom, top] = limits;
    const [, width, , height] = this.spaceLimits;
    const isInside = left >= 0 && bottom >= 0 && right <= width + SLACK && top <= height + SLACK;
    if (!isInside || left >= right || bottom >= top) {
      const space = `${Number(width.toFixed(6))} by ${Number(height.toFixed(6))}`;
      fail("argument", `viewport ${limits.join(", ")} is not in the picture space of ${space}`);
    }
    this.drawing.checkClosed();
    this.viewport = limits;
    this.setWindow(this.window);
  }

  setWindow(limits: Limits): void {
    const frame = frameOf(checkLimits("a window", limits), this.viewportBox);
    if (!frame.every(Number.isFinite)) fail("argument", "the window is too small");
    this.drawing.setFrame(frame);
    this.window = limits;
    this.setClipMode(this.#clipMode);
  }

  /** Widens one axis about its middle, until a unit is as long on both. */
  setUniformWindow(limits: Limits): void {
    const [left, right, bottom, top] = checkLimits("a window", limits);
    const [x, , , y] = frameOf(limits, this.viewportBox).map(Math.abs);
    const extraX = ((right - left) * (Math.max(x / y, 1) - 1)) / 2;
    const extraY = ((top - bottom) * (Math.max(y / x, 1) - 1)) / 2;
    this.setWindow([left - extraX, right + extraX, bottom - extraY, top + extraY]);
  }

  setBoundary(limits: Limits): void {
    this.drawing.checkClosed();
    this.boundary = checkLimits("a data boundary", limits);
    this.setClipMode(this.#clipMode);
  }

  setClipMode(mode: Clipping): void {
    const limits = this.boundary ?? this.window;
    this.drawing.checkNoArea();
    this.#clipMode = mode;
    this.drawing.setClipping(
      mode === Clipping.Precise ? limits : undefined,
      mode === Clipping.Rough ? limits : undefined,
    );
  }
}
