// Edits of operating-system configurations.
import type { OsConfiguration } from "../model.ts";
import { cut, mergeRanges, type Numbered, span } from "../ranges.ts";
import { compact } from "../read/fields.ts";
import type { Draft, Operations } from "./edit-types.ts";
import { systemOf } from "./lookup.ts";

/** Takes devices out of a system, with their places in its esoterics and console list. */
export function removeFromSystem(
  { effects }: Draft,
  system: OsConfiguration,
  wanted: Numbered,
): void {
  const name = `device ${span(wanted.number, wanted.count)}`;
  const touches = (number: string, count: number): boolean =>
    cut({ number, count }, wanted).inside !== undefined;
  system.devices = system.devices.flatMap((device) => cut(device, wanted).outside);
  for (const esoteric of system.esoterics) {
    if (!esoteric.devices.some(({ first, count }) => touches(first, count))) continue;
    const rest = esoteric.devices.flatMap(
      ({ first, count }) => cut({ number: first, count }, wanted).outside,
    );
    esoteric.devices = rest.map(({ number, count }) => ({ first: number, count }));
    effects.push(`${name} leaves esoteric ${esoteric.name} of ${system.id}`);
  }
  if (system.consoles.some((number) => touches(number, 1)))
    effects.push(`${name} leaves the consoles of ${system.id}`);
  system.consoles = system.consoles.filter((number) => !touches(number, 1));
}

export const SOFTWARE_EDITS: Operations<
  "addOs" | "deleteOs" | "defineToOs" | "removeFromOs" | "setEsoteric" | "setConsoles"
> = {
  addOs({ iodf }, system) {
    iodf.osConfigurations.push({
      type: "MVS",
      devices: [],
      esoterics: [],
      consoles: [],
      ...system,
    });
  },
  deleteOs({ iodf }, { os }) {
    iodf.osConfigurations.splice(iodf.osConfigurations.indexOf(systemOf(iodf, os)), 1);
  },
  defineToOs({ iodf }, { os, count = 1, ...rest }) {
    const [system, device] = [systemOf(iodf, os), compact({ count, ...rest })];
    system.devices = [...system.devices.flatMap((each) => cut(each, device).outside), device];
  },
  removeFromOs(draft, { os, number, count = 1 }) {
    removeFromSystem(draft, systemOf(draft.iodf, os), { number, count });
  },
  setEsoteric({ iodf }, { os, name, edt = "00", vio = false, devices }) {
    const system = systemOf(iodf, os);
    system.esoterics = system.esoterics.filter((each) => each.name !== name || each.edt !== edt);
    if (devices.length > 0)
      system.esoterics.push({ name, edt, vio, devices: mergeRanges(devices) });
  },
  setConsoles({ iodf }, { os, consoles }) {
    systemOf(iodf, os).consoles = consoles;
  },
};
