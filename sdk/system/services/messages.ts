// SND-MSG, and what DSPLY has to do with message files and queues.
import { Exception, escapeMessage } from "../exception.ts";
import { OTHER_EXCEPTION } from "../exceptions/handlers.ts";
import type { Job } from "../job.ts";
import { type Content, systemMessage, textMessage } from "../messages/content.ts";
import { encodeText } from "../messages/descriptions.ts";
import { describeMessage, storedMessage } from "../messages/files.ts";
import type { MessageType } from "../messages/queue.ts";
import type { Caller, Services } from "./service.ts";

const SEND_FAILED = 126;
const DISPLAY_FAILED = 333;

/** Gives the errors of `work` the status of the operation. */
async function failingWith<T>(status: number, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof Exception && !error.target ? error.withStatus(status) : error;
  }
}

function sendTo(job: Job, content: Content, type: MessageType, to: string, offset: number): void {
  const { entries, messages } = job;
  if (to === "*EXT") {
    messages.sendToQueue(content, type, messages.external);
    return;
  }
  const entry = /^\*(SELF|CALLER)$/.test(to)
    ? entries.find("*", offset + Number(to === "*CALLER"))
    : entries.find(to, offset);
  if (type === "*ESCAPE") throw Exception.of(content, entry).withStatus(OTHER_EXCEPTION);
  messages.send(content, type, entry);
}

/** `spans` are the address and length of the text or data, the target, the id and the file. */
function send(
  { job, module }: Caller,
  descriptor: number,
  offset: number,
  ...spans: number[]
): Promise<void> {
  const { runtime } = job;
  const type = module.descriptors[descriptor] as MessageType;
  const data = runtime.slice(spans[0], spans[1]).slice();
  const [text, to, id, file] = [0, 2, 4, 6].map((at) =>
    runtime.readText(spans[at], spans[at + 1]).trimEnd(),
  );
  const needsId = type === "*ESCAPE" || type === "*NOTIFY" || type === "*STATUS";
  return failingWith(SEND_FAILED, async () => {
    const plain = needsId ? systemMessage("CPF9898", text) : textMessage(text);
    sendTo(job, file ? await storedMessage(job, id, file, data) : plain, type, to, offset);
  });
}

/** Puts the text of a message of QUSERMSG at `address`, and gives its length. */
function userText(
  { job, module }: Caller,
  descriptor: number,
  address: number,
  room: number,
): Promise<number> {
  const id = module.descriptors[descriptor] as string;
  return failingWith(DISPLAY_FAILED, async () => {
    const { description, file } = await describeMessage(job, id, "QUSERMSG");
    if (!description) throw escapeMessage("CPF2419", id, file.name, file.library);
    const bytes = encodeText(description.text, job.runtime.ccsid).subarray(0, room);
    job.runtime.bytes.set(bytes, address);
    return bytes.length;
  });
}

/** A name that is no message queue here is taken for the requester's own, as a user's or a display's is. */
function copyToQueue({ job }: Caller, ...spans: number[]): Promise<void> | undefined {
  const [name, text] = [0, 2].map((at) => job.runtime.readText(spans[at], spans[at + 1]).trimEnd());
  if (name === "" || name.startsWith("*")) return undefined;
  return failingWith(DISPLAY_FAILED, async () => {
    const queue = (await job.objects.find("*MSGQ", name))?.value;
    if (queue) job.messages.sendToQueue(textMessage(text), "*INFO", queue);
  });
}

export const MESSAGE_SERVICES: Services = {
  copyToQueue: { waits: copyToQueue },
  send: { waits: send },
  userText: { waits: userText },
};
