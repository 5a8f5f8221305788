// Looks messages up in message files.
import { escapeMessage } from "../exception.ts";
import type { Job } from "../job.ts";
import { type ObjectName, type QualifiedName, qualify } from "../objects/names.ts";
import type { Content } from "./content.ts";
import { type MessageDescription, substituted, valuesIn } from "./descriptions.ts";
import { systemDescription } from "./system-messages.ts";

const SYSTEM_FILES = ["QCPFMSG", "QCEEMSG", "QRNXMSG", "QSQLMSG"];

/** The description, if the file has one, and where the file was found. */
export async function describeMessage(
  job: Job,
  id: string,
  given: ObjectName,
): Promise<{ description: MessageDescription | undefined; file: QualifiedName }> {
  const { library, name } = qualify(given);
  if (SYSTEM_FILES.includes(name))
    return { description: systemDescription(id), file: { library: "QSYS", name } };
  const object = await job.objects.find("*MSGF", given);
  if (!object) throw escapeMessage("CPF2407", name, library);
  return { description: object.value.get(id), file: { library: object.library, name } };
}

/** A message of a message file, with its data in place. As on IBM i, an id that it lacks can still be sent. */
export async function storedMessage(
  job: Job,
  id: string,
  given: ObjectName,
  data: Uint8Array = new Uint8Array(),
): Promise<Content> {
  const { description, file } = await describeMessage(job, id, given);
  if (!description)
    return { id, file, data, severity: 0, text: `${file.name} has no text for the message ${id}` };
  const { text, help = "", fields, severity, defaultReply } = description;
  const values = valuesIn(data, fields, job.runtime.ccsid);
  const texts = { text: substituted(text, values).trimEnd(), help: substituted(help, values) };
  return { id, file, data, severity, defaultReply, ...texts };
}
