// The stream files that the copy commands name: data that is bound to the path, or a file of the sources.

import { openerOf } from "../../flat-files.ts";
import type { Job } from "../../job.ts";
import { DatabaseError } from "../errors.ts";

export async function readStreamFile(job: Job, path: string): Promise<Uint8Array | string> {
  const binding = job.requester.file(path.toUpperCase());
  const chunks = binding && openerOf(binding).read?.();
  if (chunks) {
    const parts: Uint8Array<ArrayBuffer>[] = [];
    for await (const chunk of chunks) parts.push(new Uint8Array(chunk));
    return new Uint8Array(await new Blob(parts).arrayBuffer());
  }
  const { sources } = job.system.catalog;
  const wanted = `/${path.replace(/^\.?\//, "")}`.toUpperCase();
  const found = sources.paths().find((each) => `/${each}`.toUpperCase().endsWith(wanted));
  if (!found) throw new DatabaseError("notAllowed", `the stream file ${path} was not found`);
  return sources.read(found).content;
}

export async function writeStreamFile(
  job: Job,
  path: string,
  bytes: Uint8Array,
  _adds: boolean,
): Promise<void> {
  const binding = job.requester.file(path.toUpperCase());
  const writer = binding && openerOf(binding).write?.();
  if (!writer)
    throw new DatabaseError("notAllowed", `nothing that can be written is bound to ${path}`);
  await writer.write(bytes);
  await writer.close();
}
