// Message queues that are objects, and the inquiries and replies that travel on them.
import { waitFor } from "../data/waiting.ts";
import { escapeMessage } from "../exception.ts";
import type { Job } from "../job.ts";
import { type ObjectName, qualify } from "../objects/names.ts";
import { type Content, textMessage } from "./content.ts";
import { type Message, MessageQueue } from "./queue.ts";

/** There are no user profiles or devices, so the queue of one is made when it is first needed. */
export async function userQueue(job: Job, name = job.attributes.user): Promise<MessageQueue> {
  const given = { library: "QUSRSYS", name };
  const found =
    job.objects.existing("*MSGQ", given) ??
    job.objects.existing("*MSGQ", { library: "QSYS", name });
  return (found ?? (await job.objects.create("*MSGQ", given, { value: new MessageQueue(name) })))
    .value;
}

export async function namedQueue(job: Job, given: ObjectName): Promise<MessageQueue> {
  const { library, name } = qualify(given);
  const found = await job.objects.find("*MSGQ", given);
  if (found) return found.value;
  if (name === job.attributes.user || name === job.attributes.name || name === "QHST")
    return userQueue(job, name);
  throw escapeMessage("CPF2403", name, library);
}

/** Gives the sender's copy, whose key finds the reply. */
export function sendInquiry(
  job: Job,
  content: Content,
  to: MessageQueue,
  replyTo: MessageQueue,
): Message {
  const inquiry = job.messages.sendToQueue(content, "*INQ", to);
  inquiry.copy = job.messages.sendToQueue(content, "*COPY", replyTo);
  return inquiry.copy;
}

/** Without `text`, the inquiry's default is sent. */
export function sendReply(
  job: Job,
  inquiry: Message,
  text = inquiry.content.defaultReply ?? "*N",
): void {
  const name = inquiry.queue?.name ?? "";
  if (inquiry.type !== "*INQ") throw escapeMessage("CPF2432", name);
  if (inquiry.reply) throw escapeMessage("CPF2420", name);
  const { copy } = inquiry;
  inquiry.reply = job.messages.sendToQueue(
    textMessage(text),
    "*RPY",
    copy?.queue ?? job.messages.external,
  );
  if (copy) copy.reply = inquiry.reply;
}

/** An inquiry that is removed unanswered gets its default reply, so that its sender goes on. */
function settle(job: Job, message: Message): void {
  if (message.copy && !message.reply) sendReply(job, message);
}

export function removeMessage(job: Job, message: Message): void {
  settle(job, message);
  message.queue?.remove(message);
}

export function removeMessages(
  job: Job,
  queue: MessageQueue,
  unwanted: (message: Message) => boolean,
): void {
  const doomed = new Set(queue.messages.filter(unwanted));
  for (const message of doomed) settle(job, message);
  queue.removeAll((message) => doomed.has(message));
}

export function awaitReply(
  job: Job,
  copy: Message,
  queue: MessageQueue,
): Promise<Message | undefined> {
  const what = `the reply to "${copy.content.text}"`;
  return waitFor(job, {
    what,
    seconds: -1,
    attempt: () => copy.reply,
    watch: (wake) => queue.watch(wake),
  });
}
