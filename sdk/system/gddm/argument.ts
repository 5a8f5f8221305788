// One parameter of a call to GDDM, read and written by the type that the caller gave it. Integers
// must be 4-byte binary, and real numbers are converted from packed or zoned decimal (SC41-3718).
import { describeType, sizeOf, type Type } from "../../compiler/semantics/types.ts";
import { fail } from "../../gddm/errors.ts";
import type { Area } from "../apis/area.ts";
import { escapeMessage } from "../exception.ts";

type Element = [type: Type, offset: number];

/** The single fields of a variable, in order. */
function* elementsOf(type: Type, offset = 0): Generator<Element> {
  if (type.kind === "array") {
    for (let index = 0; index < type.count; index++) {
      yield* elementsOf(type.element, offset + index * type.stride);
    }
  } else if (type.kind === "structure") {
    for (const field of type.subfields) yield* elementsOf(field.type, offset + field.offset);
  } else yield [type, offset];
}

function innermost(type: Type): Type {
  return type.kind === "array" ? innermost(type.element) : type;
}

export class Argument {
  /** For messages: the routine, and the parameter's place and name. */
  readonly #label: string;
  readonly #area: Area;
  readonly #type: Type;

  constructor(label: string, area: Area, type: Type) {
    this.#label = label;
    this.#area = area;
    this.#type = type;
  }

  /** In bytes. */
  get size(): number {
    return sizeOf(this.#type);
  }

  /** Character fields and structures are taken as they lie, since CL has long had no other way. */
  checkBinary(size: number): void {
    const type = innermost(this.#type);
    const isBinary = type.kind === "number" && type.format !== "packed" && type.format !== "zoned";
    const isRaw = type.kind === "structure" || (type.kind === "text" && type.prefix === 0);
    if (!(isBinary ? sizeOf(type) === size : isRaw)) this.#refuse(`${size}-byte binary`);
  }

  checkReal(): void {
    const [[type] = [this.#type]] = elementsOf(this.#type);
    if (type.kind !== "number" && type.kind !== "float") this.#refuse("packed or zoned decimal");
  }

  checkCharacters(): void {
    const type = innermost(this.#type);
    const isText =
      type.kind === "text" && type.unit === "char" && (type.prefix === 0 || type === this.#type);
    if (!isText && type.kind !== "structure") this.#refuse("character data");
  }

  checkSize(size: number): void {
    if (size > this.size) this.#tooShort(size, this.size, "bytes");
  }

  integers(count: number, size: number): number[] {
    const view = this.#view(count * size);
    return Array.from({ length: count }, (_, at) =>
      size === 4 ? view.getInt32(at * 4) : view.getInt16(at * 2),
    );
  }

  setIntegers(values: number[], size: number): void {
    const view = this.#view(values.length * size);
    for (const [at, value] of values.entries())
      view[size === 4 ? "setInt32" : "setInt16"](at * size, value);
  }

  reals(count: number): number[] {
    return this.#numbers(count).map(([type, offset]) => Number(this.#area.read(type, offset)));
  }

  setReals(values: number[]): void {
    for (const [index, [type, offset]] of this.#numbers(values.length).entries()) {
      const value = values[index];
      if (
        type.kind === "number" &&
        Math.abs(Number(value.toFixed(type.decimals))) >= 10 ** (type.digits - type.decimals)
      ) {
        fail("argument", `${this.#label} cannot hold ${value}`);
      }
      this.#area.write(type, type.kind === "number" ? value.toFixed(type.decimals) : value, offset);
    }
  }

  /** With `isPadded`, a shorter variable gives what it has. */
  bytes(length: number, isPadded = false): Uint8Array {
    const prefix = this.#prefix;
    const present =
      prefix === 0 ? this.size : this.#area.bytes(prefix).reduce((sum, byte) => sum * 256 + byte);
    if (length > present && !isPadded) this.#tooShort(length, present, "bytes");
    return this.#area.bytes(Math.min(length, present), prefix);
  }

  setBytes(bytes: Uint8Array): void {
    const prefix = this.#prefix;
    const view = this.#view(prefix + bytes.length);
    if (prefix > 0) view[prefix === 4 ? "setInt32" : "setUint16"](0, bytes.length);
    this.#area.setBytes(bytes, prefix);
  }

  /** How many bytes it can take. */
  get room(): number {
    return this.size - this.#prefix;
  }

  get #prefix(): number {
    return this.#type.kind === "text" ? this.#type.prefix : 0;
  }

  #view(size: number): DataView {
    this.checkSize(size);
    const bytes = this.#area.view(size);
    return new DataView(bytes.buffer, bytes.byteOffset, size);
  }

  #numbers(count: number): Element[] {
    const elements: Element[] = [];
    for (const element of elementsOf(this.#type)) {
      if (elements.length === count) break;
      if (element[0].kind !== "number" && element[0].kind !== "float") this.#refuse("numbers");
      elements.push(element);
    }
    return elements.length < count ? this.#tooShort(count, elements.length, "numbers") : elements;
  }

  #tooShort(wanted: number, present: number, unit: string): never {
    return fail("argument", `${this.#label} has ${present} ${unit}, and ${wanted} are asked for`);
  }

  #refuse(wanted: string): never {
    throw escapeMessage("CPF8680", this.#label, wanted, describeType(this.#type));
  }
}
