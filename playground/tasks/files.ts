// Reads dropped files as people save them: in UTF-8, UTF-16, Windows-1252 or EBCDIC.
import { savedText } from "../../sdk/ccsid/saved-text.ts";
import { GreenbarError } from "../../sdk/core/error.ts";
import { type Dropped, isDataFile } from "../ui/files.ts";

const LARGEST_TEXT = 32 << 20;

async function bytesOf(file: Blob): Promise<Uint8Array> {
  return new Uint8Array(await file.arrayBuffer());
}

export async function readText({ path, file }: Dropped): Promise<string> {
  try {
    if (file.size <= LARGEST_TEXT) return savedText(await bytesOf(file));
    throw new GreenbarError("LIMIT", "the editor takes at most 32 MiB");
  } catch (cause) {
    if (!(cause instanceof GreenbarError)) throw cause;
    throw new GreenbarError(cause.code, `${path}: ${cause.message}`, { cause });
  }
}

/** Sources come as text. Data files, and whatever is not text, keep their bytes. */
export async function readMembers(files: Dropped[]): Promise<[string, string | Uint8Array][]> {
  const members: [string, string | Uint8Array][] = [];
  for (const dropped of files) {
    const text = isDataFile(dropped.path)
      ? undefined
      : await readText(dropped).catch(() => undefined);
    members.push([dropped.path, text ?? (await bytesOf(dropped.file))]);
  }
  return members;
}
