// A store in a folder. Node cannot lock a file, so each process that wants the folder leaves a
// claim in it and then looks for those of others. Two that come at once may both be refused, but
// never both let in, and the claim of a process that has died counts for nothing.
import { GreenbarError } from "../../core/error.ts";
import { storeInUse, type Volume, type VolumeFile } from "./volume.ts";

const fs = process.getBuiltinModule("node:fs");
const { join } = process.getBuiltinModule("node:path");
const { hostname } = process.getBuiltinModule("node:os");

const CLAIM = /^claim\.(\d+)\.(\d+)\.\w+\.(.*)$/;
/** Seconds by which two threads of one process may disagree on when it started. */
const CLOCK_SLACK = 2;

const host = encodeURIComponent(hostname());
const started = Math.round(Date.now() / 1000 - process.uptime());

function isAlive(id: number, start: number): boolean {
  // A container gives each of its runs the same process id.
  if (id === process.pid) return Math.abs(start - started) <= CLOCK_SLACK;
  try {
    return process.kill(id, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Gives the way to withdraw the claim. */
function claim(folder: string): () => void {
  const own = ["claim", process.pid, started, Math.random().toString(36).slice(2), host].join(".");
  const withdraw = (): void => {
    process.off("exit", withdraw);
    fs.rmSync(join(folder, own), { force: true });
  };
  fs.writeFileSync(join(folder, own), "", { flag: "wx" });
  for (const name of fs.readdirSync(folder)) {
    const [, id, start, where] = CLAIM.exec(name) ?? [];
    if (id === undefined || name === own) continue;
    if (where === host && !isAlive(Number(id), Number(start))) {
      fs.rmSync(join(folder, name), { force: true });
      continue;
    }
    withdraw();
    const holder = `process ${id}${where === host ? "" : ` on ${where}`}`;
    throw storeInUse(folder, `${holder}; if that is not greenbar any more, remove ${name} from it`);
  }
  process.once("exit", withdraw);
  return withdraw;
}

/** So that the name of a new file outlives a power cut. Windows cannot do it, and need not. */
function syncFolder(folder: string): void {
  if (process.platform === "win32") return;
  const descriptor = fs.openSync(folder, "r");
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function openFile(folder: string, name: string): VolumeFile {
  const path = join(folder, name);
  let isNew = !fs.existsSync(path);
  const descriptor = fs.openSync(path, isNew ? "w+" : "r+");
  return {
    read: (into, position) => fs.readSync(descriptor, into, 0, into.length, position),
    write(bytes, position) {
      for (let done = 0; done < bytes.length; )
        done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
    },
    truncate: (size) => fs.ftruncateSync(descriptor, size),
    sync() {
      fs.fdatasyncSync(descriptor);
      if (isNew) syncFolder(folder);
      isNew = false;
    },
    size: () => fs.fstatSync(descriptor).size,
    close: () => fs.closeSync(descriptor),
  };
}

export function openFolder(folder: string): Volume {
  try {
    fs.mkdirSync(folder, { recursive: true });
    return {
      name: folder,
      open: (name) => openFile(folder, name),
      exists: (name) => fs.existsSync(join(folder, name)),
      remove: (name) => fs.rmSync(join(folder, name), { force: true }),
      close: claim(folder),
    };
  } catch (cause) {
    if (cause instanceof GreenbarError) throw cause;
    const { code, message } = cause as NodeJS.ErrnoException;
    const why = code === "EEXIST" || code === "ENOTDIR" ? "it is not a folder" : message;
    throw new GreenbarError("STORE_FAILED", `the store ${folder} cannot be opened: ${why}`, {
      cause,
    });
  }
}
