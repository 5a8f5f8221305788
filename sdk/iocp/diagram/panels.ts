// Measures and draws panels: partitions, paths, switches, controllers and devices, top to bottom.
import type { ChannelPath } from "../model.ts";
import { groupBy } from "../ranges.ts";
import { keyOfPath, switchOf, type Topology } from "../topology.ts";
import { controllerBox, devicesBox, partitionsBox, pathBox, switchBox } from "./boxes.ts";
import { type Box, type Canvas, CHARACTER_WIDTH, heightOf, PADDING, widthOf } from "./canvas.ts";
import type { Panel, View } from "./view.ts";

export const GAP = 10;
const PATH_GAP = 4;
const TIER_GAP = 14;
const LANE_PITCH = 7;
const NARROWEST_PANEL = 150;
const OVERVIEW_LINES = 4;
const DETAIL_LINES = 40;

/** A switch with the paths that enter it, or one path with no switch. Each has a lane of its own. */
interface Source {
  paths: Box[];
  director?: Box;
  pitch: number;
  width: number;
}

interface Column {
  controller: Box;
  devices: Box;
  width: number;
}

export interface Measured {
  partitions: Box;
  sources: Source[];
  columns: Column[];
  width: number;
}

function across(items: readonly { width: number }[], gap: number): number {
  return items.reduce((sum, { width }) => sum + width + gap, items.length > 0 ? -gap : 0);
}

/** Fills rows of the given width, in order. */
export function intoRows<T extends { width: number }>(items: readonly T[], width: number): T[][] {
  const rows: T[][] = [];
  for (const item of items) {
    const row = rows.at(-1);
    if (row && across(row, GAP) + GAP + item.width <= width) row.push(item);
    else rows.push([item]);
  }
  return rows;
}

function sourceOf(topology: Topology, members: ChannelPath[]): Source {
  const paths = members.map((path) => pathBox(topology, path, false));
  const director = switchOf(members[0]) ? switchBox(members) : undefined;
  const pitch = Math.max(...paths.map(({ lines }) => widthOf(lines))) + PATH_GAP;
  return {
    paths,
    director,
    pitch,
    width: Math.max(paths.length * pitch - PATH_GAP, director ? widthOf(director.lines) : 0),
  };
}

/** A panel with more controllers than the page holds is cut into several. */
export function measure(
  topology: Topology,
  view: View,
  { paths, controllers }: Panel,
  pageWidth: number,
): Measured[] {
  const most = view.title && view.panels.length <= 3 ? DETAIL_LINES : OVERVIEW_LINES;
  const groups = groupBy(paths, (path) =>
    switchOf(path) ? `${switchOf(path)} ${path.switch}` : keyOfPath(path),
  );
  const sources = Array.from(groups.values(), (members) => sourceOf(topology, members));
  const all = controllers.map((each) => {
    const [controller, devices] = [controllerBox(each, most), devicesBox(topology, each, most)];
    return {
      controller,
      devices,
      width: Math.max(
        widthOf([...controller.lines, ...devices.lines]),
        (sources.length + 1) * LANE_PITCH,
      ),
    };
  });
  return intoRows(all, pageWidth - 2 * GAP).map((columns) => {
    const inner = Math.max(across(sources, PATH_GAP), across(columns, GAP), NARROWEST_PANEL);
    if (columns.length === 1) columns[0].width = Math.max(columns[0].width, NARROWEST_PANEL);
    const partitions = partitionsBox(
      topology,
      paths,
      Math.floor((inner - 2 * PADDING) / CHARACTER_WIDTH),
      view.partition,
    );
    return { partitions, sources, columns, width: inner + 2 * GAP };
  });
}

/** The top of each tier of a row, which its panels share so that the tiers line up. */
export interface Tiers {
  partitions: number;
  paths: number;
  switches: number;
  lanes: number;
  controllers: number;
  devices: number;
  end: number;
}

export function tiersOf(row: readonly Measured[], top: number): Tiers {
  const tallest = (boxes: (Box | undefined)[]): number =>
    Math.max(0, ...boxes.map((box) => heightOf(box?.lines ?? [])));
  const below = (y: number, height: number): number => (height > 0 ? y + height + TIER_GAP : y);
  const [sources, columns] = [
    row.flatMap((each) => each.sources),
    row.flatMap((each) => each.columns),
  ];
  const partitions = top + GAP;
  const paths = below(partitions, tallest(row.map((each) => each.partitions)));
  const switches = below(paths, tallest(sources.flatMap((each) => each.paths)));
  const lanes = below(switches, tallest(sources.map(({ director }) => director)));
  const controllers =
    lanes + Math.max(...row.map((each) => each.sources.length)) * LANE_PITCH + LANE_PITCH;
  const devices = below(controllers, tallest(columns.map(({ controller }) => controller)));
  return {
    partitions,
    paths,
    switches,
    lanes,
    controllers,
    devices,
    end: devices + tallest(columns.map((each) => each.devices)) + GAP,
  };
}

/** Draws the paths and the switch of a source. Gives where its wire leaves, and the ids above that. */
function drawSource(
  canvas: Canvas,
  source: Source,
  x: number,
  tiers: Tiers,
  above?: { id: string; bottom: number },
): { x: number; y: number; trace: string[] } {
  const { paths, director, pitch, width } = source;
  const trace: string[] = [];
  let y = 0;
  for (const [index, box] of paths.entries()) {
    const area = {
      x: x + (width - paths.length * pitch + PATH_GAP) / 2 + index * pitch,
      y: tiers.paths,
      width: pitch - PATH_GAP,
      height: heightOf(box.lines),
    };
    const middle = area.x + area.width / 2;
    const upward = above ? [above.id, canvas.wire(`M${middle} ${above.bottom}V${area.y}`)] : [];
    y = area.y + area.height;
    trace.push(
      ...upward,
      canvas.box(box, area, upward).id,
      ...(director ? [canvas.wire(`M${middle} ${y}V${tiers.switches}`)] : []),
    );
  }
  if (!director) return { x: x + width / 2, y, trace };
  const node = canvas.box(
    director,
    { x, y: tiers.switches, width, height: heightOf(director.lines) },
    [...new Set(trace)],
  );
  return { x: x + width / 2, y: node.y + node.height, trace: [...trace, node.id] };
}

function lefts(items: readonly { width: number }[], gap: number, centre: number): number[] {
  let x = Math.round(centre - across(items, gap) / 2);
  return items.map(({ width }) => {
    x += width + gap;
    return x - width - gap;
  });
}

export function drawPanel(
  canvas: Canvas,
  panel: Measured,
  x: number,
  top: number,
  tiers: Tiers,
): void {
  const { partitions, sources, columns, width } = panel;
  canvas.frame(x, top, width)(tiers.end - top);
  const head =
    partitions.lines.length > 0
      ? canvas.box(partitions, {
          x: x + GAP,
          y: tiers.partitions,
          width: width - 2 * GAP,
          height: heightOf(partitions.lines),
        })
      : undefined;
  const [sourceLefts, columnLefts] = [
    lefts(sources, PATH_GAP, x + width / 2),
    lefts(columns, GAP, x + width / 2),
  ];
  const exits = sources.map((source, index) =>
    drawSource(
      canvas,
      source,
      sourceLefts[index],
      tiers,
      head && { id: head.id, bottom: head.y + head.height },
    ),
  );
  const straight =
    columns.length === 1 &&
    exits.every(
      (exit) =>
        exit.x > columnLefts[0] + PADDING && exit.x < columnLefts[0] + columns[0].width - PADDING,
    );
  const wires = exits.map((exit, lane) => {
    if (straight) return canvas.wire(`M${exit.x} ${exit.y}V${tiers.controllers}`);
    const y = tiers.lanes + lane * LANE_PITCH;
    const drops = columns.map(
      (column, index) =>
        columnLefts[index] + column.width / 2 + (lane - (exits.length - 1) / 2) * LANE_PITCH,
    );
    const [from, to] = [Math.min(exit.x, ...drops), Math.max(exit.x, ...drops)];
    const joints = [exit.x, ...drops]
      .filter((at) => at > from && at < to)
      .map((at): [number, number] => [at, y]);
    return canvas.wire(
      `M${exit.x} ${exit.y}V${y}M${from} ${y}H${to}${drops.map((at) => `M${at} ${y}V${tiers.controllers}`).join("")}`,
      joints,
    );
  });
  const trace = [...new Set([...exits.flatMap((exit) => exit.trace), ...wires])];
  for (const [index, { controller, devices, width: columnWidth }] of columns.entries()) {
    const node = canvas.box(
      controller,
      {
        x: columnLefts[index],
        y: tiers.controllers,
        width: columnWidth,
        height: heightOf(controller.lines),
      },
      trace,
    );
    const wire = canvas.wire(
      `M${node.x + columnWidth / 2} ${node.y + node.height}V${tiers.devices}`,
    );
    canvas.box(
      devices,
      { x: node.x, y: tiers.devices, width: columnWidth, height: heightOf(devices.lines) },
      [...trace, node.id, wire],
    );
  }
}
