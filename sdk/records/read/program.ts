// Compiles a plan into the kernel's operations, for one output format.
import { Blanks, Code, Flag, Format } from "../../../assembly/records/codes.ts";
import { extentOf, strideOf } from "../layout.ts";
import { badLayout } from "../plan/check.ts";
import { columnType } from "../plan/columns.ts";
import {
  ancestorsOf,
  hasVaryingCount,
  isGuess,
  isOptional,
  type Node,
  type Overlay,
  type Plan,
  type Rule,
} from "../plan/node.ts";
import { CodePages } from "./code-pages.ts";
import { fieldOperation, longestOutput, type Operation } from "./field-operation.ts";
import { type Kernel, OPERATION, SLACK } from "./kernel.ts";
import type { Frame, Literal, Syntax } from "./syntax.ts";

export interface Program {
  /** The field of each operation that can fault, by the operation's address. */
  nodes: Map<number, Node>;
  /** The most output that one record can give. */
  longestRow: number;
}

const LONGEST_ROW = 256 * 1024 * 1024;
const BLANKS = { error: Blanks.Fault, null: Blanks.Null, zero: Blanks.Zero };
const COUNT_WIDTH = 32;
const NO_FRAME: Frame = { before: "", after: "", asNull: "" };

const utf8 = new TextEncoder();

function bytesOf(literal: Literal): Uint8Array {
  return typeof literal === "string" ? utf8.encode(literal) : literal;
}

class Compiler {
  readonly operations: { operation: Operation; node?: Node }[] = [];
  readonly nodes = new Map<number, Node>();
  longestRow = 0;
  /** How many times the operations being added can run for one record. */
  #repeats = 1;
  readonly #slots = new Map<object, number>();
  readonly #pages: CodePages;
  readonly #kernel: Kernel;
  readonly #plan: Plan;
  /** Undefined in a program that only measures records. */
  readonly #syntax: Syntax | undefined;

  constructor(kernel: Kernel, plan: Plan, syntax: Syntax | undefined) {
    this.#kernel = kernel;
    this.#plan = plan;
    this.#syntax = syntax;
    this.#pages = new CodePages(kernel, syntax?.format ?? Format.Tape, !!plan.options.substitute);
  }

  element(node: Node): void {
    const { field, offset, hidden } = node;
    const frame = (hidden ? undefined : this.#syntax?.element(node)) ?? NO_FRAME;
    if (field.kind === "group") {
      if (frame.before.length > 0) this.#add({ code: Code.Open, ...this.#prefix(frame) });
      for (const child of node.children) this.#field(child);
      this.#close(frame);
      if (!this.#syntax && node.hasSlack) this.#reach(offset, field.size);
    } else if (!this.#syntax) {
      this.#reach(offset, field.size);
    } else if (!hidden) {
      const value = this.#value(node);
      const flags = (value.flags ?? 0) | this.#rowFlags(node);
      const width = this.#syntax.format === Format.Tape ? columnType(field).width : 0;
      const literals = { ...this.#prefix(frame), ...this.#suffix(frame) };
      this.#add({ ...value, ...literals, ...this.#nullText(frame.asNull), flags, width }, node);
      this.longestRow += longestOutput(field) * this.#repeats;
    }
  }

  #field(node: Node): void {
    const { overlay, nullRule, marks } = node;
    for (const control of marks) {
      this.#add({ code: Code.Mark, slot: this.#slot(control), offset: control.target.offset });
    }
    if (overlay?.members[0] === node && overlay.ruled.length > 0) this.#choose(overlay);
    const syntax = node.hidden ? undefined : this.#syntax;
    const frame = (node.field.occurs ? syntax?.array(node) : syntax?.element(node)) ?? NO_FRAME;
    const enclosing: Operation[] = [];
    if (overlay?.ruled.length) {
      const absent = syntax?.absent(node) ?? "";
      const { when } = node.field;
      enclosing.push(this.#guard(when ? node : overlay, when ? 1 : 0, absent));
    }
    if (nullRule && syntax) {
      this.#add({ code: Code.Clear, slot: this.#slot(nullRule) });
      this.#test(nullRule, nullRule, nullRule);
      enclosing.push(this.#guard(nullRule, 0, frame.asNull));
    }
    if (node.overlaid) {
      const flags = isGuess(node) ? Flag.NullOnFault : 0;
      enclosing.push(this.#add({ code: Code.View, flags, ...this.#nullText(frame.asNull) }, node));
    }
    if (node.field.occurs) this.#array(node, frame);
    else this.element(node);
    for (const operation of enclosing) operation.next = this.operations.length;
  }

  /** Sets the slot of each member whose rule holds, and the overlay's if any does. */
  #choose(overlay: Overlay): void {
    const { members, ruled } = overlay;
    const partner = this.#slot(overlay);
    for (const key of [overlay, ...ruled]) this.#add({ code: Code.Clear, slot: this.#slot(key) });
    for (const node of ruled.filter(({ selector }) => !selector)) {
      const code = node.field.when === "first" ? Code.TestFirst : Code.TestLast;
      this.#add({ code, slot: this.#slot(node), partner });
    }
    // A header or a trailer is nothing else, whatever its bytes.
    const byValue = this.#guard(overlay, 0, "");
    const chosen = ruled.flatMap((node) => (node.selector ? { node, rule: node.selector } : []));
    for (const { node, rule } of chosen) this.#test(rule, node, overlay);
    byValue.next = this.operations.length;
    if (members.length > 1 && members.length === ruled.length) {
      const control = chosen[0]?.rule.control;
      const source = this.#slot(control ?? overlay);
      this.#add({ code: Code.Require, slot: partner, source }, control?.target ?? members[0]);
    }
  }

  #test({ control, patterns }: Rule, key: object, partner: object): void {
    const slots = { slot: this.#slot(key), partner: this.#slot(partner) };
    for (const bytes of patterns) {
      this.#add({
        code: Code.Test,
        ...slots,
        source: this.#slot(control),
        ...this.#pattern(bytes),
      });
    }
  }

  #guard(key: object, count: number, otherwise: Literal): Operation {
    return this.#add({
      code: Code.Guard,
      slot: this.#slot(key),
      count,
      ...this.#nullText(otherwise),
    });
  }

  #array(node: Node, frame: Frame): void {
    const { field, counter } = node;
    const count = field.occurs?.max ?? 1;
    const padded = this.#plan.options.occurs === "padded";
    const operation = this.#add({ code: Code.Array, count, size: strideOf(field) }, node);
    Object.assign(operation, this.#prefix(frame), { flags: padded ? Flag.Padded : 0 });
    if (counter) {
      operation.source = this.#slot(counter);
      operation.counter = this.#kernel.allocate(OPERATION.size);
      const reader = { ...this.#value(counter.target), width: COUNT_WIDTH };
      OPERATION.set(this.#kernel, operation.counter, reader);
      this.nodes.set(operation.counter, counter.target);
    }
    this.#repeats *= count;
    const missing = node.hidden ? "" : (this.#syntax?.missingElement(node) ?? "");
    Object.assign(operation, this.#pattern(missing));
    this.element(node);
    this.#repeats /= count;
    operation.next = this.operations.length;
    this.#close(frame);
    if (padded && !this.#syntax) this.#reach(node.offset, extentOf(field));
  }

  #reach(offset: number, size: number): void {
    this.#add({ code: Code.Reach, offset, size });
  }

  #value({ field, offset }: Node): Operation {
    const { ccsid, shape = "", ...operation } = fieldOperation(field, this.#plan);
    const page = this.#pages.get(ccsid ?? this.#plan.characters.ccsid);
    const number = "digits" in field ? { digits: field.digits, scale: field.scale } : {};
    return { ...operation, ...number, ...this.#pattern(shape), page, offset, size: field.size };
  }

  #rowFlags(node: Node): number {
    const { onError } = this.#plan.options;
    const chain = [node, ...ancestorsOf(node)];
    const mayBeNull =
      onError === "null" || chain.some((each) => isOptional(each) || hasVaryingCount(each));
    const nulls = onError === "null" && !chain.some(isGuess);
    return (mayBeNull ? Flag.QuoteEmpty : 0) | (nulls ? Flag.NullOnFault : 0);
  }

  #close(frame: Frame): void {
    if (frame.after) this.#add({ code: Code.Close, ...this.#suffix(frame) });
  }

  #add(operation: Operation, node?: Node): Operation {
    this.operations.push({ operation, node });
    return operation;
  }

  #slot(key: object): number {
    const slot = this.#slots.get(key) ?? this.#kernel.allocate(4);
    this.#slots.set(key, slot);
    return slot;
  }

  #literal(literal: Literal): [address: number, length: number] {
    const bytes = bytesOf(literal);
    this.longestRow += bytes.length * this.#repeats;
    return [this.#kernel.store(bytes), bytes.length];
  }

  #prefix({ before }: Frame): Operation {
    const [prefix, prefixLength] = this.#literal(before);
    return { prefix, prefixLength };
  }

  #suffix({ after }: Frame): Operation {
    this.longestRow += after.length * this.#repeats;
    const suffix = bytesOf(after).reduceRight((word, byte) => (word << 8) | byte, 0);
    return { suffix, suffixLength: after.length };
  }

  #nullText(literal: Literal): Operation {
    const [nullText, nullLength] = this.#literal(literal);
    return { nullText, nullLength };
  }

  #pattern(literal: Literal): Operation {
    const [pattern, patternLength] = this.#literal(literal);
    return { pattern, patternLength };
  }
}

/** Puts the program in the kernel. With no `syntax` it writes nothing, and only measures records. */
export function compile(kernel: Kernel, plan: Plan, syntax: Syntax | undefined): Program {
  const compiler = new Compiler(kernel, plan, syntax);
  compiler.element(plan.root);
  const { operations, nodes, longestRow } = compiler;
  if (longestRow > LONGEST_ROW) {
    throw badLayout(`one record of this layout could give over ${LONGEST_ROW} bytes of output`);
  }
  const program = kernel.allocate(operations.length * OPERATION.size);
  const addressOf = (index = 0): number => program + index * OPERATION.size;
  operations.forEach(({ operation, node }, index) => {
    OPERATION.set(kernel, addressOf(index), { ...operation, next: addressOf(operation.next) });
    if (node) nodes.set(addressOf(index), node);
  });
  const blanks = BLANKS[plan.options.blanks ?? "error"];
  kernel.set({ program, programEnd: addressOf(operations.length), blanks });
  return { nodes, longestRow: longestRow + SLACK };
}
