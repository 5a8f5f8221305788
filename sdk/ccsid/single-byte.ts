// The single-byte CCSIDs as plain arrays, for code that needs no converter. Loads no WASM.
import type { TableEntry } from "./mapping.ts";
import tables from "./tables/single-byte.json";

export const SINGLE_BYTE_ENTRIES: Record<number, TableEntry | undefined> = tables;
/** What a table holds for a byte that has no character. */
export const UNMAPPED = 0xfffd;

const decoded = new Map<number, Uint16Array>();

/**
 * The code point of each of the 256 bytes, or undefined when `ccsid` is not single-byte.
 * Callers share the array, and must not change it.
 */
export function singleByteTable(ccsid: number): Uint16Array | undefined {
  let table = decoded.get(ccsid);
  const characters = SINGLE_BYTE_ENTRIES[ccsid]?.single;
  if (!table && characters) {
    table = new Uint16Array(characters.length);
    for (let byte = 0; byte < table.length; byte++) table[byte] = characters.charCodeAt(byte);
    decoded.set(ccsid, table);
  }
  return table;
}

export function decodeWithTable(bytes: Uint8Array, table: Uint16Array): string {
  const units = new Uint16Array(bytes.length);
  for (let index = 0; index < bytes.length; index++) units[index] = table[bytes[index]];
  return new TextDecoder("utf-16le").decode(units);
}
