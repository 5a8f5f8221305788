// What a message says, before it is sent anywhere.
import type { QualifiedName } from "../objects/names.ts";
import { dataOf, encodeText, type MessageValue, substituted } from "./descriptions.ts";
import { type SystemMessageId, systemDescription } from "./system-messages.ts";

export interface Content {
  /** Empty for a message that is only text. */
  id: string;
  /** With the data in place. */
  text: string;
  help?: string;
  severity: number;
  /** Missing for one of the system's files. */
  file?: QualifiedName;
  /** The substitution data, or the values that it is made from when a program asks for it. */
  data?: Uint8Array | MessageValue[];
  defaultReply?: string;
}

export function textMessage(text: string): Content {
  return { id: "", text, severity: 0 };
}

/** One of the system's messages, with the values of &1, &2 and so on. */
export function systemMessage(id: SystemMessageId, ...values: MessageValue[]): Content {
  const { text, severity } = systemDescription(id);
  return { id, text: substituted(text, values), severity, data: values };
}

/** The substitution data. That of a message which is only text is its text. */
export function messageData({ id, text, data }: Content, ccsid: number): Uint8Array {
  if (Array.isArray(data)) return dataOf(data, systemDescription(id).fields, ccsid);
  return data ?? encodeText(id === "" || id.startsWith("CPF989") ? text : "", ccsid);
}
