// What a handler's answer means to the program, in whichever language the handler is written.
import type { RecordFormat } from "../../compiler/files/description.ts";
import {
  FIRST_SPECIAL_KEY,
  FUNCTION_KEYS,
  SPECIAL_KEYS,
} from "../../compiler/files/open-access-layouts.ts";
import { type FileRequest, FileStatus, fileError, type Opening } from "../files/device.ts";

const FILE_STATUSES = [1000, 1999];

/** A status outside those of files counts as 1299. */
export function checkStatus({ use }: Opening, operation: string, status: number, why = ""): void {
  if (status === 0) return;
  const isFileStatus = status > FILE_STATUSES[0] && status <= FILE_STATUSES[1];
  const text = `the handler of ${use.name} gave status ${status} for ${operation}${why && `: ${why}`}`;
  throw fileError(isFileStatus ? status : FileStatus.Other, text);
}

/** Gives the key, if it is one that sets an indicator. */
export function checkFunctionKey({ use }: Opening, key: number): number | undefined {
  if (key >= 0 && key <= FUNCTION_KEYS) return key || undefined;
  const special = SPECIAL_KEYS[key - FIRST_SPECIAL_KEY];
  if (special)
    throw fileError(FILE_STATUSES[0] + key, `the ${special} key was pressed at ${use.name}`);
  throw fileError(
    FileStatus.Other,
    `the handler of ${use.name} gave the function key ${key}, which is none`,
  );
}

/** The format of an operation, unless the handler has to say. */
export function knownFormat(
  { use }: Opening,
  { format }: Pick<FileRequest, "format">,
): RecordFormat | undefined {
  return format ?? (use.formats.length === 1 ? use.formats[0] : undefined);
}

export function namedFormat({ use }: Opening, name: string | undefined): RecordFormat {
  const format = use.formats.find((each) => each.name === name);
  if (format) return format;
  throw fileError(
    FileStatus.Other,
    `the handler of ${use.name} named no record format of it, but '${name ?? ""}'`,
  );
}

/** EXTFILE and EXTMBR, whatever overrides there are. */
export function externalNames({ use, settings }: Opening): {
  name: string;
  library: string;
  member: string;
} {
  const [name, library = "*LIBL"] = (settings.text("EXTFILE") || use.name).split("/").reverse();
  return { name, library, member: settings.text("EXTMBR") || "*FIRST" };
}
