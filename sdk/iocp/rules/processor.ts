// All the rules that IOCP applies to one ESCON-era or later processor.
import type { Findings } from "../findings.ts";
import type { Processor } from "../model.ts";
import type { Tables } from "../tables.ts";
import { Topology } from "../topology.ts";
import type { Context } from "./context.ts";
import { checkControlUnits } from "./control-units.ts";
import { checkDevices } from "./devices.ts";
import { checkPartitions, checkPaths } from "./paths.ts";

export function checkProcessor(
  processor: Processor,
  tables: Tables,
  findings: Findings,
  dropped: ReadonlySet<string> = new Set(),
): Context {
  const context = { processor, topology: new Topology(processor), tables, findings, dropped };
  checkPartitions(context);
  checkPaths(context);
  checkControlUnits(context);
  checkDevices(context);
  return context;
}
