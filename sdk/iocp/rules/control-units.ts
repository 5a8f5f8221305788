// Rules for control units, and for those that share a path or a link.
import type { ChannelPath, ControlUnit } from "../model.ts";
import { groupBy, unique } from "../ranges.ts";
import { overlaps, passesLastAddress } from "../read/statements-4381.ts";
import { countDevices, isShared, MANAGED, pathKey, type Route } from "../topology.ts";
import { type Context, checkOrder, claim, familyOf } from "./context.ts";

export const MOST_PATHS = 8;
const NEED_ADDRESSES = ["parallel", "converter", "ESCON", "FICON"];
const CTC_UNITS = ["SCTC", "BCTC", "FCTC"];

function isSerial(context: Context, path: ChannelPath): boolean {
  const family = familyOf(context, path);
  return family === "ESCON" || family === "FICON";
}

function checkUnit(context: Context, unit: ControlUnit): void {
  const { topology, findings, dropped } = context;
  const report = (code: string, keyword: string, message: string, other?: object): void =>
    findings.about(unit, code, `control unit ${unit.number} ${message}`, { keyword, other });
  if (unit.number === "FFFF")
    report("ICP117I", "CUNUMBR", "has the one number that is not allowed");
  const counts: number[] = [];
  const seen = new Set<string>();
  for (const attachment of unit.paths) {
    const { css, chpid, link } = attachment;
    counts[css] = (counts[css] ?? 0) + 1;
    if (counts[css] === MOST_PATHS + 1)
      report("GB221E", "PATH", `has more than 8 paths in CSS ${css}`);
    if (chpid === MANAGED) continue;
    const key = pathKey(css, chpid);
    const name = context.processor.profile === "icp" ? key : chpid;
    const path = topology.paths.get(key);
    if (seen.has(key)) report("GB222E", "PATH", `lists path ${name} twice`);
    else if (path) checkOrder(context, unit, path, `path ${name}`);
    else if (!dropped.has(key))
      report("GB223E", "PATH", `names path ${name}, which is not defined`);
    if (path?.switch && !link && isSerial(context, path))
      report(
        "GB224E",
        "LINK",
        `needs a link address on path ${name}, which has switch ${path.switch}`,
        path,
      );
    seen.add(key);
  }
  const paths = topology.routesTo(unit).map(({ path }) => path);
  if (unit.addresses.some(passesLastAddress))
    report("GB225E", "UNITADD", "has unit addresses that pass FF");
  else if (overlaps(unit.addresses)) report("GB225E", "UNITADD", "has unit addresses that overlap");
  else if (
    unit.addresses.length === 0 &&
    paths.some((path) => NEED_ADDRESSES.includes(familyOf(context, path) ?? ""))
  )
    report("GB225E", "UNITADD", "needs UNITADD=");
  const systems = unique(
    paths.map((path) => path.operands?.CSYSTEM ?? path.peer?.processor).filter(Boolean),
  );
  if (systems.length > 1)
    report("ICP257I", "PATH", `has coupling paths to different systems: ${systems.join(", ")}`);
}

/** The control units at the far end of one link are told apart by CUADD alone. */
function checkLink(context: Context, path: ChannelPath, routes: Route[]): void {
  const { topology, findings } = context;
  const [first] = routes;
  const where = path.switch
    ? `link ${first.link} of switch ${path.switch}`
    : `path ${topology.pathName(first)}`;
  const holders = new Map<string, ControlUnit>();
  for (const { unit } of routes) {
    const report = (code: string, message: string, other: ControlUnit): void =>
      findings.about(
        unit,
        code,
        `control units ${other.number} and ${unit.number} are both on ${where}, ${message}`,
        { keyword: unit.cuadd ? "CUADD" : "PATH", other },
      );
    const other = claim(holders, unit.cuadd ?? "", unit);
    if (unit === first.unit || other === unit) continue;
    if (!unit.cuadd !== !first.unit.cuadd) report("ICP243I", "and only one has CUADD", first.unit);
    else if (other && path.switch)
      report("ICP244I", unit.cuadd ? `with CUADD ${unit.cuadd}` : "with no CUADD", other);
    else if (other && unit.cuadd) report("ICP248I", `with CUADD ${unit.cuadd}`, other);
    else if (other) report("ICP225I", "which has no switch, and they have no CUADD", other);
  }
}

function checkLoad(context: Context, path: ChannelPath): void {
  const { topology, tables, findings } = context;
  const [type, routes] = [tables.channelTypes[path.type], topology.routesOver(path)];
  if (!type || routes.length === 0) return;
  const units = unique(routes.map(({ unit }) => unit));
  const report = (code: string, message: string): void =>
    findings.about(path, code, `${path.type} path ${topology.nameOf(path)} ${message}`, {
      other: units.at(-1),
    });
  if (units.length > type.controlUnits)
    report("GB226E", `has ${units.length} control units, and takes ${type.controlUnits}`);
  const addresses = units.reduce((sum, unit) => sum + countDevices(unit.addresses), 0);
  if (type.addresses && addresses > type.addresses) {
    report(
      path.type === "CTC" ? "ICP360I" : "ICP238I",
      `has ${addresses} unit addresses, and takes ${type.addresses}`,
    );
  }
  if (type.family === "parallel" || type.family === "converter") {
    const links = unique(routes.flatMap(({ link }) => link ?? []));
    if (!path.switch && links.length > 1)
      report("ICP242I", `has no switch, but leads to links ${links.join(" and ")}`);
  } else if (type.controlUnits > 1) {
    for (const group of groupBy(
      routes,
      ({ css, link }) => `${css} ${path.switch && link}`,
    ).values()) {
      if (!path.switch || group[0].link) checkLink(context, path, group);
    }
  }
}

/** Over two paths to one port of a switch, a partition would see one control unit as two. */
function checkDestinations({ topology, findings }: Context): void {
  const byDestination = new Map<string, Route>();
  for (const unit of topology.units.values()) {
    if (CTC_UNITS.includes(unit.unit)) continue;
    const clash = topology
      .routesTo(unit)
      .map((route) => {
        const { css, link, path } = route;
        const other =
          path.switch && link
            ? claim(byDestination, `${css} ${path.switch} ${link} ${unit.cuadd}`, route)
            : undefined;
        if (
          !other ||
          other.unit === unit ||
          topology.routesTo(other.unit).some((each) => each.path === path)
        )
          return undefined;
        return other.path.candidates.some((name) => path.candidates.includes(name))
          ? other
          : undefined;
      })
      .find(Boolean);
    if (!clash) continue;
    const message = `control units ${clash.unit.number} and ${unit.number} are both on link ${clash.link} of switch ${clash.path.switch}, with the same CUADD`;
    findings.about(unit, "ICP244I", message, { keyword: "LINK", other: clash.unit });
  }
}

function checkModes({ topology, findings }: Context): void {
  for (const units of topology.logicalControlUnits()) {
    const routes =
      units.length === 1
        ? topology.routesTo(units[0])
        : units.flatMap((unit) => topology.routesTo(unit));
    const [shared, unshared] = [
      routes.find(({ path }) => isShared(path)),
      routes.find(({ path }) => !isShared(path)),
    ];
    if (!shared || !unshared) continue;
    const message = `the logical control unit of ${unshared.unit.number} mixes shared path ${topology.pathName(shared)} with unshared path ${topology.pathName(unshared)}`;
    findings.about(unshared.unit, "GB227E", message, { keyword: "PATH", other: unshared.path });
  }
}

export function checkControlUnits(context: Context): void {
  const { processor, topology, findings } = context;
  for (const unit of processor.controlUnits) {
    const other = topology.units.get(unit.number);
    if (other === unit) checkUnit(context, unit);
    else
      findings.about(unit, "GB220E", `control unit ${unit.number} is already defined`, {
        keyword: "CUNUMBR",
        other,
        recovery: "the first definition is kept",
      });
  }
  for (const path of processor.paths) checkLoad(context, path);
  checkDestinations(context);
  checkModes(context);
}
