// Adds to each row the patch that gives its record back byte for byte. Each row is really read back
// and written, by the code that will do so later, so the patch is right whatever the cause.

import type { Plan } from "../plan/node.ts";
import { naming, rowReader } from "../write/conversion.ts";
import { makePatch, PATCH_NAME } from "../write/patch.ts";
import { RecordEncoder } from "../write/record.ts";
import type { RowReader } from "../write/row-reader.ts";
import { csvHeader } from "./csv-header.ts";

const utf8 = { decoder: new TextDecoder("utf-8", { ignoreBOM: true }), encoder: new TextEncoder() };

export class Patcher {
  readonly #plan: Plan;
  readonly #format: "ndjson" | "csv";
  readonly #encoder: RecordEncoder;
  readonly #reader: RowReader;
  readonly #numbers = new Map<number, number>();
  #row: unknown;

  constructor(given: Plan, format: "ndjson" | "csv") {
    const { delimiter = "," } = given.options;
    const plan = { ...given, options: { ...given.options, delimiter, decimalComma: false } };
    this.#plan = plan;
    this.#format = format;
    this.#encoder = new RecordEncoder(plan, this.#numbers);
    this.#reader = rowReader(plan, format, (row) => {
      this.#row = row;
    });
    if (format === "csv") this.#reader.write(csvHeader(plan));
  }

  /** `line` is the row that the kernel wrote for `original`, with its line end. */
  patched(line: Uint8Array, original: Uint8Array, record: number): Uint8Array {
    const { characters, options } = this.#plan;
    const text = utf8.decoder.decode(line);
    this.#reader.write(text);
    this.#numbers.clear();
    const written = naming(this.#encoder, { record }, () => this.#encoder.encode(this.#row));
    const patch = makePatch(written, original, characters.blank, this.#numbers);
    if (this.#format === "csv")
      return utf8.encoder.encode(`${text.slice(0, -1)}${options.delimiter}${patch}\n`);
    if (patch === "") return line;
    const members = text.slice(0, -"}\n".length);
    return utf8.encoder.encode(
      `${members}${members === "{" ? "" : ","}"${PATCH_NAME}":"${patch}"}\n`,
    );
  }
}
