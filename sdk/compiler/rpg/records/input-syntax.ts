// Parses input specifications: record lines, each with the field lines under it.
import type { Position, SourceLine } from "../../position.ts";
import { type Report, refuse } from "../../report.ts";
import type { Expression, IndicatorTest } from "../syntax/ast.ts";
import {
  badEntry,
  choiceEntry,
  type Entry,
  entry,
  indicatorEntry,
  isBlank,
  numberEntry,
} from "../syntax/columns.ts";
import { Cursor } from "../syntax/cursor.ts";
import { parseList } from "../syntax/expressions.ts";
import { tokensOf } from "../syntax/lexer.ts";

/** Whether a position of the record holds a character, or has its zone or its digit. */
export interface IdentificationCode {
  position: number;
  negated: boolean;
  part: string;
  character: string;
  at: Position;
}

/** A record line or an OR line, with its AND lines. */
export interface Identification {
  indicator?: IndicatorTest;
  codes: IdentificationCode[];
}

export interface InputFieldSyntax {
  line: SourceLine;
  field: Expression;
  /** The name that an externally described field has in its file, if the program gives it another. */
  externalName: Entry;
  /** From 1 to 9, or 0 for none. */
  level: number;
  match: number;
  relation?: IndicatorTest;
  indicators: (IndicatorTest | undefined)[];
}

export interface InputRecordSyntax {
  /** Of a file, or of a record format. */
  name: Entry;
  /** For a record that has a place in a group of records. */
  sequence?: { number: number; repeats: boolean; optional: boolean };
  looksAhead: boolean;
  alternatives: Identification[];
  fields: InputFieldSyntax[];
}

const CODE_POSITIONS = [23, 31, 39];

function codesIn(line: SourceLine): IdentificationCode[] {
  return CODE_POSITIONS.filter((first) => !isBlank(line, first, first + 7)).map((first) => {
    const at = entry(line, first, first + 7);
    return {
      position:
        numberEntry(line, first, first + 4, "a position") || badEntry(at, "a code with a position"),
      negated: choiceEntry(line, first + 5, first + 5, ["N"], "N or blank") === "N",
      part:
        choiceEntry(line, first + 6, first + 6, [..."CZD"], "C, Z or D") ||
        badEntry(at, "a code with C, Z or D"),
      character: line.text[first + 6] ?? " ",
      at,
    };
  });
}

function sequenceIn(line: SourceLine): InputRecordSyntax["sequence"] {
  const { text } = entry(line, 17, 18);
  if (!/^\d+$/.test(text)) return undefined;
  return {
    number: Number(text),
    repeats: choiceEntry(line, 19, 19, ["1", "N"], "1 or N") === "N",
    optional: choiceEntry(line, 20, 20, ["O"], "O or blank") === "O",
  };
}

function numbered(line: SourceLine, first: number, letter: string): number {
  const at = entry(line, first, first + 1);
  if (at.text === "") return 0;
  return at.text[0] === letter && /^.[1-9]$/.test(at.text)
    ? Number(at.text[1])
    : badEntry(at, `${letter}1 to ${letter}9`);
}

export function fieldEntry(line: SourceLine, first: number, last: number): Expression | undefined {
  const [field, extra] = parseList(new Cursor(tokensOf(line, first - 1, last), entry(line, first)));
  return extra ? refuse(extra.at, "entry", "only one field can stand here") : field;
}

function fieldIn(line: SourceLine): InputFieldSyntax {
  const externalName = entry(line, 21, 30);
  return {
    line,
    field:
      fieldEntry(line, 49, 62) ??
      fieldEntry(line, 21, 30) ??
      refuse(entry(line, 49, 62), "entry", "the name of the field is missing"),
    externalName,
    level: numbered(line, 63, "L"),
    match: numbered(line, 65, "M"),
    relation: indicatorEntry(line, 67),
    indicators: [69, 71, 73].map((position) => indicatorEntry(line, position)),
  };
}

function takeLine(line: SourceLine, records: InputRecordSyntax[]): void {
  const last = records.at(-1);
  const current = (): InputRecordSyntax =>
    last ??
    refuse(entry(line, 6), "entry", "a line that names a file or a record format must come first");
  const link = isBlank(line, 7, 15) ? entry(line, 16, 18).text : "";
  if (link === "AND" || link === "OR") {
    const { alternatives, fields } = current();
    if (fields.length > 0)
      refuse(entry(line, 16, 18), "entry", `${link} must follow a record line`);
    const previous = alternatives[alternatives.length - 1];
    if (link === "AND") previous.codes.push(...codesIn(line));
    else
      alternatives.push({
        indicator: indicatorEntry(line, 21) ?? previous.indicator,
        codes: codesIn(line),
      });
  } else if (isBlank(line, 7, 20)) {
    current().fields.push(fieldIn(line));
  } else {
    const looksAhead = entry(line, 21, 22).text === "**";
    const name = isBlank(line, 7, 16) ? current().name : entry(line, 7, 16);
    const record: InputRecordSyntax = {
      name,
      looksAhead,
      alternatives: [{ codes: [] }],
      fields: [],
    };
    records.push(record);
    record.sequence = sequenceIn(line);
    record.alternatives = [
      { indicator: looksAhead ? undefined : indicatorEntry(line, 21), codes: codesIn(line) },
    ];
  }
}

export function parseInputs(lines: SourceLine[], report: Report): InputRecordSyntax[] {
  const records: InputRecordSyntax[] = [];
  for (const line of lines) report.attempt(() => takeLine(line, records));
  return records;
}
