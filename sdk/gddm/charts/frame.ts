// What surrounds the data: the margins, the framing box, the heading and notes.
import { fail } from "../errors.ts";
import type { Area, Layout } from "./chart.ts";
import { hasLegend, layOutLegend } from "./legend.ts";
import { Across, linesOf, outline, type Pen, Up } from "./pen.ts";
import { fractionOf } from "./scale.ts";

/** In character cells. */
const STANDARD_MARGINS: Area = { left: 10, right: 10, bottom: 5, top: 5 };
const SIDES: Record<string, keyof Area> = { L: "left", R: "right", B: "bottom", T: "top" };

/**
 * The area inside the margins. One that the program has not set grows to hold the legend and what
 * `needs` asks for, and shrinks to a quarter of a small chart.
 */
export function plotArea(pen: Pen, withLegend: boolean, needs: Partial<Area> = {}): Area {
  const { chart, whole, cell } = pen;
  const legend = withLegend && hasLegend(pen) ? layOutLegend(pen).size : undefined;
  const margin = (side: keyof Area, axis: "x" | "y", length: number): number => {
    const keys = legend && SIDES[chart.legend.margin] === side ? legend[axis] : 0;
    const standard = Math.min(STANDARD_MARGINS[side] * cell[axis], length / 4);
    const given = chart.margins[side];
    return given === undefined
      ? Math.max(standard, keys + (needs[side] ?? cell[axis]))
      : given * cell[axis];
  };
  const [width, height] = [whole.right - whole.left, whole.top - whole.bottom];
  const plot = {
    left: whole.left + margin("left", "x", width),
    right: whole.right - margin("right", "x", width),
    bottom: whole.bottom + margin("bottom", "y", height),
    top: whole.top - margin("top", "y", height),
  };
  if (plot.left < plot.right && plot.bottom < plot.top) return plot;
  return fail("argument", "the margins, labels and legend leave no room for the chart");
}

function drawHeading(pen: Pen, withLegend: boolean): void {
  const { chart, whole } = pen;
  const { options } = chart;
  const style = pen.textStyle("heading");
  const lines = options.has("HEADING") ? linesOf(chart.heading) : [];
  const step = pen.box(style).y;
  const isAtTop = options.has("HTOP");
  const shares = withLegend && hasLegend(pen) && chart.legend.margin === (isAtTop ? "T" : "B");
  const inset = step / 2 + (shares ? layOutLegend(pen).size.y : 0);
  const top = isAtTop ? whole.top - inset : whole.bottom + inset + lines.length * step;
  const [across, x] = options.has("HLEFT")
    ? [Across.Left, whole.left]
    : options.has("HRIGHT")
      ? [Across.Right, whole.right]
      : [Across.Centre, (whole.left + whole.right) / 2];
  for (const [index, text] of lines.entries()) {
    pen.label({ x, y: top - index * step, text, style, across, up: Up.Top });
  }
}

/** Ends state 1. */
export function beginChart(pen: Pen, plot: Area, withLegend: boolean): Layout {
  const { chart, whole } = pen;
  if (!chart.options.has("NCBOX")) {
    pen.useLine("box");
    pen.polygon(outline(whole), chart.options.has("CBACK"));
  }
  drawHeading(pen, withLegend);
  chart.layout = { whole, plot, scales: new Map(), groups: 0, pies: 0 };
  return chart.layout;
}

/** Where an offset of CHNOFF is, in the units of the upright axis or of the level one. */
function onAxis({ chart }: Pen, layout: Layout, isUpright: boolean, value: number): number {
  const axis = chart.axis(chart.isUpright(chart.axis("y")) === isUpright ? "y" : "x");
  const scale = layout.scales.get(axis) ?? fail("order", "the chart has no such axis");
  const part = fractionOf(scale, value);
  const { left, right, bottom, top } = layout.plot;
  if (part < 0 || part > 1) return Number.NaN;
  if (!isUpright) return left + part * (right - left);
  return axis.name === "x" ? top - part * (top - bottom) : bottom + part * (top - bottom);
}

/** The code is C, H, V or Z and a compass key from 1 to 9; or T, C or B and then L, C or R. */
export function drawNote(pen: Pen, layout: Layout, code: string, text: string): void {
  const { chart, whole, cell } = pen;
  const isKeyed = /^[CHVZ][1-9]$/.test(code);
  if (!isKeyed && !/^[TCB][LCR]$/.test(code)) fail("argument", `'${code}' is no position code`);
  const column = isKeyed ? (Number(code[1]) - 1) % 3 : "LCR".indexOf(code[1]);
  const row = isKeyed ? Math.floor((Number(code[1]) - 1) / 3) : "TCB".indexOf(code[0]);
  const offset = chart.noteOffset;
  const baseX = whole.left + (isKeyed ? 0 : ((whole.right - whole.left) * column) / 2);
  const baseY = whole.bottom + (isKeyed ? 0 : ((whole.top - whole.bottom) * (2 - row)) / 2);
  const x = /[HZ]\d/.test(code) ? onAxis(pen, layout, false, offset.x) : baseX + offset.x * cell.x;
  const y = /[VZ]\d/.test(code) ? onAxis(pen, layout, true, offset.y) : baseY + offset.y * cell.y;
  if (Number.isNaN(x + y)) return;
  const style = pen.textStyle("note");
  const lines = isKeyed ? linesOf(text) : [text];
  const [across, up] = [
    [Across.Left, Across.Centre, Across.Right][column],
    [Up.Top, Up.Half, Up.Bottom][row],
  ];
  pen.label({
    x,
    y,
    text: lines.join("\n"),
    style,
    across,
    up,
    blanked: chart.options.has("BNOTE"),
  });
  if (!isKeyed || !chart.options.has("NBOX")) return;
  const box = pen.box(style);
  const width = lines.reduce((most, line) => Math.max(most, line.length), 0) * box.x;
  const height = lines.length * box.y;
  const [left, top] = [x - (width * column) / 2, y + (height * row) / 2];
  pen.line(
    outline({ left: left - box.x / 4, right: left + width + box.x / 4, top, bottom: top - height }),
  );
}
