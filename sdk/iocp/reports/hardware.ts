// Reports on one processor: its paths, control units and devices, and where they are weak.
import { GreenbarError } from "../../core/error.ts";
import type { ChannelPath, DeviceRange } from "../model.ts";
import { plural, singles, sortedBy, span, spans, spansOf, unique } from "../ranges.ts";
import {
  commonSwitch,
  countDevices,
  keyOfPath,
  type Route,
  subchannelSetIn,
  type Topology,
} from "../topology.ts";
import type { Report } from "./table.ts";

const MOST_ROWS = 1_048_575;

function sortedPaths({ processor }: Topology): ChannelPath[] {
  return sortedBy(processor.paths, keyOfPath);
}

function sortedDevices({ processor }: Topology): DeviceRange[] {
  return sortedBy(processor.devices, ({ number }) => number);
}

/** `chpid.link.cuadd`, as IOCP prints it. */
function routeName({ chpid, link = "", unit }: Route): string {
  return [chpid, link, unit.cuadd ?? ""].join(".").replace(/\.+$/, "");
}

function pathNames(topology: Topology, routes: readonly Route[]): string {
  return unique(routes.map((route) => topology.pathName(route))).join(" ");
}

export function partitions(topology: Topology): Report {
  const { processor } = topology;
  const devices = new Map<string, number>();
  for (const device of processor.devices) {
    for (const name of topology.usersOf(device).keys())
      devices.set(name, (devices.get(name) ?? 0) + device.count);
  }
  const rows = sortedBy(processor.partitions, ({ css, id }) => css + id).map(
    ({ css, id, name, usage = "" }) => {
      const paths = (list: "access" | "candidates"): string =>
        String(processor.paths.filter((path) => path[list].includes(name)).length);
      return [
        String(css),
        id,
        name,
        usage,
        paths("access"),
        paths("candidates"),
        String(devices.get(name) ?? 0),
      ];
    },
  );
  return {
    title: "Partitions",
    columns: ["CSS", "MIF id", "Name", "Usage", "Access paths", "Candidate paths", "Devices"],
    rows,
  };
}

export function pchids(topology: Topology): Report {
  const { paths, functions } = topology.processor;
  const rows = [
    ...paths.map((path) => [
      path.pchid ?? path.operands?.VCHID ?? "",
      path.type,
      `CHPID ${topology.nameOf(path)}`,
      path.mode,
      path.switch ?? "",
    ]),
    ...functions.map((item) => [
      item.pchid ?? item.operands?.VCHID ?? "",
      item.type ?? "",
      `FID ${item.id}`,
      "",
      "",
    ]),
  ];
  return {
    title: "PCHID summary",
    columns: ["PCHID", "Type", "Used by", "Mode", "Switch"],
    rows: sortedBy(
      rows.filter(([id]) => id),
      ([id]) => id,
    ),
  };
}

export function chpids(topology: Topology): Report {
  const rows = sortedPaths(topology).map((path) => {
    const others = path.candidates.filter((name) => !path.access.includes(name));
    return [
      path.css.join(" "),
      path.id,
      path.type,
      path.mode,
      path.pchid ?? "",
      path.switch ?? "",
      path.access.join(" "),
      others.join(" "),
      path.description ?? "",
    ];
  });
  return {
    title: "CHPID summary",
    columns: [
      "CSS",
      "CHPID",
      "Type",
      "Mode",
      "PCHID",
      "Switch",
      "Access",
      "Other candidates",
      "Description",
    ],
    rows,
  };
}

export function paths(topology: Topology): Report {
  const rows = sortedPaths(topology).flatMap((path) =>
    sortedBy(topology.routesOver(path), ({ css, unit }) => css + unit.number).map((route) => {
      const { unit, link = "" } = route;
      const devices = spans(
        topology.devicesOn(unit).map(({ number, count }) => ({ first: number, count })),
      );
      return [
        topology.pathName(route),
        path.type,
        path.switch ?? "",
        link,
        unit.number,
        unit.unit,
        unit.cuadd ?? "",
        spans(unit.addresses).join(" "),
        devices.join(" "),
      ];
    }),
  );
  return {
    title: "Channel paths",
    columns: [
      "Path",
      "Type",
      "Switch",
      "Link",
      "CU",
      "CU type",
      "CUADD",
      "Unit addresses",
      "Devices",
    ],
    rows,
    grouped: 3,
  };
}

export function controlUnits(topology: Topology): Report {
  const rows = sortedBy(topology.units.values(), ({ number }) => number).map((unit) => {
    const routes = topology
      .routesTo(unit)
      .map((route) => topology.pathName(route) + (route.link ? `>${route.link}` : ""));
    const devices = String(countDevices(topology.devicesOn(unit)));
    return [
      unit.number,
      unit.unit,
      unit.cuadd ?? "",
      spans(unit.addresses).join(" "),
      routes.join(" "),
      devices,
      unit.serial ?? "",
      unit.description ?? "",
    ];
  });
  return {
    title: "Control units",
    columns: ["CU", "Type", "CUADD", "Unit addresses", "Paths", "Devices", "Serial", "Description"],
    rows,
  };
}

/** One row for each statement and CSS. The grid shows the MIF ids of the partitions that may use it. */
export function devices(topology: Topology): Report {
  const rows = sortedDevices(topology).flatMap((device) => {
    const [routes, users] = [topology.routesOf(device), [...topology.usersOf(device).keys()]];
    return (routes.length > 0 ? unique(routes.map(({ css }) => css)) : [0]).map((css) => {
      const ids = users
        .flatMap((name) => topology.partitions.get(name) ?? [])
        .filter((each) => each.css === css)
        .map(({ id }) => id);
      const grid =
        topology.processor.mode === "LPAR"
          ? Array.from("123456789ABCDEF", (id) => (ids.includes(id) ? id : ".")).join("")
          : "";
      const where = [
        String(css),
        String(subchannelSetIn(device, css)),
        device.controlUnits.join(" "),
        routes
          .filter((route) => route.css === css)
          .map(routeName)
          .join(" "),
      ];
      return [
        span(device.number, device.count),
        String(device.count),
        device.unit,
        device.model ?? "",
        span(device.unitAddress, device.count),
        ...where,
        grid,
      ];
    });
  });
  return {
    title: "I/O devices",
    columns: [
      "Devices",
      "Count",
      "Type",
      "Model",
      "Unit address",
      "CSS",
      "Set",
      "CUs",
      "Paths",
      "MIF ids",
    ],
    rows,
  };
}

export function logicalUnits(topology: Topology): Report {
  const rows = topology.logicalControlUnits().map((units) => {
    const members = unique(units.flatMap((unit) => topology.devicesOn(unit)));
    const numbers = spans(members.map(({ number, count }) => ({ first: number, count })));
    return [
      spansOf(units.map(({ number }) => number)).join(" "),
      units[0].unit,
      pathNames(
        topology,
        units.flatMap((unit) => topology.routesTo(unit)),
      ),
      String(countDevices(members)),
      numbers.join(" "),
    ];
  });
  return {
    title: "Logical control units",
    columns: ["CUs", "Type", "Paths", "Count", "Devices"],
    rows: sortedBy(rows, ([units]) => units),
  };
}

export function devicePaths(topology: Topology): Report {
  const size = topology.processor.devices.reduce(
    (sum, device) => sum + device.count * topology.routesOf(device).length,
    0,
  );
  if (size > MOST_ROWS)
    throw new GreenbarError(
      "TOO_LARGE",
      `this report would have ${plural(size, "row")}, more than a spreadsheet holds; the devices report has one for each range`,
    );
  const rows = sortedDevices(topology).flatMap((range) => {
    const routes = topology
      .routesOf(range)
      .map(({ css, path, link = "", unit }) => [
        ...[
          String(css),
          String(subchannelSetIn(range, css)),
          unit.number,
          unit.unit,
          unit.cuadd ?? "",
        ],
        ...[path.id, path.type, path.pchid ?? "", path.switch ?? "", link],
      ]);
    return singles(range).flatMap(({ number, unit, unitAddress }) =>
      routes.map((route) => [number, unit, unitAddress, ...route]),
    );
  });
  const columns = [
    "Device",
    "Type",
    "Unit address",
    "CSS",
    "Set",
    "CU",
    "CU type",
    "CUADD",
    "CHPID",
    "Path type",
    "PCHID",
    "Switch",
    "Link",
  ];
  return { title: "Paths of each device", columns, rows };
}

export function unused(topology: Topology): Report {
  const rows: string[][] = [];
  for (const path of sortedPaths(topology)) {
    if (topology.routesOver(path).length === 0)
      rows.push(["path", topology.nameOf(path), path.type, "no control unit"]);
  }
  for (const unit of sortedBy(topology.units.values(), ({ number }) => number)) {
    const lacks = [
      topology.routesTo(unit).length === 0 && "no path",
      topology.devicesOn(unit).length === 0 && "no device",
    ].filter(Boolean);
    if (lacks.length > 0) rows.push(["control unit", unit.number, unit.unit, lacks.join(", ")]);
  }
  for (const device of sortedDevices(topology)) {
    if (topology.usersOf(device).size === 0)
      rows.push([
        "device",
        span(device.number, device.count),
        device.unit,
        "no partition can reach it",
      ]);
  }
  return { title: "Unused definitions", columns: ["Kind", "Id", "Type", "Reason"], rows };
}

/** What alone stands between a partition and a device: `path 40`, `switch 03`, or nothing. */
export function singlePoint(topology: Topology, routes: readonly Route[]): string | undefined {
  if (unique(routes.map(({ path }) => path)).length === 1)
    return `path ${topology.nameOf(routes[0].path)}`;
  const id = commonSwitch(routes);
  return id && `switch ${id}`;
}

/** Judged for each partition, since one may have fewer of a device's paths than the rest. */
export function singlePoints(topology: Topology): Report {
  const rows = sortedDevices(topology).flatMap((device) => {
    const exposed = new Map<string, string[]>();
    for (const [name, routes] of topology.usersOf(device)) {
      const point = singlePoint(topology, routes);
      if (point) exposed.set(point, [...(exposed.get(point) ?? []), name]);
    }
    return Array.from(exposed, ([point, names]) => [
      span(device.number, device.count),
      device.unit,
      device.controlUnits.join(" "),
      point,
      names.sort().join(" "),
    ]);
  });
  return {
    title: "Devices that hang on a single path or switch",
    columns: ["Devices", "Type", "CUs", "Hangs on", "Partitions"],
    rows,
  };
}
