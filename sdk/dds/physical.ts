// The meaning of the DDS of a physical file: its fields, its key and its record layout.
import { didYouMean } from "../core/spelling.ts";
import type { Field, Layout } from "../records/layout.ts";
import { type DatabaseField, databaseField } from "./database-field.ts";
import {
  type FieldAttributes,
  type FileResolver,
  type FormatAttributes,
  fieldAttributes,
  type ReferenceScope,
  resolveFile,
} from "./references.ts";
import {
  type Dds,
  type Entry,
  findKeyword,
  firstArgument,
  type Keyword,
  type Place,
  type RecordEntry,
} from "./syntax.ts";

export interface Key {
  field: string;
  descending: boolean;
  /** What is compared: the number with its sign, or without, or the bytes, or half of each byte. */
  order: "signed" | "absolute" | "unsigned" | "zone" | "digit";
}

/** `name` is that of the record format. */
export interface PhysicalFile extends FormatAttributes<DatabaseField> {
  text?: string;
  /** Of the text fields that have no CCSID keyword of their own. */
  ccsid?: number;
  keys: Key[];
  unique: boolean;
  /** Those of the file level, such as LIFO and ALTSEQ. */
  keywords: Keyword[];
}

const LONGEST_RECORD = 32766;
const MOST_FIELDS = 8000;

const KEY_ORDERS: Record<string, Key["order"] | undefined> = {
  SIGNED: "signed",
  ABSVAL: "absolute",
  UNSIGNED: "unsigned",
  ZONE: "zone",
  DIGIT: "digit",
};

const KEYWORDS = {
  file: ["ALTSEQ", "CCSID", "FCFO", "FIFO", "LIFO", "REF", "UNIQUE"],
  record: ["FORMAT", "TEXT"],
  field: [
    ...["ALIAS", "ALWNULL", "CCSID", "CHECK", "CHKMSGID", "CMP", "COLHDG", "COMP", "DATFMT"],
    ...["DATSEP", "DFT", "EDTCDE", "EDTWRD", "FLTPCN", "RANGE", "REFFLD", "REFSHIFT", "TEXT"],
    ...["TIMFMT", "TIMSEP", "VALUES", "VARLEN"],
  ],
  key: ["DESCEND", "NOALTSEQ", ...Object.keys(KEY_ORDERS)],
};

/** `what` names the kind of keyword that `known` lists. */
export function checkKeywords(dds: Dds, keywords: Keyword[], known: string[], what: string): void {
  for (const keyword of keywords.filter(({ name }) => !known.includes(name))) {
    const message = `${keyword.name} is not a ${what}`;
    dds.source.report(keyword, "DDS_KEYWORD", message, didYouMean(keyword.name, known));
  }
}

function checkLevel(dds: Dds, keywords: Keyword[], level: keyof typeof KEYWORDS): void {
  checkKeywords(dds, keywords, KEYWORDS[level], `${level}-level keyword of a physical file`);
}

/** Refuses the DDS of another kind of file with one finding, not one for each line. */
function checkKind({ records, source }: Dds): void {
  const [record, second] = records;
  const basedOn = findKeyword(record, "PFILE") ?? findKeyword(record, "JFILE");
  const placed = records.flatMap(({ fields }) => fields).find((field) => field.locations[0]);
  const stray = record.joins[0] ?? record.help[0] ?? record.selections[0]?.tests[0];
  const refuse = (place: Place, message: string, hint?: string): void =>
    source.report(place, "DDS_NOT_PHYSICAL", message, hint);
  if (basedOn) {
    const hint = `use the DDS of ${basedOn.args[0]?.text}`;
    refuse(basedOn, "this is a logical file, not a physical file", hint);
  } else if (placed) refuse(placed, "this is a display or printer file, not a physical file");
  else if (second) refuse(second, "a physical file has only one record format");
  else if (stray) refuse(stray, "a physical file has only fields and keys");
  else if (record.fields.length > MOST_FIELDS) {
    refuse(record.fields[MOST_FIELDS], `a record format has at most ${MOST_FIELDS} fields`);
  }
}

function defineFields(dds: Dds, record: RecordEntry, resolve?: FileResolver): DatabaseField[] {
  const fields: DatabaseField[] = [];
  const names = new Set<string>();
  const scope: ReferenceScope = { dds, own: [{ name: record.name, fields }], resolve };
  const tag = findKeyword(dds, "CCSID");
  const ccsid = tag && Number(tag.args[0]?.text);
  if (tag && !Number.isInteger(ccsid))
    dds.source.report(tag, "DDS_KEYWORD", "CCSID takes a number");
  const add = (field: DatabaseField | string, name: string, place: Place): void => {
    if (typeof field === "string") dds.source.report(place, "DDS_FIELD", `${name} ${field}`);
    else if (names.has(name)) dds.source.report(place, "DDS_FIELD", `${name} is defined twice`);
    else fields.push(field);
    names.add(name);
  };

  const [shared] = findKeyword(record, "FORMAT")?.args ?? [];
  const formats = shared && resolveFile(scope, shared.text, shared);
  const format = formats?.find(({ name }) => name === record.name);
  if (formats && !format) {
    dds.source.report(shared, "DDS_REFERENCE", `${shared.text} has no format ${record.name}`);
  }
  for (const field of format?.fields ?? []) {
    const own = "storage" in field ? (field as DatabaseField) : databaseField(field, ccsid);
    add(own, field.name, shared);
  }
  for (const entry of record.fields) {
    checkLevel(dds, entry.keywords, "field");
    const attributes = fieldAttributes(entry, scope);
    if (attributes) add(databaseField(attributes, ccsid), entry.name, entry);
  }
  return fields;
}

/** The key that a K entry of a physical or logical file defines over `fields`. */
export function defineKey(dds: Dds, entry: Entry, fields: readonly FieldAttributes[]): Key {
  checkLevel(dds, entry.keywords, "key");
  const field = fields.find(({ name }) => name === entry.name);
  if (!field) {
    const names = fields.map(({ name }) => name);
    const message = `the key ${entry.name} is not a field of the record format`;
    dds.source.report(entry, "DDS_KEY", message, didYouMean(entry.name, names));
  }
  const named = entry.keywords.map(({ name }) => KEY_ORDERS[name]).find(Boolean);
  return {
    field: entry.name,
    descending: findKeyword(entry, "DESCEND") !== undefined,
    order: named ?? (field?.decimals === undefined ? "unsigned" : "signed"),
  };
}

/** Throws a SourceError. Its code DDS_FILE_MISSING means that `resolve` lacked a file. */
export function physicalFile(dds: Dds, resolve?: FileResolver): PhysicalFile {
  const { source, keywords } = dds;
  source.throwIfFailed();
  checkKind(dds);
  source.throwIfFailed();

  const [record] = dds.records;
  checkLevel(dds, keywords, "file");
  checkLevel(dds, record.keywords, "record");
  const fields = defineFields(dds, record, resolve);
  source.throwIfFailed();

  const size = fields.reduce((sum, field) => sum + field.size, 0);
  if (size === 0 || size > LONGEST_RECORD) {
    const message = `${record.name} has ${size} bytes; a record has from 1 to ${LONGEST_RECORD}`;
    source.report(record, "DDS_RECORD_LENGTH", message);
  }
  const keys = record.keys.map((entry) => defineKey(dds, entry, fields));
  source.throwIfFailed();
  const unique = findKeyword(dds, "UNIQUE") !== undefined;
  const ccsid = Number(firstArgument(dds, "CCSID")) || undefined;
  return {
    name: record.name,
    ccsid,
    text: firstArgument(record, "TEXT"),
    fields,
    keys,
    unique,
    keywords,
  };
}

/** The fields of a database record format, end to end. With `aliases`, under their long names. */
export function formatLayout(
  format: FormatAttributes<DatabaseField> & { ccsid?: number },
  aliases = false,
): Layout {
  const { ccsid } = format;
  let offset = 0;
  const fields = format.fields.map((definition): Field => {
    const { name, alias, storage, size, nullable, text: description } = definition;
    const field = { name: (aliases && alias) || name, offset, size, ...storage };
    offset += size;
    // The file's CCSID stays the layout's, so that a reader can replace it.
    const ofFile = field.kind === "text" && !findKeyword(definition, "CCSID");
    if (ofFile && field.ccsid === ccsid) field.ccsid = undefined;
    return { ...field, nullable, description };
  });
  return { name: format.name, size: offset, fields, ccsid, plusSign: "F" };
}
