// Makes the bytes of a record from a row. It follows the plan just as the kernel does in reading.
import { didYouMean } from "../../core/spelling.ts";
import { badValue, quote } from "../error.ts";
import { extentOf, strideOf } from "../layout.ts";
import {
  type Control,
  isOptional,
  type Node,
  type Plan,
  type Rule,
  visibleChildren,
} from "../plan/node.ts";
import { type Placed, writeOverlaps } from "./overlaps.ts";
import { applyPatch, PATCH_NAME } from "./patch.ts";
import { encodeValue } from "./values.ts";

/** An empty CSV cell: null where the field can be, and else empty text. */
export const EMPTY = Symbol("empty");

/** A rule that must come out as `holds` once all of the record is written. */
interface Promised {
  node: Node;
  rule: Rule;
  address: number;
  holds: boolean;
}

function isMissing(value: unknown): boolean {
  return value === null || value === undefined || value === EMPTY;
}

function memberOf(row: object, name: string): unknown {
  return Object.hasOwn(row, name) ? (row as Record<string, unknown>)[name] : undefined;
}

export class RecordEncoder {
  /** The field that is being written, which is the one at fault after an error. */
  current: Node;
  readonly #plan: Plan;
  readonly #numbers?: Map<number, number>;
  readonly #names = new Map<Node, Set<string>>();
  readonly #addresses = new Map<Control, number>();
  /** The last value of each field that is a count. */
  readonly #counts = new Map<Node, unknown>();
  #bytes: Uint8Array = new Uint8Array(0);
  #base = 0;
  #reached = 0;
  #overlapDepth = 0;
  #overlapping: Placed[] = [];
  #promises: Promised[] = [];

  /** `numbers` is told where each number that is written starts and ends. */
  constructor(plan: Plan, numbers?: Map<number, number>) {
    this.#numbers = numbers;
    this.#plan = plan;
    this.current = plan.root;
    for (const node of [plan.root, ...plan.nodes]) {
      this.#names.set(node, new Set(visibleChildren(node).map(({ name }) => name)));
      if (node.counter) this.#counts.set(node.counter.target, undefined);
    }
    this.#names.get(plan.root)?.add(PATCH_NAME);
  }

  /** The record is as long as its fields reach. What no field writes is blank, or as in `over`. */
  encode(row: unknown, over?: Uint8Array): Uint8Array {
    const { root, layout, characters } = this.#plan;
    this.#bytes = new Uint8Array(layout.size).fill(characters.blank);
    if (over) this.#bytes.set(over.subarray(0, layout.size));
    this.#base = this.#reached = this.#overlapDepth = 0;
    this.#overlapping = [];
    this.#promises = [];
    for (const node of this.#counts.keys()) this.#counts.set(node, undefined);
    this.#element(root, row);
    this.#settle();
    this.current = root;
    const record = this.#bytes.subarray(0, this.#reached);
    const patch = row === EMPTY ? undefined : memberOf(row as object, PATCH_NAME);
    return isMissing(patch) ? record : applyPatch(record, String(patch), characters.blank);
  }

  #field(node: Node, value: unknown): void {
    for (const control of node.marks)
      this.#addresses.set(control, this.#base + control.target.offset);
    const absent = !node.hidden && isMissing(value) && isOptional(node);
    const isNull = absent && node.nullRule && (value !== undefined || !node.overlay);
    if (node.selector && !isNull) this.#promise(node, node.selector, !absent);
    if (node.nullRule && (isNull || !absent)) this.#promise(node, node.nullRule, absent);
    if (absent && !isNull) return;

    const start = this.#base;
    this.#overlapDepth += Number(node.overlaid);
    if (absent) this.#clear(node);
    else if (node.field.occurs) this.#array(node, value);
    else this.#element(node, value);
    this.#overlapDepth -= Number(node.overlaid);
    if (node.overlaid) this.#base = start;
  }

  /** A null number is stored as zero, as a database stores it. */
  #clear(node: Node): void {
    const { field, offset } = node;
    if (!field.occurs && ("digits" in field || field.kind === "float")) this.#element(node, "0");
    this.#reach(offset + extentOf(field));
  }

  #elementCount(node: Node): number {
    const most = node.field.occurs?.max ?? 1;
    if (!node.counter) return most;
    const { target } = node.counter;
    const stated = this.#counts.get(target);
    if (stated === undefined) throw badValue(`its count, ${target.path}, must be given before it`);
    const count = isMissing(stated) ? 0 : Number(String(stated));
    if (count >= 0 && count <= most) return count;
    throw badValue(`${target.path} is ${count}, which is not a count from 0 to ${most}`);
  }

  #array(node: Node, value: unknown): void {
    this.current = node;
    const most = node.field.occurs?.max ?? 1;
    const list = node.hidden || value === EMPTY ? new Array(most).fill(EMPTY) : value;
    if (!Array.isArray(list))
      throw badValue(value === undefined ? "it is missing" : "a list is needed");
    const count = this.#elementCount(node);
    const given = list.findLastIndex((item) => item !== EMPTY) + 1;
    if (list.length < count || given > count) {
      const wanted = node.counter
        ? `${node.counter.target.path} says ${count}`
        : `the array has ${count}`;
      throw badValue(`${given} elements are given, but ${wanted}`);
    }
    const padded = this.#plan.options.occurs === "padded";
    const stride = strideOf(node.field);
    const start = this.#base;
    for (let index = 0; index < count; index++) {
      const element = this.#base;
      this.#element(node, list[index]);
      this.#base = (padded ? element : this.#base) + stride;
    }
    this.#base = padded ? start : this.#base - most * stride;
    if (padded) this.#reach(node.offset + extentOf(node.field));
  }

  #element(node: Node, value: unknown): void {
    this.current = node;
    const { field, offset, hidden } = node;
    if (field.kind === "group") this.#group(node, hidden ? EMPTY : value);
    else if (!hidden) this.#value(node, value);
    else if (field.kind === "text" && typeof field.pad === "number") {
      this.#bytes.fill(field.pad, this.#base + offset, this.#base + offset + field.size);
    }
    if (field.kind !== "group" || node.hasSlack) this.#reach(offset + field.size);
  }

  #group(node: Node, row: unknown): void {
    if (row === EMPTY) {
      for (const child of node.children) this.#field(child, EMPTY);
      return;
    }
    if (typeof row !== "object" || row === null || Array.isArray(row)) {
      throw badValue(row === undefined ? "it is missing" : "an object is needed");
    }
    const names = this.#names.get(node) ?? new Set();
    const stranger = Object.keys(row).find((name) => !names.has(name));
    if (stranger !== undefined) {
      const hint = didYouMean(stranger, names) ?? didYouMean(stranger.toUpperCase(), names);
      const cased = names.has(stranger.toUpperCase()) ? "names are as in the layout" : hint;
      throw badValue(`the layout has no field ${quote(stranger)} here${cased ? `; ${cased}` : ""}`);
    }
    for (const child of node.children) {
      this.#field(child, child.hidden ? EMPTY : memberOf(row, child.name));
    }
  }

  #value(node: Node, given: unknown): void {
    const { field } = node;
    const isText = field.kind === "text" || (field.kind === "bytes" && field.varying);
    const value = given === EMPTY && isText ? "" : given;
    if (this.#counts.has(node)) this.#counts.set(node, value);
    if (value === undefined) throw badValue("it is missing");
    if (isMissing(value)) {
      const { blanks, onError } = this.#plan.options;
      if (blanks === "null" || onError === "null") return;
      const remedy = field.nullable ? "--null-map records nulls" : "--blanks null writes blanks";
      throw badValue(
        `the field has no way to hold ${value === null ? "null" : "an empty cell"}; ${remedy}`,
      );
    }
    const address = this.#base + node.offset;
    const bytes = encodeValue(value, field, this.#plan);
    if ("digits" in field) this.#numbers?.set(address, address + field.size);
    if (this.#overlapDepth > 0) this.#overlapping.push({ node, address, bytes });
    else this.#bytes.set(bytes, address);
  }

  #reach(end: number): void {
    this.#reached = Math.max(this.#reached, this.#base + end);
  }

  #promise(node: Node, rule: Rule, holds: boolean): void {
    this.#promises.push({ node, rule, holds, address: this.#addresses.get(rule.control) ?? 0 });
  }

  #settle(): void {
    const rivals =
      this.#overlapping[0] && writeOverlaps(this.#bytes, this.#overlapping, this.#plan);
    if (rivals) {
      this.current = rivals[1];
      throw badValue(
        `it shares bytes with ${rivals[0].path}, which says otherwise; make one of them null`,
      );
    }
    for (const { rule, address, holds } of this.#promises) {
      if (holds && rule.control.target.hidden) this.#bytes.set(rule.patterns[0], address);
    }
    for (const promise of this.#promises) this.#keep(promise);
  }

  #keep({ node, rule, address, holds }: Promised): void {
    const matches = (pattern: Uint8Array): boolean =>
      pattern.every((byte, index) => this.#bytes[address + index] === byte);
    if (rule.patterns.some(matches) === holds) return;
    // A header or a trailer is nothing else, whatever its bytes.
    if (!holds && rule === node.selector && node.overlay?.ruled.some(({ selector }) => !selector))
      return;
    this.current = node;
    const isGiven = rule === node.nullRule ? !holds : holds;
    const said = `${rule.control.target.path} is ${holds ? "not " : ""}${rule.condition.values.join(" or ")}`;
    throw badValue(`it is ${isGiven ? "given" : "null or missing"}, but ${said}`);
  }
}
