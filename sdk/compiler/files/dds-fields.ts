// Between the fields of DDS and those of a file description.
import type { DatabaseField } from "../../dds/database-field.ts";
import type { FieldAttributes, FileResolver } from "../../dds/references.ts";
import { type Argument, firstArgument, type Keyword } from "../../dds/syntax.ts";
import { isoType, momentType } from "../semantics/moments.ts";
import {
  char,
  HEX_CCSID,
  isInteger,
  JOB_CCSID,
  type MomentType,
  numeric,
  sizeOf,
  type TextType,
  type Type,
  UCS2_CCSID,
  UTF8_CCSID,
} from "../semantics/types.ts";
import type { FieldDescription, FileDescription, Literal } from "./description.ts";

const UTF16_CCSID = 1200;
const BINARY_DIGITS: Record<number, number> = { 1: 2, 2: 4, 4: 9, 8: 18 };
const NUMBER_LETTERS: Record<string, string | undefined> = { packed: "P", zoned: "S" };
const MOMENT_LETTERS = { date: "L", time: "T", timestamp: "Z" };

/** Text in any EBCDIC CCSID is kept in the job's, which is how a program is given it. */
function textType({ storage, length }: DatabaseField): TextType {
  const prefix = ("varying" in storage && storage.varying) || 0;
  if (storage.kind !== "text") return { ...char(length, prefix), ccsid: HEX_CCSID };
  const { ccsid = JOB_CCSID, graphic } = storage;
  if (!graphic) {
    const isOwn = ccsid === UTF8_CCSID || ccsid === HEX_CCSID;
    return { ...char(length, prefix), ccsid: isOwn ? ccsid : JOB_CCSID };
  }
  return ccsid === UTF16_CCSID || ccsid === UCS2_CCSID
    ? { kind: "text", unit: "ucs2", length, prefix, ccsid }
    : { kind: "text", unit: "graph", length, prefix, ccsid: HEX_CCSID };
}

function formatted(kind: "date" | "time", prefix: string, field: DatabaseField): MomentType {
  const format = firstArgument(field, `${prefix}FMT`) ?? "*ISO";
  const named = format === "*JOB" ? "*MDY" : format;
  const separator = firstArgument(field, `${prefix}SEP`)?.replace(" ", "&") ?? "";
  return (momentType(kind, named + separator) ?? momentType(kind, named)) as MomentType;
}

/** Undefined for an eight-byte binary field with decimal places, which no program can hold. */
function typeOf(field: DatabaseField): Type | undefined {
  const { storage, size } = field;
  switch (storage.kind) {
    case "packed":
    case "zoned":
      return numeric(storage.kind, storage.digits, storage.scale);
    case "binary":
      if (size < 8) return numeric("bindec", storage.digits, storage.scale);
      return storage.scale === 0 ? numeric("int", 20) : undefined;
    case "float":
      return { kind: "float", size: size as 4 | 8 };
    case "date":
      return formatted("date", "DAT", field);
    case "time":
      return formatted("time", "TIM", field);
    case "timestamp":
      return isoType("timestamp");
    default:
      return textType(field);
  }
}

export function literalOf({ kind, text }: Argument): Literal {
  if (kind === "word")
    return text === "*NULL" ? { kind: "null" } : { kind: "number", text: text.replace(",", ".") };
  return { kind: kind === "hex" ? "hex" : "text", text };
}

function defaultOf({ defaultValue, nullable, storage }: DatabaseField): Literal | undefined {
  if (defaultValue) return literalOf(defaultValue);
  if (nullable) return { kind: "null" };
  return "pattern" in storage ? { kind: "now" } : undefined;
}

/** The field, or what is wrong with it, worded to follow its name. */
export function describeField(field: DatabaseField): FieldDescription | string {
  const { name, alias, nullable, text, keywords } = field;
  const type = typeOf(field);
  if (!type) return "is binary with over 9 digits and decimal places, which is not supported";
  const defaultValue = defaultOf(field);
  return { name, alias, type, usage: "both", nullable, defaultValue, text, keywords };
}

function keyword(name: string, ...values: (string | number)[]): Keyword {
  const place = { line: 1, column: 1 };
  const args = values.map((value): Argument => ({ ...place, kind: "word", text: String(value) }));
  return { ...place, name, args };
}

function shapeOf(type: Type): Omit<FieldAttributes, "name"> {
  const size = sizeOf(type);
  switch (type.kind) {
    case "number": {
      const length = isInteger(type) ? BINARY_DIGITS[size] : type.digits;
      const letter = NUMBER_LETTERS[type.format] ?? "B";
      return { type: letter, length, decimals: type.decimals, keywords: [] };
    }
    case "float": {
      const keywords = size === 8 ? [keyword("FLTPCN", "*DOUBLE")] : [];
      return { type: "F", length: size === 8 ? 17 : 9, decimals: 0, keywords };
    }
    case "text": {
      const keywords = type.prefix ? [keyword("VARLEN")] : [];
      if (type.ccsid !== JOB_CCSID) keywords.push(keyword("CCSID", type.ccsid));
      return { type: type.unit === "char" ? "A" : "G", length: type.length, keywords };
    }
    case "date":
    case "time":
    case "timestamp":
      return { type: MOMENT_LETTERS[type.kind], length: size, keywords: [] };
    default:
      return { type: "A", length: size, keywords: [] };
  }
}

/** What a field passes on to the DDS that refers to it, even if it was not made from DDS. */
export function attributesOf({ name, type, keywords }: FieldDescription): FieldAttributes {
  const shape = shapeOf(type);
  return { name, ...shape, keywords: keywords ?? shape.keywords };
}

/** For REF and REFFLD. */
export function referenceResolver(context: {
  describe(name: string): FileDescription | undefined;
}): FileResolver {
  const known = new Map<string, ReturnType<FileResolver>>();
  return ({ library, name }) => {
    const qualified = library ? `${library}/${name}` : name;
    if (!known.has(qualified)) {
      const formats = context.describe(qualified)?.formats;
      const attributes = formats?.map((format) => ({
        name: format.name,
        fields: format.fields.map(attributesOf),
      }));
      known.set(qualified, attributes);
    }
    return known.get(qualified);
  };
}
