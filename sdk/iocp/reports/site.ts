// Reports that look past one processor: switches, links between systems, and operating systems.
import type { Configuration } from "../model.ts";
import { cut, groupBy, sortedBy, span, spans, spansOf, unique } from "../ranges.ts";
import { type Route, Topology } from "../topology.ts";
import type { Report } from "./table.ts";

/** What is on each port, from the cables where they are known and else from the link addresses. */
export function switches({ processors, switches: defined }: Configuration): Report {
  const rows: string[][] = [];
  for (const processor of processors) {
    const topology = new Topology(processor);
    for (const path of processor.paths) {
      const id = path.entry?.switch ?? path.switch;
      const links = unique(topology.routesOver(path).flatMap(({ link }) => link ?? [])).sort();
      if (id)
        rows.push([
          id,
          path.entry?.port ?? "",
          processor.id,
          `path ${topology.nameOf(path)}`,
          path.type,
          links.join(" "),
        ]);
    }
    const routes = processor.controlUnits
      .flatMap((unit) => topology.routesTo(unit))
      .filter(({ path, link }) => path.switch && link);
    for (const group of groupBy(routes, ({ path, link }) => `${path.switch} ${link}`).values()) {
      const units = spansOf(group.map(({ unit }) => unit.number)).join(" ");
      const [types, paths] = [
        unique(group.map(({ unit }) => unit.unit)),
        unique(group.map((route) => topology.pathName(route))).sort(),
      ];
      rows.push([
        group[0].path.switch ?? "",
        group[0].link ?? "",
        processor.id,
        `CU ${units}`,
        types.join(" "),
        paths.join(" "),
      ]);
    }
  }
  for (const { id, chains = [] } of defined) {
    for (const { port, to } of chains)
      rows.push([id, port, "", `switch ${to.switch} port ${to.port}`, "", ""]);
  }
  const columns = ["Switch", "Port or link", "Processor", "Attached", "Type", "Talks to"];
  return {
    title: "Switch ports",
    columns,
    rows: sortedBy(rows, (row) => row.join(" ")),
    grouped: 1,
  };
}

interface End extends Route {
  topology: Topology;
}

function devicesOf({ topology, unit }: End): string {
  return spans(
    topology.devicesOn(unit).map(({ number, count }) => ({ first: number, count })),
  ).join(" ");
}

function judgeCtc(near: End, far: End | undefined): string {
  if (!far)
    return near.path.entry
      ? "no control unit at the far end"
      : "far end not known: the path has no entry port";
  if (near.path.type !== "FC" && [near.path.type, far.path.type].sort().join() !== "CNC,CTC")
    return "one path must be CTC and the other CNC";
  const addresses = ({ topology, unit }: End): string =>
    spans(
      topology.devicesOn(unit).map(({ unitAddress, count }) => ({ first: unitAddress, count })),
    ).join();
  return addresses(near) === addresses(far) ? "ok" : "the unit addresses differ";
}

/** The two ends of a link each name the other's entry port, and each CUADD names the other's partition. */
export function channelToChannel({ processors }: Configuration): Report {
  const ends = processors.flatMap((processor) => {
    const topology = new Topology(processor);
    const units = processor.controlUnits.filter(({ unit }) => unit.endsWith("CTC"));
    return units.flatMap((unit) =>
      topology.routesTo(unit).map((route) => ({ ...route, topology })),
    );
  });
  const byPorts = groupBy(
    ends,
    ({ path, link }) => `${path.entry?.switch} ${path.entry?.port} ${link?.slice(-2)}`,
  );
  const side = (end: End): string[] => [
    end.topology.processor.id,
    end.topology.pathName(end),
    end.path.type,
    end.unit.number,
    devicesOf(end),
  ];
  const rows = ends.map((near) => {
    const { entry } = near.path;
    const facing = entry
      ? (byPorts.get(`${entry.switch} ${near.link?.slice(-2)} ${entry.port}`) ?? [])
      : [];
    const far = facing.find((end) => judgeCtc(near, end) === "ok") ?? facing[0];
    return [
      ...side(near),
      near.link ?? "",
      ...(far ? side(far) : ["", "", "", "", ""]),
      judgeCtc(near, far),
    ];
  });
  const columns = ["Processor", "Path", "Type", "CU", "Devices"];
  return {
    title: "CTC connections",
    columns: [...columns, "Link", ...columns.map((name) => `Far ${name}`), "Status"],
    rows,
  };
}

export function coupling({ processors }: Configuration): Report {
  const rows = processors.flatMap((processor) => {
    const topology = new Topology(processor);
    const linked = processor.paths.filter(
      ({ peer, operands }) => peer || operands?.CPATH || operands?.TPATH,
    );
    return linked.map((path) => {
      const { peer, operands } = path;
      const ends = topology.routesOver(path).map((route) => ({ ...route, topology }));
      const far = [
        peer?.processor ?? operands?.CSYSTEM ?? "",
        peer?.chpid ?? operands?.CPATH ?? operands?.TPATH ?? "",
      ];
      return [
        processor.id,
        topology.nameOf(path),
        path.type,
        ...far,
        unique(ends.map(({ unit }) => unit.number)).join(" "),
        unique(ends.map(devicesOf)).join(" "),
      ];
    });
  });
  return {
    title: "Coupling links",
    columns: ["Processor", "Path", "Type", "Far processor", "Far path", "CU", "Devices"],
    rows,
  };
}

export function operatingSystems({ osConfigurations }: Configuration): Report {
  const rows = osConfigurations.flatMap(({ id, type, devices, esoterics, consoles }) =>
    sortedBy(devices, ({ number }) => number).map((device) => {
      const touches = (number: string, count: number): boolean =>
        cut(device, { number, count }).inside !== undefined;
      const groups = esoterics.filter((each) =>
        each.devices.some(({ first, count }) => touches(first, count)),
      );
      const parameters = Object.entries(device.parameters ?? {}).map(
        ([keyword, value]) => `${keyword}=${value}`,
      );
      const names = groups.map(({ name, vio }) => (vio ? `${name}(VIO)` : name));
      return [
        id,
        type,
        span(device.number, device.count),
        device.unit,
        parameters.join(" "),
        names.join(" "),
        consoles.filter((each) => touches(each, 1)).join(" "),
      ];
    }),
  );
  return {
    title: "OS configurations",
    columns: ["OS", "Type", "Devices", "Device type", "Parameters", "Esoterics", "Consoles"],
    rows,
    grouped: 2,
  };
}
