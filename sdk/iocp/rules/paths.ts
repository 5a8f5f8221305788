// Rules for partitions, channel paths and PCIe functions.
import { didYouMean } from "../../core/spelling.ts";
import type { ChannelPath, Partition, PciFunction } from "../model.ts";
import { isShared, pathKey, RESERVED } from "../topology.ts";
import { type Context, claim, limitsOf } from "./context.ts";

const MOST_NETWORK_IDS = 4;
const NEED_VIRTUAL_FUNCTION = ["ISM", "ROC2", "NETH", "ZEDC", "HYL"];

export function checkPartitions(context: Context): void {
  const { processor, findings } = context;
  const holders = new Map<string, Partition>();
  for (const partition of processor.partitions) {
    const { name, css, id } = partition;
    const report = (code: string, message: string): void =>
      findings.about(partition, code, message, { keyword: "PART" });
    if (name !== RESERVED && claim(holders, name, partition))
      report("GB201E", `partition ${name} is defined twice`);
    else if (id.length > 1) report("GB202E", `CSS ${css} has more than 15 partitions`);
    else if (claim(holders, `${css}.${id}`, partition))
      report("GB202E", `MIF id ${id} is used twice in CSS ${css}`);
    if (css >= limitsOf(context).channelSubsystems && !claim(holders, `CSS ${css}`, partition))
      report("GB203E", `this processor has no CSS ${css}`);
  }
  if (processor.mode === "BASIC" && processor.partitions.length > 0)
    findings.about({}, "GB204E", "a processor in basic mode has no partitions");
  checkNames(context, {}, processor.uidChecked ?? []);
}

export function checkNames(
  { topology, findings }: Context,
  item: object,
  names: readonly string[],
  css?: number[],
): void {
  for (const name of names) {
    const partition = topology.partitions.get(name);
    if (!partition)
      findings.about(item, "GB205E", `partition ${name} is not defined`, {
        keyword: "PART",
        hint: didYouMean(name, topology.partitions.keys()),
      });
    else if (css && !css.includes(partition.css))
      findings.about(
        item,
        "GB206E",
        `partition ${name} is in CSS ${partition.css}, and this path is not`,
        { keyword: "PART" },
      );
  }
}

function checkSharing(context: Context, path: ChannelPath): void {
  const { processor, topology, findings } = context;
  const report = (code: string, message: string): void =>
    findings.about(path, code, `path ${topology.nameOf(path)} ${message}`, { keyword: "PART" });
  checkNames(context, path, path.candidates, path.css);
  if (processor.mode === "BASIC") {
    if (path.mode !== "DED" && processor.profile !== "icp")
      report("GB204E", `is ${path.mode}, but the processor has no partitions`);
  } else if (path.candidates.length === 0 && !path.operands?.IOCLUSTER)
    report("CBDA159I", "has no partition");
  else if (path.mode === "DED" && path.candidates.length > 1)
    report("GB207E", "is dedicated, so it has one partition");
  else if (path.mode === "REC" && path.access.length > 1)
    report("GB207E", "is reconfigurable, so one partition has access");
  if ((path.mode === "SPAN") !== path.css.length > 1)
    report("GB207E", "must have the mode SPAN exactly when it is in more than one CSS");
}

function checkType(context: Context, path: ChannelPath): void {
  const { processor, topology, tables, findings } = context;
  const type = tables.channelTypes[path.type];
  const report = (code: string, keyword: string, message: string, hint?: string): void =>
    findings.about(path, code, `${path.type} path ${topology.nameOf(path)} ${message}`, {
      keyword,
      hint,
    });
  if (!type) {
    report(
      "GB211E",
      "TYPE",
      "has a type that is not known",
      didYouMean(path.type, Object.keys(tables.channelTypes)),
    );
    return;
  }
  if (path.switch && !type.switchable) report("GB212E", "SWITCH", "cannot have a switch");
  if (type.unshared && isShared(path)) report("ICP205I", "SHARED", "cannot be shared");
  else if (type.unspanned && path.css.length > 1) report("GB213E", "PATH", "cannot be spanned");
  if (processor.profile === "icp" && !type.virtual && !path.pchid && !path.operands?.AID)
    report("ICP139I", "PATH", "has no PCHID");
  if (path.css.some((css) => css >= limitsOf(context).channelSubsystems))
    report("GB203E", "PATH", "is in a CSS that this processor does not have");
}

/** PCHIDs, VCHIDs and network ids are one pool for paths and functions. */
class Adapters {
  private readonly holders = new Map<string, ChannelPath | PciFunction>();
  private readonly context: Context;

  constructor(context: Context) {
    this.context = context;
  }

  check(item: ChannelPath | PciFunction): void {
    const { findings } = this.context;
    const isPath = (each: object): boolean => "mode" in each;
    const { VCHID, PNETID = "", PF } = item.operands ?? {};
    for (const [keyword, id] of [
      ["PCHID", item.pchid],
      ["VCHID", VCHID],
    ]) {
      const other = id ? claim(this.holders, `CHID ${id}`, item) : undefined;
      // The functions of one adapter share it, and so do the paths of a coupling adapter's ports.
      if (
        other &&
        (isPath(item) || isPath(other)) &&
        !(item.operands?.PORT && isPath(item) === isPath(other))
      ) {
        findings.about(item, "ICP207I", `${keyword} ${id} is already in use`, { keyword, other });
      } else if (
        other &&
        PF !== undefined &&
        other.operands?.PF !== undefined &&
        PF !== other.operands.PF
      ) {
        findings.about(
          item,
          "ICP183I",
          `${keyword} ${id} already has physical function ${other.operands.PF}`,
          { keyword: "PF", other },
        );
      }
    }
    const networks = PNETID.replace(/[()]/g, "").split(",");
    const internal = item.type === "ISM" || item.type === "IQD";
    const most = internal ? 1 : MOST_NETWORK_IDS;
    if (networks.length > most)
      findings.about(item, "ICP217I", `PNETID has more than ${most} entries`, {
        keyword: "PNETID",
      });
    const other =
      internal && networks[0]
        ? claim(this.holders, `${item.type} ${networks[0]}`, item)
        : undefined;
    if (other && (isPath(item) || other.operands?.VCHID !== VCHID)) {
      findings.about(item, "ICP188I", `another ${item.type} adapter has PNETID ${networks[0]}`, {
        keyword: "PNETID",
        other,
      });
    }
  }
}

function checkFunctions(context: Context, adapters: Adapters): void {
  const { processor, findings } = context;
  const holders = new Map<string, PciFunction>();
  for (const item of processor.functions) {
    const other = claim(holders, item.id, item);
    if (other)
      findings.about(item, "ICP207I", `FID ${item.id} is already in use`, {
        keyword: "FID",
        other,
      });
    if (item.virtualFunction === undefined && NEED_VIRTUAL_FUNCTION.includes(item.type ?? ""))
      findings.about(item, "ICP219I", `${item.type} function ${item.id} needs VF=`);
    if (item.access.length > 1)
      findings.about(item, "GB207E", `one partition has access to function ${item.id}`, {
        keyword: "PART",
      });
    checkNames(context, item, item.candidates);
    adapters.check(item);
  }
}

export function checkPaths(context: Context): void {
  const { processor, topology, findings } = context;
  const adapters = new Adapters(context);
  for (const path of processor.paths) {
    const other = path.css
      .map((css) => topology.paths.get(pathKey(css, path.id)))
      .find((each) => each !== path);
    if (other) {
      findings.about(path, "GB210E", `path ${topology.nameOf(path)} is already defined`, {
        keyword: "PATH",
        other,
        recovery: "the first definition is kept",
      });
      continue;
    }
    checkSharing(context, path);
    checkType(context, path);
    adapters.check(path);
  }
  checkFunctions(context, adapters);
}
