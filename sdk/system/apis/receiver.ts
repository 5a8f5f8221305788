// The structures that retrieve APIs give back.
import { concatenate } from "../../core/bytes.ts";
import { escapeMessage } from "../exception.ts";
import { encodeText } from "../messages/descriptions.ts";
import type { Area } from "./area.ts";

/** BINARY(4), text that is cut or padded to a length, or bytes as they are. */
export type Field = number | [text: string, length: number] | Uint8Array;

/** Bytes returned and bytes available. */
export const RECEIVER_HEAD = 8;

export function reserved(length: number): Uint8Array {
  return new Uint8Array(length);
}

function bytesOf(field: Field, ccsid: number): Uint8Array {
  if (typeof field === "number") return Uint8Array.of(field >> 24, field >> 16, field >> 8, field);
  if (field instanceof Uint8Array) return field;
  return encodeText(field[0].padEnd(field[1]), ccsid).subarray(0, field[1]);
}

/** The fields, one after another. */
export function layOut(ccsid: number, fields: Field[]): Uint8Array {
  return concatenate(fields.map((field) => bytesOf(field, ccsid)));
}

export function checkReceiverLength(length: number): number {
  if (length < RECEIVER_HEAD) throw escapeMessage("CPF3C24");
  return length;
}

/** Writes bytes returned and bytes available, and then as much of `body` as `length` has room for. */
export function fillReceiver(area: Area, length: number, body: Uint8Array): void {
  const fitting = body.subarray(0, checkReceiverLength(length) - RECEIVER_HEAD);
  area.setBytes(fitting, RECEIVER_HEAD);
  area.setInt(RECEIVER_HEAD + fitting.length);
  area.setInt(RECEIVER_HEAD + body.length, 4);
}
