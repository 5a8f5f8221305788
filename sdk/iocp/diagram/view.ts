// Chooses what a diagram shows, and groups it so that a large site stays readable. Control units of
// one type on the same paths and links are one controller. Controllers on the same paths are one
// panel, in which every path leads to every controller, so that no wire crosses from panel to panel.
import { GreenbarError } from "../../core/error.ts";
import type { ChannelPath, ControlUnit, DeviceRange } from "../model.ts";
import { cut, groupBy, sortedBy, unique } from "../ranges.ts";
import { keyOfPath, type Route, switchOf, type Topology } from "../topology.ts";

export interface Controller {
  units: ControlUnit[];
  routes: Route[];
  devices: DeviceRange[];
}

export interface Panel {
  paths: ChannelPath[];
  controllers: Controller[];
}

export interface View {
  /** What the view is around, in words. */
  title?: string;
  /** The subject to highlight. */
  subject?: string;
  partition?: string;
  panels: Panel[];
  paths: ChannelPath[];
}

interface Selection {
  subject: string;
  units: ControlUnit[];
  paths?: ChannelPath[];
  partition?: string;
  route?(route: Route): boolean;
  device?(device: DeviceRange): DeviceRange | undefined;
}

function through(topology: Topology, paths: ChannelPath[]): ControlUnit[] {
  return unique(paths.flatMap((path) => topology.routesOver(path).map(({ unit }) => unit)));
}

const SELECTORS: Record<string, (topology: Topology, id: string) => Selection | undefined> = {
  path(topology, id) {
    const paths = topology.processor.paths.filter(
      (path) =>
        path.id === id.padStart(2, "0") || path.css.some((css) => `${css}.${path.id}` === id),
    );
    return (
      paths[0] && { subject: `path:${id.padStart(2, "0")}`, paths, units: through(topology, paths) }
    );
  },
  cu(topology, id) {
    const unit = topology.units.get(id.padStart(4, "0"));
    return unit && { subject: `cu:${unit.number}`, units: [unit] };
  },
  lcu(topology, id) {
    const units = topology
      .logicalControlUnits()
      .find((group) => group.some(({ number }) => number === id.padStart(4, "0")));
    return units && { subject: `cu:${id.padStart(4, "0")}`, units };
  },
  device(topology, id) {
    const wanted = { number: id.padStart(4, "0"), count: 1 };
    const device = (range: DeviceRange): DeviceRange | undefined =>
      /^[0-9A-F]{4}$/.test(wanted.number) ? cut(range, wanted).inside : undefined;
    const units = unique(
      topology.processor.devices.filter(device).flatMap((range) => topology.unitsOf(range)),
    );
    return units[0] && { subject: `device:${wanted.number}`, units, device };
  },
  partition(topology, name) {
    const paths = topology.processor.paths.filter(({ candidates }) => candidates.includes(name));
    const css = topology.partitions.get(name)?.css;
    const device = (range: DeviceRange): DeviceRange | undefined =>
      range.candidates?.includes(name) === false ? undefined : range;
    const route = (each: Route): boolean => each.css === css && each.path.candidates.includes(name);
    const units = through(topology, paths).filter(
      (unit) => topology.devicesOn(unit).some(device) && topology.routesTo(unit).some(route),
    );
    return css === undefined
      ? undefined
      : { subject: `partition:${name}`, partition: name, paths, units, device, route };
  },
  switch(topology, written) {
    const id = written.padStart(2, "0");
    const paths = topology.processor.paths.filter(
      (path) => path.switch === id || path.entry?.switch === id,
    );
    return paths[0] && { subject: `switch:${id}`, paths, units: through(topology, paths) };
  },
};

function select(topology: Topology, around: string): Selection {
  const [, kind = "", id] = /^(\w+):(\S+)$/.exec(around) ?? [];
  if (!Object.hasOwn(SELECTORS, kind.toLowerCase())) {
    throw new GreenbarError(
      "BAD_ARGUMENT",
      `a view is around KIND:ID, where KIND is ${Object.keys(SELECTORS).join(", ")}; not '${around}'`,
    );
  }
  const selection = SELECTORS[kind.toLowerCase()](topology, id.toUpperCase());
  if (!selection) throw new GreenbarError("NOT_FOUND", `there is no ${kind} ${id} to draw`);
  return selection;
}

export function createView(topology: Topology, around?: string): View {
  const selection = around === undefined ? undefined : select(topology, around);
  const routesTo = (unit: ControlUnit): Route[] =>
    topology.routesTo(unit).filter((route) => selection?.route?.(route) ?? true);
  const pathsOf = (routes: Route[]): ChannelPath[] =>
    sortedBy(
      unique(routes.map(({ path }) => path)),
      (path) => `${switchOf(path) ?? "~"} ${keyOfPath(path)}`,
    );
  const boxOf = (unit: ControlUnit): string =>
    `${unit.unit} ${unit.serial} ${unique(routesTo(unit).map(({ path, link }) => `${keyOfPath(path)}>${link}`)).sort()}`;
  const units = sortedBy(selection?.units ?? topology.units.values(), ({ number }) => number);
  const controllers = Array.from(groupBy(units, boxOf).values(), (members) => {
    const devices = unique(members.flatMap((unit) => topology.devicesOn(unit)));
    return {
      units: members,
      routes: routesTo(members[0]),
      devices: devices.flatMap((device) =>
        selection?.device ? (selection.device(device) ?? []) : device,
      ),
    };
  });
  const groups = groupBy(controllers, ({ routes }) => pathsOf(routes).map(keyOfPath).join());
  const panels = Array.from(groups.values(), (members) => ({
    paths: pathsOf(members[0].routes),
    controllers: members,
  }));
  const paths = selection
    ? unique([...(selection.paths ?? []), ...panels.flatMap((panel) => panel.paths)])
    : topology.processor.paths;
  const title = around
    ?.replace(/:(.*)/, (_, id: string) => ` ${id.toUpperCase()}`)
    .replace(/^l?cu/i, (kind) => kind.toUpperCase());
  return {
    title,
    subject: selection?.subject,
    partition: selection?.partition,
    panels,
    paths: sortedBy(paths, keyOfPath),
  };
}
