// Keys as bytes that sort as the keys do, so that SQLite compares them with no help. Each field
// takes a fixed width, which makes a partial key a prefix.
import type { KeyDescription, PlacedField } from "../../compiler/files/description.ts";
import { blankOf, ON } from "../../compiler/semantics/text.ts";
import {
  fieldWidth,
  type MomentType,
  type NumberType,
  sizeOf,
  type TextType,
  type Type,
  templateOf,
  widthOf,
} from "../../compiler/semantics/types.ts";

/** Writes `width` bytes at `to` for the field at `from`. They are zero beforehand. */
export interface Encoder {
  width: number;
  write(record: Uint8Array, from: number, key: Uint8Array, to: number): void;
}

const ZERO = 0xf0;
const LAST_SHORT_YEAR = 39;
/** The letters of a date or time template, the most significant first. */
const SIGNIFICANCE = "cYymdjpHhMSf";

function masked(width: number, mask: number): Encoder {
  const write: Encoder["write"] = (record, from, key, to) => {
    for (let index = 0; index < width; index++) key[to + index] = record[from + index] & mask;
  };
  return { width, write };
}

function invert(key: Uint8Array, from: number, width: number): void {
  for (let at = from; at < from + width; at++) key[at] ^= 0xff;
}

/** It compares as if blanks followed it. */
function varying(type: TextType): Encoder {
  const { prefix } = type;
  const width = type.length * widthOf(type);
  const blank = blankOf(type);
  const write: Encoder["write"] = (record, from, key, to) => {
    let count = 0;
    for (let index = 0; index < prefix; index++) count = count * 256 + record[from + index];
    const length = count * widthOf(type);
    for (let index = 0; index < width; index++)
      key[to + index] = index < length ? record[from + prefix + index] : blank >> ((index & 1) * 8);
  };
  return { width, write };
}

/** A byte that is 1 unless the number is below zero, and then the digits, inverted if it is. */
function decimal(type: NumberType, absolute: boolean): Encoder {
  const size = sizeOf(type);
  const isPacked = type.format === "packed";
  const [mask, lastMask] = isPacked ? [0xff, 0xf0] : [0x0f, 0x0f];
  const write: Encoder["write"] = (record, from, key, to) => {
    const last = record[from + size - 1];
    let any = last & lastMask;
    key[to + size] = any;
    for (let index = 0; index < size - 1; index++) {
      key[to + 1 + index] = record[from + index] & mask;
      any |= key[to + 1 + index];
    }
    const sign = isPacked ? last & 0x0f : last >> 4;
    if ((sign === 0xd || sign === 0xb) && any !== 0 && !absolute) invert(key, to + 1, size);
    else key[to] = 1;
  };
  return { width: size + 1, write };
}

function binary(width: number, absolute: boolean): Encoder {
  const copy = masked(width, 0xff).write;
  const write: Encoder["write"] = (record, from, key, to) => {
    copy(record, from, key, to);
    if (!absolute) key[to] ^= 0x80;
    else if (key[to] & 0x80) {
      invert(key, to, width);
      for (let at = to + width - 1; at >= to && ++key[at] > 0xff; ) at--;
    }
  };
  return { width, write };
}

function float(width: number, absolute: boolean): Encoder {
  const copy = masked(width, 0xff).write;
  const write: Encoder["write"] = (record, from, key, to) => {
    copy(record, from, key, to);
    const isZero = key
      .subarray(to, to + width)
      .every((byte, at) => (at ? byte : byte & 0x7f) === 0);
    if (key[to] & 0x80 && !isZero && !absolute) invert(key, to, width);
    else key[to] |= 0x80;
  };
  return { width, write };
}

/** One byte that places a two-digit year in its century, and then the digits in their order. */
function moment(type: MomentType): Encoder {
  const letters = [...templateOf(type)].flatMap((letter) => Array(fieldWidth(letter)).fill(letter));
  const places = [...SIGNIFICANCE].flatMap((wanted) =>
    letters.flatMap((letter, at) => (letter === wanted ? [at] : [])),
  );
  const [year, hour] = ["y", "h"].map((letter) => places.indexOf(letters.indexOf(letter)) + 1);
  const pair = (key: Uint8Array, at: number): number => (key[at] - ZERO) * 10 + key[at + 1] - ZERO;
  const write: Encoder["write"] = (record, from, key, to) => {
    for (let index = 0; index < places.length; index++)
      key[to + 1 + index] = record[from + places[index]];
    if (year) key[to] = Number(pair(key, to + year) <= LAST_SHORT_YEAR);
    if (hour && pair(key, to + hour) === 12) key.fill(ZERO, to + hour, to + hour + 2);
  };
  return { width: places.length + 1, write };
}

function valueEncoder(type: Type, order: KeyDescription["order"]): Encoder {
  const size = sizeOf(type);
  const absolute = order === "absolute";
  if (order === "zone" || order === "digit") return masked(size, order === "zone" ? 0xf0 : 0x0f);
  if (type.kind === "text" && type.prefix > 0) return varying(type);
  if (type.kind === "date" || type.kind === "time" || type.kind === "timestamp")
    return moment(type);
  if (order !== "unsigned" && type.kind === "float") return float(size, absolute);
  if (order === "unsigned" || type.kind !== "number" || type.format === "uns")
    return masked(size, 0xff);
  return type.format === "packed" || type.format === "zoned"
    ? decimal(type, absolute)
    : binary(size, absolute);
}

export function isNull(record: Uint8Array, { nullOffset }: PlacedField): boolean {
  return nullOffset !== undefined && record[nullOffset] === ON;
}

/** One field of a key. Null comes after every value. */
export class KeyPart {
  readonly width: number;
  private readonly encoder: Encoder;
  private readonly descending: boolean;
  private readonly nullable: boolean;

  constructor(type: Type, nullable: boolean, rule: Omit<KeyDescription, "field">) {
    this.encoder = valueEncoder(type, rule.order);
    this.descending = rule.descending;
    this.nullable = nullable;
    this.width = this.encoder.width + Number(nullable);
  }

  write(record: Uint8Array, field: PlacedField, key: Uint8Array, to: number): void {
    if (this.nullable && isNull(record, field)) key[to] = 1;
    else this.encoder.write(record, field.offset, key, to + Number(this.nullable));
    if (this.descending) invert(key, to, this.width);
  }
}

/** Negative, zero or positive, as SQLite orders them. */
export function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const length = Math.min(a.length, b.length);
  for (let index = 0; index < length; index++)
    if (a[index] !== b[index]) return a[index] - b[index];
  return a.length - b.length;
}

export function startsWith(key: Uint8Array, prefix: Uint8Array): boolean {
  for (let index = 0; index < prefix.length; index++)
    if (key[index] !== prefix[index]) return false;
  return true;
}
