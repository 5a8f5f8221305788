// Decodes CSV or JSON as it arrives, in whatever encoding it was saved.

import { isEbcdic, resolveCcsid, UTF_8 } from "../../ccsid/catalog.ts";
import { type Converter, createConverter } from "../../ccsid/convert.ts";
import { ConversionError } from "../../ccsid/error.ts";
import { savedCcsid } from "../../ccsid/saved-text.ts";
import { concatenate } from "../../core/bytes.ts";
import { GreenbarError } from "../../core/error.ts";
import type { Plan } from "../plan/node.ts";

/** How much is gathered to judge the encoding by. */
const SAMPLE_SIZE = 4096;
const WINDOWS_1252 = 1252;

export class InputText {
  readonly #plan: Plan;
  readonly #warn: (message: string) => void;
  readonly #utf8 = new TextDecoder();
  #sample: Uint8Array = new Uint8Array(0);
  #converter?: Converter;
  #ccsid = UTF_8;
  #endsLinesWithNel = false;

  constructor(plan: Plan, warn: (message: string) => void) {
    this.#plan = plan;
    this.#warn = warn;
    if (plan.options.inputCcsid !== undefined) this.#use(resolveCcsid(plan.options.inputCcsid));
  }

  decode(input: Uint8Array, last: boolean): string {
    let bytes = input;
    if (!this.#converter) {
      bytes = concatenate([this.#sample, input]);
      const gathering = bytes.length < SAMPLE_SIZE && !last;
      this.#sample = gathering ? bytes : new Uint8Array(0);
      if (gathering) return "";
      const { ebcdic, ccsid } = this.#plan.characters;
      const found = savedCcsid(bytes, ebcdic ? ccsid : undefined);
      // Plain ASCII does not yet show whether UTF-8 or a Windows code page is to follow.
      if (found === UTF_8 && bytes.every((byte) => byte < 0x80)) return this.#text(bytes);
      if (found === WINDOWS_1252) {
        this.#warn(
          "the input is not UTF-8, so it is read as Windows-1252; --input-ccsid names another",
        );
      }
      this.#use(found);
    }
    return this.#convert(this.#converter as Converter, bytes, last);
  }

  #use(ccsid: number): void {
    this.#ccsid = ccsid;
    this.#endsLinesWithNel = isEbcdic(ccsid);
    this.#converter = createConverter(ccsid, UTF_8);
  }

  #text(utf8: Uint8Array): string {
    const text = this.#utf8.decode(utf8, { stream: true });
    return this.#endsLinesWithNel ? text.replaceAll("\x85", "\n") : text;
  }

  #convert(converter: Converter, bytes: Uint8Array, last: boolean): string {
    try {
      return this.#text(converter.write(bytes)) + (last ? this.#text(converter.end()) : "");
    } catch (cause) {
      if (!(cause instanceof ConversionError)) throw cause;
      const message = `the input is not all in CCSID ${this.#ccsid}; name its own with --input-ccsid`;
      throw new GreenbarError("BAD_INPUT", message, { cause });
    }
  }
}
