// Builds a plan's tree from the fields of a layout, and finds fields in it by name.
import { didYouMean } from "../../core/spelling.ts";
import { extentOf, type Field } from "../layout.ts";
import { badLayout } from "./check.ts";
import { ancestorsOf, type Node, type Tree, visibleChildren } from "./node.ts";

export function hasCounts(field: Field): boolean {
  if (field.occurs?.dependingOn !== undefined) return true;
  return field.kind === "group" && field.fields.some(hasCounts);
}

/** Puts the fields of an unnamed group in its place, as COBOL refers to them. */
function withoutFillerGroups(fields: Field[], shift = 0): Field[] {
  return fields.flatMap((field) => {
    const offset = field.offset + shift;
    const dissolves = field.filler && !field.occurs && !field.when && !hasCounts(field);
    if (field.kind === "group" && dissolves) return withoutFillerGroups(field.fields, offset);
    return { ...field, offset };
  });
}

function nameApart(nodes: Node[]): void {
  const taken = new Set(nodes.map(({ name }) => name.toUpperCase()));
  const lastNumber = new Map<string, number>();
  for (const node of nodes) {
    const key = node.name.toUpperCase();
    let number = (lastNumber.get(key) ?? 0) + 1;
    while (number > 1 && taken.has(`${key}-${number}`)) number++;
    lastNumber.set(key, number);
    if (number > 1) node.name += `-${number}`;
  }
}

function grow(field: Field, parent: Node | undefined, keepFiller: boolean): Node {
  const offset = (parent?.offset ?? 0) + field.offset;
  const unset = { path: "", index: 0, overlaid: false, marks: [] };
  const hidden = !!field.filler && !keepFiller;
  const node: Node = { ...unset, field, name: field.name, parent, offset, hidden, children: [] };
  if (field.kind !== "group") return node;
  node.children = withoutFillerGroups(field.fields).map((each) => grow(each, node, keepFiller));
  node.hidden = visibleChildren(node).length === 0;
  node.hasSlack = field.fields.every((each) => each.offset + extentOf(each) < field.size);
  nameApart(visibleChildren(node));
  return node;
}

export function buildTree(record: Field, keepFiller: boolean): Tree {
  const root = grow(record, undefined, keepFiller);
  const nodes: Node[] = [];
  const byName = new Map<string, Node[]>();
  const visit = (node: Node): void => {
    node.index = nodes.push(node);
    node.path = node.parent === root ? node.name : `${node.parent?.path}.${node.name}`;
    const namesakes = byName.get(node.name.toUpperCase()) ?? [];
    namesakes.push(node);
    byName.set(node.name.toUpperCase(), namesakes);
    node.children.forEach(visit);
  };
  root.children.forEach(visit);
  return { root, nodes, byName };
}

/** Sorts siblings into sets that share bytes, each in the order of the layout. */
export function overlappingSets(siblings: Node[]): Node[][] {
  const sets: Node[][] = [];
  let end = 0;
  for (const node of siblings.toSorted((a, b) => a.offset - b.offset)) {
    if (node.offset >= end) sets.push([]);
    sets[sets.length - 1].push(node);
    end = Math.max(end, node.offset + extentOf(node.field));
  }
  return sets.map((set) => set.sort((a, b) => a.index - b.index));
}

function isQualifiedBy(node: Node, qualifiers: string[]): boolean {
  let left = qualifiers.length;
  for (const { name } of ancestorsOf(node)) if (name.toUpperCase() === qualifiers[left - 1]) left--;
  return left === 0;
}

/**
 * Finds `NAME` or `GROUP.NAME`, in any letter case. Of several, the nearest to `user` is taken,
 * as with the type code that each record type of a file declares again.
 */
export function findNode({ byName }: Tree, path: string, user?: Node): Node {
  const qualifiers = path.toUpperCase().split(".");
  const name = qualifiers.pop() ?? "";
  const named = byName.get(name) ?? [];
  const found = named.filter((node) => isQualifiedBy(node, qualifiers));
  const exact = named.filter((node) => node.path === path);
  if (found.length === 0) {
    const hint = didYouMean(name, byName.keys());
    throw badLayout(`the layout has no field ${path}${hint ? `; ${hint}` : ""}`);
  }
  const scopes = user ? [user, ...ancestorsOf(user)] : [];
  const within = (scope: Node): Node[] => found.filter((node) => ancestorsOf(node).includes(scope));
  const nearest = scopes.map(within).find((list) => list.length > 0) ?? (exact[0] ? exact : found);
  const [first] = nearest;
  const isTwin = ({ offset, field }: Node): boolean =>
    user !== undefined && offset === first.offset && field.size === first.field.size;
  if (nearest.length === 1 || nearest.every(isTwin)) return first;
  throw badLayout(`${path} could be any of ${nearest.map((node) => node.path).join(", ")}`);
}
