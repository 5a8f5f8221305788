// The message handling APIs.

import type { CallEntry } from "../call-entries.ts";
import { waitFor } from "../data/waiting.ts";
import { Exception, escapeMessage } from "../exception.ts";
import type { Job } from "../job.ts";
import { type Content, textMessage } from "../messages/content.ts";
import { describeMessage, storedMessage } from "../messages/files.ts";
import {
  namedQueue,
  removeMessage,
  removeMessages,
  sendInquiry,
  sendReply,
} from "../messages/named-queues.ts";
import type { Message, MessageQueue, MessageType } from "../messages/queue.ts";
import type { QualifiedName } from "../objects/names.ts";
import type { ApiCall, ApiFamily } from "./api.ts";
import type { Area } from "./area.ts";
import {
  checkFormat,
  RECEIVE_FORMATS,
  RETRIEVE_FORMATS,
  received,
  retrieved,
} from "./message-formats.ts";
import { checkReceiverLength, fillReceiver, RECEIVER_HEAD } from "./receiver.ts";

const PLAIN_TYPES = ["*COMP", "*DIAG", "*INFO", "*INQ"];
const EXCEPTION_TYPES = ["*ESCAPE", "*NOTIFY", "*STATUS"];
const SELECTIONS =
  "*ANY *COMP *COPY *DIAG *ESCAPE *EXCP *FIRST *INFO *INQ *LAST *NEXT *NOTIFY *PRV *RPY *RQS".split(
    " ",
  );
const ACTIONS = ["*OLD", "*REMOVE", "*SAME"] as const;
const LONGEST_DATA = 32767;
const MOST_QUEUES = 50;

function oneOf<T extends string>(
  value: string,
  valid: readonly T[],
  id: "CPF24B3" | "CPF24A6" | "CPF24A9",
): T {
  if (!valid.includes(value as T)) throw escapeMessage(id, value);
  return value as T;
}

/** Blanks and `*TOP` are no key. */
function keyIn(area: Area): number {
  return ["", "*TOP"].includes(area.text(4)) ? 0 : area.int();
}

function dataIn(area: Area | undefined, length: number): Uint8Array {
  if (length < 0 || length > LONGEST_DATA) throw escapeMessage("CPF24B6", length);
  return area && length > 0 ? area.bytes(Math.min(length, area.extent)) : new Uint8Array();
}

/** The first four parameters of a send: id, file, data and its length. */
async function contentIn(call: ApiCall): Promise<Content> {
  const id = call.at(0).text(7);
  const data = dataIn(call.optional(2), call.at(3).int());
  if (id) return storedMessage(call.job, id, call.at(1).qualifiedName(), data);
  return { ...textMessage(data.length > 0 ? call.at(2).text(data.length) : ""), data };
}

/** A call stack entry and its counter. The length of its name and its qualification are optional. */
function entryIn(call: ApiCall, at: number, optional?: number): CallEntry | undefined {
  const [length, qualification] = [0, 1].map((step) => optional && call.optional(optional + step));
  const name = call.at(at).text(length ? length.int() : 10);
  if (name === "*EXT") return undefined;
  const [module, program] = [0, 10].map((offset) =>
    qualification ? qualification.text(10, offset).replace("*NONE", "") : "",
  );
  return call.job.entries.find(name, call.at(at + 1).int(), { module, program });
}

async function sendToProgram(call: ApiCall): Promise<void> {
  const { messages } = call.job;
  const valid = [...PLAIN_TYPES, ...EXCEPTION_TYPES, "*RQS"] as MessageType[];
  const type = oneOf(call.at(4).text(10), valid, "CPF24B3");
  const content = await contentIn(call);
  const entry = entryIn(call, 5, 9);
  if (content.id === "" && EXCEPTION_TYPES.includes(type)) throw escapeMessage("CPF24AC", type);
  if (type === (entry ? "*INQ" : "*ESCAPE")) throw escapeMessage("CPF2409", type);
  let message: Message;
  if (entry) message = messages.send(content, type, entry);
  else if (type === "*INQ") message = await askRequester(call.job, content);
  else message = messages.sendToQueue(content, type, messages.external);
  call.optional(7)?.setInt(message.key);
}

/** Gives the sender's copy, by whose key the reply is received. */
async function askRequester({ messages, entries }: Job, content: Content): Promise<Message> {
  const answer = await messages.inquire(content);
  const copy = messages.send(content, "*COPY");
  copy.reply = messages.post(textMessage(answer), "*RPY", entries.current().queue);
  return copy;
}

async function queueNamed(job: Job, name: QualifiedName): Promise<MessageQueue> {
  if (name.name === "*REQUESTER") return job.messages.external;
  return namedQueue(job, name.name === "*SYSOPR" ? "QSYSOPR" : name);
}

async function sendToQueues(call: ApiCall): Promise<void> {
  const { job } = call;
  const type = oneOf(call.at(4).text(10), PLAIN_TYPES as MessageType[], "CPF24B3");
  const content = await contentIn(call);
  const count = call.at(6).int();
  if (count < 1 || count > MOST_QUEUES) throw escapeMessage("CPF24A2", count);
  for (let index = 0; index < count; index++) {
    const queue = await queueNamed(job, call.at(5).qualifiedName(index * 20));
    if (type !== "*INQ") {
      job.messages.sendToQueue(content, type, queue);
      continue;
    }
    const name = call.at(7).qualifiedName();
    const replies =
      name.name === "*PGMQ" ? job.entries.current().queue : await queueNamed(job, name);
    call.at(8).setInt(sendInquiry(job, content, queue, replies).key);
  }
}

async function reply(call: ApiCall): Promise<void> {
  const { job } = call;
  const queue = await queueNamed(job, call.at(1).qualifiedName());
  const inquiry = queue.select("*INQ", keyIn(call.at(0)));
  if (!inquiry) throw escapeMessage("CPF2410", queue.name);
  sendReply(job, inquiry, call.at(2).text(call.at(3).int()) || undefined);
  if (call.at(4).text(10) === "*YES") queue.remove(inquiry);
}

/** `at` is the index of the type, which the key, the wait and the action follow. */
async function receiveFrom(call: ApiCall, queue: MessageQueue, at: number): Promise<void> {
  const { job } = call;
  const room = checkReceiverLength(call.at(1).int());
  const format = checkFormat(call.at(2).text(8), RECEIVE_FORMATS);
  const wanted = oneOf(call.at(at).text(10), SELECTIONS, "CPF24B3");
  const key = keyIn(call.at(at + 1));
  const action = oneOf(call.at(at + 3).text(10), ACTIONS, "CPF24A9");
  const message = await waitFor(job, {
    what: `a message on ${queue.name}`,
    seconds: call.at(at + 2).int(),
    attempt: () => queue.receive(wanted, key, action === "*REMOVE" ? "*SAME" : action),
    watch: (wake) => queue.watch(wake),
  });
  if (message && action === "*REMOVE") removeMessage(job, message);
  const receiver = call.at(0);
  if (message)
    return fillReceiver(receiver, room, received(message, format, room, job.runtime.ccsid));
  receiver.setInt(RECEIVER_HEAD);
  receiver.setInt(0, 4);
}

/** A key finds its message on any of the job's queues, even that of an entry which has ended. */
function queueHolding({ messages }: Job, key: number): MessageQueue | undefined {
  return key === 0 ? undefined : messages.withKey(key)?.queue;
}

function receiveFromProgram(call: ApiCall): Promise<void> {
  const { job } = call;
  const named = entryIn(call, 3, 10)?.queue ?? job.messages.external;
  return receiveFrom(call, queueHolding(job, keyIn(call.at(6))) ?? named, 5);
}

function removeFrom(job: Job, queue: MessageQueue, key: number, which: string): void {
  const unwanted: Record<string, (message: Message) => boolean> = {
    "*ALL": () => true,
    "*BYKEY": (message) => message.key === key,
    "*KEEPRQS": ({ type }) => type !== "*RQS",
    "*KEEPUNANS": (message) => message.type !== "*INQ" || message.reply !== undefined,
    "*NEW": ({ old }) => !old,
    "*OLD": ({ old }) => old,
  };
  oneOf(which, Object.keys(unwanted), "CPF24A6");
  if (which === "*BYKEY" && !queue.messages.some(unwanted[which]))
    throw escapeMessage("CPF2410", queue.name);
  removeMessages(job, queue, unwanted[which]);
}

function removeFromProgram(call: ApiCall): void {
  const { job } = call;
  const [key, which] = [keyIn(call.at(2)), call.at(3).text(10)];
  const { external } = job.messages;
  if (which === "*BYKEY") {
    removeFrom(job, queueHolding(job, key) ?? job.entries.current().queue, key, which);
  } else if (call.at(0).text(10) === "*ALLINACT") {
    const active = new Set([external, ...[...job.entries.from()].map(({ queue }) => queue)]);
    for (const queue of new Set(job.messages.log().map((message) => message.queue)))
      if (queue && !active.has(queue)) queue.removeAll();
  } else removeFrom(job, entryIn(call, 0, 5)?.queue ?? external, key, which);
}

/** An escape message that is moved becomes a diagnostic. */
function moveMessages(call: ApiCall): void {
  const { job } = call;
  const key = keyIn(call.at(0));
  const count = key === 0 ? call.at(2).int() : 0;
  const types = Array.from({ length: count }, (_, index) => call.at(1).text(10, index * 10));
  const target = entryIn(call, 3, 6)?.queue ?? job.messages.external;
  const source = job.entries.find("*", call.optional(10)?.int() ?? 0).queue;
  const chosen =
    key === 0
      ? source.messages.filter(({ type }) => types.includes(type))
      : [source.select("*ANY", key) as Message];
  for (const message of chosen) {
    source.remove(message);
    target.add(
      Object.assign(message, { old: false, type: message.type.replace("*ESCAPE", "*DIAG") }),
    );
  }
}

/** RSNM0100: a counter, a module and a program, and the length and text of an entry's name. */
function resendTarget(call: ApiCall): CallEntry {
  const { entries } = call.job;
  const given = call.optional(2);
  if (!given) {
    const current = entries.current();
    return (current.pep ?? current).caller ?? current;
  }
  checkFormat(call.at(4).text(8), ["RSNM0100"]);
  const [module, program] = [4, 14].map((offset) => given.text(10, offset).replace("*NONE", ""));
  return entries.find(given.text(given.int(24), 28), given.int(), { module, program });
}

function resendEscape(call: ApiCall): never {
  const { job } = call;
  const key = keyIn(call.at(0));
  const queue = queueHolding(job, key) ?? job.entries.find("*", call.optional(6)?.int() ?? 0).queue;
  const message = queue.select("*ESCAPE", key);
  if (message?.type !== "*ESCAPE") throw escapeMessage("CPF24BC");
  throw Exception.of(message.content, resendTarget(call));
}

async function retrieveMessage(call: ApiCall): Promise<void> {
  const { job } = call;
  const room = checkReceiverLength(call.at(1).int());
  const format = checkFormat(call.at(2).text(8), RETRIEVE_FORMATS);
  const id = call.at(3).text(7);
  const { description, file } = await describeMessage(job, id, call.at(4).qualifiedName());
  if (!description) throw escapeMessage("CPF2419", id, file.name, file.library);
  const data = dataIn(call.optional(5), call.at(6).int());
  const content: Content =
    call.at(7).text(10) === "*YES"
      ? await storedMessage(job, id, file, data)
      : { id, ...description };
  const help =
    call.at(8).text(10) === "*YES" ? content.help : content.help?.replace(/&[NPB] /g, "");
  fillReceiver(call.at(0), room, retrieved({ ...content, help }, format, room, job.runtime.ccsid));
}

export const MESSAGE_PROGRAMS: ApiFamily = {
  QMHMOVPM: { parameters: [6, 11], errorCode: 5, run: moveMessages },
  QMHRCVM: {
    parameters: [9, 11],
    errorCode: 8,
    run: async (call) =>
      receiveFrom(call, await queueNamed(call.job, call.at(3).qualifiedName()), 4),
  },
  QMHRCVPM: { parameters: [10, 15], errorCode: 9, run: receiveFromProgram },
  QMHRMVM: {
    parameters: [4, 5],
    errorCode: 3,
    async run(call) {
      const queue = await queueNamed(call.job, call.at(0).qualifiedName());
      removeFrom(call.job, queue, keyIn(call.at(1)), call.at(2).text(10));
    },
  },
  QMHRMVPM: { parameters: [5, 10], errorCode: 4, run: removeFromProgram },
  QMHRSNEM: { parameters: [2, 7], errorCode: 1, run: resendEscape },
  QMHRTVM: { parameters: [10, 13], errorCode: 9, run: retrieveMessage },
  QMHSNDM: { parameters: [10, 11], errorCode: 9, run: sendToQueues },
  QMHSNDPM: { parameters: [9, 14], errorCode: 8, run: sendToProgram },
  QMHSNDRM: { parameters: [6, 8], errorCode: 5, run: reply },
};
