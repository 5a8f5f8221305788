// The CCSIDs that a job and its fields can have.
import { formOf } from "../ccsid/catalog.ts";
import { singleByteTable } from "../ccsid/single-byte.ts";
import { HEX_CCSID, JOB_CCSID, type TextType, UCS2_CCSID, UTF8_CCSID } from "./semantics/types.ts";

const EBCDIC_ZERO = 0xf0;
export const SUBSTITUTE = 0x3f;

export function isJobCcsid(ccsid: number): boolean {
  return singleByteTable(ccsid)?.[EBCDIC_ZERO] === "0".charCodeAt(0);
}

export function isKnownCcsid(ccsid: number, unit: TextType["unit"]): boolean {
  if (unit === "ucs2") return ccsid === 1200 || ccsid === UCS2_CCSID;
  const form = formOf(ccsid);
  if (unit === "graph") return ccsid === HEX_CCSID || form === "double-byte";
  return (
    [JOB_CCSID, HEX_CCSID, UTF8_CCSID].includes(ccsid) || form === "single-byte" || form === "mixed"
  );
}

const encodings = new Map<number, Map<string, number>>();

/** The byte of each character of a single-byte CCSID. Literals need no converter loaded. */
export function encodingOf(ccsid: number): Map<string, number> {
  let encoding = encodings.get(ccsid);
  if (!encoding) {
    const table = singleByteTable(ccsid) as Uint16Array;
    encoding = new Map(Array.from(table, (point, byte) => [String.fromCharCode(point), byte]));
    encodings.set(ccsid, encoding);
  }
  return encoding;
}

/** A character that the single-byte CCSID lacks becomes the substitute. */
export function encodeCharacters(text: string, ccsid: number): Uint8Array {
  const encoding = encodingOf(ccsid);
  const bytes: number[] = [];
  for (const character of text) bytes.push(encoding.get(character) ?? SUBSTITUTE);
  return new Uint8Array(bytes);
}
