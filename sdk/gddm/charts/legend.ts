// The legend: a sample of each data group beside its label, in one of the margins.
import type { Point } from "../geometry.ts";
import type { Area } from "./chart.ts";
import { Across, linesOf, outline, type Pen, Up } from "./pen.ts";

/** In characters: a blank, a sample of three and a blank come before a label, and a blank after. */
const LABEL_START = 5;

export interface Legend {
  /** By data group. */
  entries: Area[];
  size: Point;
}

/** Rows of a horizontal legend run to the right, and columns of a vertical one upwards. */
export function layOutLegend(pen: Pen): Legend {
  const { chart, whole, cell } = pen;
  const { margin, justification, x, y } = chart.legend;
  const box = pen.box(pen.textStyle("key"));
  const texts = chart.keys.map(linesOf);
  const longest = texts.flat().reduce((most, line) => Math.max(most, line.length), 0);
  const deepest = texts.reduce((most, lines) => Math.max(most, lines.length), 0);
  const [width, height] = [(longest + LABEL_START + 1) * box.x, (deepest + 0.5) * box.y];
  const isVertical = margin === "L" || margin === "R";
  const room = isVertical
    ? Math.min(chart.legend.height * cell.y || Infinity, whole.top - whole.bottom) / height
    : Math.min(chart.legend.width * cell.x || Infinity, whole.right - whole.left) / width;
  const along = Math.max(1, Math.min(Math.floor(room), texts.length));
  const others = Math.ceil(texts.length / along);
  const size = isVertical
    ? { x: others * width, y: along * height }
    : { x: along * width, y: others * height };
  const share: Record<string, number> = { L: 0, B: 0, C: 0.5, R: 1, T: 1 };
  const [shareX, shareY] = isVertical
    ? [share[margin], share[justification]]
    : [share[justification], share[margin]];
  const left = whole.left + (whole.right - whole.left - size.x) * shareX + x * cell.x;
  const bottom = whole.bottom + (whole.top - whole.bottom - size.y) * shareY + y * cell.y;
  const entries = texts.map((_, index): Area => {
    const step = chart.options.has("KREVERSED") ? along - 1 - (index % along) : index % along;
    const line = Math.floor(index / along);
    const [column, row] = isVertical ? [line, step] : [step, others - 1 - line];
    const corner = { left: left + column * width, bottom: bottom + row * height };
    return { ...corner, right: corner.left + width, top: corner.bottom + height };
  });
  return { entries, size };
}

export function hasLegend({ chart }: Pen): boolean {
  return chart.keys.length > 0 && chart.options.has("LEGEND");
}

/** The keys of `count` groups from `first`. `sample` draws one in the group's attributes. */
export function drawKeys(
  pen: Pen,
  first: number,
  count: number,
  sample: (area: Area) => void,
): void {
  if (!hasLegend(pen)) return;
  const { options, keys } = pen.chart;
  const style = pen.textStyle("key");
  const box = pen.box(style);
  for (const [offset, entry] of layOutLegend(pen)
    .entries.slice(first, first + count)
    .entries()) {
    const text = linesOf(keys[first + offset]).join("\n");
    if (text === "") continue;
    const y = (entry.bottom + entry.top) / 2;
    const left = entry.left + box.x;
    pen.useGroup(first + offset);
    sample({ left, right: left + 3 * box.x, bottom: y - box.y * 0.35, top: y + box.y * 0.35 });
    const x = entry.left + LABEL_START * box.x;
    pen.label({
      x,
      y,
      text,
      style,
      across: Across.Left,
      up: Up.Half,
      blanked: options.has("BKEY"),
    });
    if (!options.has("KBOX")) continue;
    pen.useLine("axis");
    pen.line(outline(entry));
  }
}
