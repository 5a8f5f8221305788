// Reads a member's records in key order or in arrival sequence. A position is a value, so any number
// of cursors can be open, and the files may change under them.
import type { RecordFormat } from "../../compiler/files/description.ts";
import type { Entry, Path } from "./path.ts";
import { MOST_RECORDS, type StoredRecord } from "./table.ts";
import type { View } from "./view.ts";

export interface Row {
  view: View;
  /** The physical record, and its number in the view's table. */
  image: Uint8Array;
  number: number;
  /** In the layout of `view.buffer`. */
  record: Uint8Array;
  /** What it was found as. */
  origin: Entry | StoredRecord;
  /** In a join: all the records that the image has, and which of them this is. */
  siblings?: { records: Uint8Array[]; at: number };
}

/** On a row, or just before a key or a record number. */
export type Position = Row | Uint8Array | number | "start" | "end";

/** What a cursor reads. */
export interface Source {
  views: View[];
  path: Path | undefined;
  join?: (image: Uint8Array) => Uint8Array[];
}

const NO_KEY = new Uint8Array(0);

export function isRow(position: Position): position is Row {
  return typeof position === "object" && !(position instanceof Uint8Array);
}

export class Cursor {
  /** Missing in arrival sequence. */
  readonly path: Path | undefined;

  constructor(
    private readonly source: Source,
    keyed: boolean,
  ) {
    this.path = keyed ? source.path : undefined;
  }

  /** The next row from a position, or the one before. With `formats`, others are passed over. */
  step(from: Position, forward: boolean, formats?: readonly RecordFormat[]): Row | undefined {
    if (from === (forward ? "end" : "start")) return undefined;
    if (isRow(from) && from.siblings) {
      const { records } = from.siblings;
      const at = from.siblings.at + (forward ? 1 : -1);
      if (records[at]) return { ...from, record: records[at], siblings: { records, at } };
    }
    let row = this.path ? this.keyed(this.path, from, forward) : this.arrived(from, forward);
    while (
      row &&
      ((formats && !formats.includes(row.view.format)) || !this.completes(row, forward))
    )
      row = this.path ? this.keyed(this.path, row, forward) : this.arrived(row, forward);
    return row;
  }

  /** Every row, in order. */
  *rows(from: Position = "start"): Generator<Row> {
    for (let row = this.step(from, true); row; row = this.step(row, true)) yield row;
  }

  /** Joins and selects the row, and says whether anything is left of it. */
  private completes(row: Row, forward: boolean): boolean {
    const { join } = this.source;
    if (!join) return this.path !== undefined || (row.view.selects?.(row.record) ?? true);
    const records = join(row.image);
    row.siblings = { records, at: forward ? 0 : records.length - 1 };
    row.record = records[row.siblings.at];
    return records.length > 0;
  }

  private keyed(path: Path, from: Position, forward: boolean): Row | undefined {
    const bound = from === "start" ? NO_KEY : from === "end" ? path.past(NO_KEY) : from;
    const origin =
      bound instanceof Uint8Array
        ? path.seek(bound, forward)
        : path.beside((bound as Row).origin as Entry, forward);
    return origin && rowOf(origin.index.view, origin);
  }

  private arrived(from: Position, forward: boolean): Row | undefined {
    const { views } = this.source;
    const [direction, edge] = forward ? [1, 1] : [-1, MOST_RECORDS];
    let place = isRow(from) ? views.indexOf(from.view) : from === "end" ? views.length - 1 : 0;
    let number = typeof from === "number" ? from - Number(!forward) : edge;
    if (isRow(from)) number = from.number + direction;
    for (; views[place]; [place, number] = [place + direction, edge]) {
      const origin = views[place].table.seek(
        number,
        forward,
        isRow(from) ? from.origin : undefined,
      );
      if (origin) return rowOf(views[place], origin);
    }
    return undefined;
  }
}

function rowOf(view: View, origin: Entry | StoredRecord): Row {
  const { image, number } = origin;
  return { view, image, number, record: view.recordOf(image), origin, siblings: undefined };
}
