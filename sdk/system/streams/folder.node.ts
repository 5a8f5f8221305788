// A folder of the host as a file system. Each name on the way is resolved to its real path, which
// must lie in the folder, so no symbolic link leads out of it.
import type { Stats } from "node:fs";
import { savedCcsid } from "../../ccsid/saved-text.ts";
import { GreenbarError } from "../../core/error.ts";
import { ERRNO, ErrnoError, type ErrorName } from "./errors.ts";
import {
  type Attributes,
  type FileSystem,
  foldedName,
  type Stream,
  type StreamInfo,
} from "./file-system.ts";

const fs = process.getBuiltinModule("node:fs");
const paths = process.getBuiltinModule("node:path");
const { O_CREAT, O_EXCL, O_NOFOLLOW = 0, O_RDONLY, O_RDWR } = fs.constants;

const UTF_8 = 1208;
const SAMPLE_SIZE = 1 << 20;
const PERMISSIONS = 0o777;
/** Windows reads these as separators, drives and devices. */
const SPECIAL_ON_WINDOWS = /[\\:]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** The host's messages hold its own paths, so only their codes go on. */
function host<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { code, syscall } = error as { code: string; syscall?: string };
    if (syscall === undefined) throw error;
    throw new ErrnoError(code in ERRNO ? (code as ErrorName) : "EIO");
  }
}

function readAt(descriptor: number, position: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  let filled = 0;
  while (filled < length) {
    const count = fs.readSync(descriptor, bytes, filled, length - filled, position + filled);
    if (count === 0) break;
    filled += count;
  }
  return bytes.subarray(0, filled);
}

function stampOf(folder: string): string {
  return `${fs.statSync(folder, { bigint: true }).mtimeNs} ${folder}`;
}

export class FolderFileSystem implements FileSystem {
  private readonly root: string;
  /** A host keeps no tags. These are by inode, for the files that have been given one. */
  private readonly tags = new Map<number, number>();
  /** The names of the folder that was last searched, by their folded form. */
  private listed: { stamp: string; names: Map<string, string> } | undefined;

  constructor(
    folder: string,
    readonly writable: boolean,
    private readonly ccsid: number | undefined,
    private readonly jobCcsid: number,
  ) {
    if (!fs.existsSync(folder) || !fs.statSync(folder).isDirectory())
      throw new GreenbarError("FILE_ACCESS", `${folder} is not a folder, so it cannot be mounted`);
    this.root = fs.realpathSync.native(folder);
  }

  info(path: string[]): StreamInfo | undefined {
    try {
      return host(() => this.describe(this.real(path)));
    } catch (error) {
      if (error instanceof ErrnoError && error.code === "ENOENT") return undefined;
      throw error;
    }
  }

  list(path: string[]): string[] {
    return host(() => fs.readdirSync(this.real(path)));
  }

  open(path: string[], writing: boolean): Stream {
    const flags = (writing ? O_RDWR : O_RDONLY) | O_NOFOLLOW;
    return host(() => this.stream(fs.openSync(this.real(path), flags)));
  }

  create(path: string[], ccsid: number, mode: number): Stream {
    return host(() => {
      // O_EXCL follows no link. The owner can always read back what a program has written.
      const flags = O_RDWR | O_CREAT | O_EXCL;
      const link = this.link(path);
      const descriptor = this.adding(link, () =>
        fs.openSync(link, flags, (mode & PERMISSIONS) | 0o600),
      );
      this.tags.set(fs.fstatSync(descriptor).ino, ccsid);
      return this.stream(descriptor);
    });
  }

  makeFolder(path: string[], mode: number): void {
    host(() => {
      const link = this.link(path);
      this.adding(link, () => fs.mkdirSync(link, (mode & PERMISSIONS) | 0o700));
    });
  }

  remove(path: string[]): void {
    host(() => {
      const link = this.link(path);
      const stats = fs.lstatSync(link);
      if (stats.isDirectory()) fs.rmdirSync(link);
      else fs.unlinkSync(link);
      this.tags.delete(stats.ino);
      this.listed = undefined;
    });
  }

  rename(from: string[], to: string[]): void {
    host(() => {
      const [old, replaced] = [this.link(from), this.link(to)];
      const respelled = paths.join(paths.dirname(old), to[to.length - 1]);
      fs.renameSync(old, replaced === old ? respelled : replaced);
      this.listed = undefined;
    });
  }

  change(path: string[], { mode, ccsid, modified }: Attributes): void {
    host(() => {
      const real = this.real(path);
      if (mode !== undefined) fs.chmodSync(real, mode & PERMISSIONS);
      if (modified) fs.utimesSync(real, modified, modified);
      if (ccsid !== undefined) this.tags.set(fs.statSync(real).ino, ccsid);
    });
  }

  /** The name in a real folder, as the host spells it if it exists. */
  private child(folder: string, name: string): string {
    if (process.platform === "win32" && SPECIAL_ON_WINDOWS.test(name))
      throw new ErrnoError("EINVAL");
    const exact = paths.join(folder, name);
    if (fs.lstatSync(exact, { throwIfNoEntry: false })) return exact;
    return paths.join(folder, this.spellingsIn(folder).get(foldedName(name)) ?? name);
  }

  private spellingsIn(folder: string): Map<string, string> {
    const stamp = stampOf(folder);
    if (this.listed?.stamp !== stamp) {
      const names = new Map(fs.readdirSync(folder).map((name) => [foldedName(name), name]));
      this.listed = { stamp, names };
    }
    return this.listed.names;
  }

  /** Keeps the listing true, so that making many files does not read their folder each time. */
  private adding<T>(link: string, make: () => T): T {
    const [folder, name] = [paths.dirname(link), paths.basename(link)];
    const names = this.spellingsIn(folder);
    const made = make();
    this.listed = { stamp: stampOf(folder), names: names.set(foldedName(name), name) };
    return made;
  }

  /** The last name itself, even if it is a link or does not exist. */
  private link(path: string[]): string {
    return this.child(this.real(path.slice(0, -1)), path[path.length - 1]);
  }

  private real(path: string[]): string {
    const inside = this.root.endsWith(paths.sep) ? this.root : this.root + paths.sep;
    return path.reduce((folder, name) => {
      const real = fs.realpathSync.native(this.child(folder, name));
      if (real !== this.root && !real.startsWith(inside)) throw new ErrnoError("EACCES");
      return real;
    }, this.root);
  }

  private describe(real: string): StreamInfo {
    const stats = fs.statSync(real);
    // A pipe or a device could block the host.
    if (!stats.isFile() && !stats.isDirectory()) throw new ErrnoError("EACCES");
    return this.infoOf(stats, (length) => {
      const descriptor = fs.openSync(real, O_RDONLY | O_NOFOLLOW);
      try {
        return readAt(descriptor, 0, length);
      } finally {
        fs.closeSync(descriptor);
      }
    });
  }

  private infoOf(stats: Stats, start: (length: number) => Uint8Array): StreamInfo {
    const guessed = (): number => {
      try {
        return savedCcsid(start(Math.min(stats.size, SAMPLE_SIZE)), this.jobCcsid);
      } catch {
        // It is no text, or may not be read.
        return UTF_8;
      }
    };
    const tag = this.tags.get(stats.ino) ?? this.ccsid;
    return {
      isFolder: stats.isDirectory(),
      size: stats.size,
      number: stats.ino,
      modified: stats.mtime,
      mode: stats.mode & (this.writable ? PERMISSIONS : 0o555),
      get ccsid() {
        return tag ?? guessed();
      },
    };
  }

  private stream(descriptor: number): Stream {
    const stats = (): Stats => host(() => fs.fstatSync(descriptor));
    return {
      get size() {
        return stats().size;
      },
      info: () => this.infoOf(stats(), (length) => readAt(descriptor, 0, length)),
      read: (position, length) => host(() => readAt(descriptor, position, length)),
      write: (position, bytes) =>
        host(() => {
          for (let done = 0; done < bytes.length; )
            done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
        }),
      truncate: (size) => host(() => fs.ftruncateSync(descriptor, size)),
      sync: () => host(() => fs.fsyncSync(descriptor)),
      close: () => host(() => fs.closeSync(descriptor)),
    };
  }
}
