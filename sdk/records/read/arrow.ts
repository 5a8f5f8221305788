// The metadata of Arrow's IPC file format. Slot numbers and codes are those of its Schema.fbs,
// Message.fbs and File.fbs.
import { Builder, ByteBuffer } from "flatbuffers";
import type { Column, ColumnType } from "../plan/columns.ts";

export interface BatchShape {
  /** Every column, each before its children. The first gives the number of rows. */
  columns: { length: number; nulls: number }[];
  buffers: { offset: number; size: number }[];
  /** Of the body. */
  size: number;
}

/** The fields of a table, by slot. A number is the offset of something already built. */
type Slots = (
  | number
  | { byte: number }
  | { short: number }
  | { int: number }
  | { long: number }
  | undefined
)[];

const MAGIC = new TextEncoder().encode("ARROW1");
const CONTINUATION = -1;
const PREFIX_SIZE = 8;
const VERSION_5 = { short: 4 };
const MessageHeader = { Schema: 1, RecordBatch: 3 };
const Precision = { Single: 1, Double: 2 };
const Unit = { Day: 0, Millisecond: 1, Microsecond: 2 };
const TYPE_CODES: Record<ColumnType["kind"], number> = {
  integer: 2,
  float: 3,
  bytes: 4,
  text: 5,
  boolean: 6,
  decimal: 7,
  date: 8,
  time: 9,
  timestamp: 10,
  list: 12,
  struct: 13,
};

export function padded(size: number): number {
  return (size + 7) & ~7;
}

function table(builder: Builder, slots: Slots): number {
  builder.forceDefaults(true);
  builder.startObject(slots.length);
  slots.forEach((value, slot) => {
    if (value === undefined) return;
    if (typeof value === "number") builder.addFieldOffset(slot, value, 0);
    else if ("byte" in value) builder.addFieldInt8(slot, value.byte, 0);
    else if ("short" in value) builder.addFieldInt16(slot, value.short, 0);
    else if ("int" in value) builder.addFieldInt32(slot, value.int, 0);
    else builder.addFieldInt64(slot, BigInt(value.long), 0n);
  });
  return builder.endObject();
}

function tableVector(builder: Builder, offsets: number[]): number {
  builder.startVector(4, offsets.length, 4);
  for (const offset of offsets.toReversed()) builder.addOffset(offset);
  return builder.endVector();
}

/** A vector of structs that are each `width` 64-bit numbers. */
function structVector(builder: Builder, width: number, numbers: number[]): number {
  builder.startVector(width * 8, numbers.length / width, 8);
  for (const number of numbers.toReversed()) builder.addInt64(BigInt(number));
  return builder.endVector();
}

function typeSlots(type: ColumnType): Slots {
  const bitWidth = { int: type.width * 8 };
  switch (type.kind) {
    case "integer":
      return [bitWidth, { byte: Number(type.signed) }];
    case "float":
      return [{ short: type.width === 4 ? Precision.Single : Precision.Double }];
    case "decimal":
      return [{ int: type.precision }, { int: type.scale }, bitWidth];
    case "date":
      return [{ short: Unit.Day }];
    case "time":
      return [{ short: Unit.Millisecond }, bitWidth];
    case "timestamp":
      return [{ short: Unit.Microsecond }];
    default:
      return [];
  }
}

function fieldVector(builder: Builder, columns: Column[]): number {
  const fields = columns.map(({ name, type, children }) => {
    const nullable = { byte: 1 };
    const typed = [{ byte: TYPE_CODES[type.kind] }, table(builder, typeSlots(type))];
    const inner = fieldVector(builder, children);
    return table(builder, [builder.createString(name), nullable, ...typed, undefined, inner]);
  });
  return tableVector(builder, fields);
}

function schemaTable(builder: Builder, columns: Column[]): number {
  const littleEndian = { short: 0 };
  return table(builder, [littleEndian, fieldVector(builder, columns)]);
}

function int32s(...values: number[]): Uint8Array {
  return new Uint8Array(Int32Array.from(values).buffer);
}

function message(builder: Builder, kind: number, header: number, bodySize: number): Uint8Array {
  builder.finish(table(builder, [VERSION_5, { byte: kind }, header, { long: bodySize }]));
  const metadata = builder.asUint8Array();
  const bytes = new Uint8Array(PREFIX_SIZE + padded(metadata.length));
  bytes.set(int32s(CONTINUATION, padded(metadata.length)));
  bytes.set(metadata, PREFIX_SIZE);
  return bytes;
}

/** What comes before the body of a record batch. */
export function batchHeader({ columns, buffers, size }: BatchShape): Uint8Array {
  const builder = new Builder();
  const nodes = structVector(
    builder,
    2,
    columns.flatMap(({ length, nulls }) => [length, nulls]),
  );
  const places = structVector(
    builder,
    2,
    buffers.flatMap(({ offset, size }) => [offset, size]),
  );
  const batch = table(builder, [{ long: columns[0].length }, nodes, places]);
  return message(builder, MessageHeader.RecordBatch, batch, size);
}

/** Puts record batches, each a whole message, between a schema and a footer. */
export class ArrowFile {
  readonly chunkFormat = "batches";
  readonly #columns: Column[];
  readonly #sink: (bytes: Uint8Array) => void;
  /** An offset, a header size and a body size for each batch. */
  readonly #blocks: number[] = [];
  #size = 0;

  constructor(columns: Column[], sink: (bytes: Uint8Array) => void) {
    this.#columns = columns;
    this.#sink = sink;
  }

  write(batch: Uint8Array): void {
    this.#start();
    const headerSize = PREFIX_SIZE + new ByteBuffer(batch).readInt32(4);
    this.#blocks.push(this.#size, headerSize, batch.length - headerSize);
    this.#emit(batch);
  }

  end(): void {
    this.#start();
    const builder = new Builder();
    const schema = schemaTable(builder, this.#columns);
    const dictionaries = structVector(builder, 3, []);
    const batches = structVector(builder, 3, this.#blocks);
    builder.finish(table(builder, [VERSION_5, schema, dictionaries, batches]));
    const footer = builder.asUint8Array();
    for (const part of [int32s(CONTINUATION, 0), footer, int32s(footer.length), MAGIC])
      this.#emit(part);
  }

  #start(): void {
    if (this.#size > 0) return;
    const builder = new Builder();
    this.#emit(Uint8Array.of(...MAGIC, 0, 0));
    this.#emit(message(builder, MessageHeader.Schema, schemaTable(builder, this.#columns), 0));
  }

  #emit(bytes: Uint8Array): void {
    this.#size += bytes.length;
    this.#sink(bytes);
  }
}
