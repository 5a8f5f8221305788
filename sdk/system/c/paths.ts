// The functions that take a path, and those that read directories.
import type { Api, ApiCall, ApiFamily } from "../apis/api.ts";
import { Area } from "../apis/area.ts";
import { absolutePath, changeDirectory, currentDirectory } from "../streams/directory.ts";
import { ErrnoError } from "../streams/errors.ts";
import { type StreamTree, streamTreeOf } from "../streams/tree.ts";
import { fallible, Handles, sizeAt, staticString, terminated } from "./state.ts";
import { writeStatus, writeStatus64 } from "./status.ts";

/** struct dirent */
enum Entry {
  Number = 20,
  RecordLength = 24,
  Ccsid = 40,
  NameLength = 52,
  Name = 56,
  Size = 696,
}

const WRITE_OK = 2;
/** The owner's bits of a mode lie this far above those that `access` asks for. */
const OWNER_SHIFT = 6;

interface Listing {
  path: string;
  names: string[];
  next: number;
}

class Listings extends Handles<Listing> {}

class TemporaryNames {
  count = 0;
}

function pathAt(call: ApiCall, index: number): string {
  return absolutePath(call.job, call.at(index).string());
}

function onPath(work: (tree: StreamTree, path: string, call: ApiCall) => unknown): Api {
  return fallible(-1, (call) => work(streamTreeOf(call.job.system), pathAt(call, 0), call));
}

function listing({ job }: ApiCall, path: string): Listing {
  return { path, names: [".", "..", ...streamTreeOf(job.system).list(path)], next: 0 };
}

/** The entry lies in the storage that the DIR pointer leads to. */
function readDirectory({ job, args: [handle] }: ApiCall): bigint {
  const open = job.parts.get(Listings).get(handle);
  if (open.next === open.names.length) return 0n;
  const name = terminated(job, open.names[open.next++]);
  const entry = new Area(job.system, handle);
  entry.view(Entry.Size).fill(0);
  entry.setInt(open.next, Entry.Number);
  entry.setInt(Entry.Name + name.length, Entry.RecordLength);
  entry.setInt(job.runtime.ccsid, Entry.Ccsid);
  entry.setInt(name.length - 1, Entry.NameLength);
  entry.setBytes(name, Entry.Name);
  return handle;
}

function workingDirectory(call: ApiCall): bigint {
  const path = terminated(call.job, currentDirectory(call.job));
  if (path.length > sizeAt(call, 1)) throw new ErrnoError("ERANGE");
  call.at(0).setBytes(path);
  return call.args[0];
}

function temporaryName(call: ApiCall): bigint {
  const { job } = call;
  const names = job.system.parts.get(TemporaryNames);
  let path: string;
  do path = `/tmp/QACX${(++names.count).toString(36).toUpperCase().padStart(6, "0")}`;
  while (streamTreeOf(job.system).find(path));
  if (!call.has(0)) return staticString(job, "tmpnam", path);
  call.at(0).setBytes(terminated(job, path));
  return call.args[0];
}

const stat = onPath((tree, path, call) => writeStatus(call.at(1), tree.info(path)));
const stat64 = onPath((tree, path, call) => writeStatus64(call.at(1), tree.info(path)));
const renameKeeping = onPath((tree, path, call) => tree.rename(path, pathAt(call, 1), false));

export const PATH_PROCEDURES: ApiFamily = {
  Qp0lRenameKeep: renameKeeping,
  Qp0lRenameUnlink: onPath((tree, path, call) => tree.rename(path, pathAt(call, 1), true)),
  _C_IFS_remove: onPath((tree, path) => tree.remove(path, false)),
  _C_IFS_rename: renameKeeping,
  _C_IFS_tmpnam: fallible(0, temporaryName),
  access: onPath((tree, path, call) => {
    const [wanted, { mode }] = [call.integer(1), tree.info(path)];
    if (wanted & WRITE_OK && !tree.isWritable(path)) throw new ErrnoError("EROFS");
    if (wanted & ~(mode >> OWNER_SHIFT)) throw new ErrnoError("EACCES");
  }),
  chdir: onPath((_, path, { job }) => changeDirectory(job, path)),
  chmod: onPath((tree, path, call) => tree.change(path, { mode: call.integer(1) & 0o777 })),
  closedir: fallible(-1, ({ job, args }) => void job.parts.get(Listings).remove(args[0])),
  getcwd: fallible(0, workingDirectory),
  lstat: stat,
  lstat64: stat64,
  mkdir: onPath((tree, path, call) => tree.makeFolder(path, call.integer(1) & 0o777)),
  opendir: fallible(0, (call) =>
    call.job.parts.get(Listings).add(listing(call, pathAt(call, 0)), Entry.Size),
  ),
  readdir: fallible(0, readDirectory),
  rewinddir: fallible(0, (call) => {
    const open = call.job.parts.get(Listings).get(call.args[0]);
    Object.assign(open, listing(call, open.path));
  }),
  rmdir: onPath((tree, path) => tree.remove(path, true)),
  stat,
  stat64,
  unlink: onPath((tree, path) => tree.remove(path, false)),
  utime: onPath((tree, path, call) => {
    const modified = call.has(1) ? new Date(call.at(1).int(4) * 1000) : call.job.system.clock();
    tree.change(path, { modified });
  }),
};
