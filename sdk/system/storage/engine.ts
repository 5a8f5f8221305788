// SQLite's WebAssembly build, used through its C interface. The JavaScript that comes with it differs
// from host to host, has to find a file, and takes longer to convert arguments than a look-up takes.
import { decodeBase64 } from "../../core/kernel.ts";

/** Pointers are addresses in its memory. */
export interface Exports {
  __indirect_function_table: WebAssembly.Table;
  __wasm_call_ctors(): void;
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
  sqlite3_close_v2(database: number): number;
  sqlite3_column_blob(statement: number, at: number): number;
  sqlite3_column_bytes(statement: number, at: number): number;
  sqlite3_column_int(statement: number, at: number): number;
  sqlite3_errmsg(database: number): number;
  sqlite3_finalize(statement: number): number;
  sqlite3_free(address: number): void;
  sqlite3_get_autocommit(database: number): number;
  sqlite3_malloc(size: number): number;
  sqlite3_open_v2(path: number, result: number, flags: number, vfs: number): number;
  sqlite3_prepare_v2(
    database: number,
    sql: number,
    length: number,
    result: number,
    rest: number,
  ): number;
  sqlite3_reset(statement: number): number;
  sqlite3_step(statement: number): number;
  sqlite3_vfs_register(vfs: number, isDefault: number): number;
}

/** SQLite's result codes. */
export enum Result {
  Ok = 0,
  NoMemory = 7,
  IoError = 10,
  Corrupt = 11,
  NotFound = 12,
  CannotOpen = 14,
  NotADatabase = 26,
  Row = 100,
  Done = 101,
  ShortRead = 522,
}

export class SqliteError extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

/** A C function that gives an int: a letter for each parameter, `i` for 32 bits and `j` for 64, and its body. */
export type Callback = [parameters: string, body: (...args: never[]) => number];

const PAGE_SIZE = 65536;
const [FIRST_PAGES, MOST_PAGES] = [128, 32768];

/** Only a function of a WASM module can go in the table, so this is a module that exports its one import. */
function asWasmFunction([parameters, body]: Callback): unknown {
  const [i32, i64] = [0x7f, 0x7e];
  const type = [
    0x60,
    parameters.length,
    ...[...parameters].map((letter) => (letter === "j" ? i64 : i32)),
    1,
    i32,
  ];
  const section = (id: number, entry: number[]): number[] => [id, entry.length + 1, 1, ...entry];
  const name = [1, "f".charCodeAt(0)];
  const header = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const code = [
    ...header,
    ...section(1, type),
    ...section(2, [...name, ...name, 0, 0]),
    ...section(7, [...name, 0, 0]),
  ];
  return new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(code)), { f: { f: body } })
    .exports.f;
}

/** It never reaches the host's files or environment, so any other call of the C library fails. */
function importsFor(memory: WebAssembly.Memory): WebAssembly.Imports {
  const grow = (size: number): number => {
    const pages = memory.buffer.byteLength / PAGE_SIZE;
    const wanted = Math.max(
      Math.ceil((size >>> 0) / PAGE_SIZE),
      Math.min(pages * 2, MOST_PAGES - 1),
    );
    try {
      return wanted < MOST_PAGES ? Number(memory.grow(wanted - pages) > 0) : 0;
    } catch {
      return 0;
    }
  };
  const noEnvironment = (count: number, size: number): number => {
    for (const address of [count, size]) new DataView(memory.buffer).setInt32(address, 0);
    return 0;
  };
  const provided: WebAssembly.ModuleImports = {
    memory,
    emscripten_resize_heap: grow,
    environ_sizes_get: noEnvironment,
    environ_get: () => 0,
  };
  const refusing = (name: string) => (): never => {
    throw new Error(`SQLite has called ${name}, which it is not given`);
  };
  const all = new Proxy(provided, { get: (own, name: string) => own[name] ?? refusing(name) });
  return { env: all, wasi_snapshot_preview1: all };
}

export class Engine {
  private view = new Uint8Array(0);

  private constructor(
    readonly c: Exports,
    private readonly memory: WebAssembly.Memory,
  ) {}

  static async start(): Promise<Engine> {
    const { default: code } = await import("kernel:sqlite");
    const memory = new WebAssembly.Memory({ initial: FIRST_PAGES, maximum: MOST_PAGES });
    const { instance } = await WebAssembly.instantiate(decodeBase64(code), importsFor(memory));
    const exports = instance.exports as unknown as Exports;
    exports.__wasm_call_ctors();
    return new Engine(exports, memory);
  }

  /** Good until the next call into SQLite. */
  get bytes(): Uint8Array {
    if (this.view.length === 0) this.view = new Uint8Array(this.memory.buffer);
    return this.view;
  }

  /** It is little-endian. */
  get words(): DataView {
    return new DataView(this.memory.buffer);
  }

  allocate(size: number): number {
    const address = this.c.sqlite3_malloc(size);
    if (address === 0) throw new SqliteError(Result.NoMemory, "out of memory");
    this.bytes.fill(0, address, address + size);
    return address;
  }

  /** A C string, which the caller frees. */
  newText(text: string): number {
    const bytes = new TextEncoder().encode(text);
    const address = this.allocate(bytes.length + 1);
    this.bytes.set(bytes, address);
    return address;
  }

  textAt(address: number): string {
    const { bytes } = this;
    return address
      ? new TextDecoder().decode(bytes.subarray(address, bytes.indexOf(0, address)))
      : "";
  }

  /** A C structure of ints and pointers, which lasts for good. */
  newStructure(members: (number | Callback)[]): number {
    const { __indirect_function_table: table } = this.c;
    const address = this.allocate(members.length * 4);
    for (const [index, member] of members.entries()) {
      const word = typeof member === "number" ? member : table.grow(1, asWasmFunction(member));
      this.words.setInt32(address + index * 4, word, true);
    }
    return address;
  }
}
