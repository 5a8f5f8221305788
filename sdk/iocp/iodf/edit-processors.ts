// Edits of processors, partitions and channel paths.
import { GreenbarError } from "../../core/error.ts";
import type { ChannelPath, Partition, Processor } from "../model.ts";
import { unique } from "../ranges.ts";
import { numberPartitions } from "../read/partitions.ts";
import { isShared, processorOf, RESERVED, Topology } from "../topology.ts";
import type { Draft, Operations } from "./edit-types.ts";
import { applyPatch, found, pathOf } from "./lookup.ts";

function partitionOf(processor: Processor, name: string): Partition {
  return found(
    processor.partitions.find((each) => each.name === name),
    `partition ${name} in ${processor.id}`,
  );
}

/** Renames a partition in every list, or with no new name takes it out. */
function replaceInLists(processor: Processor, name: string, replacement?: string): number {
  const holders: { access?: string[]; candidates?: string[] }[] = [
    ...processor.paths,
    ...processor.devices,
    ...processor.functions,
  ];
  const replaced = (names: string[]): string[] =>
    names.flatMap((each) => (each === name ? (replacement ?? []) : each)).sort();
  const touched = holders.filter(({ candidates }) => candidates?.includes(name));
  for (const holder of touched) {
    if (holder.access) holder.access = replaced(holder.access);
    holder.candidates = replaced(holder.candidates ?? []);
  }
  if (processor.uidChecked) processor.uidChecked = replaced(processor.uidChecked);
  return touched.length;
}

function toBasicMode({ effects }: Draft, processor: Processor): void {
  const shared = processor.paths.filter(isShared).map(({ id }) => id);
  if (shared.length > 0)
    throw new GreenbarError(
      "BAD_EDIT",
      `${processor.id} cannot run in basic mode while it has shared paths: ${shared.join(", ")}`,
    );
  for (const { name } of processor.partitions.splice(0))
    effects.push(`partition ${name} is deleted`);
  for (const path of processor.paths)
    Object.assign(path, { mode: "DED", access: [], candidates: [] });
  for (const device of processor.devices) delete device.candidates;
}

function disconnectPeers({ iodf, effects }: Draft, processor: Processor, path?: ChannelPath): void {
  for (const other of iodf.processors.flatMap(({ paths }) => paths)) {
    if (
      other.peer?.processor !== processor.id ||
      (path && (other.peer.chpid !== path.id || !path.css.includes(other.peer.css)))
    )
      continue;
    delete other.peer;
    effects.push(`coupling path ${other.id} is disconnected`);
  }
}

/** The paths of a logical control unit are all shared or all unshared, so they change together. */
function spreadSharing({ effects }: Draft, processor: Processor, start: ChannelPath): void {
  const topology = new Topology(processor);
  const groups = topology
    .logicalControlUnits()
    .map((units) => units.flatMap((unit) => topology.routesTo(unit).map(({ path }) => path)));
  const changed = new Set([start]);
  for (const path of changed) {
    for (const other of groups.filter((group) => group.includes(path)).flat()) {
      if (isShared(other) === isShared(start)) continue;
      if (isShared(start)) other.mode = "SHR";
      else
        Object.assign(other, {
          mode: start.mode,
          access: [...start.access],
          candidates: [...start.candidates],
        });
      effects.push(
        `path ${other.id} becomes ${other.mode} too, since it is in a logical control unit with ${path.id}`,
      );
      changed.add(other);
    }
  }
}

function settleLists(path: ChannelPath): ChannelPath {
  return Object.assign(path, {
    access: unique(path.access).sort(),
    candidates: unique([...path.access, ...path.candidates]).sort(),
  });
}

type Op =
  | `${"add" | "change" | "copy" | "delete"}Processor`
  | `${"add" | "change" | "delete"}${"Partition" | "Path"}`
  | "remapPaths"
  | "aggregatePaths";

export const PROCESSOR_EDITS: Operations<Op> = {
  addProcessor({ iodf }, fields) {
    const mode = fields.profile === "icp" ? "LPAR" : "BASIC";
    iodf.processors.push({
      mode,
      ...fields,
      partitions: [],
      paths: [],
      controlUnits: [],
      devices: [],
      functions: [],
    });
  },
  changeProcessor(draft, { processor: id, set }) {
    const processor = processorOf(draft.iodf, id);
    if (set.mode === "BASIC" && processor.mode === "LPAR") toBasicMode(draft, processor);
    applyPatch(processor, set);
  },
  copyProcessor({ iodf, effects }, { processor, to }) {
    const { token, ...copy } = structuredClone(processorOf(iodf, processor));
    for (const path of copy.paths.filter(({ entry, peer }) => entry || peer)) {
      applyPatch(path, { entry: null, peer: null });
      effects.push(`the cable of path ${path.id} stays with ${copy.id}`);
    }
    iodf.processors.push({ ...copy, id: to });
  },
  deleteProcessor(draft, { processor: id }) {
    const processor = processorOf(draft.iodf, id);
    draft.iodf.processors.splice(draft.iodf.processors.indexOf(processor), 1);
    disconnectPeers(draft, processor);
  },
  addPartition({ iodf }, { processor: processorId, css = 0, id = "", ...rest }) {
    const processor = processorOf(iodf, processorId);
    const slot = processor.partitions.findIndex(
      (each) => each.name === RESERVED && each.css === css && each.id === id,
    );
    processor.partitions.splice(slot < 0 ? processor.partitions.length : slot, slot < 0 ? 0 : 1, {
      ...rest,
      css,
      id,
    });
    numberPartitions(processor.partitions);
  },
  changePartition({ iodf }, { processor: id, name, set }) {
    const processor = processorOf(iodf, id);
    applyPatch(partitionOf(processor, name), set);
    if (set.name) replaceInLists(processor, name, set.name);
  },
  deletePartition({ iodf, effects }, { processor: id, name, reserve }) {
    const processor = processorOf(iodf, id);
    const partition = partitionOf(processor, name);
    if (reserve) partition.name = RESERVED;
    else processor.partitions.splice(processor.partitions.indexOf(partition), 1);
    const lists = replaceInLists(processor, name);
    if (lists > 0)
      effects.push(`partition ${name} leaves the lists of ${lists} paths, devices and functions`);
  },
  addPath({ iodf }, { processor, css = [0], access = [], candidates = [], ...rest }) {
    const mode = css.length > 1 ? "SPAN" : access.length > 1 ? "SHR" : "DED";
    processorOf(iodf, processor).paths.push(
      settleLists({ mode, ...rest, css, access, candidates }),
    );
  },
  changePath(draft, { set, ...name }) {
    const [path, processor] = pathOf(draft.iodf, name);
    // Partitions that were candidates only through their access lose both.
    if (set.access && !set.candidates)
      path.candidates = path.candidates.filter(
        (each) => set.mode !== "DED" && !path.access.includes(each),
      );
    settleLists(applyPatch(path, set));
    if (set.mode) spreadSharing(draft, processor, path);
  },
  deletePath(draft, name) {
    const [path, processor] = pathOf(draft.iodf, name);
    for (const { unit, css } of new Topology(processor).routesOver(path)) {
      unit.paths = unit.paths.filter((each) => each.css !== css || each.chpid !== path.id);
      draft.effects.push(
        `control unit ${unit.number} loses path ${path.id}${unit.paths.length === 0 ? ", its last" : ""}`,
      );
    }
    processor.paths.splice(processor.paths.indexOf(path), 1);
    disconnectPeers(draft, processor, path);
  },
  remapPaths({ iodf, effects }, { processor: id, css = 0, ids }) {
    const processor = processorOf(iodf, id);
    const topology = new Topology(processor);
    const moved = new Map(
      Object.keys(ids).map((chpid) => [pathOf(iodf, { processor: id, chpid, css })[0], ids[chpid]]),
    );
    const renamed = (inCss: number, chpid: string): string =>
      moved.get(topology.paths.get(`${inCss}.${chpid}`) as ChannelPath) ?? chpid;
    for (const device of processor.devices)
      if (device.preferredPath) device.preferredPath = renamed(css, device.preferredPath);
    for (const { peer } of iodf.processors.flatMap(({ paths }) => paths))
      if (peer?.processor === processor.id) peer.chpid = renamed(peer.css, peer.chpid);
    for (const unit of processor.controlUnits) {
      if (topology.routesTo(unit).some(({ path }) => moved.has(path)))
        effects.push(`control unit ${unit.number} follows its paths`);
      unit.paths = unit.paths.map((each) => ({ ...each, chpid: renamed(each.css, each.chpid) }));
    }
    for (const [path, chpid] of moved) path.id = chpid;
  },
  aggregatePaths({ iodf, effects }, { into, ...name }) {
    const [[source, processor], [target]] = [
      pathOf(iodf, name),
      pathOf(iodf, { ...name, chpid: into }),
    ];
    const lost = source.candidates.filter((each) => !target.candidates.includes(each));
    if (lost.length > 0)
      throw new GreenbarError(
        "BAD_EDIT",
        `path ${into} is not open to ${lost.join(", ")}, as path ${source.id} is`,
      );
    for (const { unit, css } of new Topology(processor).routesOver(source)) {
      unit.paths = unit.paths.map((each) =>
        each.css === css && each.chpid === source.id ? { ...each, chpid: into } : each,
      );
      effects.push(`control unit ${unit.number} moves from path ${source.id} to ${into}`);
    }
    for (const device of processor.devices)
      if (device.preferredPath === source.id) device.preferredPath = into;
  },
};
