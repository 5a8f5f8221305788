// The formats in which a message is received or retrieved.
import type { Place } from "../call-entries.ts";
import { escapeMessage } from "../exception.ts";
import { type Content, messageData } from "../messages/content.ts";
import { encodeText } from "../messages/descriptions.ts";
import type { Message, MessageType } from "../messages/queue.ts";
import { systemFileOf } from "../messages/system-messages.ts";
import { clockDigits } from "../messages/time.ts";
import { type Field, layOut, RECEIVER_HEAD, reserved } from "./receiver.ts";

const TYPE_CODES: Record<MessageType, string> = {
  "*COMP": "01",
  "*DIAG": "02",
  "*INFO": "04",
  "*INQ": "05",
  "*COPY": "06",
  "*RQS": "08",
  "*NOTIFY": "14",
  "*ESCAPE": "15",
  "*STATUS": "04",
  "*RPY": "21",
};
const UNHANDLED_CODES: Partial<Record<MessageType, string>> = { "*NOTIFY": "16", "*ESCAPE": "17" };
export const NOWHERE: Place = { program: "", library: "", module: "", procedure: "", statement: 0 };
const NOT_CONVERTED = 0;

export function typeCode({ type, handled }: Message): string {
  return (!handled && UNHANDLED_CODES[type]) || TYPE_CODES[type];
}

/** Each part's length returned and length available, and then the parts, of which `room` may hold only some. */
function withParts(ccsid: number, head: Field[], parts: Uint8Array[], room: number): Uint8Array {
  let left = room - RECEIVER_HEAD - layOut(ccsid, head).length - parts.length * 8;
  const lengths = parts.flatMap(({ length }) => {
    const returned = Math.max(Math.min(length, left), 0);
    left -= length;
    return [returned, length];
  });
  return layOut(ccsid, [...head, ...lengths, ...parts]);
}

function textsOf({ id, text, help = "" }: Content, ccsid: number): Uint8Array[] {
  // The text of a message that has no id is its data.
  return [id ? text : "", help].map((each) => encodeText(each, ccsid));
}

export function fileOf({ id, file }: Content): Field[] {
  const { name, library } = file ?? { name: id && systemFileOf(id), library: id && "QSYS" };
  return [name, library, library].map((each): Field => [each, 10]);
}

function jobOf({ job }: Message): Field[] {
  return [
    [job.name, 10],
    [job.user, 10],
    [job.number, 6],
  ];
}

export function timeOf({ sent }: Message): Field[] {
  const { centuryDate, time } = clockDigits(sent);
  return [
    [centuryDate, 7],
    [time, 6],
  ];
}

export function microsecondsOf({ sent }: Message): Field {
  return [String(sent.getMilliseconds() * 1000).padStart(6, "0"), 6];
}

function entryTypes({ sender, receiver = NOWHERE }: Message): Field {
  return [[sender, receiver].map(({ procedure }) => (procedure ? "1" : "0")).join(""), 2];
}

/** Unlike those of QWVRCSTK, these numbers have no leading zeros. */
function statementsOf({ statement }: Place): Field[] {
  return [Number(statement > 0), [statement > 0 ? String(statement) : "", 30]];
}

function senderInformation(message: Message, ccsid: number): Uint8Array {
  const { sender, receiver = NOWHERE, job } = message;
  return layOut(ccsid, [
    ...jobOf(message),
    ...timeOf(message),
    entryTypes(message),
    [sender.program, 12],
    [sender.module, 10],
    [sender.procedure, 256],
    reserved(1),
    ...statementsOf(sender),
    [receiver.program, 10],
    [receiver.module, 10],
    [receiver.procedure, 256],
    reserved(10),
    ...statementsOf(receiver),
    // Two bytes, and the offsets and lengths of three names that are too long for their fields.
    reserved(2 + 6 * 4),
    microsecondsOf(message),
    [job.user, 10],
  ]);
}

export function checkFormat(format: string, known: string[]): string {
  if (!known.includes(format)) throw escapeMessage("CPF3C21", format);
  return format;
}

export const RECEIVE_FORMATS = ["RCVM0100", "RCVM0200", "RCVM0300"];

/** A message that has been removed has no key. */
export function received(
  message: Message,
  format: string,
  room: number,
  ccsid: number,
): Uint8Array {
  const { content, sender, receiver = NOWHERE, queue } = message;
  const start: Field[] = [
    content.severity,
    [content.id, 7],
    [typeCode(message), 2],
    queue ? message.key : ["", 4],
  ];
  const data = messageData(content, ccsid);
  if (format === "RCVM0100")
    return withParts(ccsid, [...start, reserved(7), NOT_CONVERTED, ccsid], [data], room);
  const parts = [data, ...textsOf(content, ccsid)];
  if (format === "RCVM0300") {
    const head: Field[] = [...start, ...fileOf(content), ["*NO", 9]];
    const all = [...parts, senderInformation(message, ccsid)];
    return withParts(ccsid, [...head, NOT_CONVERTED, NOT_CONVERTED, ccsid, ccsid], all, room);
  }
  const programs: Field[] = [
    [sender.program, 12],
    ["", 4],
    ...timeOf(message),
    [receiver.program, 10],
    ["", 4],
  ];
  const rest: Field[] = [
    entryTypes(message),
    reserved(1),
    NOT_CONVERTED,
    NOT_CONVERTED,
    ["*NO", 9],
  ];
  const head = [
    ...start,
    ...fileOf(content),
    ...jobOf(message),
    ...programs,
    ...rest,
    ccsid,
    ccsid,
  ];
  return withParts(ccsid, head, parts, room);
}

export const RETRIEVE_FORMATS = ["RTVM0100", "RTVM0200"];

export function retrieved(
  content: Content,
  format: string,
  room: number,
  ccsid: number,
): Uint8Array {
  const texts = textsOf(content, ccsid);
  if (format === "RTVM0100") return withParts(ccsid, [], texts, room);
  // The alert index and option, and the log indicator.
  const head: Field[] = [content.severity, 0, ["*NO", 9], ["0", 1], reserved(2)];
  return withParts(ccsid, head, [encodeText(content.defaultReply ?? "", ccsid), ...texts], room);
}
