// A connection to SQLite. Statements call its WASM exports directly: the library's own wrappers
// convert every argument, which takes longer than a look-up does.
import { copyOf } from "../files/slab.ts";
import type { Sqlite3Static } from "@sqlite.org/sqlite-wasm";
import { installVfs, VFS_NAME } from "./vfs.ts";

/** Text goes in as the bytes of its UTF-8. */
export type Column = number | Uint8Array | undefined;

interface Exports {
  sqlite3_bind_blob(
    statement: number,
    at: number,
    address: number,
    length: number,
    free: number,
  ): number;
  sqlite3_bind_int(statement: number, at: number, value: number): number;
  sqlite3_bind_null(statement: number, at: number): number;
  sqlite3_changes(database: number): number;
  sqlite3_column_blob(statement: number, at: number): number;
  sqlite3_column_bytes(statement: number, at: number): number;
  sqlite3_column_int(statement: number, at: number): number;
  sqlite3_finalize(statement: number): number;
  sqlite3_reset(statement: number): number;
  sqlite3_step(statement: number): number;
}

const [ROW, DONE] = [100, 101];
const NO_BYTES = new Uint8Array(0);

export class SqliteError extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

let loading: Promise<Sqlite3Static> | undefined;
let heap: Uint8Array = NO_BYTES;

/** One instance serves every system of the thread. */
export function loadSqlite(): Promise<Sqlite3Static> {
  loading ??= import("@sqlite.org/sqlite-wasm").then(async ({ default: start }) => {
    // The library's own ways to keep files are not used, and would warn or start workers.
    const disable = { vfs: { kvvfs: true, opfs: true, "opfs-wl": true, "opfs-sahpool": true } };
    Object.assign(globalThis, { sqlite3ApiConfig: { disable } });
    const sqlite = await start();
    installVfs(sqlite);
    return sqlite;
  });
  return loading;
}

export class Statement {
  private readonly exports: Exports;
  /** Where the bytes of its parameters are kept while it runs. */
  private room = 0;
  private roomSize = 0;
  /** Whether it has given a row, and may give more. */
  active = false;

  constructor(
    private readonly connection: Connection,
    private readonly pointer: number,
  ) {
    this.exports = connection.sqlite.wasm.exports;
  }

  /** Starts it afresh, and says whether there is a first row. */
  start(values: readonly Column[]): boolean {
    const { exports, pointer } = this;
    this.stop();
    let size = 1;
    for (const value of values) if (typeof value === "object") size += value.length;
    if (size > this.roomSize) this.makeRoom(size);
    let address = this.room;
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (typeof value === "number") exports.sqlite3_bind_int(pointer, index + 1, value);
      else if (value === undefined) exports.sqlite3_bind_null(pointer, index + 1);
      else {
        this.heap().set(value, address);
        exports.sqlite3_bind_blob(pointer, index + 1, address, value.length, 0);
        address += value.length;
      }
    }
    return this.step();
  }

  step(): boolean {
    const code = this.exports.sqlite3_step(this.pointer);
    this.active = code === ROW;
    if (this.active) return true;
    const error = code === DONE ? undefined : this.connection.failure(code);
    this.exports.sqlite3_reset(this.pointer);
    if (error) throw error;
    return false;
  }

  stop(): void {
    if (this.active) this.exports.sqlite3_reset(this.pointer);
    this.active = false;
  }

  integer(column: number): number {
    return this.exports.sqlite3_column_int(this.pointer, column);
  }

  /** A copy. It is empty for null. */
  bytes(column: number): Uint8Array {
    const address = this.exports.sqlite3_column_blob(this.pointer, column);
    const length = this.exports.sqlite3_column_bytes(this.pointer, column);
    return copyOf(this.heap(), address, length);
  }

  free(): void {
    this.exports.sqlite3_finalize(this.pointer);
    this.connection.sqlite.wasm.dealloc(this.room);
  }

  private heap(): Uint8Array {
    if (heap.length === 0) heap = this.connection.sqlite.wasm.heap8u();
    return heap;
  }

  private makeRoom(size: number): void {
    const { wasm } = this.connection.sqlite;
    wasm.dealloc(this.room);
    [this.room, this.roomSize] = [0, 0];
    [this.room, this.roomSize] = [wasm.alloc(size), size];
  }
}

export class Connection {
  private readonly database: InstanceType<Sqlite3Static["oo1"]["DB"]>;
  private readonly pointer: number;
  private readonly statements = new Map<string, Statement>();

  /** Without a path, it is in memory. */
  constructor(
    readonly sqlite: Sqlite3Static,
    path?: string,
  ) {
    this.database = path ? new sqlite.oo1.DB(path, "c", VFS_NAME) : new sqlite.oo1.DB(":memory:");
    this.pointer = this.database.pointer as number;
  }

  get inTransaction(): boolean {
    return this.sqlite.capi.sqlite3_get_autocommit(this.pointer) === 0;
  }

  /** How many rows the last statement changed. */
  get changes(): number {
    return (this.sqlite.wasm.exports as Exports).sqlite3_changes(this.pointer);
  }

  /** Each text is prepared once. */
  statement(sql: string): Statement {
    let statement = this.statements.get(sql);
    if (!statement) {
      statement = new Statement(this, this.prepare(sql));
      this.statements.set(sql, statement);
    }
    return statement;
  }

  /** Runs a statement, and gives the first column of its first row, if it has one. */
  run(sql: string, values: readonly Column[] = []): number | undefined {
    const statement = this.statement(sql);
    const result = statement.start(values) ? statement.integer(0) : undefined;
    statement.stop();
    return result;
  }

  /** A table cannot be dropped, nor the log cut back, while a statement is under way. */
  stopAll(): void {
    for (const statement of this.statements.values()) statement.stop();
  }

  /** Frees the statements that name a table. */
  forget(table: string): void {
    const naming = new RegExp(`\\b${table}\\b`);
    for (const [sql, statement] of this.statements) {
      if (!naming.test(sql)) continue;
      statement.stop();
      statement.free();
      this.statements.delete(sql);
    }
  }

  failure(code: number): SqliteError {
    return new SqliteError(code & 0xff, this.sqlite.capi.sqlite3_errmsg(this.pointer));
  }

  close(): void {
    for (const statement of this.statements.values()) statement.free();
    this.statements.clear();
    this.database.close();
  }

  private prepare(sql: string): number {
    const { capi, wasm } = this.sqlite;
    const mark = wasm.pstack.pointer;
    const result = wasm.pstack.allocPtr() as number;
    const code = capi.sqlite3_prepare_v3(this.pointer, sql, -1, 0, result, null);
    const pointer = wasm.peekPtr(result);
    wasm.pstack.restore(mark);
    if (code !== capi.SQLITE_OK) throw this.failure(code);
    return pointer;
  }
}
