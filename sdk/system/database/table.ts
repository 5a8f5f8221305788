// The records of one member of a physical file, by relative record number. An image is a record
// in the file's own layout, with its null map. Nothing here waits, locks or keeps a journal: changes
// come through `Access`.
import {
  bufferOf,
  type RecordBuffer,
  type RecordFormat,
} from "../../compiler/files/description.ts";
import type { Store } from "../storage/store.ts";
import { compareBytes } from "./keys.ts";
import { RecordLocks } from "./locks.ts";
import type { Index } from "./path.ts";
import type { Rule } from "./rules.ts";

/** The file that a table is a member of. */
export interface TableOwner {
  library: string;
  name: string;
  rules: Rule[];
}

export interface StoredRecord {
  number: number;
  image: Uint8Array;
}

export const MOST_RECORDS = 2 ** 31 - 2;

export class Table {
  readonly buffer: RecordBuffer;
  readonly locks = new RecordLocks();
  /** The access paths over it. */
  readonly indexes: Index[] = [];
  /** How many open files, or cursors of SQL, use it. */
  users = 0;
  /** Counts the times that it was emptied or dropped. An older change cannot be undone. */
  generation = 0;
  /** How many of its records have an earlier image that a rollback would put back. */
  pendingImages = 0;
  /** The highest number that a record has had. */
  highest: number;
  private counted: number | undefined;
  /** The record that a scan last gave, if its statement can simply go on. */
  private scanned: { record: StoredRecord; forward: boolean } | undefined;
  private readonly sql: Record<"get" | "put" | "set" | "remove" | "up" | "down", string>;

  constructor(
    private readonly store: Store,
    readonly id: number,
    readonly owner: TableOwner,
    readonly member: string,
    readonly format: RecordFormat,
    /** Refuses an image that the database would not take. */
    readonly check: (image: Uint8Array) => void,
  ) {
    const { sqlName: name } = this;
    this.buffer = bufferOf(format, "all");
    this.sql = {
      get: `SELECT image FROM ${name} WHERE number = ?`,
      put: `INSERT INTO ${name} VALUES (?, ?)`,
      set: `UPDATE ${name} SET image = ?2 WHERE number = ?1`,
      remove: `DELETE FROM ${name} WHERE number = ?`,
      up: `SELECT number, image FROM ${name} WHERE number >= ? ORDER BY number`,
      down: `SELECT number, image FROM ${name} WHERE number <= ? ORDER BY number DESC`,
    };
    this.highest = store.connection.run(`SELECT max(number) FROM ${name}`) ?? 0;
  }

  static create(store: Store, id: number): void {
    store.change(`CREATE TABLE t${id} (number INTEGER PRIMARY KEY, image BLOB)`);
  }

  get sqlName(): string {
    return `t${this.id}`;
  }

  /** For messages. */
  get name(): string {
    return this.member === this.owner.name ? this.member : `${this.owner.name}(${this.member})`;
  }

  get count(): number {
    this.counted ??= this.store.connection.run(`SELECT count(*) FROM ${this.sqlName}`) as number;
    return this.counted;
  }

  get(number: number): Uint8Array | undefined {
    const statement = this.store.connection.statement(this.sql.get);
    const image = statement.start([number]) ? statement.bytes(0) : undefined;
    statement.stop();
    return image;
  }

  /** The record with this number, or else the nearest one that way. `last` is the one just before. */
  seek(number: number, forward: boolean, last?: StoredRecord): StoredRecord | undefined {
    const statement = this.store.connection.statement(forward ? this.sql.up : this.sql.down);
    const { scanned } = this;
    const goesOn =
      scanned && scanned.record === last && scanned.forward === forward && statement.active;
    if (!(goesOn ? statement.step() : statement.start([number]))) return undefined;
    const record = { number: statement.integer(0), image: statement.bytes(1) };
    this.scanned = { record, forward };
    return record;
  }

  /** In arrival sequence. The table may change meanwhile. */
  *records(): Generator<StoredRecord> {
    for (
      let record = this.seek(1, true);
      record;
      record = this.seek(record.number + 1, true, record)
    )
      yield record;
  }

  /**
   * Changes a record from one image to another; either is missing where there is no record. If a
   * unique key would be repeated, nothing changes, and that index is given.
   */
  replace(number: number, before?: Uint8Array, after?: Uint8Array): Index | undefined {
    const { indexes, store, sql } = this;
    const entries: (Uint8Array | undefined)[] = [];
    for (const index of indexes) {
      const [old, fresh] = [
        before && index.entryOf(before, number),
        after && index.entryOf(after, number),
      ];
      if (old && fresh && compareBytes(old, fresh) === 0) entries.push(undefined, undefined);
      else entries.push(old, fresh);
    }
    for (let at = 0; at < indexes.length; at++) {
      const fresh = entries[2 * at + 1];
      if (!fresh || indexes[at].add(fresh, number)) continue;
      for (let done = 0; done < at; done++) indexes[done].remove(entries[2 * done + 1]);
      return indexes[at];
    }
    for (let at = 0; before && at < indexes.length; at++) indexes[at].remove(entries[2 * at]);
    if (after) store.change(before ? sql.set : sql.put, [number, after]);
    else store.change(sql.remove, [number]);
    if (before && after) return undefined;
    this.scanned = undefined;
    this.highest = Math.max(this.highest, number);
    if (this.counted !== undefined) this.counted += after ? 1 : -1;
    return undefined;
  }

  clear(): void {
    this.forgetChanges();
    for (const index of this.indexes) index.clear();
    this.store.change(`DELETE FROM ${this.sqlName}`);
    [this.highest, this.counted] = [0, 0];
  }

  drop(): void {
    this.forgetChanges();
    this.store.dropTable(this.sqlName);
  }

  private forgetChanges(): void {
    this.generation++;
    this.store.connection.stopAll();
    this.store.change("DELETE FROM undo WHERE member = ?", [this.id]);
  }
}
