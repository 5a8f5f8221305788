// Arcs and fillets: from the calls' terms to orders, and from orders to short straight lines.
import { fail } from "../errors.ts";
import {
  compose,
  DEGREE,
  determinant,
  invert,
  type Matrix,
  mapPoint,
  mapPoints,
  type Point,
  rotation,
  scaling,
  translation,
  withoutShift,
} from "../geometry.ts";
import type { PathOrder } from "./segment.ts";

const TURN = 2 * Math.PI;
/** How far a chord may stray from its curve, in pixels. */
const TOLERANCE = 0.04;
const MAX_CHORDS = 1024;

function chordsFor(radius: number, sweep: number): number {
  const chords = Math.abs(sweep) * Math.sqrt(radius / (8 * TOLERANCE));
  return Math.min(Math.ceil(chords) || 1, MAX_CHORDS);
}

/** Part of the unit circle under `ellipse`, as three-point arcs of half a turn at most. */
function arcOrders(ellipse: Matrix, start: number, sweep: number): PathOrder[] {
  const count = Math.ceil(Math.abs(sweep) / Math.PI - 1e-9);
  return Array.from({ length: count }, (_, piece) => {
    const angles = [0, 0.5, 1].map((part) => start + (sweep * (piece + part)) / count);
    const points = angles.flatMap((angle) => [Math.cos(angle), Math.sin(angle)]);
    return { op: "arc", points: mapPoints(ellipse, points), shape: withoutShift(ellipse) };
  });
}

/** Puts the ends exactly where they belong, so that figures join and close. */
function pinned(orders: PathOrder[], from: Point, to?: Point): PathOrder[] {
  orders[0]?.points.splice(0, 2, from.x, from.y);
  if (to) orders.at(-1)?.points.splice(-2, 2, to.x, to.y);
  return orders;
}

export function circularArc(from: Point, centre: Point, degrees: number): PathOrder[] {
  const [x, y] = [from.x - centre.x, from.y - centre.y];
  const radius = Math.hypot(x, y);
  if (radius === 0) return [];
  const beyond = Math.abs(degrees) > 360 ? Math.sign(degrees) * 360 : 0;
  const sweep = beyond === 0 ? degrees : beyond + (degrees % 360);
  const circle: Matrix = [radius, 0, 0, radius, centre.x, centre.y];
  const orders = arcOrders(circle, Math.atan2(y, x), sweep * DEGREE);
  return pinned(orders, from, sweep % 360 === 0 ? from : undefined);
}

/** The shorter way round an ellipse, which grows if it is too small to reach. */
export function ellipticArc(from: Point, to: Point, axes: Point, tilt: number): PathOrder[] {
  if (axes.x === 0 || axes.y === 0) fail("argument", "an ellipse's axes cannot be 0");
  const turn = rotation(Math.cos(tilt * DEGREE), Math.sin(tilt * DEGREE));
  const shape = compose(scaling(Math.abs(axes.x), Math.abs(axes.y)), turn);
  const chord = mapPoint(invert(shape), to.x - from.x, to.y - from.y);
  const half = Math.hypot(chord.x, chord.y) / 2;
  if (half === 0) return [];
  const radius = Math.max(1, half);
  const direction = Math.sign(axes.x * axes.y);
  const offset = (direction * Math.sqrt(radius ** 2 - half ** 2)) / (2 * half);
  const centre = { x: chord.x / 2 - chord.y * offset, y: chord.y / 2 + chord.x * offset };
  const circle: Matrix = [radius, 0, 0, radius, centre.x, centre.y];
  const ellipse = compose(circle, shape, translation(from.x, from.y));
  const sweep = direction * 2 * Math.asin(half / radius);
  return pinned(arcOrders(ellipse, Math.atan2(-centre.y, -centre.x), sweep), from, to);
}

function flattenArc(points: number[], shape: Matrix, toPage: Matrix): number[] {
  const ellipse = compose(shape, translation(points[0], points[1]));
  if (determinant(ellipse) === 0) return points;
  const [, , ax, ay, bx, by] = mapPoints(invert(ellipse), points);
  const [a, b] = [ax * ax + ay * ay, bx * bx + by * by];
  const cross = ax * by - ay * bx;
  if (!(Math.abs(cross) > 1e-7 * Math.max(a, b))) return points;
  const [x, y] = [(a * by - b * ay) / (2 * cross), (b * ax - a * bx) / (2 * cross)];
  const radius = Math.hypot(x, y);
  const start = Math.atan2(-y, -x);
  const anticlockwise = (Math.atan2(by - y, bx - x) - start + TURN) % TURN;
  const sweep = cross > 0 ? anticlockwise : anticlockwise - TURN;
  const [p, q, r, s] = compose(ellipse, toPage);
  const count = chordsFor(radius * Math.hypot(p, q, r, s), sweep);
  const between: number[] = [];
  for (let step = 1; step < count; step++) {
    const angle = start + (sweep * step) / count;
    between.push(x + radius * Math.cos(angle), y + radius * Math.sin(angle));
  }
  return [...points.slice(0, 2), ...mapPoints(ellipse, between), ...points.slice(4)];
}

/** A fillet as quarters of ellipses, each given by its start, its corner and its end. */
export function filletCorners(points: readonly number[]): number[][] {
  const corners: number[][] = [];
  const middle = (at: number): number[] => [
    (points[at] + points[at + 2]) / 2,
    (points[at + 1] + points[at + 3]) / 2,
  ];
  for (let at = 2; at + 2 < points.length; at += 2) {
    const start = at === 2 ? points.slice(0, 2) : middle(at - 2);
    const end = at + 4 === points.length ? points.slice(-2) : middle(at);
    corners.push([...start, points[at], points[at + 1], ...end]);
  }
  return corners;
}

function flattenFillet(points: number[], toPage: Matrix): number[] {
  if (points.length <= 4) return points;
  const flat = points.slice(0, 2);
  for (const [x0, y0, x1, y1, x2, y2] of filletCorners(points)) {
    const quarter: Matrix = [x1 - x2, y1 - y2, x1 - x0, y1 - y0, x0 + x2 - x1, y0 + y2 - y1];
    const [p, q, r, s] = compose(quarter, toPage);
    const count = chordsFor(Math.hypot(p, q, r, s), TURN / 4);
    for (let step = 1; step < count; step++) {
      const angle = (TURN / 4) * (step / count);
      const { x, y } = mapPoint(quarter, Math.cos(angle), Math.sin(angle));
      flat.push(x, y);
    }
    flat.push(x2, y2);
  }
  return flat;
}

/** Points in world coordinates, close enough together to look smooth on the page. */
export function flatten(order: PathOrder, toPage: Matrix): number[] {
  if (order.op === "line") return order.points;
  if (order.op === "arc") return flattenArc(order.points, order.shape, toPage);
  return flattenFillet(order.points, toPage);
}
