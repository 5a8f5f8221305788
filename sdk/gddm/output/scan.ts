// Scan conversion: which pixels a polygon or a line covers. A pixel counts if its middle is inside.
import { type Box, clipLine, grown } from "../geometry.ts";

/** Takes the pixels of row `y` from `left` up to `right`. They are within the clip. */
export type Span = (y: number, left: number, right: number) => void;

/** Lines up to this wide are one pixel to a step. */
const THIN = 1.5;

function firstPixel(edge: number): number {
  return Math.ceil(edge - 0.5);
}

function clipped(span: Span, clip: Box, y: number, from: number, to: number): void {
  const [left, right] = [
    Math.max(firstPixel(from), clip.left),
    Math.min(firstPixel(to), clip.right),
  ];
  if (left < right) span(y, left, right);
}

/** By the even-odd rule. */
export function fillFigures(figures: number[][], clip: Box, span: Span): void {
  const crossings = new Map<number, number[]>();
  for (const points of figures) {
    for (let at = 0, last = points.length - 2; at < points.length; last = at, at += 2) {
      const [x0, y0, x1, y1] = [points[last], points[last + 1], points[at], points[at + 1]];
      const end = Math.min(firstPixel(Math.max(y0, y1)), clip.bottom);
      for (let y = Math.max(firstPixel(Math.min(y0, y1)), clip.top); y < end; y++) {
        const row = crossings.get(y) ?? [];
        if (row.push(x0 + ((y + 0.5 - y0) * (x1 - x0)) / (y1 - y0)) === 1) crossings.set(y, row);
      }
    }
  }
  for (const [y, row] of crossings) {
    row.sort((a, b) => a - b);
    for (let at = 1; at < row.length; at += 2) clipped(span, clip, y, row[at - 1], row[at]);
  }
}

export class Stroker {
  readonly #width: number;
  readonly #dashes: number[] | undefined;
  readonly #clip: Box;
  readonly #span: Span;
  /** A line outside this cannot reach the clip. */
  readonly #reach: Box;

  constructor(width: number, dashes: number[] | undefined, clip: Box, span: Span) {
    this.#width = width;
    this.#dashes = dashes;
    this.#clip = clip;
    this.#span = span;
    this.#reach = grown(clip, width + 1);
  }

  stroke(points: number[]): void {
    let travelled = 0;
    for (let at = 2; at < points.length; at += 2) {
      const [x, y] = [points[at - 2], points[at - 1]];
      const [dx, dy] = [points[at] - x, points[at + 1] - y];
      const length = Math.sqrt(dx * dx + dy * dy);
      const part = clipLine(this.#reach, x, y, dx, dy);
      for (const [from, to] of part ? this.#pieces(part, travelled, length) : []) {
        this.#piece(x + dx * from, y + dy * from, x + dx * to, y + dy * to);
      }
      travelled += length;
    }
  }

  /** The parts of a line that its dashes cover, as fractions of it. */
  #pieces([from, to]: number[], travelled: number, length: number): number[][] {
    const dashes = this.#dashes;
    if (!dashes) return [[from, to]];
    const pieces: number[][] = [];
    const period = dashes.reduce((sum, dash) => sum + dash);
    const [first, span] = [from * length, (to - from) * length];
    let place = -((travelled + first) % period);
    for (let index = 0; place < span && period > 0; index++) {
      const next = place + dashes[index % dashes.length];
      const ends = [Math.max(place, 0), Math.min(next, span)];
      if (index % 2 === 0 && next > 0) pieces.push(ends.map((end) => (first + end) / length));
      place = next;
    }
    return pieces;
  }

  #piece(x0: number, y0: number, x1: number, y1: number): void {
    if (this.#width <= THIN) {
      this.#thin(x0, y0, x1, y1);
      return;
    }
    const half = this.#width / 2 / (Math.hypot(x1 - x0, y1 - y0) || 1);
    const [dx, dy] = [(y0 - y1) * half, (x1 - x0) * half];
    const corners = [x0 + dx, y0 + dy, x1 + dx, y1 + dy, x1 - dx, y1 - dy, x0 - dx, y0 - dy];
    fillFigures([corners], this.#clip, this.#span);
    if (this.#dashes) return;
    this.#disc(x0, y0);
    this.#disc(x1, y1);
  }

  #thin(x0: number, y0: number, x1: number, y1: number): void {
    const isSteep = Math.abs(y1 - y0) > Math.abs(x1 - x0);
    const [a0, b0, a1, b1] = isSteep ? [y0, x0, y1, x1] : [x0, y0, x1, y1];
    const [low, high] = [Math.min(a0, a1), Math.max(a0, a1)];
    const slope = a1 === a0 ? 0 : (b1 - b0) / (a1 - a0);
    const first = this.#dashes ? firstPixel(low) : Math.floor(low);
    const end = this.#dashes
      ? Math.max(firstPixel(high), first + Number(high - low > 0.5))
      : Math.floor(high) + 1;
    const { left, top, right, bottom } = this.#clip;
    for (let a = first; a < end; a++) {
      const b = Math.floor(b0 + (Math.min(Math.max(a + 0.5, low), high) - a0) * slope);
      const x = isSteep ? b : a;
      const y = isSteep ? a : b;
      if (x >= left && x < right && y >= top && y < bottom) this.#span(y, x, x + 1);
    }
  }

  #disc(x: number, y: number): void {
    const radius = this.#width / 2;
    const end = Math.min(firstPixel(y + radius), this.#clip.bottom);
    for (let row = Math.max(firstPixel(y - radius), this.#clip.top); row < end; row++) {
      const half = Math.sqrt(Math.max(radius ** 2 - (row + 0.5 - y) ** 2, 0));
      clipped(this.#span, this.#clip, row, x - half, x + half);
    }
  }
}
