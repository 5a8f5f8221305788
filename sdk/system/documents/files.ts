// The option doc=file: the document is a stream file, and the operand its path.
import { decode, encode } from "../../ccsid/index.ts";
import type { Job } from "../job.ts";
import { absolutePath } from "../streams/directory.ts";
import { isStreamError } from "../streams/messages.ts";
import { streamTreeOf, UTF_8 } from "../streams/tree.ts";
import { DocumentStatus, documentError, type Options } from "./options.ts";

const UTF_16 = 1200;

function preparing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!isStreamError(error)) throw error;
    const text = error.message.startsWith(path) ? error.message : `${path}: ${error.message}`;
    throw documentError(DocumentStatus.Preparation, text);
  }
}

export function readDocument(job: Job, name: string): string {
  const [tree, path] = [streamTreeOf(job.system), absolutePath(job, name.trim())];
  return preparing(path, () => decode(tree.readBytes(path), tree.info(path).ccsid));
}

/** A file that exists keeps its CCSID. */
export function writeDocument(job: Job, name: string, text: string, options: Options): void {
  const [tree, path] = [streamTreeOf(job.system), absolutePath(job, name.trim())];
  const named: Record<string, number> = {
    "": UTF_8,
    utf8: UTF_8,
    utf16: UTF_16,
    job: job.runtime.ccsid,
  };
  const wanted = named[options.fileccsid.toLowerCase()] ?? Number(options.fileccsid);
  if (!Number.isInteger(wanted))
    throw documentError(DocumentStatus.Option, `fileccsid=${options.fileccsid} is not a CCSID`);
  preparing(path, () => {
    const ccsid = tree.find(path)?.ccsid ?? wanted;
    tree.writeBytes(path, encode(text, ccsid), ccsid, options.output === "append");
  });
}
