// What every rule for ESCON-era and later processors is given.
import type { Findings } from "../findings.ts";
import type { ChannelPath, Processor } from "../model.ts";
import type { ChannelType, Tables } from "../tables.ts";
import type { Topology } from "../topology.ts";

export interface Context {
  processor: Processor;
  topology: Topology;
  tables: Tables;
  findings: Findings;
  /** Paths and control units that are missing because of an error that is reported already. */
  dropped: ReadonlySet<string>;
}

export function familyOf(
  { tables }: Pick<Context, "tables">,
  path: ChannelPath,
): ChannelType["family"] | undefined {
  return tables.channelTypes[path.type]?.family;
}

export function limitsOf({ tables, processor }: Context): {
  channelSubsystems: number;
  subchannelSets: number;
} {
  const largest =
    processor.profile === "icp"
      ? { channelSubsystems: 6, subchannelSets: 4 }
      : { channelSubsystems: 1, subchannelSets: 1 };
  return tables.systems[processor.type ?? ""] ?? largest;
}

/** Records that `item` has `key`, and gives whatever had it first. */
export function claim<T>(holders: Map<string, T>, key: string, item: T): T | undefined {
  const holder = holders.get(key);
  if (!holder) holders.set(key, item);
  return holder;
}

/** IOCP reads a deck once, so what a statement names must stand above it. */
export function checkOrder({ findings }: Context, user: object, used: object, name: string): void {
  if ((findings.originOf(used)?.line ?? 0) > (findings.originOf(user)?.line ?? Infinity)) {
    findings.about(user, "GB133E", `${name} is defined after this use of it`, {
      other: used,
      hint: "move its statement above this one",
    });
  }
}
