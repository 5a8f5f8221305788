// Sending messages, and the job log: a view of what was sent to a job's own queues.

import type { CallEntry, Place } from "../call-entries.ts";
import { Exception, escapeMessage, type LoggedMessage } from "../exception.ts";
import { monitorsFor } from "../exceptions/handlers.ts";
import type { Job } from "../job.ts";
import { type Content, textMessage } from "./content.ts";
import { type Message, MessageQueue, type MessageType } from "./queue.ts";

/** At twice this many messages, the job log wraps: the older half is dropped. */
const LOG_KEPT = 5000;
/** Of a named queue. */
const LONGEST_QUEUE = 100_000;

export function logged({ content, type, sender, receiver }: Message): LoggedMessage {
  const { id, text, severity } = content;
  return { id, type, severity, text, from: sender, to: receiver };
}

/** As DSPJOBLOG shows them. */
export function logLines(messages: readonly LoggedMessage[]): string[] {
  return messages.map(({ id, type, text, to }) => {
    const name = to ? to.procedure || to.program : "*EXT";
    const place = to?.statement ? `${name}:${to.statement}` : name;
    return `${id.padEnd(7)} ${type.padEnd(7)} ${place.padEnd(20)} ${text}`;
  });
}

export class JobMessages {
  /** `*EXT`. */
  readonly external = new MessageQueue("*EXT");
  private sent: Message[] = [];

  constructor(private readonly job: Job) {}

  /** The messages that have not been removed, oldest first, from after the one with this key. */
  log(after = 0): Message[] {
    const start = this.sent.findLastIndex(({ key }) => key <= after) + 1;
    return this.sent.slice(start).filter(({ queue }) => queue !== undefined);
  }

  withKey(key: number): Message | undefined {
    return this.sent.findLast((message) => message.key === key);
  }

  /** Sends to a call stack entry. An `*ESCAPE` is thrown, and ends the entries above that one. */
  send(content: Content, type: MessageType, to: CallEntry = this.job.entries.current()): Message {
    const mayEscape = type === "*NOTIFY" || type === "*STATUS";
    if (type === "*ESCAPE" || (mayEscape && monitorsFor(this.job, to.frame, content)))
      throw Object.assign(Exception.of(content, to), { type });
    return this.post(content, type, to.queue, to.place());
  }

  /** Sends to the external queue or a named one. */
  sendToQueue(content: Content, type: MessageType, queue: MessageQueue): Message {
    if (queue === this.external) return this.post(content, type, queue);
    if (queue.messages.length >= LONGEST_QUEUE) throw escapeMessage("CPF2460", queue.name);
    const message = this.compose(content, type);
    queue.add(message);
    return message;
  }

  /** Asks whoever made the call. With nobody to answer, or no reply among `valid`, the default applies. */
  async inquire(content: Content, valid?: string[]): Promise<string> {
    const { requester, scheduler } = this.job;
    const inquiry = this.post(content, "*INQ", this.external);
    const asking = requester.inquire?.({ ...logged(inquiry), replies: valid });
    const given = asking === undefined ? asking : await scheduler.outside(Promise.resolve(asking));
    const chosen = valid ? valid.find((reply) => reply === given?.trim().toUpperCase()) : given;
    const reply = chosen ?? content.defaultReply ?? "*N";
    inquiry.reply = this.post(textMessage(reply), "*RPY", this.external);
    return reply;
  }

  /** Puts a message on one of the job's own queues, and does no more, whatever its type. */
  post(content: Content, type: MessageType, queue: MessageQueue, receiver?: Place): Message {
    const message = this.compose(content, type, receiver);
    // A status message is only ever shown.
    if (type === "*STATUS") return message;
    queue.add(message);
    if (this.sent.push(message) >= 2 * LOG_KEPT) this.wrap();
    return message;
  }

  private compose(content: Content, type: MessageType, receiver?: Place): Message {
    const { system, attributes, entries } = this.job;
    return {
      content,
      type,
      key: ++system.lastMessageKey,
      sent: system.clock(),
      job: attributes,
      sender: entries.current().place(),
      receiver,
      queue: undefined,
      old: false,
    };
  }

  private wrap(): void {
    const log = this.log();
    this.sent = log.slice(-LOG_KEPT);
    const dropped = new Set(log.slice(0, -LOG_KEPT));
    for (const queue of new Set([...dropped].map((message) => message.queue)))
      queue?.removeAll((message) => dropped.has(message));
  }
}
