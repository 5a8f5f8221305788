// Lays out a CCSID in a kernel's memory, as assembly/ccsid/charset.ts reads it.
import { doubleByteFile, formOf, UTF_8, UTF_16_LITTLE } from "./catalog.ts";
import { type DoubleByteFile, forEachDoubleByteCode, type TableEntry } from "./mapping.ts";
import { SINGLE_BYTE_ENTRIES, UNMAPPED } from "./single-byte.ts";

/** A kernel's memory, and a way to take zeroed room in it, aligned to 8 bytes. */
export interface Heap {
  memory: WebAssembly.Memory;
  allocate(size: number): number;
}

const Form = { Single: 0, Mixed: 1, Double: 2, Utf8: 3, Utf16Big: 4, Utf16Little: 5 };
const WANTS_SINGLE_SUBSTITUTE = 1;
const FIRST_PAIR = 2;
const SINGLE_CODE = 0x100;
const NO_CHARACTER = -1;
const NEW_LINE = 0x15;
const LINE_FEED = 0x25;
/** The last character of any table is in plane 2. */
const DOUBLE_BYTE_POINTS = 0x30000;

interface Tables {
  singles: Int32Array;
  doubles: Int32Array;
  codes: Uint16Array;
  pairs: Uint16Array;
}

function formCode(ccsid: number): number {
  if (ccsid === UTF_8) return Form.Utf8;
  if (ccsid === UTF_16_LITTLE) return Form.Utf16Little;
  const form = formOf(ccsid);
  if (form === "unicode") return Form.Utf16Big;
  if (form === "single-byte") return Form.Single;
  return form === "mixed" ? Form.Mixed : Form.Double;
}

function swapBytes(code: number): number {
  return (code >> 8) | ((code & 0xff) << 8);
}

function fillSingles({ singles, codes }: Tables, entry: TableEntry, swapNewlines: boolean): void {
  singles.fill(NO_CHARACTER);
  const characters = entry.single ?? "";
  for (let byte = 0; byte < characters.length; byte++) {
    const swapped = swapNewlines && (byte === NEW_LINE || byte === LINE_FEED);
    const point = characters.charCodeAt(swapped ? NEW_LINE + LINE_FEED - byte : byte);
    if (point === UNMAPPED) continue;
    singles[byte] = point;
    if (!entry.decodeOnly?.includes(byte)) codes[point] = SINGLE_CODE + byte;
  }
}

function fillDoubles(tables: Tables, entry: TableEntry, file: DoubleByteFile): void {
  const { doubles, codes, pairs } = tables;
  const decodeOnly = new Set(entry.decodeOnly);
  doubles.fill(NO_CHARACTER);
  forEachDoubleByteCode(file, (code, point) => {
    doubles[swapBytes(code)] = point;
    if (!decodeOnly.has(code)) codes[point] = code;
  });
  const texts = Object.keys(file.pairs).sort();
  texts.forEach((text, index) => {
    const [first, second] = [text.charCodeAt(0), text.charCodeAt(1)];
    doubles[swapBytes(file.pairs[text])] = first | (second << 16);
    pairs.set([first, second, file.pairs[text], codes[first]], index * 4);
  });
  for (let index = texts.length - 1; index >= 0; index--) {
    codes[texts[index].charCodeAt(0)] = FIRST_PAIR + index;
  }
}

function fillExceptions({ codes }: Tables, entry: TableEntry): void {
  for (const [character, code] of Object.entries(entry.encodeOnly ?? {})) {
    codes[character.charCodeAt(0)] = code > 0xff ? code : SINGLE_CODE + code;
  }
  for (const character of entry.singleSubstitutes ?? "") {
    codes[character.charCodeAt(0)] = WANTS_SINGLE_SUBSTITUTE;
  }
}

/** Returns the fields of a Charset that follow its form. */
function installTables(heap: Heap, ccsid: number, swapNewlines: boolean): number[] {
  const file = formOf(ccsid) === "single-byte" ? undefined : doubleByteFile(ccsid);
  const entry = (file?.ccsids ?? SINGLE_BYTE_ENTRIES)[ccsid] as TableEntry;
  const doubleCount = file ? 0x10000 : 0;
  const pointLimit = file ? DOUBLE_BYTE_POINTS : 0x10000;
  const pairFields = (Object.keys(file?.pairs ?? {}).length + 1) * 4;
  const sizes = [0x100 * 4, doubleCount * 4, pointLimit * 2, pairFields * 2];
  const [singles, doubles, codes, pairs] = sizes.map((size) => heap.allocate(size));
  const { buffer } = heap.memory;
  const tables = {
    singles: new Int32Array(buffer, singles, 0x100),
    doubles: new Int32Array(buffer, doubles, doubleCount),
    codes: new Uint16Array(buffer, codes, pointLimit),
    pairs: new Uint16Array(buffer, pairs, pairFields),
  };
  fillSingles(tables, entry, swapNewlines);
  if (file) fillDoubles(tables, entry, file);
  fillExceptions(tables, entry);
  return [singles, doubles, codes, pointLimit, pairs];
}

/** Returns the address of a new Charset. `ccsid` is resolved, loaded, and not 65535. */
export function installCharset(heap: Heap, ccsid: number, swapNewlines = false): number {
  const form = formCode(ccsid);
  const tables = form < Form.Utf8 ? installTables(heap, ccsid, swapNewlines) : [0, 0, 0, 0, 0];
  const fields = [form, ...tables];
  const address = heap.allocate(fields.length * 4);
  new Int32Array(heap.memory.buffer, address).set(fields);
  return address;
}
