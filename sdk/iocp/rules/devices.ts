// Rules for devices. They work on ranges, so the time goes with the statements and not the devices.
import type { DeviceRange } from "../model.ts";
import { fromHex, groupBy, hex, mergeRanges, plural, span, spansOf, unique } from "../ranges.ts";
import { commonSwitch, countDevices, DIRECTOR_PORT, subchannelSetIn } from "../topology.ts";
import { type Context, checkOrder, familyOf, limitsOf } from "./context.ts";
import { MOST_PATHS } from "./control-units.ts";
import { checkNames } from "./paths.ts";

const OSA_AGENT_ADDRESS = 0xfe;

function nameOf({ number, count }: DeviceRange): string {
  return `device ${span(number, count)}`;
}

function checkUnits(context: Context, device: DeviceRange): void {
  const { topology, findings, dropped } = context;
  const report = (code: string, keyword: string, message: string, other?: object): void =>
    findings.about(device, code, `${nameOf(device)} ${message}`, { keyword, other });
  const [start, end] = [fromHex(device.unitAddress), fromHex(device.unitAddress) + device.count];
  for (const [index, number] of device.controlUnits.entries()) {
    const unit = topology.units.get(number);
    if (device.controlUnits.indexOf(number) < index)
      report("ICP302I", "CUNUMBR", `lists control unit ${number} twice`);
    else if (!unit) {
      if (!dropped.has(number))
        report("ICP308I", "CUNUMBR", `names control unit ${number}, which is not defined`);
    } else {
      checkOrder(context, device, unit, `control unit ${number}`);
      const listed = mergeRanges(unit.addresses).some(
        ({ first, count }) => start >= fromHex(first) && end <= fromHex(first) + count,
      );
      if (unit.addresses.length > 0 && !listed && end <= 256) {
        report(
          "GB231E",
          "ADDRESS",
          `has unit address ${span(device.unitAddress, device.count)}, not all of which control unit ${number} lists`,
          unit,
        );
      }
      if (
        unit.unit === "OSA" &&
        fromHex(unit.cuadd ?? "0") > 0 &&
        start <= OSA_AGENT_ADDRESS &&
        end > OSA_AGENT_ADDRESS
      ) {
        report(
          "ICP323I",
          "ADDRESS",
          "has unit address FE on an OSA control unit whose CUADD is not 0",
          unit,
        );
      }
    }
  }
}

function checkDevice(context: Context, device: DeviceRange): void {
  const { topology, findings } = context;
  const report = (code: string, keyword: string, message: string): void =>
    findings.about(device, code, `${nameOf(device)} ${message}`, { keyword });
  if (fromHex(device.unitAddress) + device.count > 256)
    report("GB230E", "ADDRESS", "has unit addresses that pass FF");
  else if (fromHex(device.number) + device.count > 0x10000)
    report("GB230E", "ADDRESS", "has numbers that pass FFFF");
  checkUnits(context, device);
  checkNames(context, device, device.candidates ?? []);
  const { subchannelSet = 0, preferredPath } = device;
  const highest =
    typeof subchannelSet === "number" ? subchannelSet : Math.max(...Object.values(subchannelSet));
  if (highest >= limitsOf(context).subchannelSets)
    report(
      "GB232E",
      "SCHSET",
      `is in subchannel set ${highest}, which this processor does not have`,
    );
  if (preferredPath && !topology.routesOf(device).some(({ chpid }) => chpid === preferredPath))
    report("GB233E", "PATH", `prefers path ${preferredPath}, which does not lead to it`);
  if (device.controlUnits.length === 1) return;
  const crowded = [...topology.usersOf(device)].find(([, routes]) => routes.length > MOST_PATHS);
  if (crowded)
    report(
      "GB234E",
      "CUNUMBR",
      `has more than 8 paths${crowded[0] && ` in partition ${crowded[0]}`}`,
    );
}

/**
 * Calls `clash` once for each device that overlaps an earlier one in some pool. `poolsOf` names the
 * pools of a device, and `startOf` its first value.
 */
function findOverlaps(
  devices: readonly DeviceRange[],
  startOf: (device: DeviceRange) => string,
  poolsOf: (device: DeviceRange) => string[],
  clash: (later: DeviceRange, earlier: DeviceRange, pool: string, value: number) => void,
): void {
  const entries = devices.map((device, order) => ({
    device,
    order,
    start: fromHex(startOf(device)),
  }));
  const furthest = new Map<string, (typeof entries)[number]>();
  for (const entry of entries.sort((a, b) => a.start - b.start)) {
    let reported = false;
    for (const pool of poolsOf(entry.device)) {
      const other = furthest.get(pool);
      const otherEnd = other ? other.start + other.device.count : 0;
      if (other && otherEnd > entry.start && !reported) {
        const [earlier, later] = other.order < entry.order ? [other, entry] : [entry, other];
        clash(later.device, earlier.device, pool, entry.start);
        reported = true;
      }
      if (entry.start + entry.device.count > otherEnd) furthest.set(pool, entry);
    }
  }
}

function checkUniqueness(context: Context): void {
  const { processor, topology, findings } = context;
  const numberPools = (device: DeviceRange): string[] =>
    Array.from(topology.usersOf(device), ([name, [{ css }]]) => {
      const set = subchannelSetIn(device, css);
      return set === 0 ? name : `${name}, subchannel set ${set}`;
    });
  findOverlaps(
    processor.devices,
    (device) => device.number,
    numberPools,
    (device, other, pool, value) => {
      findings.about(
        device,
        "GB235E",
        `device number ${hex(value, 4)} is used twice${pool && ` in partition ${pool}`}`,
        { keyword: "ADDRESS", other },
      );
    },
  );
  // A parallel path has one set of unit addresses; elsewhere each control unit has its own.
  const addressPools = (device: DeviceRange): string[] => {
    const parallel = topology
      .routesOf(device)
      .filter(({ path }) => ["parallel", "converter"].includes(familyOf(context, path) ?? ""));
    return [
      ...parallel.map((route) => `parallel path ${topology.pathName(route)}`),
      ...topology.unitsOf(device).map(({ number }) => `control unit ${number}`),
    ];
  };
  findOverlaps(
    processor.devices,
    (device) => device.unitAddress,
    addressPools,
    (device, other, pool, value) => {
      const code = pool.startsWith("parallel") ? "ICP358I" : "GB236E";
      findings.about(device, code, `unit address ${hex(value, 2)} is used twice on ${pool}`, {
        keyword: "ADDRESS",
        other,
      });
    },
  );
}

function checkCapacity({ processor, topology, findings }: Context): void {
  for (const [css, sizes] of Object.entries(processor.maxDevices ?? {})) {
    const inCss = processor.devices.filter((device) =>
      topology.routesOf(device).some((route) => route.css === Number(css)),
    );
    for (const [set, size] of sizes.entries()) {
      const inSet = inCss.filter((device) => subchannelSetIn(device, Number(css)) === set);
      const message = `subchannel set ${set} of CSS ${css} has ${countDevices(inSet)} devices, and MAXDEV allows ${size}`;
      if (countDevices(inSet) > size) findings.about(inSet[inSet.length - 1], "GB237E", message);
    }
  }
}

/** Several paths look redundant, but are not when they all cross one switch. */
function checkRedundancy({ processor, topology, findings }: Context): void {
  const exposed = processor.devices.flatMap((device) => {
    const routes = topology.routesOf(device);
    const id = commonSwitch(routes);
    const isDirector = routes[0]?.link?.endsWith(DIRECTOR_PORT);
    return id && !isDirector && unique(routes.map(({ path }) => path)).length > 1
      ? [{ device, id }]
      : [];
  });
  for (const [id, group] of groupBy(exposed, (each) => each.id)) {
    const devices = group.map(({ device }) => device);
    const units = spansOf(devices.flatMap((device) => device.controlUnits));
    const shown = units.length > 4 ? [...units.slice(0, 4), "..."] : units;
    const message = `every path to ${plural(countDevices(devices), "device")} crosses switch ${id} (control unit ${shown.join(", ")})`;
    findings.about(devices[0], "GB238W", message, {
      keyword: "CUNUMBR",
      hint: "the single-points report lists them",
    });
  }
}

export function checkDevices(context: Context): void {
  for (const device of context.processor.devices) checkDevice(context, device);
  checkUniqueness(context);
  checkCapacity(context);
  checkRedundancy(context);
}
