// Calls are added only to the open segment, so a cycle can be refused at the call that closes it.
import { fail } from "../errors.ts";
import type { Segment } from "./segment.ts";

interface CallGraph {
  named: ReadonlyMap<number, Segment>;
  called: ReadonlySet<number>;
}

const LONGEST_SHOWN = 10;

export function checkNoCycle({ named, called }: CallGraph, caller: Segment, id: number): void {
  if (id !== caller.id && !called.has(caller.id)) return;
  const reachedFrom = new Map([[id, caller.id]]);
  for (const current of reachedFrom.keys()) {
    if (current === caller.id) reportCycle(reachedFrom, caller.id);
    for (const next of named.get(current)?.calls ?? []) {
      if (!reachedFrom.has(next)) reachedFrom.set(next, current);
    }
  }
}

function reportCycle(reachedFrom: Map<number, number>, start: number): never {
  const path = [start];
  do path.push(reachedFrom.get(path[path.length - 1]) ?? start);
  while (path.at(-1) !== start);
  const shown = path.reverse().slice(0, LONGEST_SHOWN).join(" > ");
  const rest = path.length > LONGEST_SHOWN ? ` > ... > ${start}` : "";
  return fail("cycle", `segments would call each other in a cycle: ${shown}${rest}`);
}
