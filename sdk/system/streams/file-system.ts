// What the tree of stream files asks of a file system. A path is the names below its root, and
// has no `.` or `..`. Letter case is kept but does not count. A failure is an ErrnoError.

export interface StreamInfo {
  isFolder: boolean;
  size: number;
  /** The same for as long as the file exists. */
  number: number;
  modified: Date;
  /** The permission bits. */
  mode: number;
  /** The CCSID that the file is tagged with. */
  ccsid: number;
}

export interface Attributes {
  mode?: number;
  ccsid?: number;
  modified?: Date;
}

/** An open file. It stays usable if its name is removed. */
export interface Stream {
  readonly size: number;
  info(): StreamInfo;
  /** Fewer than `length` bytes only at the end. They are the caller's until the next call. */
  read(position: number, length: number): Uint8Array;
  write(position: number, bytes: Uint8Array): void;
  truncate(size: number): void;
  /** Waits until what was written is on the disk, if there is one. */
  sync?(): void;
  close(): void;
}

export interface FileSystem {
  readonly writable: boolean;
  /** Undefined if the name does not exist. */
  info(path: string[]): StreamInfo | undefined;
  list(path: string[]): string[];
  /** Of a file that exists. */
  open(path: string[], writing: boolean): Stream;
  /** Of a name that does not exist. */
  create(path: string[], ccsid: number, mode: number): Stream;
  makeFolder(path: string[], mode: number): void;
  /** A file, or an empty folder. */
  remove(path: string[]): void;
  /** Replaces a file that has the new name. */
  rename(from: string[], to: string[]): void;
  change(path: string[], attributes: Attributes): void;
}

/** What names are compared by. */
export function foldedName(name: string): string {
  return name.normalize().toLowerCase();
}
