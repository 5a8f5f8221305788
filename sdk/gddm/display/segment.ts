// Segments, and the orders in them. Orders stay in the world coordinates in which they were
// drawn, and each primitive holds its own starting point.
import type { Bitmap } from "../../image/bitmap.ts";
import {
  type Box,
  compose,
  IDENTITY,
  type Matrix,
  mapPoint,
  mapPoints,
  type Point,
  restate,
  translation,
  withoutShift,
} from "../geometry.ts";
import type { Item } from "../picture.ts";
import {
  ATTRIBUTE_NAMES,
  type AttributeName,
  restateValue,
  type Value,
  type Values,
} from "./attributes.ts";

export type PathOrder =
  | { op: "line"; points: number[] }
  | { op: "fillet"; points: number[] }
  /** Through three points, on an ellipse that is like the unit circle under `shape`. */
  | { op: "arc"; points: number[]; shape: Matrix };

export type Order =
  | PathOrder
  /** Separate lines, four numbers each. One order for many spares the garbage collector. */
  | { op: "vectors"; points: number[] }
  | { op: "markers"; points: number[] }
  | { op: "text"; points: number[]; text: string }
  | { op: "image"; points: number[]; bitmap: Bitmap; size?: readonly number[] }
  | { op: "area"; outlined: boolean }
  | { op: "endArea" }
  | { op: "set"; name: AttributeName; value: Value; push: boolean }
  | { op: "pop" }
  | { op: "call"; segment: number; matrix: Matrix }
  /** The orders up to the matching `leave` were copied from another segment. */
  | { op: "enter"; matrix: Matrix }
  | { op: "leave"; restore: boolean };

/** The id under which primitives outside all segments are kept. */
export const LOOSE = -1;

export interface SegmentFlags {
  detectable: boolean;
  visible: boolean;
  highlighted: boolean;
  transformable: boolean;
  stored: boolean;
  chained: boolean;
}

export const STANDARD_FLAGS: SegmentFlags = {
  detectable: false,
  visible: true,
  highlighted: false,
  transformable: false,
  stored: true,
  chained: true,
};

export interface Segment {
  id: number;
  flags: SegmentFlags;
  orders: Order[];
  /** From the world coordinates of its orders to the page. */
  frame: Matrix;
  /** All that its transform and GSSPOS do, in world coordinates. */
  matrix: Matrix;
  origin: Point;
  /** How far GSSPOS has moved it. A new transform leaves this alone. */
  shift: Point;
  /** -1 on an axis whose text is mirrored, beyond what the frame does. */
  flip: Point;
  /** Those that it was saved with, in place of the program's. */
  defaults?: Values;
  /** Counts its changes. */
  revision: number;
  /** Its items as they were last worked out. */
  drawn?: { stamp: number; items: Item[]; bounds?: Box };
  calls?: Set<number>;
}

const ZERO: Point = { x: 0, y: 0 };
const UNFLIPPED: Point = { x: 1, y: 1 };

export function createSegment(id: number, frame: Matrix, flags: SegmentFlags): Segment {
  return {
    id,
    flags,
    orders: [],
    frame,
    matrix: IDENTITY,
    origin: ZERO,
    shift: ZERO,
    flip: UNFLIPPED,
    defaults: undefined,
    revision: 0,
    drawn: undefined,
    calls: undefined,
  };
}

/** The transform as calls see it: about the segment's origin. */
export function transformOf({ origin, shift, matrix }: Segment): Matrix {
  const before = translation(origin.x - shift.x, origin.y - shift.y);
  return compose(before, matrix, translation(-origin.x, -origin.y));
}

export function setTransform(segment: Segment, transform: Matrix): void {
  const { origin, shift } = segment;
  const before = translation(shift.x - origin.x, shift.y - origin.y);
  segment.matrix = compose(before, transform, translation(origin.x, origin.y));
}

export function moveSegment(segment: Segment, to: Point): void {
  const [x, y] = [to.x - segment.origin.x, to.y - segment.origin.y];
  segment.matrix = compose(segment.matrix, translation(x, y));
  segment.shift = { x: segment.shift.x + x, y: segment.shift.y + y };
  segment.origin = to;
}

function restateOrder(order: Order, change: Matrix): Order {
  if (order.op === "set") return { ...order, value: restateValue(order.name, order.value, change) };
  if ("matrix" in order) return { ...order, matrix: restate(order.matrix, change) };
  if (!("points" in order)) return order;
  const points = mapPoints(change, order.points);
  if (order.op === "arc") {
    return { ...order, points, shape: compose(order.shape, withoutShift(change)) };
  }
  if (order.op !== "image") return { ...order, points };
  return { ...order, points, size: restateValue("characterBox", order.size, change) };
}

export function restateValues(values: Values, change: Matrix): Values {
  const names = ATTRIBUTE_NAMES.filter((name) => values[name]);
  return Object.fromEntries(names.map((name) => [name, restateValue(name, values[name], change)]));
}

/** A copy that looks the same in other world coordinates. `change` only scales and shifts. */
export function restateSegment(segment: Segment, change: Matrix, frame: Matrix): Segment {
  const { origin, shift, flip, defaults } = segment;
  return {
    ...createSegment(segment.id, frame, segment.flags),
    orders: segment.orders.map((order) => restateOrder(order, change)),
    matrix: restate(segment.matrix, change),
    origin: mapPoint(change, origin.x, origin.y),
    shift: mapPoint(withoutShift(change), shift.x, shift.y),
    flip: { x: flip.x * Math.sign(change[0]), y: flip.y * Math.sign(change[3]) },
    defaults: defaults && restateValues(defaults, change),
  };
}
