// The graphics field, the picture space, the viewport, the window and clipping.
import { type Cells, cellsOverlap, checkWithin } from "../device/cells.ts";
import { checkLimits } from "../device/graphics-field.ts";
import { cellOf } from "../device/models.ts";
import type { Page } from "../device/page.ts";
import type { Engine } from "../engine.ts";
import { fail, inRange } from "../errors.ts";
import type { Limits } from "../geometry.ts";
import { type Call, call } from "./signature.ts";

type Sides = [left: number, right: number, bottom: number, top: number];

export function limitsCall(run: (engine: Engine, limits: Limits) => void): Call<Sides, void> {
  return call("left:real right:real bottom:real top:real", (engine, ...limits: Sides) =>
    run(engine, limits),
  );
}

function limitsQuery(
  query: (engine: Engine) => Limits,
): Call<[], { left: number; right: number; bottom: number; top: number }> {
  return call(">left:real >right:real >bottom:real >top:real", (engine) => {
    const [left, right, bottom, top] = query(engine);
    return { left, right, bottom, top };
  });
}

/** Checks the place of a graphics or image field. Undefined asks for the field to be deleted. */
export function fieldPlace(page: Page, cells: Cells, other: Cells | undefined): Cells | undefined {
  if (Object.values(cells).includes(0)) return undefined;
  checkWithin("a field", cells, page.rows, page.columns);
  if (other && cellsOverlap(cells, other)) {
    fail("argument", "the graphics field and the image field cannot overlap");
  }
  return cells;
}

/** The device's character cell, in world coordinates. */
export function cellInWorld({ device, drawing }: Engine): { width: number; height: number } {
  const { x, y } = cellOf(device.model);
  return { width: Math.abs(x / drawing.frame[0]), height: Math.abs(y / drawing.frame[3]) };
}

export const GEOMETRY_CALLS = {
  GSFLD: call(
    "row:int column:int rows:int columns:int",
    ({ page }, row: number, column: number, rows: number, columns: number) => {
      const cells = fieldPlace(page, { row, column, rows, columns }, page.imageField?.cells);
      page.graphicsField = cells && page.defineGraphics(cells);
    },
  ),
  GSQFLD: call(">row:int >column:int >rows:int >columns:int", ({ graphics }) => ({
    ...graphics.cells,
  })),
  GSPS: call("width:real height:real", ({ graphics }, width: number, height: number) =>
    graphics.setSpace(width, height),
  ),
  GSQPS: call(">width:real >height:real", ({ graphics }) => {
    const [, width, , height] = graphics.spaceLimits;
    return { width, height };
  }),
  GSVIEW: limitsCall(({ graphics }, limits) => graphics.setViewport(limits)),
  GSQVIE: limitsQuery(({ graphics }) => graphics.viewport),
  GSWIN: limitsCall(({ graphics }, limits) => graphics.setWindow(limits)),
  GSUWIN: limitsCall(({ graphics }, limits) => graphics.setUniformWindow(limits)),
  GSQWIN: limitsQuery(({ graphics }) => graphics.window),
  GSBND: limitsCall(({ graphics }, limits) => graphics.setBoundary(limits)),
  GSQBND: limitsQuery(({ graphics }) => graphics.boundary ?? graphics.window),
  GSSVL: limitsCall(({ drawing, work }, limits) => {
    drawing.checkOpen();
    drawing.set("viewingLimits", checkLimits("a view", limits), work.pushesAttributes);
  }),
  GSQSVL: limitsQuery(
    ({ drawing, graphics }) => (drawing.state.values.viewingLimits ?? graphics.window) as Limits,
  ),
  GSCLP: call("mode:int", ({ page }, mode: number) => {
    inRange("the clipping mode", mode, 0, 2);
    page.graphicsField?.setClipMode(mode);
    page.clipMode = mode;
  }),
  GSQCLP: call(">mode:int", ({ page }) => page.clipMode),
  GSQCEL: call(">width:real >height:real", cellInWorld),
  GSCLR: call("", ({ drawing }) => drawing.clear()),
};
