// One record format of a file over one table: how its records are made from the table's images, and
// images from its records. A record has every field of the format, whatever its usage.
import {
  bufferOf,
  type PlacedField,
  type RecordBuffer,
  type RecordFormat,
} from "../../compiler/files/description.ts";
import { sameType } from "../../compiler/semantics/types.ts";
import { newBytes } from "../files/slab.ts";
import type { Fields } from "./fields.ts";
import { allOf, derivedMapping, type Mapping, splitMapping } from "./mapping.ts";
import { type RecordTest, selectionTest } from "./selection.ts";
import type { Table } from "./table.ts";

export function fieldNamed({ fields }: RecordBuffer, name: string): PlacedField {
  return fields.find((field) => field.name === name) as PlacedField;
}

export function isSameLayout(a: RecordBuffer, b: RecordBuffer): boolean {
  const isSame = ({ name, source, type }: PlacedField, index: number): boolean =>
    [name, String(source?.fields)].includes(b.fields[index].name) &&
    sameType(type, b.fields[index].type);
  return a.size === b.size && a.fields.length === b.fields.length && a.fields.every(isSame);
}

/** Fills in those fields of a record that come from one of the format's files. */
export function fromFile(
  fields: Fields,
  record: RecordBuffer,
  file: number,
  table: Table,
): Mapping {
  const own = record.fields.filter(({ source }) => (source?.file ?? 0) === file);
  return allOf(own.map((field) => derivedMapping(fields, partsOf(field, table), field)));
}

function partsOf({ name, source }: PlacedField, table: Table): PlacedField[] {
  return (source?.fields ?? [name]).map((part) => fieldNamed(table.buffer, part));
}

export class View {
  readonly buffer: RecordBuffer;
  /** Missing if it takes every record. */
  readonly selects: RecordTest | undefined;
  /** Missing if its records are the table's images. */
  private readonly mapping: Mapping | undefined;
  private readonly unmapping: Mapping;
  private readonly defaults: () => Uint8Array;

  constructor(
    fields: Fields,
    readonly format: RecordFormat,
    readonly table: Table,
  ) {
    const every = format.fields.map((field) => ({ ...field, usage: "both" as const }));
    const buffer = bufferOf({ ...format, fields: every }, "all");
    const isPlain = (field: PlacedField, index: number): boolean =>
      !field.source ||
      (!field.source.file && String(field.source.fields) === table.buffer.fields[index].name);
    const isSame = isSameLayout(buffer, table.buffer) && buffer.fields.every(isPlain);
    const written = buffer.fields.filter((_, index) => format.fields[index].usage === "both");
    this.buffer = buffer;
    this.selects = selectionTest(fields, buffer, format.basis?.selection ?? []);
    this.mapping =
      isSame && written.length === every.length ? undefined : fromFile(fields, buffer, 0, table);
    this.unmapping = allOf(
      written.map((field) => splitMapping(fields, field, partsOf(field, table))),
    );
    this.defaults = fields.defaults(table.buffer);
  }

  /** In a join, only the fields of the first file are filled in. */
  recordOf(image: Uint8Array): Uint8Array {
    if (!this.mapping) return image;
    const record = newBytes(this.buffer.size);
    this.mapping(image, record);
    return record;
  }

  /** The fields that the format lacks are those of `old`, or have their defaults. */
  imageOf(record: Uint8Array, old?: Uint8Array): Uint8Array {
    if (!this.mapping) return record;
    const image = old?.slice() ?? this.defaults();
    this.unmapping(record, image);
    return image;
  }
}
