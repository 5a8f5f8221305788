// A file system in memory.
import { ErrnoError } from "./errors.ts";
import {
  type Attributes,
  type FileSystem,
  foldedName,
  type Stream,
  type StreamInfo,
} from "./file-system.ts";

export const MOST_BYTES = 256 << 20;
/** What a file or folder counts as, before its content. */
const ENTRY_BYTES = 1024;

interface Entry extends StreamInfo {
  name: string;
  children: Map<string, Entry> | undefined;
  bytes: Uint8Array;
  /** Its name, and the streams that are open on it. */
  users: number;
}

function infoOf({ isFolder, size, number, modified, mode, ccsid }: Entry): StreamInfo {
  return { isFolder, size, number, modified, mode, ccsid };
}

export class MemoryFileSystem implements FileSystem {
  readonly writable = true;
  private used = 0;
  private lastNumber = 0;
  private readonly root: Entry;

  constructor(
    private readonly clock: () => Date,
    private readonly ccsid: number,
  ) {
    this.root = this.entry("", true, ccsid, 0o777);
  }

  info(path: string[]): StreamInfo | undefined {
    const entry = this.find(path);
    return entry && infoOf(entry);
  }

  list(path: string[]): string[] {
    return Array.from(this.children(path).values(), ({ name }) => name);
  }

  open(path: string[]): Stream {
    return this.stream(this.get(path));
  }

  create(path: string[], ccsid: number, mode: number): Stream {
    return this.stream(this.add(path, false, ccsid, mode));
  }

  makeFolder(path: string[], mode: number): void {
    this.add(path, true, this.ccsid, mode);
  }

  remove(path: string[]): void {
    const entry = this.get(path);
    if (entry.children?.size) throw new ErrnoError("ENOTEMPTY");
    this.children(path.slice(0, -1)).delete(foldedName(entry.name));
    this.release(entry);
  }

  rename(from: string[], to: string[]): void {
    const [entry, siblings, replaced] = [
      this.get(from),
      this.children(to.slice(0, -1)),
      this.find(to),
    ];
    if (replaced && replaced !== entry) this.remove(to);
    this.children(from.slice(0, -1)).delete(foldedName(entry.name));
    entry.name = to[to.length - 1];
    siblings.set(foldedName(entry.name), entry);
  }

  change(path: string[], attributes: Attributes): void {
    Object.assign(this.get(path), attributes);
  }

  private find(path: string[]): Entry | undefined {
    let entry: Entry | undefined = this.root;
    for (const name of path) {
      if (entry && !entry.children) throw new ErrnoError("ENOTDIR");
      entry = entry?.children?.get(foldedName(name));
    }
    return entry;
  }

  private get(path: string[]): Entry {
    const entry = this.find(path);
    if (!entry) throw new ErrnoError("ENOENT");
    return entry;
  }

  private children(path: string[]): Map<string, Entry> {
    const { children } = this.get(path);
    if (!children) throw new ErrnoError("ENOTDIR");
    return children;
  }

  private entry(name: string, isFolder: boolean, ccsid: number, mode: number): Entry {
    this.claim(ENTRY_BYTES);
    const children = isFolder ? new Map() : undefined;
    const [number, modified, bytes] = [++this.lastNumber, this.clock(), new Uint8Array(0)];
    return { name, isFolder, children, bytes, size: 0, users: 1, number, modified, mode, ccsid };
  }

  private add(path: string[], isFolder: boolean, ccsid: number, mode: number): Entry {
    const siblings = this.children(path.slice(0, -1));
    const entry = this.entry(path[path.length - 1], isFolder, ccsid, mode);
    siblings.set(foldedName(entry.name), entry);
    return entry;
  }

  private claim(bytes: number): void {
    if (this.used + bytes > MOST_BYTES) throw new ErrnoError("ENOSPC");
    this.used += bytes;
  }

  private release(entry: Entry): void {
    if (--entry.users === 0) this.used -= ENTRY_BYTES + entry.size;
  }

  private resize(entry: Entry, size: number): void {
    this.claim(size - entry.size);
    const room = entry.bytes.length;
    if (size > room || size < room / 4) {
      const bytes = new Uint8Array(size > room ? Math.max(size, room * 1.5) : size);
      bytes.set(entry.bytes.subarray(0, Math.min(size, entry.size)));
      entry.bytes = bytes;
    } else entry.bytes.fill(0, size, entry.size);
    entry.size = size;
  }

  private stream(entry: Entry): Stream {
    entry.users++;
    return {
      get size() {
        return entry.size;
      },
      info: () => infoOf(entry),
      read: (position, length) =>
        entry.bytes.subarray(position, Math.min(position + length, entry.size)),
      write: (position, bytes) => {
        if (bytes.length === 0) return;
        if (position + bytes.length > entry.size) this.resize(entry, position + bytes.length);
        entry.bytes.set(bytes, position);
        entry.modified = this.clock();
      },
      truncate: (size) => {
        this.resize(entry, size);
        entry.modified = this.clock();
      },
      close: () => this.release(entry),
    };
  }
}
