// The fields of a logical file: those of its physical files, perhaps renamed, retyped, joined or cut.
import { didYouMean } from "../../core/spelling.ts";
import { databaseField } from "../../dds/database-field.ts";
import { checkKeywords } from "../../dds/physical.ts";
import type { FieldAttributes } from "../../dds/references.ts";
import {
  type Argument,
  type Dds,
  type FieldEntry,
  findKeyword,
  type Place,
} from "../../dds/syntax.ts";
import { sizeOf } from "../semantics/types.ts";
import { attributesOf, describeField } from "./dds-fields.ts";
import type { FieldDescription, RecordFormat } from "./description.ts";

/** A physical file that a format is based on. */
export interface Base {
  name: string;
  /** With its library, if the DDS names one. */
  qualified: string;
  format: RecordFormat;
}

const KEYWORDS = [
  ...["ALIAS", "CCSID", "CHECK", "CHKMSGID", "CMP", "COLHDG", "COMP", "CONCAT", "DATFMT", "DATSEP"],
  ...["EDTCDE", "EDTWRD", "FLTPCN", "JREF", "RANGE", "REFSHIFT", "RENAME", "SST", "TEXT", "TIMFMT"],
  ...["TIMSEP", "VALUES", "VARLEN"],
];
const RESHAPING = ["CCSID", "DATFMT", "DATSEP", "FLTPCN", "TIMFMT", "TIMSEP", "VARLEN"];
const USAGES: Record<string, FieldDescription["usage"] | undefined> = {
  B: "both",
  I: "input",
  N: "neither",
};

/** JOIN and JREF give a file by its name, or its place in JFILE. */
export function baseIndex(dds: Dds, argument: Argument, bases: Base[]): number {
  const { text } = argument;
  const index = /^\d+$/.test(text)
    ? Number(text) - 1
    : bases.findIndex(({ name }) => name === text);
  if (!bases[index]) dds.source.report(argument, "DDS_JOIN", `${text} is not a file of JFILE`);
  return bases[index] ? index : 0;
}

export function findField(
  dds: Dds,
  name: string,
  place: Place,
  { name: file, format }: Base,
): FieldDescription | undefined {
  const field = format.fields.find((each) => each.name === name);
  if (field) return field;
  const names = format.fields.map((each) => each.name);
  dds.source.report(
    place,
    "DDS_REFERENCE",
    `${file} has no field ${name}`,
    didYouMean(name, names),
  );
  return undefined;
}

function joinedFile(dds: Dds, entry: FieldEntry, name: string, bases: Base[]): number {
  const [reference] = findKeyword(entry, "JREF")?.args ?? [];
  if (reference) return baseIndex(dds, reference, bases);
  const owners = bases.filter(({ format }) => format.fields.some((field) => field.name === name));
  if (owners.length > 1)
    dds.source.report(entry, "DDS_JOIN", `${name} is in several files`, "choose one with JREF");
  return Math.max(bases.indexOf(owners[0]), 0);
}

/** Numbers count by their digits, as they are zoned when they are joined or cut. */
function widthOf({ type }: FieldDescription): number {
  if (type.kind === "text") return type.length;
  return type.kind === "number" ? type.digits : sizeOf(type);
}

function concatenated(parts: FieldDescription[]): Omit<FieldAttributes, "name"> {
  const length = parts.reduce((sum, part) => sum + widthOf(part), 0);
  const varying = parts.map(attributesOf).flatMap((part) => findKeyword(part, "VARLEN") ?? []);
  return parts.every(({ type }) => type.kind === "number")
    ? { type: "S", length, decimals: 0, keywords: [] }
    : { type: "A", length, keywords: varying.slice(0, 1) };
}

function substring(
  dds: Dds,
  entry: FieldEntry,
  whole: FieldDescription,
): { start: number; length: number } {
  const [, first, count] = findKeyword(entry, "SST")?.args ?? [];
  const start = Number(first?.text) - 1;
  const length = count ? Number(count.text) : (entry.size?.value ?? widthOf(whole) - start);
  if (!(start >= 0 && length >= 1 && start + length <= widthOf(whole)))
    dds.source.report(first ?? entry, "DDS_FIELD", `SST does not lie within ${whole.name}`);
  return { start, length };
}

function reshaped(
  entry: FieldEntry,
  model: Omit<FieldAttributes, "name">,
): FieldDescription | string {
  const type = entry.type ?? model.type;
  const inherited = model.keywords.filter(
    ({ name }) => name !== "DFT" && !findKeyword(entry, name),
  );
  const field = databaseField(
    {
      name: entry.name,
      type,
      length: entry.size?.value ?? model.length,
      decimals: "PSBF".includes(type ?? "") ? (entry.decimals?.value ?? model.decimals) : undefined,
      keywords: [...entry.keywords, ...inherited],
    },
    undefined,
  );
  return typeof field === "string" ? field : describeField(field);
}

/** Undefined after a diagnostic. */
export function logicalField(
  dds: Dds,
  entry: FieldEntry,
  bases: Base[],
  isJoin: boolean,
): FieldDescription | undefined {
  checkKeywords(dds, entry.keywords, KEYWORDS, "field-level keyword of a logical file");
  const [concat, cut, rename] = ["CONCAT", "SST", "RENAME"].map((name) => findKeyword(entry, name));
  const named = concat?.args ?? (cut ?? rename)?.args.slice(0, 1) ?? [];
  const names = named.length > 0 ? named.map(({ text }) => text) : [entry.name];
  const file = isJoin ? joinedFile(dds, entry, names[0], bases) : 0;
  // A format over several physical files has only fields that they all have.
  const [parts] = (isJoin ? [bases[file]] : bases).map((base) =>
    names.flatMap((name, index) => findField(dds, name, named[index] ?? entry, base) ?? []),
  );
  if (parts.length < names.length) return undefined;

  const window = cut && substring(dds, entry, parts[0]);
  const derived = window ? { type: "A", ...window, keywords: [] } : concat && concatenated(parts);
  const own = reshaped(entry, derived ?? attributesOf(parts[0]));
  const usage = USAGES[entry.usage ?? (isJoin || cut ? "I" : "B")];
  if (typeof own === "string" || !usage) {
    const fault = typeof own === "string" ? own : "has a usage that is not B, I or N";
    dds.source.report(entry, "DDS_FIELD", `${entry.name} ${fault}`);
    return undefined;
  }
  const changed = derived ?? entry.type ?? entry.size ?? entry.decimals;
  const isSame = !changed && !RESHAPING.some((name) => findKeyword(entry, name));
  return {
    ...own,
    type: isSame ? parts[0].type : own.type,
    alias: own.alias ?? (named.length === 0 ? parts[0].alias : undefined),
    usage: (cut || isJoin) && usage === "both" ? "input" : usage,
    nullable: parts.some(({ nullable }) => nullable),
    defaultValue: isSame ? parts[0].defaultValue : undefined,
    source: { file, fields: names, start: window?.start },
  };
}
