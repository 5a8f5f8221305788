// Lets SQLite keep its files on a `Volume`. A file's name is the volume's number, a slash, and its
// name there. Nothing here locks, since a volume has one user.
import type { Sqlite3Static } from "@sqlite.org/sqlite-wasm";
import type { Volume, VolumeFile } from "./volume.ts";

export const VFS_NAME = "greenbar";
const LONGEST_PATH = 128;
const SECTOR_SIZE = 4096;

export interface Mount {
  volume: Volume;
  /** Why the last call failed. */
  failure?: unknown;
}

export const mounts = new Map<string, Mount>();

type Methods = Record<string, (...args: never[]) => number>;

const files = new Map<number, { mount: Mount; file: VolumeFile }>();

function guarded({ capi }: Sqlite3Static, mount: Mount, work: () => unknown): number {
  try {
    const code = work();
    return typeof code === "number" ? code : capi.SQLITE_OK;
  } catch (error) {
    mount.failure = error;
    return capi.SQLITE_IOERR;
  }
}

function fileMethods(sqlite: Sqlite3Static): Methods {
  const { capi, wasm } = sqlite;
  const on = (handle: number, work: (file: VolumeFile) => unknown): number => {
    const { mount, file } = files.get(handle) as { mount: Mount; file: VolumeFile };
    return guarded(sqlite, mount, () => work(file));
  };
  const bytesAt = (address: number, length: number): Uint8Array =>
    wasm.heap8u().subarray(address, address + length);
  return {
    xClose: (handle: number) => on(handle, (file) => files.delete(handle) && file.close()),
    xRead: (handle: number, address: number, length: number, position: bigint) =>
      on(handle, (file) => {
        const into = bytesAt(address, length);
        const count = file.read(into, Number(position));
        into.fill(0, count);
        return count < length ? capi.SQLITE_IOERR_SHORT_READ : capi.SQLITE_OK;
      }),
    xWrite: (handle: number, address: number, length: number, position: bigint) =>
      on(handle, (file) => file.write(bytesAt(address, length), Number(position))),
    xTruncate: (handle: number, size: bigint) => on(handle, (file) => file.truncate(Number(size))),
    xSync: (handle: number, _flags: number) => on(handle, (file) => file.sync()),
    xFileSize: (handle: number, result: number) =>
      on(handle, (file) => wasm.poke64(result, BigInt(file.size()))),
    xLock: () => capi.SQLITE_OK,
    xUnlock: () => capi.SQLITE_OK,
    xCheckReservedLock(_handle: number, result: number) {
      wasm.poke32(result, 0);
      return capi.SQLITE_OK;
    },
    xFileControl: () => capi.SQLITE_NOTFOUND,
    xSectorSize: () => SECTOR_SIZE,
    xDeviceCharacteristics: () => 0,
  };
}

export function installVfs(sqlite: Sqlite3Static): void {
  const { capi, wasm } = sqlite;
  const io = Object.assign(new capi.sqlite3_io_methods(), { $iVersion: 1 });
  const named = (path: number, work: (mount: Mount, name: string) => unknown): number => {
    const [id, name] = (wasm.cstrToJs(path) ?? "").split("/");
    const mount = mounts.get(id);
    return mount ? guarded(sqlite, mount, () => work(mount, name)) : capi.SQLITE_CANTOPEN;
  };
  const methods: Methods = {
    xOpen(_vfs: number, path: number, handle: number, flags: number, granted: number) {
      wasm.pokePtr(handle, 0);
      return named(path, (mount, name) => {
        files.set(handle, { mount, file: mount.volume.open(name) });
        wasm.pokePtr(handle, io.pointer as number);
        if (granted) wasm.poke32(granted, flags);
      });
    },
    xDelete: (_vfs: number, path: number) => named(path, ({ volume }, name) => volume.remove(name)),
    xAccess: (_vfs: number, path: number, _flags: number, result: number) =>
      named(path, ({ volume }, name) => wasm.poke32(result, Number(volume.exists(name)))),
    xFullPathname: (_vfs: number, path: number, room: number, result: number) =>
      wasm.cstrncpy(result, path, room) < room ? capi.SQLITE_OK : capi.SQLITE_CANTOPEN,
  };
  const usual = new capi.sqlite3_vfs(capi.sqlite3_vfs_find(null as never) as never) as never;
  const vfs = Object.assign(new capi.sqlite3_vfs(), {
    $iVersion: 1,
    $szOsFile: 8,
    $mxPathname: LONGEST_PATH,
  });
  for (const member of ["$xRandomness", "$xSleep", "$xCurrentTime", "$xGetLastError"])
    Object.assign(vfs, { [member]: usual[member] });
  sqlite.vfs.installVfs({
    io: { struct: io, methods: fileMethods(sqlite) },
    vfs: { struct: vfs, methods, name: VFS_NAME },
  });
}
