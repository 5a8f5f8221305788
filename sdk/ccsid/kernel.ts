// The thread's one instance of the CCSID kernel, made on first use, and the tables in its memory.
import code from "kernel:ccsid";
import { ensureMemory, instantiateKernel } from "../core/kernel.ts";
import { type Heap, installCharset } from "./charset.ts";

interface Exports {
  memory: WebAssembly.Memory;
  BYTES_TABLE_SIZE: WebAssembly.Global;
  BYTE_PAIRS_TABLE_SIZE: WebAssembly.Global;
  heapBase(): number;
  convert(job: number): Status;
  fillBytes(table: number, source: number, target: number): void;
  fillBytePairs(table: number, bytes: number, source: number, target: number): void;
}

/** The fields of assembly/ccsid/conversion.ts, as indexes into `CcsidKernel.job`. */
export const enum Field {
  Source,
  Target,
  Bytes,
  BytePairs,
  Substitute,
  Last,
  Input,
  End,
  Output,
  SourceShifted,
  TargetShifted,
  Held,
  Substitutions,
  Length,
  Point,
  Count,
}

export const enum Status {
  Done,
  UnmappedCode,
  Malformed,
  UnmappedCharacter,
}

/** One end of a conversion. */
export interface Side {
  ccsid: number;
  swapNewlines: boolean;
}

/** The addresses of the tables for one pair of sides. */
export interface Route {
  source: number;
  target: number;
  bytes: number;
}

/** Input goes through the kernel in windows of this size, which stay in the processor's cache. */
export const WINDOW_SIZE = 32768;
/** Room before the window, for the start of a character that the last one cut. */
const CARRY_ROOM = 8;
/** The table of byte pairs takes as long to fill as this much input takes to convert. */
const WORTH_BYTE_PAIRS = 262144;

function keyOf({ ccsid, swapNewlines }: Side): number {
  return ccsid * 2 + Number(swapNewlines);
}

export class CcsidKernel implements Heap {
  readonly #exports = instantiateKernel<Exports>(code);
  readonly memory = this.#exports.memory;
  readonly #charsets = new Map<number, number>();
  readonly #routes = new Map<number, Route>();
  readonly #jobAddress = (this.#exports.heapBase() + 7) & ~7;
  #top = this.#jobAddress + Field.Count * 4;
  bytes = new Uint8Array(0);
  job = new Int32Array(0);
  readonly input = this.allocate(CARRY_ROOM + WINDOW_SIZE + 16) + CARRY_ROOM;
  readonly output = this.allocate((CARRY_ROOM + WINDOW_SIZE) * 4 + 16);
  #bytePairs = 0;
  #bytePairsRoute: Route | undefined;
  #sinceBytePairs = 0;

  allocate(size: number): number {
    const address = (this.#top + 7) & ~7;
    this.#top = address + size;
    ensureMemory(this.memory, this.#top);
    this.bytes = new Uint8Array(this.memory.buffer);
    this.job = new Int32Array(this.memory.buffer, this.#jobAddress, Field.Count);
    return address;
  }

  #charset(side: Side): number {
    const known = this.#charsets.get(keyOf(side));
    const address = known ?? installCharset(this, side.ccsid, side.swapNewlines);
    this.#charsets.set(keyOf(side), address);
    return address;
  }

  route(from: Side, to: Side): Route {
    const key = keyOf(from) * 0x8800 + keyOf(to);
    let route = this.#routes.get(key);
    if (!route) {
      const [source, target] = [this.#charset(from), this.#charset(to)];
      route = { source, target, bytes: this.allocate(this.#exports.BYTES_TABLE_SIZE.value) };
      this.#exports.fillBytes(route.bytes, source, target);
      this.#routes.set(key, route);
    }
    return route;
  }

  /** There is one table of byte pairs. A route takes it over when that would have paid off. */
  #bytePairsFor(route: Route, size: number): number {
    if (route !== this.#bytePairsRoute) {
      this.#sinceBytePairs += size;
      if (this.#sinceBytePairs < WORTH_BYTE_PAIRS) return 0;
      this.#bytePairs ||= this.allocate(this.#exports.BYTE_PAIRS_TABLE_SIZE.value);
      this.#exports.fillBytePairs(this.#bytePairs, route.bytes, route.source, route.target);
      this.#bytePairsRoute = route;
      this.#sinceBytePairs = 0;
    }
    return this.#bytePairs;
  }

  /** Converts the bytes from `start` to `end`. The caller sets the other fields of `job`. */
  convert(route: Route, start: number, end: number): Status {
    const bytePairs = this.#bytePairsFor(route, end - start);
    const { job } = this;
    job[Field.Source] = route.source;
    job[Field.Target] = route.target;
    job[Field.Bytes] = route.bytes;
    job[Field.BytePairs] = bytePairs;
    job[Field.Input] = start;
    job[Field.End] = end;
    job[Field.Output] = this.output;
    job[Field.Substitutions] = 0;
    return this.#exports.convert(this.#jobAddress);
  }
}

let instance: CcsidKernel | undefined;

export function ccsidKernel(): CcsidKernel {
  instance ??= new CcsidKernel();
  return instance;
}
