// Runs a segment's orders, and those of the segments that it calls, to make its items. The
// result is kept until something that it depends on changes, so that showing and picking are cheap.
import { compose, IDENTITY, invert, type Matrix } from "../geometry.ts";
import { type Item, placePoints, snap } from "../picture.ts";
import { AttributeState, localValues, type Values } from "./attributes.ts";
import { flatten } from "./curves.ts";
import type { Drawing } from "./drawing.ts";
import { checkExpansion } from "./expansion.ts";
import { type Look, Painter, type Scope } from "./painter.ts";
import type { Order, Segment } from "./segment.ts";

class Interpreter {
  readonly painter: Painter;
  readonly #drawing: Drawing;
  readonly #state = new AttributeState();
  readonly #copies: { scope: Scope; values: Values; depth: number }[] = [];
  #area: { figures: number[][]; outlined: boolean } | undefined;

  constructor(drawing: Drawing, segment: Segment, look: Look) {
    this.#drawing = drawing;
    this.painter = new Painter(look, this.#state, {
      segment,
      toPage: compose(segment.matrix, segment.frame),
      callers: [],
      highlighted: segment.flags.highlighted,
    });
  }

  run(orders: Order[]): void {
    for (const order of orders) this.#obey(order);
    this.#area = undefined;
  }

  #obey(order: Order): void {
    const { painter } = this;
    switch (order.op) {
      case "line":
      case "arc":
      case "fillet":
        this.#path(placePoints(painter.toPage, flatten(order, painter.toPage)));
        break;
      case "vectors":
        this.#vectors(order.points, painter.toPage);
        break;
      case "set":
        this.#state.set(order.name, order.value, order.push);
        painter.refresh(order.name);
        break;
      case "pop":
        painter.refresh(this.#state.pop());
        break;
      case "markers":
        painter.markers(order.points);
        break;
      case "text":
        painter.text(order.points, order.text);
        break;
      case "image":
        painter.image(order.points, order.bitmap, order.size);
        break;
      case "area":
        this.#area = { figures: painter.fill(), outlined: order.outlined };
        break;
      case "endArea":
        this.#area = undefined;
        break;
      case "call":
        this.#call(order.segment, order.matrix);
        break;
      case "enter":
        this.#enter(order.matrix);
        break;
      case "leave":
        this.#leave(order.restore);
    }
  }

  #vectors(points: number[], [a, b, c, d, e, f]: Matrix): void {
    for (let at = 0; at < points.length; at += 4) {
      const x0 = points[at];
      const y0 = points[at + 1];
      const x1 = points[at + 2];
      const y1 = points[at + 3];
      this.#path([
        snap(a * x0 + c * y0 + e),
        snap(b * x0 + d * y0 + f),
        snap(a * x1 + c * y1 + e),
        snap(b * x1 + d * y1 + f),
      ]);
    }
  }

  #path(points: number[]): void {
    if (!this.#area) {
      this.painter.stroke(points);
      return;
    }
    const { figures, outlined } = this.#area;
    const last = figures.at(-1);
    if (last && last.at(-2) === points[0] && last.at(-1) === points[1]) {
      for (let at = 2; at < points.length; at++) last.push(points[at]);
    } else figures.push(points.slice());
    if (outlined) this.painter.stroke(points);
  }

  /** The callee inherits the attributes. Those that it pushes are popped when it returns. */
  #call(id: number, matrix: Matrix): void {
    const segment = this.#drawing.named.get(id);
    if (!segment?.flags.visible) return;
    const { scope, owners } = this.painter;
    const { values, depth } = this.#state;
    const local = localValues(values);
    const toCaller = compose(segment.matrix, segment.frame, invert(scope.segment.frame));
    values.transform = undefined;
    this.#setScope({
      segment,
      toPage: compose(toCaller, matrix, scope.toPage),
      callers: owners,
      highlighted: scope.highlighted || segment.flags.highlighted,
    });
    this.run(segment.orders);
    this.#state.popTo(depth);
    Object.assign(this.#state.values, local);
    this.#setScope(scope);
  }

  #enter(matrix: Matrix): void {
    const { scope } = this.painter;
    this.#copies.push({ scope, values: { ...this.#state.values }, depth: this.#state.depth });
    this.#state.values.transform = IDENTITY;
    this.#setScope({ ...scope, toPage: compose(matrix, scope.toPage) });
  }

  #leave(restore: boolean): void {
    const copy = this.#copies.pop();
    if (!copy) return;
    this.#state.leave(copy.values, copy.depth, restore);
    this.#setScope(copy.scope);
  }

  #setScope(scope: Scope): void {
    this.painter.scope = scope;
    this.painter.refresh();
  }
}

export function interpret(drawing: Drawing, segment: Segment, look: Look): Item[] {
  if (segment.calls) checkExpansion(drawing, segment);
  const interpreter = new Interpreter(drawing, segment, look);
  interpreter.run(segment.orders);
  return interpreter.painter.items;
}

/** `lookRevision` counts the changes to `look`. */
export function drawnSegment(
  drawing: Drawing,
  segment: Segment,
  look: Look,
  lookRevision: number,
): NonNullable<Segment["drawn"]> {
  const stamp = lookRevision + segment.revision + (segment.calls ? drawing.revision : 0);
  if (segment.drawn?.stamp !== stamp) {
    segment.drawn = { stamp, items: interpret(drawing, segment, look), bounds: undefined };
  }
  return segment.drawn;
}
