// The records of a join logical file: each record of its first file, with its partners in the others.
import {
  type Basis,
  bufferOf,
  type Join,
  type RecordFormat,
} from "../../compiler/files/description.ts";
import type { Fields } from "./fields.ts";
import { isNull, startsWith } from "./keys.ts";
import { allOf, fieldMapping, type Mapping } from "./mapping.ts";
import type { Path } from "./path.ts";
import type { Table } from "./table.ts";
import { fieldNamed, fromFile, type View } from "./view.ts";

/** The format of the path by which a joined file's records are found. */
export function partnerFormat({ fields, order }: Join, { format }: Table): RecordFormat {
  const keys = fields.map(([, field]) => ({ field, descending: false, order: "signed" as const }));
  return { ...format, keys: [...keys, ...order] };
}

interface Step {
  from: number;
  partners(image: Uint8Array): Uint8Array[];
  fill: Mapping;
}

function stepOf(fields: Fields, view: View, join: Join, from: Table, path: Path): Step {
  const [index] = path.indexes;
  const { table, format } = index.view;
  const key = bufferOf(format, "key");
  const sources = join.fields.map(([name]) => fieldNamed(from.buffer, name));
  const fillKey = allOf(sources.map((source, at) => fieldMapping(fields, source, key.fields[at])));
  const defaults = fields.defaults(table.buffer);
  const partners = (image: Uint8Array): Uint8Array[] => {
    const found: Uint8Array[] = [];
    if (!sources.some((source) => isNull(image, source))) {
      const wanted = new Uint8Array(key.size);
      fillKey(image, wanted);
      const prefix = index.prefix(wanted, sources.length);
      for (
        let at = path.seek(prefix, true);
        at && startsWith(at.entry, prefix);
        at = path.beside(at, true)
      )
        found.push(at.image);
    }
    return found.length === 0 && view.format.basis?.outer ? [defaults()] : found;
  };
  return { from: join.from, partners, fill: fromFile(fields, view.buffer, join.to, table) };
}

/** Gives the records that one image of the first file has. There is one path for each join. */
export function joining(
  fields: Fields,
  view: View,
  paths: Path[],
): (image: Uint8Array) => Uint8Array[] {
  const { joins = [] } = view.format.basis as Basis;
  const tables = [view.table, ...paths.map(({ indexes }) => indexes[0].view.table)];
  const steps = joins.map((join, at) => stepOf(fields, view, join, tables[join.from], paths[at]));
  return (image) => {
    let combinations = [[image]];
    for (const { from, partners } of steps)
      combinations = combinations.flatMap((images) =>
        partners(images[from]).map((next) => [...images, next]),
      );
    const first = view.recordOf(image);
    const records = combinations.map((images) => {
      const record = first.slice();
      for (const [at, { fill }] of steps.entries()) fill(images[at + 1], record);
      return record;
    });
    return view.selects ? records.filter(view.selects) : records;
  };
}
