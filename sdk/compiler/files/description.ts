// What a file looks like to a program, whatever it was made from: DDS or SQL, database, display
// or printer. It is plain data, so it travels in compiled modules and can be stored.
import type { Key } from "../../dds/physical.ts";
import type { Keyword } from "../../dds/syntax.ts";
import { char, sizeOf, type Type } from "../semantics/types.ts";

/** A value that a source spells out. `now` is the current date, time or timestamp. */
export type Literal = { kind: "text" | "number" | "hex"; text: string } | { kind: "null" | "now" };

export interface FieldDescription {
  name: string;
  alias?: string;
  /** As it lies in the record. */
  type: Type;
  /** As the program sees it: an input field is one that it reads. */
  usage: "input" | "output" | "both" | "neither";
  /** Makes it this indicator, from 1 to 99, in a file whose indicators travel in its records. */
  indicator?: number;
  nullable?: boolean;
  defaultValue?: Literal;
  text?: string;
  /** Its DDS keywords, for the fields that refer to it. */
  keywords?: Keyword[];
  /**
   * In a logical file: which of the format's files it comes from, and the fields there that are
   * put end to end for it. With `start`, counted from 0, it is a part of that.
   */
  source?: { file: number; fields: string[]; start?: number };
}

/** In a logical file of several formats, `field` may be `*NONE`. */
export type KeyDescription = Key;

export type Comparison = "EQ" | "NE" | "LT" | "LE" | "GT" | "GE";

export interface SelectionTest {
  field: string;
  /** RANGE has two operands, and VALUES any number. */
  operator: Comparison | "RANGE" | "VALUES";
  operands: (Literal | { kind: "field"; name: string })[];
}

/** The first rule whose tests all hold decides. If none does, the opposite of the last is done. */
export interface SelectionRule {
  kind: "select" | "omit";
  tests: SelectionTest[];
}

/** `from` and `to` count the format's files. */
export interface Join {
  from: number;
  to: number;
  fields: [from: string, to: string][];
  /** The order of records of `to` that have the same values. */
  order: KeyDescription[];
}

/** Where the records of a logical file's format come from. */
export interface Basis {
  /** Physical files. Without `joins`, the format has the records of them all. */
  files: string[];
  joins?: Join[];
  /** JDFTVAL: a record with no partner is joined to default values. */
  outer?: boolean;
  selection: SelectionRule[];
}

export interface RecordFormat {
  /** Empty in a program-described file. */
  name: string;
  text?: string;
  fields: FieldDescription[];
  keys: KeyDescription[];
  /** A subfile's records have numbers, and the program needs an SFILE keyword for them. */
  subfile?: boolean;
  /** With INDARA: the indicators that the format uses, which lie in none of its buffers. */
  indicators?: FieldDescription[];
  basis?: Basis;
}

export interface FileDescription {
  name: string;
  kind: "physical" | "logical" | "display" | "printer";
  text?: string;
  formats: RecordFormat[];
  /** `exceptNulls` lets keys that hold a null repeat. */
  unique?: boolean | "exceptNulls";
  /** Records with equal keys come newest first. */
  lastInFirstOut?: boolean;
  /** INDARA: the 99 indicators travel beside the records, not in them. */
  separateIndicators?: boolean;
  /** Plain data for the device that serves this kind of file. */
  details?: unknown;
}

export type Extract = "input" | "output" | "all" | "key";

export interface PlacedField extends FieldDescription {
  offset: number;
  /** Of its byte in the null map, if the buffer has one. */
  nullOffset?: number;
}

/**
 * Fields end to end. If any field of the format can be null, a null map follows them: one byte
 * for each field, EBCDIC `1` for null and else `0`.
 */
export interface RecordBuffer {
  fields: PlacedField[];
  /** Without the null map, and with it. */
  length: number;
  size: number;
}

export const NO_KEY = "*NONE";
/** The key of a program-described file. */
export const WHOLE_KEY = "*KEY";

const buffers = new WeakMap<RecordFormat, Partial<Record<Extract, RecordBuffer>>>();

function extracted({ fields, keys }: RecordFormat, extract: Extract): FieldDescription[] {
  if (extract === "key")
    return keys.flatMap((key) => fields.filter(({ name }) => name === key.field));
  return fields.filter(
    ({ usage }) => usage !== "neither" && (extract === "all" || [extract, "both"].includes(usage)),
  );
}

function layOut(format: RecordFormat, extract: Extract): RecordBuffer {
  const chosen = extracted(format, extract);
  const hasMap = format.fields.some(({ nullable }) => nullable);
  const length = chosen.reduce((sum, { type }) => sum + sizeOf(type), 0);
  let end = 0;
  const fields = chosen.map((field, index): PlacedField => {
    const offset = end;
    end += sizeOf(field.type);
    return { ...field, offset, nullOffset: hasMap ? length + index : undefined };
  });
  return { fields, length, size: length + (hasMap ? fields.length : 0) };
}

export function bufferOf(format: RecordFormat, extract: Extract): RecordBuffer {
  let known = buffers.get(format);
  if (!known) {
    known = { input: undefined, output: undefined, all: undefined, key: undefined };
    buffers.set(format, known);
  }
  known[extract] ??= layOut(format, extract);
  return known[extract];
}

/** The one format of a file that the program describes itself. */
export function programFormat(recordLength: number, key?: Type): RecordFormat {
  const fields: FieldDescription[] = [{ name: "", type: char(recordLength), usage: "both" }];
  if (!key) return { name: "", fields, keys: [] };
  return {
    name: "",
    fields: [...fields, { name: WHOLE_KEY, type: key, usage: "neither" }],
    keys: [{ field: WHOLE_KEY, descending: false, order: "unsigned" }],
  };
}

const levels = new WeakMap<RecordFormat, string>();

/** The format's level identifier: 13 hexadecimal digits that change with its name and its fields. */
export function levelOf(format: RecordFormat): string {
  let level = levels.get(format);
  if (level) return level;
  const fields = bufferOf(format, "all").fields.map(({ name, type, usage, nullable }) => [
    name,
    usage,
    nullable ?? false,
    Object.entries(type).sort(),
  ]);
  let [low, high] = [0x811c9dc5, 0x9e3779b9];
  for (const character of JSON.stringify([format.name, fields])) {
    low = Math.imul(low ^ character.charCodeAt(0), 0x01000193);
    high = Math.imul(high ^ (low >>> 13), 0x85ebca6b);
  }
  const hex = (word: number): string => (word >>> 0).toString(16).padStart(8, "0");
  level = (hex(low) + hex(high)).slice(0, 13).toUpperCase();
  levels.set(format, level);
  return level;
}
