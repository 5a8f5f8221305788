// The record formats of display and printer files, from their DDS.
import { didYouMean } from "../../core/spelling.ts";
import { checkKeywords, type KeywordTable, responseIndicator } from "../../dds/keyword-rules.ts";
import {
  type FieldAttributes,
  fieldAttributes,
  type ReferenceScope,
} from "../../dds/references.ts";
import {
  type Argument,
  type Conditioning,
  type Dds,
  type FieldEntry,
  findKeyword,
  firstArgument,
  type Keyword,
  type Location,
  type RecordEntry,
} from "../../dds/syntax.ts";
import { INDICATOR } from "../semantics/types.ts";
import { referenceResolver } from "./dds-fields.ts";
import type { FieldDescription, RecordFormat } from "./description.ts";
import { constantShape, type FieldShape, namedShape } from "./device-fields.ts";
import { type DeviceField, type DeviceRecord, isShown } from "./device-file.ts";
import type { DdsContext } from "./physical.ts";

export interface DescribedRecord {
  entry: RecordEntry;
  record: DeviceRecord;
  format: RecordFormat;
  /** Where each of the record's fields is in the source. */
  entries: Map<DeviceField, FieldEntry>;
}

const PROGRAM_USAGE = {
  O: "output",
  I: "input",
  B: "both",
  H: "both",
  M: "output",
  P: "output",
} as const;

function indicatorsIn(conditions: (Conditioning | undefined)[]): number[] {
  return conditions
    .flatMap((condition) => condition?.anyOf.flat() ?? [])
    .map(({ indicator }) => indicator);
}

/** Without INDARA they come before the fields: options are written, and responses are read. */
function indicatorFields(options: number[], responses: number[]): FieldDescription[] {
  return [...new Set([...responses, ...options])].map((indicator) => {
    const [isWritten, isRead] = [options.includes(indicator), responses.includes(indicator)];
    const usage = isWritten && isRead ? "both" : isRead ? "input" : "output";
    return { name: `IN${String(indicator).padStart(2, "0")}`, type: INDICATOR, usage, indicator };
  });
}

function fieldNamesIn(args: Argument[]): Argument[] {
  return args.flatMap((each) => {
    if (each.kind === "list") return fieldNamesIn(each.items);
    return each.kind === "word" && /^&[^/]+$/.test(each.text) ? [each] : [];
  });
}

class RecordDescriber {
  private readonly own: { name: string; fields: FieldAttributes[] }[] = [];
  private readonly scope: ReferenceScope;

  constructor(
    private readonly dds: Dds,
    private readonly table: KeywordTable,
    context: DdsContext,
  ) {
    this.scope = { dds, own: this.own, resolve: referenceResolver(context) };
  }

  describe(entry: RecordEntry): DescribedRecord {
    const { name, keywords } = entry;
    this.checkRecord(entry);
    this.own.push({ name, fields: [] });
    const subfile = findKeyword(entry, "SFL") !== undefined;
    const record: DeviceRecord = { name, keywords, fields: [], responses: [] };
    const format: RecordFormat = {
      name,
      text: firstArgument(entry, "TEXT"),
      fields: [],
      keys: [],
      subfile,
    };
    const described = { entry, record, format, entries: new Map() };
    for (const field of entry.fields) this.addField(field, described);
    this.addIndicators(described);
    return described;
  }

  private checkRecord(entry: RecordEntry): void {
    const { source } = this.dds;
    if (this.own.some(({ name }) => name === entry.name))
      source.report(entry, "DDS_DUPLICATE", `there is already a record format ${entry.name}`);
    for (const stray of [
      ...entry.keys,
      ...entry.joins,
      ...entry.selections.flatMap(({ tests }) => tests),
    ])
      source.report(stray, "DDS_ORDER", `${this.table.kind} has no keys, joins or selections`);
    checkKeywords(this.table, entry.keywords, "record", source);
    for (const help of entry.help) checkKeywords(this.table, help.keywords, "help", source);
    for (const field of entry.fields) checkKeywords(this.table, field.keywords, "field", source);
    const names = entry.fields.map(({ name }) => name);
    const all = [entry, ...entry.fields].flatMap(({ keywords }) => keywords);
    for (const argument of fieldNamesIn(all.flatMap(({ args }) => args))) {
      const name = argument.text.slice(1);
      if (!names.includes(name))
        source.report(
          argument,
          "DDS_FIELD",
          `${entry.name} has no field ${name}`,
          didYouMean(name, names),
        );
    }
  }

  private addField(entry: FieldEntry, described: DescribedRecord): void {
    const { record, entries } = described;
    const shape = entry.kind === "constant" ? constantShape(entry) : this.named(entry, described);
    if (typeof shape === "string")
      this.dds.source.report(entry, "DDS_FIELD", `${entry.name || "a constant"} ${shape}`);
    if (typeof shape !== "object") return;
    const previous = record.fields.findLast(isShown);
    const placeOf = ({ row, position }: Location = {}): { row: number; column: number } => {
      if (!position?.relative) return { row: row ?? 0, column: position?.value ?? 0 };
      const end = previous ? previous.column + previous.width : 1;
      return { row: row ?? previous?.row ?? 0, column: end + position.value };
    };
    const [first, ...others] = entry.locations;
    const field: DeviceField = {
      name: entry.name,
      ...shape,
      ...placeOf(first),
      condition: entry.condition,
    };
    if (others.length > 0)
      field.elsewhere = Object.fromEntries(others.map((each) => [each.displaySize, placeOf(each)]));
    record.fields.push(field);
    entries.set(field, entry);
  }

  private named(entry: FieldEntry, { format }: DescribedRecord): FieldShape | string | undefined {
    if (format.fields.some(({ name }) => name === entry.name)) return `is in ${format.name} twice`;
    if (entry.usage === "N") return "cannot have the usage N here";
    const attributes = fieldAttributes(entry, this.scope);
    if (!attributes) return undefined;
    this.own.at(-1)?.fields.push(attributes);
    const named = namedShape(entry, attributes);
    if (typeof named === "string") return named;
    const usage = PROGRAM_USAGE[named.shape.usage];
    // Reading a subfile record gives back all that was written to it.
    format.fields.push({
      ...named.described,
      usage: format.subfile && usage === "output" ? "both" : usage,
    });
    return named.shape;
  }

  private addIndicators({ entry, record, format }: DescribedRecord): void {
    const owners = [...(format.subfile ? [] : [this.dds]), entry, ...entry.fields];
    const keywords: Keyword[] = owners.flatMap((owner) => owner.keywords);
    const responses = keywords.flatMap((keyword) => responseIndicator(this.table, keyword) ?? []);
    record.responses = [...new Set(responses)];
    const options = indicatorsIn([...keywords, ...entry.fields].map(({ condition }) => condition));
    const indicators = indicatorFields(options, record.responses);
    if (findKeyword(this.dds, "INDARA")) format.indicators = indicators;
    else format.fields.unshift(...indicators);
  }
}

export function describeRecords(
  dds: Dds,
  table: KeywordTable,
  context: DdsContext,
): DescribedRecord[] {
  checkKeywords(table, dds.keywords, "file", dds.source);
  const describer = new RecordDescriber(dds, table, context);
  return dds.records.map((entry) => describer.describe(entry));
}
