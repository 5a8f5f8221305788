// Recognises and reads a text file that was saved in EBCDIC, as lines or as cards.
import { splitCards } from "./cards.ts";
import { notText } from "./not-text.ts";
import { decodeWithTable, UNMAPPED } from "./single-byte.ts";

const ASCII_BLANK = 0x20;
const EBCDIC_BLANK = 0x40;
const NEW_LINE = 0x15;
const LINE_FEED = 0x25;
const LINE_ENDS = [NEW_LINE, LINE_FEED, 0x0d];
const TAB_AND_FORM_FEED = [0x05, 0x0c];
/** NUL padding, and a PC's Ctrl-Z, translated or not. */
const END_MARKS = [0x00, 0x1a, 0x3f];
/** In a source member these bytes colour the line on a 5250 display, and show as blanks. */
const FIRST_COLOUR = 0x20;
const LAST_COLOUR = 0x3f;

/** Compares how many bytes would be blanks, letters and digits in EBCDIC and in ASCII. */
export function looksLikeEbcdic(sample: Uint8Array): boolean {
  let lead = 0;
  for (const byte of sample) {
    const digit = byte & 0xf;
    const lower = byte | 0x20;
    if (byte === EBCDIC_BLANK) lead++;
    else if (byte >= 0x80) lead += digit <= 9 && byte >> 4 !== 0xb ? 1 : 0;
    else if (byte === ASCII_BLANK || byte === 0x0a || (byte >> 4 === 3 && digit <= 9)) lead--;
    // K to P and Z, and k to o and z, are EBCDIC's punctuation, so they prove nothing.
    else if (lower >= 0x61 && lower <= 0x79 && (lower < 0x6b || lower > 0x70)) lead--;
  }
  return lead > 0;
}

function trimEnd(bytes: Uint8Array, unwanted: number[]): Uint8Array {
  return bytes.subarray(0, bytes.findLastIndex((byte) => !unwanted.includes(byte)) + 1);
}

/** X'25' is also a colour, and is taken as one among other colours if it does not end the file. */
function hasLineEnds(body: Uint8Array, endsWithOne: boolean): boolean {
  if (body.includes(NEW_LINE) || body.includes(0x0d)) return true;
  if (!body.includes(LINE_FEED)) return false;
  const isColour = (byte: number): boolean => byte >= FIRST_COLOUR && byte < LAST_COLOUR;
  return endsWithOne || !body.some((byte) => isColour(byte) && byte !== LINE_FEED);
}

/** A stray control character is left to the parser, which can name its line. */
function checkNotBinary(bytes: Uint8Array): void {
  let controls = 0;
  for (const byte of bytes) {
    if (byte >= FIRST_COLOUR) continue;
    if (!LINE_ENDS.includes(byte) && !TAB_AND_FORM_FEED.includes(byte)) controls++;
  }
  if (controls > 2 && controls * 20 > bytes.length) throw notText("it holds binary data");
}

export function decodeEbcdic(input: Uint8Array, characters: Uint16Array): string {
  const bytes = trimEnd(input, END_MARKS);
  const body = trimEnd(bytes, LINE_ENDS);
  checkNotBinary(body);
  const inLines = hasLineEnds(body, body.length < bytes.length);
  const table = characters.slice().fill(ASCII_BLANK, FIRST_COLOUR, LAST_COLOUR + 1);
  if (inLines) table[NEW_LINE] = table[LINE_FEED] = 0x0a;
  const text = decodeWithTable(inLines ? bytes : body, table);
  const unmapped = text.indexOf(String.fromCharCode(UNMAPPED));
  if (unmapped >= 0) throw notText(`its CCSID has no character for the byte at offset ${unmapped}`);
  if (inLines) return text;
  const lines = splitCards(text);
  return body.length < bytes.length && !lines.endsWith("\n") ? `${lines}\n` : lines;
}
