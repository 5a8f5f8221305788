// The host's half of assembly/records/columns.ts: the literals of a tape, and the room in which
// the kernel turns a tape into the body of an Arrow record batch.
import { Format, Shape } from "../../../assembly/records/codes.ts";
import { type Column, columnsOf } from "../plan/columns.ts";
import type { Node, Plan } from "../plan/node.ts";
import { type BatchShape, batchHeader, padded } from "./arrow.ts";
import { COLUMN, type Kernel } from "./kernel.ts";
import type { Frame, Syntax } from "./syntax.ts";

type BufferName = "validity" | "offsets" | "data";

const NULL = -1;
const SHAPES: Record<string, Shape | undefined> = {
  text: Shape.Variable,
  bytes: Shape.Variable,
  boolean: Shape.Bit,
  list: Shape.List,
  struct: Shape.Struct,
};

function depthFirst(columns: Column[]): Column[] {
  return columns.flatMap((column) => [column, ...depthFirst(column.children)]);
}

function entries(words: number[]): Uint8Array {
  return new Uint8Array(Int32Array.from(words).buffer);
}

export class Tape {
  readonly syntax: Syntax;
  readonly #kernel: Kernel;
  /** In the order that a record batch lists them. */
  readonly #addresses = new Map<Column, number>();

  constructor(kernel: Kernel, plan: Plan) {
    this.#kernel = kernel;
    const arrays = new Map<Node, Frame>();
    const elements = new Map<Node, Frame>();
    const columns = depthFirst(columnsOf(plan.root));
    for (const column of columns) {
      const { kind, width } = column.type;
      const address = kernel.allocate(COLUMN.size);
      COLUMN.set(kernel, address, { shape: SHAPES[kind] ?? Shape.Fixed, width });
      this.#addresses.set(column, address);
    }
    for (const [column, address] of this.#addresses) {
      const frame = {
        before: entries([address, 0]),
        after: "",
        asNull: entries(this.#nulls(column)),
      };
      (column.type.kind === "list" ? arrays : elements).set(column.node, frame);
    }
    const none: Frame = { before: "", after: "", asNull: "" };
    this.syntax = {
      format: Format.Tape,
      element: (node) => elements.get(node) ?? none,
      array: (node) => arrays.get(node) ?? none,
      missingElement: () => "",
      absent: (node) => (arrays.get(node) ?? elements.get(node) ?? none).asNull,
    };
  }

  /** The record batch of a tape, as a message. `inUse` bytes of borrowed room are left alone. */
  batch(tape: number, end: number, inUse: number): Uint8Array {
    const kernel = this.#kernel;
    const addresses = [...this.#addresses.values()];
    for (const address of addresses) COLUMN.set(kernel, address, { count: 0, nulls: 0, total: 0 });
    kernel.exports.measureColumns(tape, end);

    const shape: BatchShape = { columns: [], buffers: [], size: 0 };
    const places: { address: number; name: BufferName; offset: number }[] = [];
    for (const address of addresses) {
      const [length, nulls] = [this.#get(address, "count"), this.#get(address, "nulls")];
      shape.columns.push({ length, nulls });
      for (const [name, size] of this.#buffers(address)) {
        places.push({ address, name, offset: shape.size });
        shape.buffers.push({ offset: shape.size, size });
        shape.size += padded(size);
      }
      COLUMN.set(kernel, address, { count: 0, total: 0 });
    }
    const header = batchHeader(shape);
    const start = kernel.borrow(padded(inUse) + header.length + shape.size) + padded(inUse);
    const body = start + header.length;
    kernel.bytes.set(header, start);
    kernel.bytes.fill(0, body, body + shape.size);
    for (const { address, name, offset } of places) {
      COLUMN.set(kernel, address, { [name]: body + offset });
    }
    kernel.exports.fillColumns(tape, end);
    return kernel.bytes.subarray(start, body + shape.size);
  }

  /** The fields of a null struct still take a place in their own columns. */
  #nulls(column: Column): number[] {
    const inner = column.type.kind === "struct" ? column.children : [];
    return [this.#addresses.get(column) ?? 0, NULL, ...inner.flatMap((each) => this.#nulls(each))];
  }

  #get(address: number, name: "shape" | "width" | "count" | "nulls" | "total"): number {
    return COLUMN.get(this.#kernel, address, name);
  }

  #buffers(address: number): [BufferName, number][] {
    const count = this.#get(address, "count");
    const bits = Math.ceil(count / 8);
    const validity: [BufferName, number] = ["validity", this.#get(address, "nulls") > 0 ? bits : 0];
    const offsets: [BufferName, number] = ["offsets", (count + 1) * 4];
    switch (this.#get(address, "shape")) {
      case Shape.Fixed:
        return [validity, ["data", count * this.#get(address, "width")]];
      case Shape.Variable:
        return [validity, offsets, ["data", this.#get(address, "total")]];
      case Shape.Bit:
        return [validity, ["data", bits]];
      default:
        return this.#get(address, "shape") === Shape.List ? [validity, offsets] : [validity];
    }
  }
}
