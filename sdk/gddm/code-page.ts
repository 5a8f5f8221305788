// Text as the single-byte EBCDIC that GDF orders, data buffers and error records hold.
import { decodeWithTable, singleByteTable, UNMAPPED } from "../ccsid/single-byte.ts";
import { fail } from "./errors.ts";

export const DEFAULT_CODE_PAGE = 37;
const SUBSTITUTE = 0x3f;
/** What X'15' decodes to. */
const NEW_LINE = "\u0085";

export class CodePage {
  readonly ccsid: number;
  readonly #table: Uint16Array;
  readonly #bytes = new Map<number, number>();

  constructor(ccsid: number) {
    this.ccsid = ccsid;
    this.#table =
      singleByteTable(ccsid) ?? fail("argument", `${ccsid} is not a known single-byte code page`);
    for (const [byte, point] of this.#table.entries()) {
      if (point !== UNMAPPED) this.#bytes.set(point, byte);
    }
  }

  decode(bytes: Uint8Array): string {
    return decodeWithTable(bytes, this.#table).replaceAll(NEW_LINE, "\n");
  }

  /** A character that the code page lacks becomes SUB. */
  encode(text: string): Uint8Array {
    const characters = Array.from(text.replaceAll("\n", NEW_LINE));
    return Uint8Array.from(characters, (one) => this.#bytes.get(one.charCodeAt(0)) ?? SUBSTITUTE);
  }
}
