// What the message commands share: keys, call stack entries and the queues that they name.
import type { CallEntry } from "../call-entries.ts";
import type { Job } from "../job.ts";
import { decodeText, encodeText } from "../messages/descriptions.ts";
import { namedQueue, userQueue } from "../messages/named-queues.ts";
import type { MessageQueue } from "../messages/queue.ts";
import type { QualifiedName } from "../objects/names.ts";
import { choice, data, elements, name, text, type ValueOf } from "./parameters.ts";

const KEY_SIZE = 4;

/** A key is four bytes. Blanks, *NONE and *TOP are none, which is 0. */
export const messageKey = data.map((value, { ccsid }) => {
  if (/^(\*NONE|\*TOP|) *$/.test(value)) return 0;
  return new DataView(encodeText(value.padEnd(KEY_SIZE), ccsid).buffer).getUint32(0);
});

export function keyText(key: number, { runtime }: Job): string {
  const bytes = new Uint8Array(KEY_SIZE);
  new DataView(bytes.buffer).setUint32(0, key);
  return decodeText(bytes, runtime.ccsid);
}

const qualifier = name("*NONE").default("*NONE");

/** TOPGMQ and PGMQ. */
export const callStackEntry = elements(
  choice("*SAME", "*PRV"),
  elements(text(256).default("*"), qualifier, qualifier).default("*"),
);

export type EntryName = NonNullable<ValueOf<typeof callStackEntry>>;

/** *PRV passes over a program's entry procedure. */
export function entryNamed(
  job: Job,
  [given, [entryName, ...names]]: EntryName,
  relation: "*SAME" | "*PRV",
): CallEntry {
  const [module, program] = names.map((each) => (each === "*NONE" ? "" : each));
  const entry = job.entries.find(entryName, 0, { module, program });
  if ((given ?? relation) === "*SAME") return entry;
  const caller = entry.caller ?? entry;
  return caller.isPep ? (caller.caller ?? caller) : caller;
}

export function queueNamed(job: Job, given: QualifiedName | string): Promise<MessageQueue> {
  if (given === "*SYSOPR") return namedQueue(job, "QSYS/QSYSOPR");
  if (typeof given === "string")
    return userQueue(job, given === "*WRKSTN" ? job.attributes.name : undefined);
  return namedQueue(job, given.name === "*HSTLOG" ? "QHST" : given);
}

/** TOUSR. */
export async function queueOfUser(job: Job, user: string): Promise<MessageQueue> {
  if (user === "*REQUESTER" && job.attributes.type === "interactive") return job.messages.external;
  if (user === "*REQUESTER" || user === "*SYSOPR") return queueNamed(job, "*SYSOPR");
  return userQueue(job, user === "*ALLACT" ? undefined : user);
}
