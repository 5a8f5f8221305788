// The one reader of text as people save it: sources, layouts, decks, CSV and JSON. It works out
// the encoding and the line ends, so that every parser sees the same clean text. Loads no WASM.
import { GreenbarError } from "../core/error.ts";
import { splitCards } from "./cards.ts";
import { singleByteTable, UNMAPPED } from "./single-byte.ts";

export interface SavedTextOptions {
  /**
   * The single-byte CCSID of the text if it turns out to be EBCDIC (default 37), or, given 819,
   * 437 or 850, if it turns out to be neither EBCDIC nor Unicode (default 1252).
   */
  ccsid?: number;
}

const PC_CCSIDS = [1252, 819, 437, 850];
const UNICODE_CCSIDS = [1208, 1200, 1202, 13488];
/** How much of the input its encoding is judged by. */
const SAMPLE_SIZE = 16384;
const ASCII_BLANK = 0x20;
const EBCDIC_BLANK = 0x40;
const EBCDIC_NEW_LINE = 0x15;
const EBCDIC_LINE_FEED = 0x25;
const CARRIAGE_RETURN = 0x0d;
/** In a source member these bytes colour the line on a 5250 display, and show as blanks. */
const FIRST_ATTRIBUTE = 0x20;
const LAST_ATTRIBUTE = 0x3f;

const SIGNATURES: [start: string, kind: string][] = [
  ["PK\x03\x04", "a ZIP archive, or a Word or Excel document"],
  ["\xd0\xcf\x11\xe0", "a Word or Excel document"],
  ["%PDF-", "a PDF document"],
  ["{\\rtf", "a Rich Text document"],
  ["\x1f\x8b\x08", "compressed with gzip"],
  ["\x89PNG", "a PNG image"],
  ["\xff\xd8\xff", "a JPEG image"],
  ["\xff\xfe\0\0", "UTF-32, which is not supported"],
  ["\0\0\xfe\xff", "UTF-32, which is not supported"],
];

function notText(reason: string): GreenbarError {
  return new GreenbarError("NOT_TEXT", `this is not a plain text file: ${reason}`);
}

function startsWith(bytes: Uint8Array, start: string): boolean {
  return [...start].every((character, index) => bytes[index] === character.charCodeAt(0));
}

/** Undefined when the bytes are not valid in that encoding. Drops a byte order mark. */
function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

function decodeWith(bytes: Uint8Array, table: Uint16Array): string {
  const units = new Uint16Array(bytes.length);
  for (let index = 0; index < bytes.length; index++) units[index] = table[bytes[index]];
  return new TextDecoder("utf-16le").decode(units);
}

/** With no byte order mark, UTF-16 shows by the zero half of its ASCII characters. */
function utf16Encoding(sample: Uint8Array): string | undefined {
  if (startsWith(sample, "\xff\xfe")) return "utf-16le";
  if (startsWith(sample, "\xfe\xff")) return "utf-16be";
  if (!sample.includes(0)) return undefined;
  let little = 0;
  let big = 0;
  for (let index = 0; index + 1 < sample.length; index += 2) {
    if (sample[index] !== 0 && sample[index + 1] === 0) little++;
    if (sample[index] === 0 && sample[index + 1] !== 0) big++;
  }
  if (Math.max(little, big) * 8 < sample.length || Math.min(little, big) * 8 > little + big) {
    return undefined;
  }
  return little > big ? "utf-16le" : "utf-16be";
}

function decodeUtf16(bytes: Uint8Array, encoding: string): string {
  // A DOS tool may have added a one-byte Ctrl-Z.
  const whole = bytes.length % 2 === 1 && bytes.at(-1) === 0x1a ? bytes.subarray(0, -1) : bytes;
  const text = decodeStrictly(whole, encoding);
  if (text === undefined) throw notText("it looks like UTF-16, but holds half a character");
  return text;
}

/** Compares how many bytes would be blanks, letters and digits in EBCDIC and in ASCII. */
function isEbcdic(sample: Uint8Array): boolean {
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

function tableOf(ccsid: number): Uint16Array {
  const table = singleByteTable(ccsid);
  if (table) return table;
  throw new GreenbarError(
    "UNSUPPORTED_CCSID",
    `saved text is read in single-byte CCSIDs only, and ${ccsid} is not one that greenbar has; ` +
      "convert the file to UTF-8 with 'greenbar iconv'",
  );
}

/** Real line ends come every line or so; a stray X'25' in a deck of cards is a colour. */
function hasLineEnds(bytes: Uint8Array, lineEnd: number): boolean {
  if (!bytes.includes(lineEnd)) return false;
  if (lineEnd !== EBCDIC_LINE_FEED || bytes.at(-1) === lineEnd) return true;
  return !bytes.some((byte) => byte >= FIRST_ATTRIBUTE && byte <= 0x3e && byte !== lineEnd);
}

function decodeEbcdic(input: Uint8Array, ccsid: number): string {
  const table = tableOf(ccsid).slice();
  // A PC's Ctrl-Z, translated or not.
  const bytes = input.at(-1) === 0x1a || input.at(-1) === 0x3f ? input.subarray(0, -1) : input;
  const lineEnds = [EBCDIC_NEW_LINE, EBCDIC_LINE_FEED, CARRIAGE_RETURN];
  const inLines = lineEnds.some((lineEnd) => hasLineEnds(bytes, lineEnd));
  refuseBinary(
    bytes,
    (byte) => byte < FIRST_ATTRIBUTE && !"\t\n\f\r\x85".includes(at(table, byte)),
  );
  table.fill(ASCII_BLANK, FIRST_ATTRIBUTE, LAST_ATTRIBUTE + 1);
  if (inLines) table[EBCDIC_NEW_LINE] = table[EBCDIC_LINE_FEED] = 0x0a;
  const text = decodeWith(bytes, table);
  const unmapped = text.indexOf(String.fromCharCode(UNMAPPED));
  if (unmapped >= 0) throw notText(`the byte at offset ${unmapped} is not in CCSID ${ccsid}`);
  return inLines ? text : splitCards(text);
}

function at(table: Uint16Array, byte: number): string {
  return String.fromCharCode(table[byte]);
}

/** A stray control character is left to the parser, which can name its line. */
function refuseBinary(bytes: Uint8Array, isControl: (byte: number) => boolean): void {
  const sample = bytes.subarray(0, SAMPLE_SIZE);
  const controls = sample.filter(isControl).length;
  if (controls > 2 && controls * 20 > sample.length) throw notText("it holds binary data");
}

function decodeSaved(bytes: Uint8Array, ccsid: number | undefined): string {
  const signature = SIGNATURES.find(([start]) => startsWith(bytes, start));
  if (signature) throw notText(`it is ${signature[1]}`);
  const sample = bytes.subarray(0, SAMPLE_SIZE);
  const utf16 = utf16Encoding(sample);
  if (utf16) return decodeUtf16(bytes, utf16);

  const utf8 = decodeStrictly(bytes, "utf-8");
  if (utf8 !== undefined) return utf8;
  if (startsWith(bytes, "\xef\xbb\xbf")) throw notText("it is marked as UTF-8, but is not valid");
  const forPc = ccsid !== undefined && PC_CCSIDS.includes(ccsid);
  if (isEbcdic(sample)) {
    const named = ccsid !== undefined && !forPc && !UNICODE_CCSIDS.includes(ccsid);
    return decodeEbcdic(bytes, named ? ccsid : 37);
  }
  return decodeWith(bytes, pcTable(bytes, forPc ? ccsid : undefined));
}

/**
 * A 5250 colour byte reaches a PC as X'80' to X'9F', where Windows-1252 has the euro sign and curly
 * quotes. A file that holds one of the five bytes that Windows leaves unused is read as Latin-1.
 */
function pcTable(bytes: Uint8Array, ccsid: number | undefined): Uint16Array {
  const hasColours = [0x81, 0x8d, 0x8f, 0x90, 0x9d].some((byte) => bytes.includes(byte));
  const table = tableOf(ccsid ?? (hasColours ? 819 : 1252)).slice();
  // IBM's PC code pages move Ctrl-Z; the files that people save do not.
  for (let byte = 0; byte < 0x80; byte++) table[byte] = byte;
  return table;
}

/** Drops a last Ctrl-Z, and the NULs with which some transfers fill the last block. */
function withoutEndMark(text: string): string {
  let end = text.length;
  while (end > 0 && (text[end - 1] === "\x1a" || text[end - 1] === "\0")) end--;
  if (end < text.length) return text.slice(0, end);
  return text.at(-2) === "\x1a" && text.at(-1) === "\n" ? text.slice(0, -2) : text;
}

function checkIsText(text: string): void {
  const sample = text.slice(0, SAMPLE_SIZE);
  // Colour bytes become U+0004 to U+001B too, but hardly ever one in ten.
  const controls = sample.match(/[^\t\n\f\r -\uffff]/g)?.length ?? 0;
  if (text.includes("\0") || (controls > 2 && controls * 10 > sample.length)) {
    throw notText("it holds binary data");
  }
}

/**
 * The text of a file, with "\n" for every line end and with no byte order mark or last Ctrl-Z.
 * Throws NOT_TEXT for binary input.
 */
export function savedText(input: Uint8Array | string, options: SavedTextOptions = {}): string {
  const decoded = typeof input === "string" ? input : decodeSaved(input, options.ccsid);
  let text = decoded.startsWith("\ufeff") ? decoded.slice(1) : decoded;
  // A CRLF file that was translated twice has CR CR LF.
  if (text.includes("\r")) text = text.replace(/\r\r\n|\r\n?/g, "\n");
  // Converted z/OS UNIX text ends its lines with U+0085.
  if (!text.includes("\n")) text = text.replaceAll("\x85", "\n");
  text = withoutEndMark(text);
  checkIsText(text);
  return text;
}

/** For text too long to hold: the CCSID that its start is in, which may end inside a character. */
export function savedCcsid(start: Uint8Array, ebcdicCcsid = 37): number {
  const signature = SIGNATURES.find(([mark]) => startsWith(start, mark));
  if (signature) throw notText(`it is ${signature[1]}`);
  const sample = start.subarray(0, SAMPLE_SIZE);
  const utf16 = utf16Encoding(sample);
  if (utf16) return utf16 === "utf-16le" ? 1202 : 1200;
  const cuts = start.length < 1024 ? [0] : [0, 1, 2, 3];
  const isUtf8 = (cut: number): boolean =>
    decodeStrictly(start.subarray(0, start.length - cut), "utf-8") !== undefined;
  if (cuts.some(isUtf8)) return 1208;
  return isEbcdic(sample) ? ebcdicCcsid : 1252;
}

/** The lines of `savedText`. A line end after the last line adds no empty one. */
export function savedLines(input: Uint8Array | string, options: SavedTextOptions = {}): string[] {
  const lines = savedText(input, options).split("\n");
  if (lines.at(-1) === "") lines.pop();
  return lines;
}
