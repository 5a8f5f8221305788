// Chooses the device for a file that is being opened. Each is loaded when it is first needed.
import type { DeviceName } from "../../compiler/files/use.ts";
import { openFlatFile } from "../flat-files.ts";
import {
  type Device,
  type Eventually,
  FileStatus,
  fileError,
  type Opener,
  type Opening,
} from "./device.ts";

const unbuilt =
  (what: string): Opener =>
  ({ name }) => {
    throw fileError(FileStatus.Open, `${name} is ${what}, which is not supported`);
  };

const database: Opener = async (opening) =>
  (await import("../database/open.ts")).openDatabaseFile(opening);

const printer: Opener = async (opening) => {
  if (opening.use.description) return unbuilt("an externally described printer file")(opening);
  return new (await import("../spool/line-printer.ts")).LinePrinter(opening);
};

const OPENERS: Record<DeviceName | "HANDLER", Opener> = {
  DISK: database,
  HANDLER: unbuilt("an Open Access file"),
  PRINTER: printer,
  SEQ: database,
  SPECIAL: unbuilt("a SPECIAL file"),
  WORKSTN: unbuilt("a display file"),
};

/** A handler comes first, and then data that the embedder has bound to the file's name. */
export function openDevice(opening: Opening): Eventually<Device> {
  const { job, use, name, settings } = opening;
  if (settings.has("HANDLER")) return OPENERS.HANDLER(opening);
  const binding = OPENERS[use.device] === database ? job.requester.file(name) : undefined;
  return binding ? openFlatFile(opening, binding) : OPENERS[use.device](opening);
}
