// Finding the objects that an edit names.
import { GreenbarError } from "../../core/error.ts";
import type { ChannelPath, Configuration, OsConfiguration, Processor } from "../model.ts";
import { processorOf } from "../topology.ts";
import type { Patch, PathName } from "./edit-types.ts";

export function found<T>(item: T | undefined, what: string): T {
  if (item === undefined) throw new GreenbarError("NOT_FOUND", `there is no ${what}`);
  return item;
}

export function pathOf(
  configuration: Configuration,
  { processor: id, chpid, css = 0 }: PathName,
): [ChannelPath, Processor] {
  const processor = processorOf(configuration, id);
  const path = processor.paths.find((each) => each.id === chpid && each.css.includes(css));
  return [found(path, `path ${chpid} in CSS ${css} of ${processor.id}`), processor];
}

export function systemOf({ osConfigurations }: Configuration, id: string): OsConfiguration {
  return found(
    osConfigurations.find((each) => each.id === id),
    `OS configuration ${id}`,
  );
}

export function applyPatch<T extends object>(item: T, patch: Patch<NoInfer<T>>): T {
  for (const [field, value] of Object.entries(patch)) {
    if (value === null) Reflect.deleteProperty(item, field);
    else if (value !== undefined) Reflect.set(item, field, structuredClone(value));
  }
  return item;
}
