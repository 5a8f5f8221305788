// Lets SQLite keep its files on a `Volume`. A file's name is the volume's number, a slash, and its
// name there. Nothing here locks, since a volume has one user.
import { type Callback, type Engine, Result } from "./engine.ts";
import type { Volume, VolumeFile } from "./volume.ts";

const LONGEST_PATH = 128;
const SECTOR_SIZE = 4096;
/** Of an `sqlite3_file`, which is only a pointer to its methods. */
const FILE_SIZE = 8;
const VERSION = 1;
/** For methods that SQLite calls only for extensions, waits and date functions. */
const UNUSED = 0;

export interface Mount {
  volume: Volume;
  /** Why the last call failed. */
  failure?: unknown;
}

export const mounts = new Map<string, Mount>();

/** By the address of their `sqlite3_file`. */
const files = new Map<number, { mount: Mount; file: VolumeFile }>();

function guarded(mount: Mount, work: () => unknown): Result {
  try {
    const result = work();
    return typeof result === "number" ? result : Result.Ok;
  } catch (error) {
    mount.failure = error;
    return Result.IoError;
  }
}

function on(handle: number, work: (file: VolumeFile) => unknown): Result {
  const { mount, file } = files.get(handle) as { mount: Mount; file: VolumeFile };
  return guarded(mount, () => work(file));
}

/** In the order of `sqlite3_io_methods`. */
function fileMethods(engine: Engine): Record<string, Callback> {
  const bytesAt = (address: number, length: number): Uint8Array =>
    engine.bytes.subarray(address, address + length);
  const read = (file: VolumeFile, into: Uint8Array, position: bigint): Result => {
    const count = file.read(into, Number(position));
    into.fill(0, count);
    return count < into.length ? Result.ShortRead : Result.Ok;
  };
  return {
    close: ["i", (handle: number) => on(handle, (file) => files.delete(handle) && file.close())],
    read: [
      "iiij",
      (handle: number, address: number, length: number, position: bigint) =>
        on(handle, (file) => read(file, bytesAt(address, length), position)),
    ],
    write: [
      "iiij",
      (handle: number, address: number, length: number, position: bigint) =>
        on(handle, (file) => file.write(bytesAt(address, length), Number(position))),
    ],
    truncate: [
      "ij",
      (handle: number, size: bigint) => on(handle, (file) => file.truncate(Number(size))),
    ],
    sync: ["ii", (handle: number) => on(handle, (file) => file.sync())],
    size: [
      "ii",
      (handle: number, result: number) =>
        on(handle, (file) => engine.words.setBigInt64(result, BigInt(file.size()), true)),
    ],
    lock: ["ii", () => Result.Ok],
    unlock: ["ii", () => Result.Ok],
    isReserved: [
      "ii",
      (handle: number, result: number) => on(handle, () => engine.words.setInt32(result, 0)),
    ],
    control: ["iii", () => Result.NotFound],
    sectorSize: ["i", () => SECTOR_SIZE],
    characteristics: ["i", () => 0],
  };
}

/** In the order of `sqlite3_vfs`. */
function systemMethods(engine: Engine): Record<string, Callback | number> {
  const methods = engine.newStructure([VERSION, ...Object.values(fileMethods(engine))]);
  const setWord = (address: number, value: number): void =>
    engine.words.setInt32(address, value, true);
  const named = (path: number, work: (mount: Mount, name: string) => unknown): Result => {
    const [id, name] = engine.textAt(path).split("/");
    const mount = mounts.get(id);
    return mount ? guarded(mount, () => work(mount, name)) : Result.CannotOpen;
  };
  const open = (
    _vfs: number,
    path: number,
    handle: number,
    flags: number,
    granted: number,
  ): Result => {
    setWord(handle, 0);
    return named(path, (mount, name) => {
      files.set(handle, { mount, file: mount.volume.open(name) });
      setWord(handle, methods);
      if (granted) setWord(granted, flags);
    });
  };
  const fullName = (_vfs: number, path: number, _room: number, result: number): Result => {
    engine.bytes.copyWithin(result, path, engine.bytes.indexOf(0, path) + 1);
    return Result.Ok;
  };
  const random = (_vfs: number, length: number, address: number): number =>
    crypto.getRandomValues(
      engine.bytes.subarray(address, address + length) as Uint8Array<ArrayBuffer>,
    ).length;
  return {
    open: ["iiiii", open],
    delete: [
      "iii",
      (_vfs: number, path: number) => named(path, ({ volume }, name) => volume.remove(name)),
    ],
    access: [
      "iiii",
      (_vfs: number, path: number, _flags: number, result: number) =>
        named(path, ({ volume }, name) => setWord(result, Number(volume.exists(name)))),
    ],
    fullName: ["iiii", fullName],
    ...{ openLibrary: UNUSED, libraryError: UNUSED, symbol: UNUSED, closeLibrary: UNUSED },
    random: ["iii", random],
    ...{ sleep: UNUSED, time: UNUSED },
    lastError: ["iii", () => 0],
  };
}

/** Makes it the default. */
export function installVfs(engine: Engine): void {
  const [next, name, data] = [0, engine.newText("greenbar"), 0];
  const head = [VERSION, FILE_SIZE, LONGEST_PATH, next, name, data];
  engine.c.sqlite3_vfs_register(
    engine.newStructure([...head, ...Object.values(systemMethods(engine))]),
    1,
  );
}
