// Lines, curves, markers, areas, images and graphics text.
import { strideOf } from "../../image/bitmap.ts";
import { circularArc, ellipticArc } from "../display/curves.ts";
import type { Drawing } from "../display/drawing.ts";
import { textStyle } from "../display/painter.ts";
import { layOutText } from "../display/text.ts";
import type { Engine } from "../engine.ts";
import { fail, flag, inRange, oneOf } from "../errors.ts";
import { compose, invert, mapPoints, withoutShift } from "../geometry.ts";
import { lookOf } from "../show.ts";
import { type Call, call } from "./signature.ts";

/** A row of a GDF image order holds 255 bytes. */
const WIDEST_IMAGE = 2040;
const DEEPEST_IMAGE = 32767;
const LONGEST_TEXT = 32000;

function interleaved(x: number[], y: number[]): number[] {
  if (x.length !== y.length)
    fail("argument", `there are ${x.length} x values and ${y.length} y values`);
  const points: number[] = [];
  for (let index = 0; index < x.length; index++) points.push(x[index], y[index]);
  return points;
}

function seriesCall(op: "line" | "fillet" | "markers"): Call<[x: number[], y: number[]], void> {
  return call("n:count x:reals(n) y:reals(n)", ({ drawing }, x: number[], y: number[]) => {
    const points = interleaved(x, y);
    if (points.length === 0) return;
    drawing.add({ op, points: op === "markers" ? points : [drawing.x, drawing.y].concat(points) });
  });
}

type ImageArguments = [type: number, width: number, height: number, data: Uint8Array];

function addImage(
  drawing: Drawing,
  [type, width, height, bits]: ImageArguments,
  size?: number[],
): void {
  oneOf("the type of an image", type, [0]);
  const rows = inRange("an image's depth", height, 1, DEEPEST_IMAGE);
  const length = strideOf(inRange("an image's width", width, 1, WIDEST_IMAGE)) * rows;
  if (bits.length < length) {
    fail("argument", `an image of ${width} by ${height} takes ${length} bytes, not ${bits.length}`);
  }
  const bitmap = { width, height, data: new Uint8Array(bits.subarray(0, length)) };
  drawing.add({ op: "image", points: [drawing.x, drawing.y], bitmap, size });
}

/** The text box's corners, then the next position, as offsets in world coordinates. */
function textBox(engine: Engine, text: string): number[] {
  inRange("the length of a text", text.length, 0, LONGEST_TEXT);
  const { frame, state } = engine.drawing;
  const style = textStyle(lookOf(engine), state.values, { frame, flip: { x: 1, y: 1 } });
  const { matrix, box, next } = layOutText(text, style);
  const [left, bottom, right, top] = [box.x, box.y, box.x + box.width, box.y + box.height];
  const points = [left, top, left, bottom, right, top, right, bottom, next.x, next.y];
  return mapPoints(compose(matrix, withoutShift(invert(frame))), points);
}

function addText(engine: Engine, x: number, y: number, text: string): void {
  const [nextX, nextY] = textBox(engine, text).slice(-2);
  engine.drawing.add({ op: "text", points: [x, y], text });
  engine.drawing.move(x + nextX, y + nextY);
}

export const PRIMITIVE_CALLS = {
  GSMOVE: call("x:real y:real", ({ drawing }, x: number, y: number) => drawing.move(x, y)),
  GSLINE: call("x:real y:real", ({ drawing }, x: number, y: number) => drawing.lineTo(x, y)),
  GSQCP: call(">x:real >y:real", ({ drawing: { x, y } }) => ({ x, y })),
  GSPLNE: seriesCall("line"),
  GSPFLT: seriesCall("fillet"),
  GSVECM: call("n:count vectors:intRows(n,3)", ({ drawing }, vectors: number[][]) => {
    for (const vector of vectors) {
      if (vector.length !== 3) fail("argument", "a vector is a control value, x and y");
      flag("a vector's control value", vector[0]);
    }
    for (const [draws, x, y] of vectors) drawing[draws ? "lineTo" : "move"](x, y);
  }),
  GSARC: call(
    "x:real y:real degrees:real",
    ({ drawing }, x: number, y: number, degrees: number) => {
      for (const order of circularArc(drawing, { x, y }, degrees)) drawing.add(order);
    },
  ),
  GSELPS: call(
    "major:real minor:real tilt:real x:real y:real",
    ({ drawing }, major: number, minor: number, tilt: number, x: number, y: number) => {
      for (const order of ellipticArc(drawing, { x, y }, { x: major, y: minor }, tilt)) {
        drawing.add(order);
      }
    },
  ),
  GSMARK: call("x:real y:real", ({ drawing }, x: number, y: number) =>
    drawing.add({ op: "markers", points: [x, y] }),
  ),
  GSMRKS: seriesCall("markers"),
  GSAREA: call("outline:int", ({ drawing }, outline: number) =>
    drawing.add({ op: "area", outlined: flag("the boundary control", outline) }),
  ),
  GSENDA: call("", ({ drawing }) => drawing.add({ op: "endArea" })),
  GSIMG: call(
    "type:int width:int height:int n:count data:bytes(n)",
    ({ drawing }, ...image: ImageArguments) => addImage(drawing, image),
  ),
  GSIMGS: call(
    "type:int width:int height:int n:count data:bytes(n) x:real y:real",
    (
      { drawing },
      ...[type, width, height, data, x, y]: [...ImageArguments, x: number, y: number]
    ) => addImage(drawing, [type, width, height, data], [x, y]),
  ),
  GSCHAR: call("x:real y:real n:count text:text(n)", addText),
  GSCHAP: call("n:count text:text(n)", (engine, text: string) =>
    addText(engine, engine.drawing.x, engine.drawing.y, text),
  ),
  GSQTB: call("n:count text:text(n) m:count >x:reals(m) >y:reals(m)", (engine, text: string) => {
    const points = textBox(engine, text);
    const [x, y] = [0, 1].map((axis) => points.filter((_, index) => index % 2 === axis));
    return { x, y };
  }),
};
