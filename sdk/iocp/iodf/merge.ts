// Brings processors, switches and operating systems from another file or deck into an IODF.
import { canonicalRanges } from "../change/meaning.ts";
import type { Configuration, ControlUnit, OsConfiguration, Processor } from "../model.ts";
import { fromHex, signature, unique } from "../ranges.ts";
import { processorOf, Topology } from "../topology.ts";
import { freeUnitNumber } from "./edit-links.ts";
import type { Draft, Operations } from "./edit-types.ts";
import { systemOf } from "./lookup.ts";

/** Two control units are one box when number, type and devices agree. */
function identity(topology: Topology, unit: ControlUnit): string {
  return signature([
    unit.unit,
    canonicalRanges(
      topology.devicesOn(unit).map(({ number, count, unit: type }) => ({ number, count, type })),
    ),
  ]);
}

/** Control units that clash with another box of the same number get the next free number. */
export function addProcessor({ iodf, effects }: Draft, processor: Processor): void {
  const topology = new Topology(processor);
  const others = iodf.processors.map((each) => new Topology(each));
  const reserved = new Set(topology.units.keys());
  const renumbered = new Map<string, string>();
  for (const unit of processor.controlUnits) {
    const owner = others.find(({ units }) => units.has(unit.number));
    const twin = owner?.units.get(unit.number);
    if (!owner || !twin) continue;
    if (identity(owner, twin) === identity(topology, unit)) {
      const ports = [...(twin.ports ?? []), ...(unit.ports ?? [])];
      if (ports.length > 0)
        twin.ports = unit.ports = [
          ...new Map(ports.map((port) => [signature(port), port])).values(),
        ];
      effects.push(`control unit ${unit.number} is shared with ${owner.processor.id}`);
      continue;
    }
    const number = freeUnitNumber(iodf, fromHex(unit.number), 1, reserved);
    effects.push(
      `control unit ${unit.number} of ${processor.id} becomes ${number}, since ${owner.processor.id} has another with that number`,
    );
    renumbered.set(unit.number, number);
    reserved.add(number);
    unit.number = number;
  }
  for (const device of processor.devices)
    device.controlUnits = device.controlUnits.map((number) => renumbered.get(number) ?? number);
  iodf.processors.push(processor);
}

export function addSwitches({ iodf, effects }: Draft, switches: Configuration["switches"]): void {
  for (const item of switches) {
    const existing = iodf.switches.find(({ id }) => id === item.id);
    if (!existing) iodf.switches.push(item);
    else if (signature(existing) !== signature(item))
      effects.push(`switch ${item.id} keeps the definition that it had`);
  }
}

/** The switches that these processors use, and those cabled to them. */
export function switchesUsedBy(
  processors: readonly Processor[],
  { switches }: Configuration,
): Configuration["switches"] {
  const ids = new Set(
    processors.flatMap(({ paths, controlUnits }) => [
      ...paths.flatMap((path) => [path.switch, path.entry?.switch]),
      ...controlUnits.flatMap(({ ports = [] }) => ports.map((port) => port.switch)),
    ]),
  );
  for (const id of ids)
    for (const { to } of switches.find((each) => each.id === id)?.chains ?? []) ids.add(to.switch);
  return switches.filter(({ id }) => ids.has(id));
}

/** Devices are added. An esoteric or a console list replaces the one that was there. */
export function mergeSystem(
  { effects }: Draft,
  system: OsConfiguration,
  more: OsConfiguration,
): void {
  system.devices = system.devices.concat(more.devices);
  for (const esoteric of more.esoterics) {
    const index = system.esoterics.findIndex(
      ({ name, edt }) => name === esoteric.name && edt === esoteric.edt,
    );
    if (index >= 0) effects.push(`esoteric ${esoteric.name} is replaced`);
    system.esoterics[index >= 0 ? index : system.esoterics.length] = esoteric;
  }
  if (more.consoles.length === 0) return;
  if (system.consoles.length > 0) effects.push("the console list is replaced");
  system.consoles = more.consoles;
}

export const MERGE_EDITS: Operations<"copyFrom"> = {
  copyFrom(draft, { source, processors = [], osConfigurations = [] }) {
    const copies = unique(processors).map((id) => processorOf(source, id));
    for (const processor of copies) addProcessor(draft, processor);
    addSwitches(draft, switchesUsedBy(copies, source));
    for (const id of osConfigurations) draft.iodf.osConfigurations.push(systemOf(source, id));
  },
};
