// A few segments that each call the next twice come to more than could ever be drawn. So what
// calls expand to is counted first, against one limit for the whole picture.
import { fail } from "../errors.ts";
import { type Drawing, MAX_ORDERS } from "./drawing.ts";
import type { Segment } from "./segment.ts";

const MAX_CALL_DEPTH = 100;

interface Size {
  /** A line between two points counts as one order, and so does a character. */
  orders: number;
  depth: number;
}

/** Holds until the drawing changes. */
interface Tally {
  revision: number;
  sizes: Map<Segment, Size>;
  admitted: Set<Segment>;
  total: number;
}

const tallies = new WeakMap<Drawing, Tally>();

function tooDeep(): never {
  return fail("overflow", `segment calls are nested more than ${MAX_CALL_DEPTH} deep`);
}

function sizeOf(drawing: Drawing, segment: Segment, sizes: Tally["sizes"], level: number): Size {
  const known = sizes.get(segment);
  if (known) return known;
  if (level > MAX_CALL_DEPTH) tooDeep();
  const size = { orders: 0, depth: 0 };
  for (const order of segment.orders) {
    size.orders += "points" in order ? order.points.length / 4 : 1;
    if (order.op === "text") size.orders += order.text.length;
    const callee = order.op === "call" && drawing.named.get(order.segment);
    if (!callee) continue;
    const { orders, depth } = sizeOf(drawing, callee, sizes, level + 1);
    size.orders += orders;
    size.depth = Math.max(size.depth, depth + 1);
  }
  sizes.set(segment, size);
  return size;
}

export function checkExpansion(drawing: Drawing, segment: Segment): void {
  let tally = tallies.get(drawing);
  if (tally?.revision !== drawing.revision) {
    tally = { revision: drawing.revision, sizes: new Map(), admitted: new Set(), total: 0 };
    tallies.set(drawing, tally);
  }
  if (tally.admitted.has(segment)) return;
  const { orders, depth } = sizeOf(drawing, segment, tally.sizes, 0);
  if (depth > MAX_CALL_DEPTH) tooDeep();
  if (tally.total + orders > MAX_ORDERS) {
    fail(
      "overflow",
      `the calls of segment ${segment.id} take the picture past ${MAX_ORDERS} orders`,
    );
  }
  tally.total += orders;
  tally.admitted.add(segment);
}
