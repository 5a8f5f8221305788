// Text as the System/360's devices and its assembler see it: CCSID 37.
import { singleByteTable } from "../../ccsid/single-byte.ts";

export const BLANK = 0x40;
const NEW_LINE = 0x15;

const CHARACTERS = Array.from(singleByteTable(37) ?? [], (point) => String.fromCharCode(point));
const BYTES = new Map(CHARACTERS.map((character, byte) => [character, byte]));
const GRAPHICS = CHARACTERS.map((character) => character.replace(/\p{Cc}/u, " "));

export function ebcdicByte(character: string): number | undefined {
  return BYTES.get(character);
}

/** A code with no graphic prints as a blank. */
export function printed(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => GRAPHICS[byte]).join("");
}

/** A typewriter also obeys the new-line code. */
export function typed(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => (byte === NEW_LINE ? "\n" : GRAPHICS[byte])).join("");
}
