// The attributes of segments, by the numbers that calls and GDF orders give them.
import { inRange } from "../errors.ts";
import type { SegmentFlags } from "./segment.ts";

/** From kind 1: the flag, its value when off, and its value when on. */
const KINDS: [name: keyof SegmentFlags, off: number, on: number][] = [
  ["detectable", 0, 1],
  ["visible", 0, 1],
  ["highlighted", 0, 1],
  ["transformable", 1, 2],
  ["stored", 1, 0],
  ["chained", 0, 1],
];

function kindOf(kind: number): (typeof KINDS)[number] {
  return KINDS[inRange("the kind of a segment attribute", kind, 1, KINDS.length) - 1];
}

export function withFlag(flags: SegmentFlags, kind: number, value: number): SegmentFlags {
  const [name, off, on] = kindOf(kind);
  return {
    ...flags,
    [name]: inRange(`the value for '${name}'`, value, 0, Math.max(off, on)) === on,
  };
}

export function flagValue(flags: SegmentFlags, kind: number): number {
  const [name, off, on] = kindOf(kind);
  return flags[name] ? on : off;
}
