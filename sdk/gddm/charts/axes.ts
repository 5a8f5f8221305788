// A pair of axes: fixing their scales, placing data on them, and drawing them.
import { fail } from "../errors.ts";
import type { Area, Axis, AxisName, Layout } from "./chart.ts";
import { beginChart, plotArea } from "./frame.ts";
import { Across, type Pen, Up } from "./pen.ts";
import { fractionOf, type Scale, scaleFor } from "./scale.ts";

/** Scale marks are at least this many character widths apart, and so on average about nine. */
const MARK_SPACING = { level: 5.5, upright: 3.25 };

export class Axes {
  readonly pen: Pen;
  readonly layout: Layout;

  constructor(pen: Pen, layout: Layout) {
    this.pen = pen;
    this.layout = layout;
  }

  scale(name: AxisName): Scale {
    return (
      this.layout.scales.get(this.pen.chart.axis(name)) ??
      fail("order", "the selected axes have no plot yet")
    );
  }

  /** The point for two data values. */
  at(x: number, y: number): number[] {
    return this.#point("x", fractionOf(this.scale("x"), x), fractionOf(this.scale("y"), y));
  }

  /** The y value that bars and shading start from: the datum line, or else the x axis or zero. */
  get base(): number {
    const { start, end } = this.scale("y");
    const { datum } = this.pen.chart.axis("y");
    return Math.min(Math.max(datum ?? 0, Math.min(start, end)), Math.max(start, end));
  }

  drawDatum(name: AxisName, value: number): void {
    const part = fractionOf(this.scale(name), value);
    this.pen.useLine("datum");
    if (part >= 0 && part <= 1) this.#across(name, part);
  }

  draw(name: AxisName): void {
    const { pen } = this;
    const axis = pen.chart.axis(name);
    const scale = this.scale(name);
    const place = Number(name === "y") + 2 * Number(axis.isSecondary);
    pen.useLine("grid", place);
    const crossing = this.#position(pen.chart.axis(name === "x" ? "y" : "x"));
    for (const mark of axis.options.has("GRID") ? scale.marks : []) {
      const part = fractionOf(scale, mark);
      if (Math.abs(part - crossing) > 1e-9) this.#across(name, part);
    }
    const isAcrossZero =
      name === "y" && Math.min(scale.start, scale.end) < 0 && Math.max(scale.start, scale.end) > 0;
    if (axis.datum !== undefined || isAcrossZero) this.drawDatum(name, axis.datum ?? 0);
    if (axis.options.has("NOAXIS")) return;
    const position = this.#position(axis);
    pen.useLine("axis", place);
    pen.line([...this.#point(name, 0, position), ...this.#point(name, 1, position)]);
    this.#ticks(axis, scale.marks, 1);
    this.#ticks(axis, scale.minorMarks, 0.5);
    this.#labels(axis, scale);
  }

  drawTitle(name: AxisName): void {
    const { pen, layout } = this;
    const axis = pen.chart.axis(name);
    const style = pen.textStyle("title");
    const text = axis.title.trimEnd();
    const isUpright = pen.chart.isUpright(axis);
    const edge = this.#position(axis) === 1 ? 1 : 0;
    const side = this.#outwards(axis);
    const isAtEnd = !axis.options.has("ATCENTER");
    const [x, y] = this.#point(name, isAtEnd ? 1 : 0.5, edge);
    const across = isAtEnd ? Across.Right : Across.Centre;
    const distance = labelRoom(pen, axis, this.scale(name));
    if (!isUpright) {
      pen.label({
        x,
        y: y + side * distance,
        text,
        style,
        across,
        up: side < 0 ? Up.Top : Up.Bottom,
      });
    } else if (axis.options.has("ATABOVE")) {
      const above = layout.plot.top + pen.cell.y / 2;
      pen.label({ x, y: above, text, style, across: Across.Centre, up: Up.Bottom });
    } else {
      const up = side < 0 ? Up.Bottom : Up.Top;
      pen.label({ x: x + side * distance, y, text, style, across, up, degrees: 90 });
    }
  }

  /** The point at a fraction of the axis named, and a fraction of the other. An upright x runs down. */
  #point(name: AxisName, own: number, other: number): number[] {
    const [x, y] = name === "x" ? [own, other] : [other, own];
    const { left, right, bottom, top } = this.layout.plot;
    const [across, up] = this.pen.chart.options.has("YVERTICAL") ? [x, y] : [y, 1 - x];
    return [left + across * (right - left), bottom + up * (top - bottom)];
  }

  #across(name: AxisName, part: number): void {
    this.pen.line([...this.#point(name, part, 0), ...this.#point(name, part, 1)]);
  }

  /** Where an axis crosses the other, as a fraction of that. */
  #position(axis: Axis): number {
    const other = axis.name === "x" ? "y" : "x";
    const { options } = axis;
    if (options.has("INTERCEPT"))
      return fractionOf(this.scale(other), this.pen.chart.axis(other).intercept);
    if (options.has("MIDDLE")) return 0.5;
    const isFlipped = axis.name === "y" && this.pen.chart.options.has("XVERTICAL");
    return Number(options.has("HIGHAXIS") !== isFlipped);
  }

  /** -1 if its labels are to the left or below, and otherwise 1. */
  #outwards(axis: Axis): number {
    return axis.options.has("HIGHAXIS") ? 1 : -1;
  }

  #ticks(axis: Axis, marks: number[], size: number): void {
    if (axis.options.has("PLAIN")) return;
    const length = (this.#outwards(axis) * size * this.pen.cell.x) / 2;
    const [from, to] = [
      axis.options.has("NTICK") ? 0 : -length,
      axis.options.has("PTICK") ? 0 : length,
    ];
    const isUpright = this.pen.chart.isUpright(axis);
    for (const mark of marks) {
      const [x, y] = this.#point(
        axis.name,
        fractionOf(this.scale(axis.name), mark),
        this.#position(axis),
      );
      this.pen.line(isUpright ? [x + from, y, x + to, y] : [x, y + from, x, y + to]);
    }
  }

  /** Where the labels would run into one another, only every second or third is drawn. */
  #labels(axis: Axis, scale: Scale): void {
    const { pen } = this;
    const style = axis.labelStyle ?? pen.textStyle("label");
    const [isUpright, side, box] = [
      pen.chart.isUpright(axis),
      this.#outwards(axis),
      pen.box(style),
    ];
    const parts = scale.marks.map((mark) => fractionOf(scale, mark));
    const places = axis.options.has("LABMIDDLE")
      ? parts.slice(1).map((part, index) => (part + parts[index]) / 2)
      : parts;
    const isTurned = style[5] !== 0;
    const reach = isUpright || isTurned ? box.y * 0.8 : (longest(scale.labels) + 0.5) * box.x;
    const toSide = side < 0 ? Across.Right : Across.Left;
    const level = isTurned ? (style[5] * side < 0 ? Across.Right : Across.Left) : Across.Centre;
    const up = isUpright || isTurned ? Up.Half : side < 0 ? Up.Top : Up.Bottom;
    let last = [Infinity, Infinity];
    for (const [index, text] of scale.labels.slice(0, places.length).entries()) {
      const point = this.#point(axis.name, places[index], this.#position(axis));
      if (Math.hypot(point[0] - last[0], point[1] - last[1]) < reach) continue;
      last = point;
      const [x, y] = isUpright
        ? [point[0] + side * pen.cell.x, point[1]]
        : [point[0], point[1] + side * pen.cell.x * 0.75];
      const blanked = pen.chart.options.has("BLABEL");
      pen.label({
        x,
        y,
        text: text.replaceAll("\0", " ").trim(),
        style,
        across: isUpright ? toSide : level,
        up,
        blanked,
      });
    }
  }
}

function longest(labels: string[]): number {
  return labels.reduce(
    (most, label) => Math.max(most, label.replaceAll("\0", " ").trim().length),
    0,
  );
}

/** How far from an axis its labels reach. */
function labelRoom(pen: Pen, axis: Axis, scale: Scale): number {
  const style = axis.labelStyle ?? pen.textStyle("label");
  const [box, length] = [pen.box(style), longest(scale.labels)];
  const turn = Math.abs(Math.sin((style[5] * Math.PI) / 18000));
  return (
    pen.cell.x * 1.5 + (pen.chart.isUpright(axis) ? length * box.x : box.y + turn * length * box.x)
  );
}

/** The margins that the labels and titles of the axes take. */
function needsOf(pen: Pen, scales: [Axis, Scale][]): Partial<Area> {
  const needs: Partial<Area> = { right: 3 * pen.cell.x };
  for (const [axis, scale] of scales) {
    const [low, high] = pen.chart.isUpright(axis)
      ? (["left", "right"] as const)
      : (["bottom", "top"] as const);
    const title = axis.title ? pen.box(pen.textStyle("title")).y : 0;
    needs[axis.options.has("HIGHAXIS") ? high : low] = labelRoom(pen, axis, scale) + title;
    const secondary = pen.chart.axes[axis.name][1];
    if ((secondary.title || secondary.range) && high === "right") needs.right = 10 * pen.cell.x;
  }
  return needs;
}

export interface Data {
  x: number[];
  y: number[];
  /** How many places for bars the x axis has. */
  bars?: number;
}

/** Runs `plot` on the selected axes. One that is new takes its range from the data, and is drawn. */
export function plotOnAxes(pen: Pen, data: Data, plot: (axes: Axes) => void): void {
  const { chart, cell } = pen;
  if (chart.layout?.pies) fail("order", "a pie chart has no axes: use CHSTRT or CHRNIT first");
  const rough = chart.layout?.plot ?? plotArea(pen, true);
  const names = (["x", "y"] as const).filter((name) => !chart.layout?.scales.has(chart.axis(name)));
  const scales = names.map((name): [Axis, Scale] => {
    const [axis, other] = [chart.axis(name), chart.axis(name === "x" ? "y" : "x")];
    const room = chart.isUpright(axis)
      ? (rough.top - rough.bottom) / (MARK_SPACING.upright * cell.x)
      : (rough.right - rough.left) / (MARK_SPACING.level * cell.x);
    const extras = [axis.datum ?? [], other.options.has("INTERCEPT") ? axis.intercept : []].flat();
    return [
      axis,
      scaleFor(axis, data[name].concat(extras), room, chart.options, name === "x" ? data.bars : 0),
    ];
  });
  const axes = new Axes(
    pen,
    chart.layout ?? beginChart(pen, plotArea(pen, true, needsOf(pen, scales)), true),
  );
  for (const [axis, scale] of scales) axes.layout.scales.set(axis, scale);
  for (const name of names) axes.drawTitle(name);
  for (const name of chart.options.has("IDRAW") ? names : []) axes.draw(name);
  plot(axes);
  for (const name of chart.options.has("DRAW") ? (["x", "y"] as const) : []) axes.draw(name);
}
