// A database file as SQL reads it.
import {
  bufferOf,
  type FileDescription,
  type PlacedField,
  type RecordBuffer,
} from "../../compiler/files/description.ts";
import { sameType } from "../../compiler/semantics/types.ts";
import { fail } from "../../compiler/sql/errors.ts";
import { described } from "../../compiler/sql/query/describing.ts";
import type { KeyedPath, Relation, StoredRow } from "../../compiler/sql/query/environment.ts";
import { BREATHER, type Pause } from "../../compiler/sql/query/pause.ts";
import type { Isolation } from "../../compiler/sql/syntax/ast.ts";
import type { Access } from "../database/access.ts";
import { Cursor } from "../database/cursor.ts";
import type { DatabaseFile, Member } from "../database/file.ts";
import { startsWith } from "../database/keys.ts";
import type { Index } from "../database/path.ts";
import type { Table } from "../database/table.ts";
import type { View } from "../database/view.ts";
import { waitFor } from "./waiting.ts";

/** The statement that reads. */
export interface Reader {
  isolation: Isolation;
  access(file: DatabaseFile): Access;
}

const ROWS_BETWEEN_TURNS = 1 << 14;

function isUnchanged({ name, source, type }: PlacedField, table: Table): boolean {
  const own = !source || (String(source.fields) === name && source.start === undefined);
  return (
    own && table.buffer.fields.some((field) => field.name === name && sameType(field.type, type))
  );
}

export class FileRelation implements Relation {
  readonly description: FileDescription;
  readonly buffer: RecordBuffer;
  readonly paths: KeyedPath[];
  /** Missing for a join, and for a logical file over several members, which can only be read. */
  readonly view: View | undefined;
  private count = 0;

  constructor(
    readonly file: DatabaseFile,
    readonly member: Member,
    private readonly reader: Reader,
  ) {
    const { views, join } = member;
    this.description = described(file.description).description;
    this.buffer = views[0]?.buffer ?? bufferOf(file.format, "all");
    this.view = views.length === 1 && !join ? views[0] : undefined;
    this.paths =
      this.view?.table.indexes.flatMap((index) => this.pathBy(index, this.view as View) ?? []) ??
      [];
  }

  /** The view of a file that can be changed. */
  changeable(at?: number): View {
    return (
      this.view ??
      fail("readOnlyTable", `${this.file.name} joins files or members, so it cannot be changed`, at)
    );
  }

  get(number: number): StoredRow | undefined {
    const view = this.changeable();
    const image = view.table.get(number);
    return image && this.rowOf(view, number, image);
  }

  *scan(): Generator<StoredRow | Pause> {
    for (const { view, number, record } of new Cursor(this.member, false).rows()) {
      const row = { number, image: record };
      if (this.needsCare()) yield* this.carefully(row, view.table);
      else yield row;
    }
  }

  private rowOf(view: View, number: number, image: Uint8Array): StoredRow | undefined {
    const record = view.recordOf(image);
    return view.selects?.(record) === false ? undefined : { number, image: record };
  }

  private needsCare(): boolean {
    const { isolation } = this.reader;
    return ++this.count % ROWS_BETWEEN_TURNS === 0 || isolation === "*CS" || isolation === "*ALL";
  }

  /** At *CS and above, a row that another job has changed is read once that job commits or rolls back. */
  private *carefully(found: StoredRow, table: Table): Generator<StoredRow | Pause> {
    const { isolation } = this.reader;
    let row: StoredRow | undefined = found;
    if (isolation === "*CS" || isolation === "*ALL") {
      const access = this.reader.access(this.file);
      for (
        let wait = access.reach(table, found.number, false);
        wait;
        wait = access.reach(table, found.number, false)
      ) {
        yield* waitFor(wait);
        row = this.view
          ? this.get(found.number)
          : fail("locked", `a record of ${table.name} changed while it was being joined`);
      }
      if (isolation === "*ALL") access.commitment?.hold(table, found.number, false);
    }
    if (row) yield row;
    if (this.count % ROWS_BETWEEN_TURNS === 0) yield BREATHER;
  }

  /** Any access path over the table will do, as far as it has every record and sorts by plain values. */
  private pathBy(index: Index, view: View): KeyedPath | undefined {
    const { path, view: own, inRecord } = index;
    if (path.indexes.length > 1 || own.selects || own.format.basis?.joins) return undefined;
    const { fields: inKey, size: keySize } = bufferOf(own.format, "key");
    const keys: KeyedPath["keys"] = [];
    for (const [at, { order, descending }] of own.format.keys.entries()) {
      const field = this.buffer.fields.find(({ name }) => name === inRecord[at]?.name);
      if (!field || !isUnchanged(field, view.table) || !isUnchanged(inRecord[at], view.table))
        break;
      if (
        order !== "signed" &&
        (order !== "unsigned" || ["number", "float"].includes(field.type.kind))
      )
        break;
      keys.push({ field, inKey: inKey[at], descending });
    }
    return {
      keys,
      keySize,
      find: (key, equal, start) => this.find(index, view, key, equal, start),
    };
  }

  private *find(
    index: Index,
    view: View,
    key: Uint8Array,
    equal: number,
    start: number,
  ): Generator<StoredRow | Pause> {
    const { path } = index;
    const prefix = index.prefix(key, equal);
    const isOnly = path.rules.unique && equal === index.inRecord.length;
    let entry = path.seek(start === equal ? prefix : index.prefix(key, start), true);
    for (
      ;
      entry && startsWith(entry.entry, prefix);
      entry = isOnly ? undefined : path.beside(entry, true)
    ) {
      const row = this.rowOf(view, entry.number, entry.image);
      if (row && this.needsCare()) yield* this.carefully(row, view.table);
      else if (row) yield row;
    }
  }
}
