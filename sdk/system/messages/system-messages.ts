// The messages of QCPFMSG, QCEEMSG and QRNXMSG. The ids are IBM's, and the texts ours. After the
// text come the fields of its data: C and a length for text, B and a length for a binary number,
// and V for text after a 2-byte length. Keep the lines in the order of their ids.
import type { MessageDescription, MessageField } from "./descriptions.ts";

const OBJECT = "C0 C10 C10 C0 C7";

const SYSTEM_MESSAGES = {
  CEE0252: ["that procedure is not registered for this call stack entry", ""],
  CEE0254: ["&1 is not a type of move for the resume cursor", "B4"],
  CEE0257: ["the procedure pointer is not set", ""],
  CEE0260: ["no condition handler is running", ""],
  CEE0502: ["the argument &1 has no operational descriptor", "B4"],
  CEE0505: ["the argument &1 is not a string", "B4"],
  CEE3005: ["the procedure was not passed an argument &1", "B4"],
  CEE3101: ["the default activation group takes no exit procedure", ""],
  CEE9901: ["&2 ended because it did not handle &1, at statement &3", "C7 C10 C10"],
  CPC1683: ["the activation group &1 has been ended", "C10"],
  CPC2101: ["the library list has been changed", ""],
  CPC2102: ["the library &1 has been created", "C10"],
  CPC2194: ["the library &1 has been deleted", "C10"],
  CPC2196: ["the library &1 has been added to the library list", "C10"],
  CPC2197: ["the library &1 has been taken off the library list", "C10"],
  CPC2198: ["the current library is now &1", "C10"],
  CPC5D07: ["the program &1 has been created in &2", "C10 C10"],
  CPC5D0B: ["the service program &1 has been created in &2", "C10 C10"],
  CPF0001: ["the command &1 has an error", "C10"],
  CPF0006: ["the command has an error", ""],
  CPF0801: ["the program &1 was not created", "C10 C10"],
  CPF0818: ["'&1' is not a number", "V"],
  CPF0820: ["the program &1 was not created", "C10 C10"],
  CPF0821: ["the module &1 was not created", "C10 C10"],
  CPF1653: ["there is no activation group &1", "C10"],
  CPF1654: ["the activation group &1 is in use, so it cannot be ended", "C10"],
  CPF2101: ["*&1 is not an object type, or is not supported", "C7"],
  CPF2102: ["X'&1' is not the code of an object type, or is not supported", "C4"],
  CPF2103: ["the library &1 is on the library list already", "C10"],
  CPF2104: ["the library &1 is not in the user part of the library list", "C10"],
  CPF2110: ["the library &1 was not found", "C10"],
  CPF2111: ["the library &1 exists already", "C10"],
  CPF2112: ["the object &1 of type *&3 exists already in &2", "C10 C10 C7"],
  CPF2113: ["the library &1 is in use by another job", "C10"],
  CPF2118: ["the library list has no room for &1", "C10"],
  CPF2129: ["&1 is a library of the system, which must stay", "C10"],
  CPF2149: ["the library &1 is not in the user part of the library list", "C10"],
  CPF2166: ["&1 is not a valid name for a library", "C10"],
  CPF2167: ["the library &1 is on the library list, so it cannot be deleted", "C10"],
  CPF2403: ["the message queue &1 was not found in &2", "C10 C10"],
  CPF2407: ["the message file &1 in &2 was not found", "C10 C10"],
  CPF2409: ["a message of type &1 cannot be sent to that queue", "C10"],
  CPF2410: ["the queue &1 has no message with that key", "C10"],
  CPF2412: ["the message &1 is in the message file &2 already", "C7 C10 C10"],
  CPF2419: ["the message &1 is not in the message file &2 in &3", "C7 C10 C10"],
  CPF2420: ["the queue &1 has no inquiry with that key that waits for a reply", "C10"],
  CPF2460: ["the message queue &1 is full", "C10"],
  CPF247A: ["the call stack has no entry &1", "V"],
  CPF24A2: ["&1 is not a valid number of message queues", "B4"],
  CPF24A3: ["the call stack counter &1 leads to no entry", "B4"],
  CPF24A6: ["&1 is not a choice of messages to remove", "C10"],
  CPF24A9: ["&1 is not a message action", "C10"],
  CPF24AC: ["a message of type &1 needs a message id", "C10"],
  CPF24B3: ["&1 is not a message type that can be used here", "C10"],
  CPF24B6: ["&1 is not a valid length for message data", "B4"],
  CPF24BC: ["there is no escape message to resend", ""],
  CPF3157: ["the member &1 of &2 in &3 was not cleared: &4", "C10 C10 C10 V"],
  CPF3207: ["&1 is not a physical or logical file", "C10"],
  CPF3219: [
    "the file &1 in &2, or its member, cannot be deleted while &3 is over it",
    "C10 C10 C10",
  ],
  CPF3C1D: ["the length in parameter &1 is not valid", "B4"],
  CPF3C21: ["&1 is not a format of this API, or is not supported", "C8"],
  CPF3C24: ["the length of the receiver is not valid", ""],
  CPF3C29: ["&1 is not a valid name for an object", "C10"],
  CPF3C36: ["&2 cannot be called with &1 parameters", "B4 V"],
  CPF3C53: ["the job &3/&2/&1 was not found", "C10 C10 C6"],
  CPF3CF1: ["the error code parameter is not valid", ""],
  CPF5CE1: ["the service program &1 was not updated", "C10 C10"],
  CPF5CE2: ["the program &1 was not updated", "C10 C10"],
  CPF5D05: ["the service program &1 was not created", "C10 C10"],
  CPF5D10: ["the binding directory &1 exists already in &2", "C10 C10"],
  CPF5D12: ["the program &1 was not created", "C10 C10"],
  CPF7302: ["the file &1 was not created in &2: &3", "C10 C10 V"],
  CPF7306: ["the member &1 was not added to &2 in &3: &4", "C10 C10 C10 V"],
  CPF8619: ["graphics ended with an error: &1", "V"],
  CPF8680: ["&1 must be &2, not &3", "V V V"],
  CPF9801: ["the object &2 of type *&5 was not found in &3", OBJECT],
  CPF9810: ["the library &1 was not found", "C10"],
  CPF9815: ["the member &1 of &2 in &3 was not found", "C10 C10 C10"],
  CPF9870: ["the object &2 of type *&5 exists already in &3", OBJECT],
  CPF9897: ["&1", "C512"],
  CPF9898: ["&1.", "C512"],
  CPF9999: ["function check: &2 did not handle &1, at statement &3", "C7 C10 C10"],
  MCH4421: ["no activation has the mark &1", "B4"],
  MCH4431: ["&1 was bound to a signature that the service program &2 does not have", "C10 C10"],
  MCH4437: [
    "&1 was bound to the export &3 of the service program &2, which has no such slot",
    "C10 C10 B4",
  ],
  RNS9304: ["the program &1 has been created in &2", "C10 C10"],
  RNS9305: ["the module &1 has been created in &2", "C10 C10"],
  RNS9309: ["the module &1 was not created", "C10 C10"],
  RNS9310: ["the program &1 was not created", "C10 C10"],
  RNX9001: ["status &4 stopped the procedure &1 of the program &3/&2", "V C10 C10 C5"],
} satisfies Record<string, [text: string, fields: string]>;

export type SystemMessageId = keyof typeof SYSTEM_MESSAGES;

export const ERROR_SEVERITY = 40;

export function systemFileOf(id: string): string {
  if (id.startsWith("RN")) return "QRNXMSG";
  if (id.startsWith("SQ")) return "QSQLMSG";
  return id.startsWith("CEE") ? "QCEEMSG" : "QCPFMSG";
}

function fieldOf(code: string): MessageField {
  if (code === "V") return { type: "*CHAR", length: 2, varying: true };
  return { type: code[0] === "B" ? "*BIN" : "*CHAR", length: Number(code.slice(1)) };
}

/** Programs send many of IBM's messages that have no text here. Such a one shows its id and data. */
export function systemDescription(id: string): MessageDescription {
  const [text, fields] = Object.hasOwn(SYSTEM_MESSAGES, id)
    ? SYSTEM_MESSAGES[id as SystemMessageId]
    : [`${id} &1`, "C512"];
  const severity = /^CP[CI]/.test(id) ? 0 : ERROR_SEVERITY;
  return { text, severity, fields: fields.split(" ").filter(Boolean).map(fieldOf) };
}
