// What the attributes and keywords of a database field mean: its bytes, and its default value.
import { datePattern, timePattern, timestampPattern } from "../records/date-formats.ts";
import { binarySize, type FieldType, LIMITS, packedSize } from "../records/layout.ts";
import type { FieldAttributes } from "./references.ts";
import { type Argument, findKeyword, firstArgument } from "./syntax.ts";

export interface DatabaseField extends FieldAttributes {
  type: string;
  length: number;
  storage: FieldType;
  /** In bytes, with the length prefix of a VARLEN field. */
  size: number;
  alias?: string;
  /** TEXT, or else the column heading. */
  text?: string;
  nullable: boolean;
  /** The argument of DFT: a number or `*NULL` as a word, else text or hexadecimal digits. */
  defaultValue?: Argument;
}

type Shape = Pick<DatabaseField, "storage" | "size" | "length">;
/** A shape, or what is wrong with the field. */
type Shaper = (field: FieldAttributes, fileCcsid: number | undefined) => Shape | string;

const LONGEST_FIXED = 32766;
const LONGEST_VARYING = 32740;
const PREFIX_SIZE = 2;
const BINARY_DIGITS = 18;

function lengthFault({ length }: FieldAttributes, longest: number): string | undefined {
  if (length === undefined) return "needs a length in columns 30 to 34";
  return length < 1 || length > longest ? `must have a length from 1 to ${longest}` : undefined;
}

function numberFault(field: FieldAttributes, longest: number): string | undefined {
  const { length = 0, decimals = 0 } = field;
  const fits = decimals >= 0 && decimals <= length;
  return lengthFault(field, longest) ?? (fits ? undefined : "has more decimals than digits");
}

function decimal(kind: "packed" | "zoned" | "binary"): Shaper {
  return (field) => {
    const { length = 0, decimals: scale = 0 } = field;
    const size = { packed: packedSize(length), zoned: length, binary: binarySize(length) }[kind];
    const storage: FieldType =
      kind === "zoned"
        ? { kind, digits: length, scale, sign: "trailing" }
        : { kind, digits: length, scale, signed: true };
    const fault = numberFault(field, kind === "binary" ? BINARY_DIGITS : LIMITS.digits);
    return fault ?? { storage, size, length };
  };
}

const float: Shaper = (field) => {
  const double = firstArgument(field, "FLTPCN") === "*DOUBLE";
  const storage: FieldType = { kind: "float", format: "ieee" };
  const fault = numberFault(field, double ? 17 : 9);
  return fault ?? { storage, size: double ? 8 : 4, length: field.length ?? 0 };
};

function characters(kind: "text" | "graphic" | "bytes"): Shaper {
  return (field, fileCcsid) => {
    const { length = 0 } = field;
    const graphic = kind === "graphic";
    const unit = graphic ? 2 : 1;
    const varying = findKeyword(field, "VARLEN") ? PREFIX_SIZE : undefined;
    const tag = firstArgument(field, "CCSID");
    if (tag !== undefined && !/^\d{1,5}$/.test(tag)) return `has CCSID(${tag}), which is no number`;
    if (field.decimals !== undefined) return "holds characters, so it has no decimal positions";
    const ccsid = tag === undefined ? (graphic ? undefined : fileCcsid) : Number(tag);
    const storage: FieldType =
      kind === "bytes" ? { kind, varying } : { kind: "text", ccsid, graphic, varying };
    const fault = lengthFault(field, (varying ? LONGEST_VARYING : LONGEST_FIXED) / unit);
    return fault ?? { storage, size: length * unit + (varying ?? 0), length };
  };
}

function patterned(kind: "date" | "time" | "timestamp", pattern: string): Shape {
  return { storage: { kind, pattern }, size: pattern.length, length: pattern.length };
}

/** `*JOB` stands for the values that IBM ships: *MDY with slashes, and colons in times. */
function moment(kind: "date" | "time", prefix: string, patternOf: typeof datePattern): Shaper {
  return (field) => {
    const format = firstArgument(field, `${prefix}FMT`) ?? "*ISO";
    const separator = firstArgument(field, `${prefix}SEP`);
    const chosen = separator === "*JOB" ? undefined : separator;
    if (chosen !== undefined && !/^[-/.,: ]$/.test(chosen))
      return `cannot use ${prefix}SEP(${chosen})`;
    const pattern = patternOf(format === "*JOB" ? "*MDY" : format, chosen);
    return pattern ? patterned(kind, pattern) : `cannot use ${prefix}FMT(${format})`;
  };
}

const SHAPERS: Record<string, Shaper | undefined> = {
  A: characters("text"),
  O: characters("text"),
  E: characters("text"),
  J: characters("text"),
  G: characters("graphic"),
  H: characters("bytes"),
  5: characters("bytes"),
  P: decimal("packed"),
  S: decimal("zoned"),
  B: decimal("binary"),
  F: float,
  L: moment("date", "DAT", datePattern),
  T: moment("time", "TIM", timePattern),
  Z: () => patterned("timestamp", timestampPattern()),
};

function defaultFault(field: DatabaseField): string | undefined {
  const { defaultValue: value, storage, length } = field;
  if (!value) return undefined;
  if (value.kind === "word" && value.text === "*NULL") {
    return field.nullable ? undefined : "needs ALWNULL to have DFT(*NULL)";
  }
  if (value.kind === "hex") {
    return value.text.length > field.size * 2 ? "is too short for its default" : undefined;
  }
  if (!("digits" in storage) && storage.kind !== "float") {
    if (value.kind !== "string") return "needs its default between apostrophes";
    return value.text.length > length ? "is too short for its default" : undefined;
  }
  const parts = /^[-+]?0*(\d*)(?:[.,](\d*?)0*)?$/.exec(value.text);
  if (value.kind !== "word" || !parts) return "needs a number as its default";
  if (storage.kind === "float") return undefined;
  const fits =
    parts[1].length <= length - storage.scale && (parts[2] ?? "").length <= storage.scale;
  return fits ? undefined : `cannot hold its default, ${value.text}`;
}

/** The field, or what is wrong with it, worded to follow its name. */
export function databaseField(
  attributes: FieldAttributes,
  fileCcsid: number | undefined,
): DatabaseField | string {
  const type = attributes.type ?? (attributes.decimals === undefined ? "A" : "P");
  const shape = SHAPERS[type]?.(attributes, fileCcsid);
  if (shape === undefined) return `has the data type ${type}, which no database field can have`;
  if (typeof shape === "string") return shape;
  const heading = findKeyword(attributes, "COLHDG")?.args.map(({ text }) => text.trim());
  const field: DatabaseField = {
    ...attributes,
    ...shape,
    type,
    decimals: "PSBF".includes(type) ? (attributes.decimals ?? 0) : undefined,
    alias: firstArgument(attributes, "ALIAS"),
    text: firstArgument(attributes, "TEXT") ?? heading?.join(" ").trim(),
    nullable: findKeyword(attributes, "ALWNULL") !== undefined,
    defaultValue: findKeyword(attributes, "DFT")?.args[0],
  };
  return defaultFault(field) ?? field;
}
