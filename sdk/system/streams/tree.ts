// The integrated file system: a tree in memory, with the embedder's folders mounted in it. `..` is
// settled here, before any file system sees a path, so it leads out of a mount only into the tree.
import { decode, encode, loadCcsid } from "../../ccsid/index.ts";
import type { SystemState } from "../job.ts";
import { ErrnoError, type ErrorName } from "./errors.ts";
import {
  type Attributes,
  type FileSystem,
  foldedName,
  type Stream,
  type StreamInfo,
} from "./file-system.ts";
import { MemoryFileSystem, MOST_BYTES } from "./memory.ts";

export const UTF_8 = 1208;
export const BINARY = 65535;
const LONGEST_PATH = 5000;
const LONGEST_NAME = 255;
const FILE_MODE = 0o666;
const FOLDER_MODE = 0o777;

export interface Opening {
  write?: boolean;
  /** Makes the file, with this tag, if it does not exist. */
  create?: number;
  mode?: number;
  exclusive?: boolean;
  truncate?: boolean;
}

interface Mounted {
  at: string[];
  files: FileSystem;
}

/** The names of a path, from the root. */
export function namesOf(path: string): string[] {
  const names: string[] = [];
  for (const name of path.split("/")) {
    if (name === "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return names;
}

function startsWith(names: string[], start: string[]): boolean {
  return (
    start.length <= names.length &&
    start.every((name, index) => foldedName(name) === foldedName(names[index]))
  );
}

function fail(code: ErrorName): never {
  throw new ErrnoError(code);
}

export class StreamTree {
  /** The longest paths first. */
  private readonly mounts: Mounted[];
  private readonly memory: FileSystem;

  constructor({ clock, runtime, user }: SystemState) {
    this.memory = new MemoryFileSystem(clock, runtime.ccsid);
    this.mounts = [{ at: [], files: this.memory }];
    for (const path of ["/tmp", `/home/${user}`]) this.makeFolders(path);
  }

  mount(path: string, files: FileSystem): void {
    this.mounts.unshift({ at: namesOf(path), files });
    this.mounts.sort((a, b) => b.at.length - a.at.length);
    const at = namesOf(path);
    for (let count = 1; count <= at.length; count++)
      if (!this.memory.info(at.slice(0, count)))
        this.memory.makeFolder(at.slice(0, count), FOLDER_MODE);
  }

  /** Undefined if there is no such name. */
  find(path: string): StreamInfo | undefined {
    return this.at(path, (files, names) => files.info(names));
  }

  info(path: string): StreamInfo {
    return this.at(path, (files, names) => files.info(names) ?? fail("ENOENT"));
  }

  list(path: string): string[] {
    const folder = namesOf(path);
    const mounted = this.mounts
      .filter(({ at }) => at.length === folder.length + 1 && startsWith(at, folder))
      .map(({ at }) => at[folder.length]);
    return [...new Set([...this.at(path, (files, names) => files.list(names)), ...mounted])].sort();
  }

  open(path: string, { write = false, create, mode = FILE_MODE, ...how }: Opening = {}): Stream {
    return this.at(path, (files, names) => {
      const info = files.info(names);
      if (!info && create === undefined) fail("ENOENT");
      if (info && create !== undefined && how.exclusive) fail("EEXIST");
      if (info?.isFolder) fail("EISDIR");
      if ((write || !info) && !files.writable) fail("EROFS");
      if (!info) return files.create(names, create as number, mode);
      const stream = files.open(names, write);
      if (write && how.truncate) {
        // The tag of a host's file may have been told from the content that is about to go.
        files.change(names, { ccsid: info.ccsid });
        stream.truncate(0);
      }
      return stream;
    });
  }

  makeFolder(path: string, mode = FOLDER_MODE): void {
    if (this.find(path)) throw new ErrnoError("EEXIST", path);
    this.changing(path, (files, names) => files.makeFolder(names, mode));
  }

  makeFolders(path: string): void {
    let folder = "";
    for (const name of namesOf(path)) {
      folder += `/${name}`;
      if (!this.find(folder)) this.makeFolder(folder);
    }
  }

  remove(path: string, isFolder: boolean): void {
    if (this.info(path).isFolder !== isFolder)
      throw new ErrnoError(isFolder ? "ENOTDIR" : "EPERM", path);
    this.checkMovable(path);
    this.changing(path, (files, names) => files.remove(names));
  }

  rename(from: string, to: string, replaces: boolean): void {
    const [source, target] = [this.info(from), this.find(to)];
    const isInside = startsWith(namesOf(to), namesOf(from));
    const isSame = isInside && startsWith(namesOf(from), namesOf(to));
    for (const path of [from, to]) this.checkMovable(path);
    const system = this.at(from, (files) => files);
    this.changing(to, (files, names) => {
      if (files !== system) fail("EXDEV");
      if (isInside && !isSame) fail("EINVAL");
      if (target && !isSame && !replaces) fail("EEXIST");
      if (target && target.isFolder !== source.isFolder)
        fail(target.isFolder ? "EISDIR" : "ENOTDIR");
      this.at(from, (_, old) => files.rename(old, names));
    });
  }

  change(path: string, attributes: Attributes): void {
    this.changing(path, (files, names) => files.change(names, attributes));
  }

  isWritable(path: string): boolean {
    return this.at(path, (files) => files.writable);
  }

  readBytes(path: string): Uint8Array {
    const stream = this.open(path);
    try {
      if (stream.size > MOST_BYTES) throw new ErrnoError("EFBIG", path);
      return stream.read(0, stream.size).slice();
    } finally {
      stream.close();
    }
  }

  /** By the file's tag, without a byte order mark. */
  async readText(path: string): Promise<string> {
    const [bytes, { ccsid }] = [this.readBytes(path), this.info(path)];
    await loadCcsid(ccsid);
    return decode(bytes, ccsid).replace(/^\ufeff/, "");
  }

  /** Tags the file with `ccsid`, unless the bytes are added to one that exists. */
  writeBytes(path: string, bytes: Uint8Array, ccsid: number, adds = false): void {
    const stream = this.open(path, { write: true, create: ccsid });
    try {
      // The old content goes only once there has been room for the new.
      this.at(path, () => stream.write(adds ? stream.size : 0, bytes));
      if (adds) return;
      stream.truncate(bytes.length);
      this.change(path, { ccsid });
    } finally {
      stream.close();
    }
  }

  /** In `ccsid`; or else in that of the file, and in UTF-8 if it is new. */
  async writeText(path: string, text: string, ccsid?: number, adds = false): Promise<void> {
    const tag = this.find(path)?.ccsid;
    const chosen = (adds ? tag : undefined) ?? ccsid ?? tag ?? UTF_8;
    await loadCcsid(chosen);
    this.writeBytes(path, encode(text, chosen), chosen, adds);
  }

  private checkMovable(path: string): void {
    if (this.mounts.some(({ at }) => startsWith(at, namesOf(path))))
      throw new ErrnoError("EBUSY", path);
  }

  private changing(path: string, work: (files: FileSystem, names: string[]) => void): void {
    this.at(path, (files, names) => (files.writable ? work(files, names) : fail("EROFS")));
  }

  /** Hands `work` the file system of a path, and has its errors name the path. */
  private at<T>(path: string, work: (files: FileSystem, names: string[]) => T): T {
    try {
      if (path.length > LONGEST_PATH) fail("ENAMETOOLONG");
      if (path === "" || path.includes("\0")) fail("ENOENT");
      const names = namesOf(path);
      if (names.some(({ length }) => length > LONGEST_NAME)) fail("ENAMETOOLONG");
      const { at, files } = this.mounts.find((each) => startsWith(names, each.at)) as Mounted;
      return work(files, names.slice(at.length));
    } catch (error) {
      if (!(error instanceof ErrnoError)) throw error;
      throw new ErrnoError(error.code, path.slice(0, LONGEST_NAME));
    }
  }
}

export function streamTreeOf(system: SystemState): StreamTree {
  return system.parts.get(StreamTree);
}
