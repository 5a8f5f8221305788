// Cuts a file, however its bytes arrive, into chunks of whole records.
import { RecordError } from "../error.ts";
import { hasDescriptors, isFixed } from "../options.ts";
import type { Plan } from "../plan/node.ts";
import type { RecordChunk } from "../read/pieces.ts";
import { DESCRIPTOR_FORMS } from "./descriptors.ts";
import { measuringScanner } from "./measured.ts";
import {
  fixedScanner,
  lineScanner,
  type Scanner,
  variableScanner,
  type Window,
} from "./scanners.ts";

const CHUNK_SIZE = 256 * 1024;
const BINARY_KINDS = ["packed", "binary", "float", "bytes"];

export function recordLength({ options, layout }: Plan): number {
  return options.lrecl ?? layout.size;
}

function scannerFor(plan: Plan): Scanner {
  const { options } = plan;
  const { recfm = "F", rdw = "ibm" } = options;
  if (isFixed(options)) return fixedScanner(recordLength(plan));
  if (hasDescriptors(options)) return variableScanner(DESCRIPTOR_FORMS[rdw], recfm.includes("B"));
  if (recfm === "stream") return measuringScanner(plan);
  const hasBinary = plan.nodes.some(({ field }) => BINARY_KINDS.includes(field.kind));
  return lineScanner(plan.characters.ebcdic, hasBinary ? recordLength(plan) : undefined);
}

function grown<T extends Uint8Array | Uint32Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}

export class Framer implements Window {
  bytes: Uint8Array = new Uint8Array(0);
  at = 0;
  last = false;
  readonly #plan: Plan;
  readonly #scan: Scanner;
  readonly #take: (chunk: RecordChunk) => void;
  readonly #least: number;
  /** Records kept back until it is known whether they are the last. */
  readonly #held: number;
  #buffer = new Uint8Array(0);
  #spans = new Uint32Array(256);
  #count = 0;
  /** Of the buffer's first byte, and the number of its first record, in the file. */
  #offset = 0;
  #number = 1;

  /** A chunk is valid only until `take` returns, and has `least` bytes or more, but for the last. */
  constructor(plan: Plan, take: (chunk: RecordChunk) => void, least = 0) {
    const hasTrailer = plan.nodes.some(({ field }) => field.when === "last");
    this.#plan = plan;
    this.#scan = scannerFor(plan);
    this.#take = take;
    this.#least = least;
    this.#held = (plan.options.skipTrailer ?? 0) + Number(hasTrailer);
  }

  write(input: Uint8Array): void {
    const skipped = Math.min(
      Math.max((this.#plan.options.skipBytes ?? 0) - this.#offset, 0),
      input.length,
    );
    this.#offset += skipped;
    for (let start = skipped; start < input.length; start += CHUNK_SIZE) {
      const piece = input.subarray(start, start + CHUNK_SIZE);
      const length = this.bytes.length + piece.length;
      if (length > this.#buffer.length) this.#buffer = grown(this.#buffer, length * 2);
      this.#buffer.set(piece, this.bytes.length);
      this.bytes = this.#buffer.subarray(0, length);
      if (length - this.at >= this.#least) this.#advance();
    }
  }

  end(): void {
    this.last = true;
    this.#advance();
  }

  add(start: number, length: number): void {
    const index = this.#count++ * 2;
    if (index === this.#spans.length) this.#spans = grown(this.#spans, index * 2);
    this.#spans[index] = start;
    this.#spans[index + 1] = length;
  }

  #advance(): void {
    const problem = this.#scan(this);
    const { skipHeader = 0, skipTrailer = 0 } = this.#plan.options;
    const ended = this.last && problem === undefined;
    const held = problem === undefined ? (ended ? skipTrailer : this.#held) : 0;
    const count = Math.max(this.#count - held, 0);
    const first = Math.min(Math.max(skipHeader + 1 - this.#number, 0), count);
    const tooLong = this.#firstTooLong(first, count);
    if (tooLong > first) {
      const firstRecord = this.#number + first;
      this.#take({
        bytes: this.bytes.subarray(0, this.at),
        spans: this.#spans.subarray(first * 2, tooLong * 2),
        offset: this.#offset,
        firstRecord,
        hasFirst: firstRecord === skipHeader + 1,
        hasLast: ended && tooLong === count,
      });
    }
    if (tooLong < count) {
      const [start, length] = this.#spans.subarray(tooLong * 2);
      const lengths = `it has ${length} bytes, but the layout only ${recordLength(this.#plan)}`;
      this.#fail(tooLong, start, `${lengths}; --lrecl ${length} leaves the rest out`);
    }
    if (problem !== undefined) this.#fail(count, this.at, problem);
    this.#discard(count);
  }

  #firstTooLong(first: number, count: number): number {
    const longest = recordLength(this.#plan);
    const spans = this.#spans;
    let index = first;
    while (index < count && spans[index * 2 + 1] <= longest) index++;
    return index;
  }

  #fail(index: number, at: number, problem: string): never {
    const [record, offset] = [this.#number + index, this.#offset + at];
    const message = `record ${record}, offset ${offset}: ${problem}`;
    throw new RecordError({ code: "BAD_FRAMING", message, record, offset });
  }

  #discard(count: number): void {
    const used = count < this.#count ? this.#spans[count * 2] : this.at;
    this.#spans.copyWithin(0, count * 2, this.#count * 2);
    this.#count -= count;
    this.#number += count;
    for (let index = 0; index < this.#count; index++) this.#spans[index * 2] -= used;
    if (used > 0) this.#buffer.copyWithin(0, used, this.bytes.length);
    this.bytes = this.#buffer.subarray(0, this.bytes.length - used);
    this.at -= used;
    this.#offset += used;
  }
}
