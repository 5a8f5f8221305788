// Fills the tables with which the kernel translates and escapes text in one step.
import { Format } from "../../../assembly/records/codes.ts";
import { UTF_8 } from "../../ccsid/catalog.ts";
import { installCharset } from "../../ccsid/charset.ts";
import { singleByteTable, UNMAPPED } from "../../ccsid/single-byte.ts";
import { charactersOf } from "../characters.ts";
import { CODE_PAGE, type Kernel } from "./kernel.ts";

const ENTRY_SIZE = 8;
const MARKS_BYTE = 6;
const LENGTH_BYTE = 7;
const NEEDS_QUOTES = 1;
const SUBSTITUTED = 2;
const PAIRS_SIZE = 0x10000 * 2;
/** Any delimiter that a spreadsheet might split on, so that no cell can start inside another. */
export const CSV_SPECIALS = /[",;|\t\r\n]/;

const utf8 = new TextEncoder();

/** Controls above ASCII are escaped too: some readers end a line at U+0085. */
function jsonEscape(character: string): string {
  if (!/[\x7f-\x9f]/.test(character)) return JSON.stringify(character).slice(1, -1);
  return `\\u00${character.charCodeAt(0).toString(16)}`;
}

export class CodePages {
  readonly #kernel: Kernel;
  readonly #format: Format;
  readonly #substitute: boolean;
  readonly #pages = new Map<number, number>();

  constructor(kernel: Kernel, format: Format, substitute: boolean) {
    this.#kernel = kernel;
    this.#format = format;
    this.#substitute = substitute;
  }

  /** The address of the CodePage of a CCSID. */
  get(ccsid: number): number {
    const page = this.#pages.get(ccsid) ?? this.#install(ccsid);
    this.#pages.set(ccsid, page);
    return page;
  }

  #entry(character: string): Uint8Array {
    const entry = new Uint8Array(ENTRY_SIZE);
    const unmapped = character.charCodeAt(0) === UNMAPPED;
    if (unmapped && !this.#substitute) return entry;
    let text = character;
    if (this.#format === Format.Json) text = jsonEscape(character);
    if (this.#format === Format.Csv && character === '"') text = '""';
    entry[LENGTH_BYTE] = utf8.encodeInto(text, entry).written;
    if (this.#format === Format.Csv && CSV_SPECIALS.test(text)) entry[MARKS_BYTE] = NEEDS_QUOTES;
    if (unmapped) entry[MARKS_BYTE] = SUBSTITUTED;
    return entry;
  }

  /** With no table the text is UTF-8 already, and its bytes above ASCII pass through. */
  #installEntries(page: number, table: Uint16Array | undefined): void {
    const entries = new Uint8Array(0x100 * ENTRY_SIZE);
    for (let byte = 0; byte < 0x100; byte++) {
      const passes = !table && byte >= 0x80;
      const entry = this.#entry(passes ? " " : String.fromCharCode(table?.[byte] ?? byte));
      if (passes) entry[0] = byte;
      entries.set(entry, byte * ENTRY_SIZE);
    }
    const kernel = this.#kernel;
    const tables = { entries: kernel.store(entries), pairs: kernel.allocate(PAIRS_SIZE) };
    CODE_PAGE.set(kernel, page, tables);
    kernel.exports.fillPairs(page);
  }

  /** Other text is first converted to UTF-8, and then escaped by the page of UTF-8. */
  #installCharset(page: number, ccsid: number): void {
    const kernel = this.#kernel;
    const charset = installCharset(kernel, ccsid);
    if (ccsid === UTF_8) kernel.set({ utf8Charset: charset, utf8Page: page });
    else this.get(UTF_8);
    const shortcuts = kernel.allocate(kernel.exports.BYTES_TABLE_SIZE.value);
    kernel.exports.fillBytes(shortcuts, charset, kernel.get("utf8Charset"));
    CODE_PAGE.set(kernel, page, { charset, shortcuts });
  }

  #install(ccsid: number): number {
    const kernel = this.#kernel;
    const page = kernel.allocate(CODE_PAGE.size);
    const { ascii, zones, blank } = charactersOf(ccsid);
    const narrow = { characters: kernel.store(ascii), zones: kernel.store(zones), blank };
    CODE_PAGE.set(kernel, page, narrow);
    const table = singleByteTable(ccsid);
    if (table || ccsid === UTF_8) this.#installEntries(page, table);
    if (!table) this.#installCharset(page, ccsid);
    return page;
  }
}
