// The data of one order, read from the front. Reading past its end is an error.
import { viewOf } from "../../core/bytes.ts";
import { fail } from "../errors.ts";
import { type Format, readCoordinate, sizeOf } from "./coordinates.ts";

export class Operands {
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #format: Format;
  /** To be added to the next coordinates, last first. */
  #remainders: number[] = [];
  #at = 0;
  #end = 0;

  constructor(bytes: Uint8Array, format: Format) {
    this.#bytes = bytes;
    this.#view = viewOf(bytes);
    this.#format = format;
  }

  get left(): number {
    return this.#end - this.#at;
  }

  select(start: number, end: number): void {
    this.#at = start;
    this.#end = end;
  }

  startsWith(bytes: number[]): boolean {
    return (
      this.left >= bytes.length && bytes.every((byte, at) => this.#bytes[this.#at + at] === byte)
    );
  }

  unsigned(size: number): number {
    return this.bytes(size).reduce((value, byte) => value * 256 + byte, 0);
  }

  bytes(size = this.left): Uint8Array {
    const start = this.#take(size);
    return this.#bytes.subarray(start, start + size);
  }

  coordinate(): number {
    const value = readCoordinate(this.#view, this.#take(sizeOf(this.#format)), this.#format);
    return value + (this.#remainders.pop() ?? 0);
  }

  takeRemainders(): void {
    this.#remainders = this.#floats(4, 0).reverse();
  }

  point(): [x: number, y: number] {
    return [this.coordinate(), this.coordinate()];
  }

  /** Adds all the points that are left. */
  points(list: number[]): number[] {
    while (this.left > 0) list.push(this.coordinate(), this.coordinate());
    return list;
  }

  doubles(least: number): number[] {
    return this.#floats(8, least);
  }

  #floats(size: 4 | 8, least: number): number[] {
    const numbers: number[] = [];
    while (this.left > 0 || numbers.length < least) {
      numbers.push(this.#view[size === 8 ? "getFloat64" : "getFloat32"](this.#take(size)));
    }
    return numbers.every(Number.isFinite) ? numbers : fail("damaged", "a number is not finite");
  }

  #take(size: number): number {
    if (size > this.left) fail("damaged", "its length does not fit its data");
    this.#at += size;
    return this.#at - size;
  }
}
