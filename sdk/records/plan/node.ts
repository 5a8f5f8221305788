// A layout with its options applied and its names resolved: what both reading and writing follow.
import type { Characters } from "../characters.ts";
import type { Condition, Field, Layout } from "../layout.ts";
import type { RecordOptions } from "../options.ts";

/** A field whose value steers others: a count, a record type or a null indicator. */
export interface Control {
  target: Node;
}

export interface Rule {
  condition: Condition;
  control: Control;
  /** The bytes of each value that satisfies the condition. */
  patterns: Uint8Array[];
}

/** Fields of one group that overlap, or a lone field with a rule. */
export interface Overlay {
  members: Node[];
  /** Those with a `when`. The others are in a record only when none of these is. */
  ruled: Node[];
}

export interface Node {
  /** A copy, with the options applied. The `ccsid` of text is always set. */
  field: Field;
  /** Unlike the field's, never the same as a sibling's. */
  name: string;
  path: string;
  parent?: Node;
  children: Node[];
  /** From the start of the record. */
  offset: number;
  /** Its place in the order of the layout. */
  index: number;
  /** Takes room, but is not in rows. */
  hidden: boolean;
  /** Shares bytes with a sibling, so its counts do not move the fields after it. */
  overlaid: boolean;
  /** A group that goes on past its last field. */
  hasSlack?: boolean;
  overlay?: Overlay;
  selector?: Rule;
  nullRule?: Rule;
  counter?: Control;
  /** The controls whose addresses are worked out on reaching this field. */
  marks: Control[];
}

export interface Tree {
  root: Node;
  /** In the order of the layout, without the root. */
  nodes: Node[];
  /** By name in capitals. */
  byName: Map<string, Node[]>;
}

export interface Plan extends Tree {
  layout: Layout;
  options: RecordOptions;
  characters: Characters;
  /** What another thread makes the same plan from. */
  given: { layout: Layout<unknown>; options: RecordOptions };
}

/** The field's groups, from the innermost out to the root. */
export function ancestorsOf(node: Node): Node[] {
  return node.parent ? [node.parent, ...ancestorsOf(node.parent)] : [];
}

export function visibleChildren(node: Node): Node[] {
  return node.children.filter((child) => !child.hidden);
}

/** One of several readings of the same bytes, with nothing to say which is right. */
export function isGuess({ overlay, field }: Node): boolean {
  return !!overlay && !field.when && overlay.members.length - overlay.ruled.length > 1;
}

/** Whether some records lack this field or have it null, whatever the options. */
export function isOptional(node: Node): boolean {
  return (node.overlay ?? node.nullRule) !== undefined;
}

export function hasVaryingCount({ field }: Node): boolean {
  return field.occurs?.dependingOn !== undefined;
}
