// The bytes that a CCSID has for digits, signs and blanks, for fields that are not free text.
import { formOf, isEbcdic, UTF_8 } from "../ccsid/catalog.ts";
import { decode } from "../ccsid/convert.ts";
import { singleByteTable } from "../ccsid/single-byte.ts";

export const DEFAULT_CCSID = 37;
/** In ASCII data of Micro Focus and GnuCOBOL, `p` to `y` are the digits with a minus. */
export const ASCII_MINUS_ZONE = 0x70;
const MINUS_ZONE = 0xd0;
const CURRENCY_SYMBOLS = "£€¥¤";

export interface Characters {
  ccsid: number;
  ebcdic: boolean;
  blank: number;
  /** The ASCII character of each byte, or 0. Every currency symbol is `$`. */
  ascii: Uint8Array;
  /** The byte of CCSID 37 that each stands for in a zoned number. */
  zones: Uint8Array;
}

const known = new Map<number, Characters>();

function singleCharacter(ccsid: number, byte: number): string {
  const table = singleByteTable(ccsid);
  if (table) return String.fromCharCode(table[byte]);
  return decode(Uint8Array.of(byte), ccsid, { substitute: true });
}

function tabulate(ccsid: number): Characters {
  const ebcdic = isEbcdic(ccsid);
  const ascii = new Uint8Array(256).map((_, byte) => {
    const character = singleCharacter(ccsid, byte) || "\0";
    if (CURRENCY_SYMBOLS.includes(character)) return "$".charCodeAt(0);
    return character < "\x80" ? character.charCodeAt(0) : 0;
  });
  const zones = ascii.map((character, byte) => {
    if (ebcdic) return byte;
    const digit = character - ASCII_MINUS_ZONE;
    if (digit >= 0 && digit <= 9) return MINUS_ZONE | digit;
    const overpunched = /[0-9A-R{}]/.test(String.fromCharCode(character));
    return overpunched ? charactersOf(DEFAULT_CCSID).ascii.indexOf(character) : 0;
  });
  return { ccsid, ebcdic, blank: ascii.indexOf(" ".charCodeAt(0)), ascii, zones };
}

/** Where the text of a file has no one-byte digits, its numbers are taken to be in CCSID 37. */
export function charactersOf(fileCcsid: number): Characters {
  const form = formOf(fileCcsid);
  const narrow = form === "single-byte" || form === "mixed" || fileCcsid === UTF_8;
  const ccsid = narrow ? fileCcsid : DEFAULT_CCSID;
  const characters = known.get(ccsid) ?? tabulate(ccsid);
  known.set(ccsid, characters);
  return characters;
}
