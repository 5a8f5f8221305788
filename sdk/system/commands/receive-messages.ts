// The commands that receive, remove and show messages, and those for named queues.
import { NOWHERE, typeCode } from "../apis/message-formats.ts";
import type { Place } from "../call-entries.ts";
import { waitFor } from "../data/waiting.ts";
import { escapeMessage } from "../exception.ts";
import type { Job } from "../job.ts";
import { type Content, messageData } from "../messages/content.ts";
import { decodeText, encodeText } from "../messages/descriptions.ts";
import { describeMessage, storedMessage } from "../messages/files.ts";
import { removeMessage, removeMessages } from "../messages/named-queues.ts";
import { type Message, MessageQueue } from "../messages/queue.ts";
import { systemFileOf } from "../messages/system-messages.ts";
import { clockDigits } from "../messages/time.ts";
import type { QualifiedName } from "../objects/names.ts";
import { type CommandFamily, command, show } from "./command.ts";
import {
  callStackEntry,
  type EntryName,
  entryNamed,
  keyText,
  messageKey,
  queueNamed,
} from "./message-parameters.ts";
import {
  choice,
  data,
  description,
  integer,
  object,
  retrieveAll,
  returned,
  returnedAll,
  text,
} from "./parameters.ts";

const TEXTS = {
  MSG: ({ text: first }: Content) => first,
  MSGLEN: ({ text: first }: Content) => first.length,
  SECLVL: ({ help = "" }: Content) => help,
  SECLVLLEN: ({ help = "" }: Content) => help.length,
  SEV: ({ severity }: Content) => severity,
  ALROPT: ({ id }: Content) => (id ? "*NO" : ""),
};

interface Received {
  job: Job;
  message: Message | undefined;
  content: Content;
}

const bytesOf = ({ job, content }: Received): Uint8Array => messageData(content, job.runtime.ccsid);
const libraryOf = ({ content: { id, file } }: Received): string => file?.library ?? (id && "QSYS");

const DETAILS = {
  KEYVAR: ({ job, message }: Received) => (message ? keyText(message.key, job) : ""),
  MSGDTA: (received: Received) => decodeText(bytesOf(received), received.job.runtime.ccsid),
  MSGDTALEN: (received: Received) => bytesOf(received).length,
  MSGID: ({ content }: Received) => content.id,
  RTNTYPE: ({ message }: Received) => (message ? typeCode(message) : ""),
  MSGF: ({ content: { id, file } }: Received) => file?.name ?? (id && systemFileOf(id)),
  MSGFLIB: libraryOf,
  SNDMSGFLIB: libraryOf,
  TXTCCSID: ({ job }: Received) => job.runtime.ccsid,
  DTACCSID: ({ job }: Received) => job.runtime.ccsid,
};

/** The fields of SENDER, each with its width. */
function senderText(
  { job, sent, sender: from, receiver: to = NOWHERE }: Message,
  isLong: boolean,
): string {
  const { centuryDate, time } = clockDigits(sent);
  const who = job.name.padEnd(10) + job.user.padEnd(10) + job.number;
  const kinds = [from, to].map(({ procedure }) => (procedure ? "1" : "0")).join("");
  const last = String(sent.getMilliseconds() * 1000).padStart(6, "0") + job.user;
  if (!isLong)
    return (
      who + from.program.padEnd(16) + centuryDate + time + to.program.padEnd(14) + kinds + last
    );
  const place = (
    { program, module, procedure, statement }: Place,
    width: number,
    gap: number,
  ): string =>
    program.padEnd(width) +
    module.padEnd(10) +
    procedure.slice(0, 256).padEnd(256 + gap) +
    (statement ? `0001${String(statement).padStart(10, "0")}` : "0000").padEnd(34);
  return who + centuryDate + time + kinds + place(from, 12, 1) + place(to, 10, 10) + last;
}

async function queueOf(
  job: Job,
  PGMQ: EntryName | "*EXT",
  MSGQ: QualifiedName | "*PGMQ",
): Promise<MessageQueue> {
  if (MSGQ !== "*PGMQ") return queueNamed(job, MSGQ);
  return PGMQ === "*EXT" ? job.messages.external : entryNamed(job, PGMQ, "*SAME").queue;
}

const namedQueue = object().or("*PGMQ").default("*PGMQ");

const RCVMSG = command({
  summary: "Receive a message",
  positional: 5,
  parameters: {
    PGMQ: callStackEntry.or("*EXT").default("*SAME"),
    MSGQ: namedQueue,
    MSGTYPE: choice(
      "*ANY",
      "*NEXT",
      "*PRV",
      "*INFO",
      "*INQ",
      "*RPY",
      "*FIRST",
      "*COPY",
      "*COMP",
      "*DIAG",
      "*EXCP",
      "*RQS",
      "*LAST",
    ).default("*ANY"),
    MSGKEY: messageKey.default("*NONE"),
    WAIT: integer(0).or("*MAX").default("0"),
    RMV: choice("*YES", "*NO", "*KEEPEXCP").default("*YES"),
    SENDER: returned,
    SENDERFMT: choice("*SHORT", "*LONG"),
    ...returnedAll(TEXTS),
    ...returnedAll(DETAILS),
  },
  ignored: "CCSID RJTDFTRPY",
  async run(args, job) {
    const { MSGTYPE, MSGKEY, WAIT, RMV } = args;
    const queue = await queueOf(job, args.PGMQ, args.MSGQ);
    const attempt = (): Message | undefined => {
      const found = queue.receive(MSGTYPE, MSGKEY, "*OLD");
      const stays =
        RMV === "*NO" || (RMV === "*KEEPEXCP" && found?.type === "*ESCAPE" && !found.handled);
      if (found && !stays) removeMessage(job, found);
      if (found?.type === "*RPY" && !stays) queue.removeAll(({ reply }) => reply === found);
      return found;
    };
    const what = `a message on the queue ${queue.name}`;
    const message = await waitFor(job, {
      what,
      seconds: WAIT === "*MAX" ? -1 : WAIT,
      attempt,
      watch: (wake) => queue.watch(wake),
    });
    const content = message?.content ?? { id: "", text: "", severity: 0 };
    retrieveAll(TEXTS, args, content);
    retrieveAll(DETAILS, args, { job, message, content });
    args.SENDER?.set(message ? senderText(message, args.SENDERFMT === "*LONG") : "");
  },
});

const CLEARED = {
  "*ALL": () => true,
  "*KEEPUNANS": ({ type, reply }: Message) => type !== "*INQ" || reply !== undefined,
  "*OLD": ({ old }: Message) => old,
  "*NEW": ({ old }: Message) => !old,
};

const RMVMSG = command({
  summary: "Remove messages",
  positional: 0,
  parameters: {
    PGMQ: callStackEntry.or("*EXT", "*ALLINACT").default("*SAME"),
    MSGQ: namedQueue,
    MSGKEY: messageKey.default("*NONE"),
    CLEAR: choice("*BYKEY", "*ALL", "*KEEPUNANS", "*OLD", "*NEW").default("*BYKEY"),
  },
  ignored: "RMVEXCP RJTDFTRPY",
  async run({ PGMQ, MSGQ, MSGKEY, CLEAR }, job) {
    if (PGMQ === "*ALLINACT") {
      const active = new Set([
        job.messages.external,
        ...[...job.entries.from()].map(({ queue }) => queue),
      ]);
      for (const { queue } of job.messages.log())
        if (queue && !active.has(queue)) queue.removeAll();
      return;
    }
    const queue = await queueOf(job, PGMQ, MSGQ);
    if (CLEAR !== "*BYKEY") return removeMessages(job, queue, CLEARED[CLEAR]);
    // A key finds its message on any of the job's own queues.
    const isIt = ({ key }: Message): boolean => key === MSGKEY;
    const found =
      queue.messages.findLast(isIt) ??
      (MSGQ === "*PGMQ" ? job.messages.log().findLast(isIt) : undefined);
    if (!found) throw escapeMessage("CPF2410", queue.name);
    removeMessage(job, found);
  },
});

export const RECEIVING_COMMANDS: CommandFamily = {
  CLRMSGQ: command({
    summary: "Remove the messages of a queue",
    parameters: {
      MSGQ: object().or("*WRKSTN").required(),
      CLEAR: choice("*ALL", "*KEEPUNANS").default("*ALL"),
    },
    run: async ({ MSGQ, CLEAR }, job) =>
      removeMessages(job, await queueNamed(job, MSGQ), CLEARED[CLEAR]),
  }),
  CRTMSGQ: command({
    summary: "Create a message queue",
    parameters: { MSGQ: object("*CURLIB").required(), TEXT: description },
    ignored: "FORCE SIZE AUT ALWALR CCSID MSGQFULL",
    run({ MSGQ, TEXT }, job) {
      if (job.objects.existing("*MSGQ", MSGQ))
        throw escapeMessage("CPF2112", MSGQ.name, MSGQ.library, "MSGQ");
      return job.objects.create("*MSGQ", MSGQ, { value: new MessageQueue(MSGQ.name), text: TEXT });
    },
  }),
  DSPMSG: command({
    summary: "Show the messages of a queue",
    parameters: {
      MSGQ: object().or("*WRKUSR", "*SYSOPR", "*USRPRF", "*WRKSTN").default("*WRKUSR"),
    },
    ignored: "OUTPUT START ASTLVL",
    unbuilt: "MSGTYPE SEV",
    async run({ MSGQ }, job) {
      const { messages } = await queueNamed(job, MSGQ);
      await show(
        job,
        messages.map(({ content }) => `${content.id} ${content.text}`.trim()),
      );
    },
  }),
  RCVMSG,
  RMVMSG,
  RTVMSG: command({
    summary: "Get the text of a message",
    positional: 2,
    parameters: {
      MSGID: text(7).required(),
      MSGF: object().required(),
      MSGDTA: data,
      ...returnedAll(TEXTS),
    },
    ignored: "CCSID MDTACCSID",
    unbuilt: "LOGPRB TXTCCSID DTACCSID",
    async run(args, job) {
      const { MSGID, MSGF, MSGDTA = "" } = args;
      const { description: found, file } = await describeMessage(job, MSGID, MSGF);
      if (!found) throw escapeMessage("CPF2419", MSGID, file.name, file.library);
      retrieveAll(
        TEXTS,
        args,
        await storedMessage(job, MSGID, MSGF, encodeText(MSGDTA, job.runtime.ccsid)),
      );
    },
  }),
};
