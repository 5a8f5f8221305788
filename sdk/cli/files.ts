// Input and output files of the subcommands. `-` is standard input or output, a failure is a
// GreenbarError that names the path, and an output file appears whole or not at all.
import { GreenbarError } from "../core/error.ts";

// An `import` of node:fs would load its stream classes too, which costs milliseconds at each start.
const fs = process.getBuiltinModule("node:fs");

const STANDARD_INPUT = 0;
const STANDARD_OUTPUT = 1;
const RETRY_MILLISECONDS = 1;
const CHUNK_SIZE = 256 << 10;

const REASONS: Record<string, string> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
};

/** Runs a file-system call, and words its failure for the user: "cannot VERB PATH: reason". */
export function withPath<T>(verb: string, path: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (cause instanceof GreenbarError || code === undefined || code === "EPIPE") throw cause;
    const reason = REASONS[code] ?? message;
    throw new GreenbarError("FILE_ACCESS", `cannot ${verb} ${path}: ${reason}`, { cause });
  }
}

/** A terminal or pipe may be in non-blocking mode, where a call must be tried again. */
function blocking(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}

export interface Input {
  /** In bytes, when the input is a regular file. */
  size: number | undefined;
  /** Fills some of `buffer` and says how much; 0 at the end. */
  read(buffer: Uint8Array): number;
  close(): void;
}

export function openInput(path: string): Input {
  const file = path === "-" ? STANDARD_INPUT : withPath("read", path, () => fs.openSync(path, "r"));
  const stats = withPath("read", path, () => fs.fstatSync(file));
  return {
    size: stats.isFile() ? stats.size : undefined,
    read: (buffer) => withPath("read", path, () => blocking(() => fs.readSync(file, buffer))),
    close() {
      if (file !== STANDARD_INPUT) fs.closeSync(file);
    },
  };
}

/** Each chunk is overwritten by the next. */
export function* chunksOf(path: string): Generator<Uint8Array> {
  const input = openInput(path);
  const buffer = new Uint8Array(CHUNK_SIZE);
  try {
    for (let count = input.read(buffer); count > 0; count = input.read(buffer))
      yield buffer.subarray(0, count);
  } finally {
    input.close();
  }
}

export function readWhole(path: string): Uint8Array {
  return withPath("read", path, () => fs.readFileSync(path === "-" ? STANDARD_INPUT : path));
}

export interface Output {
  write(data: Uint8Array | string): void;
  /** Puts the file in place. */
  commit(): void;
  /** Leaves what was at the path before. Does nothing after `commit`. */
  discard(): void;
}

function writeAll(file: number, path: string, data: Uint8Array | string): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length; ) {
    done += withPath("write", path, () => blocking(() => fs.writeSync(file, bytes, done)));
  }
}

export const standardOutput: Output = {
  write: (data) => writeAll(STANDARD_OUTPUT, "standard output", data),
  commit() {},
  discard() {},
};

export function openOutput(path: string): Output {
  if (path === "-") return standardOutput;
  const existing = withPath("write", path, () => fs.statSync(path, { throwIfNoEntry: false }));
  // A device or named pipe cannot be replaced, so it is written in place.
  const inPlace = existing !== undefined && !existing.isFile();
  const target = existing?.isFile() ? fs.realpathSync(path) : path;
  const draft = inPlace ? path : `${target}.${process.pid}.part`;
  const file = withPath("write", path, () => fs.openSync(draft, "w", existing?.mode));
  let open = true;
  const finish = (settle: () => void): void => {
    if (!open) return;
    open = false;
    fs.closeSync(file);
    if (!inPlace) withPath("write", path, settle);
  };
  return {
    write: (data) => writeAll(file, path, data),
    commit: () => finish(() => fs.renameSync(draft, target)),
    discard: () => finish(() => fs.unlinkSync(draft)),
  };
}

/** Runs `produce`, and keeps the output only if it succeeds. */
export async function withOutput<T>(
  path: string,
  produce: (output: Output) => T | Promise<T>,
): Promise<T> {
  const output = openOutput(path);
  try {
    const result = await produce(output);
    output.commit();
    return result;
  } finally {
    output.discard();
  }
}
