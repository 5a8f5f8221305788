// Parses output specifications: record lines, each with the field lines under it.
import type { Spacing } from "../../files/use.ts";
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
import { Lexer } from "../syntax/lexer.ts";
import { fieldEntry } from "./input-syntax.ts";

/** A record line or an OR line, with its AND lines. */
export interface Occasion {
  tests: IndicatorTest[];
  fetchesOverflow: boolean;
  spacing?: Spacing;
}

export interface OutputFieldSyntax {
  at: Position;
  tests: IndicatorTest[];
  field?: Expression;
  editCode: Entry;
  blankAfter: boolean;
  end: Entry;
  format: Entry;
  /** A constant, an edit word, or a word such as *VAR or *MDY. */
  extra?: Expression;
}

export interface OutputRecordSyntax {
  /** Of a file, or of a record format. */
  name: Entry;
  at: Position;
  time: "detail" | "total" | "exception";
  /** ADD, DEL, R for release, or nothing. */
  action: string;
  exceptName: string;
  occasions: Occasion[];
  fields: OutputFieldSyntax[];
}

const TIMES: Record<string, OutputRecordSyntax["time"] | undefined> = {
  H: "detail",
  D: "detail",
  T: "total",
  E: "exception",
};
const LONGEST_FORM = 255;
const CONSTANT_START = 52;
const LINE_END = 80;

function testsIn(line: SourceLine): IndicatorTest[] {
  return [21, 24, 27].flatMap(
    (first) =>
      indicatorEntry(
        line,
        first + 1,
        choiceEntry(line, first, first, ["N"], "N or blank") === "N",
      ) ?? [],
  );
}

function spacingIn(line: SourceLine): Spacing | undefined {
  if (isBlank(line, 40, 51)) return undefined;
  const [spaceBefore, spaceAfter, skipBefore, skipAfter] = [40, 43, 46, 49].map((first) => {
    const lines = numberEntry(line, first, first + 2, "a number of lines") ?? 0;
    return lines <= LONGEST_FORM
      ? lines
      : badEntry(entry(line, first, first + 2), `0 to ${LONGEST_FORM}`);
  });
  return { spaceBefore, spaceAfter, skipBefore, skipAfter };
}

function fieldIn([line, ...more]: SourceLine[]): OutputFieldSyntax {
  const lexer = new Lexer();
  for (const part of [line, ...more]) lexer.feed(part, CONSTANT_START, LINE_END);
  const [extra] = parseList(new Cursor(lexer.take(), entry(line, CONSTANT_START + 1)));
  const field = fieldEntry(line, 30, 43);
  return {
    at: (field ?? extra ?? refuse(entry(line, 30, 43), "entry", "a field or a constant is missing"))
      .at,
    tests: testsIn(line),
    field,
    editCode: entry(line, 44),
    blankAfter: choiceEntry(line, 45, 45, ["B"], "B or blank") === "B",
    end: entry(line, 47, 51),
    format: entry(line, 52),
    extra,
  };
}

function recordIn(line: SourceLine, name: Entry): OutputRecordSyntax {
  const at = entry(line, 17);
  const action = choiceEntry(line, 18, 20, ["ADD", "DEL", "F", "R"], "ADD, DEL, F or R");
  const time = TIMES[at.text] ?? badEntry(at, "H, D, T or E");
  const exceptName = entry(line, 30, 39);
  if (exceptName.text !== "" && time !== "exception")
    refuse(exceptName, "entry", "only an exception record has a name");
  const occasion = {
    tests: testsIn(line),
    fetchesOverflow: action === "F",
    spacing: spacingIn(line),
  };
  return {
    name,
    at,
    time,
    action: action === "F" ? "" : action,
    exceptName: exceptName.text,
    occasions: [occasion],
    fields: [],
  };
}

function takeLines(lines: SourceLine[], records: OutputRecordSyntax[]): void {
  const [line] = lines;
  const current = (): OutputRecordSyntax =>
    records.at(-1) ??
    refuse(entry(line, 6), "entry", "a line that names a file or a record format must come first");
  const link = isBlank(line, 7, 15) ? entry(line, 16, 18).text : "";
  if (link === "AND" || link === "OR" || link === "ORF") {
    const { occasions, fields } = current();
    if (fields.length > 0)
      refuse(entry(line, 16, 18), "entry", `${link} must follow a record line`);
    const previous = occasions[occasions.length - 1];
    if (link === "AND") previous.tests.push(...testsIn(line));
    else
      occasions.push({
        tests: testsIn(line),
        fetchesOverflow: link === "ORF",
        spacing: spacingIn(line) ?? previous.spacing,
      });
  } else if (isBlank(line, 7, 20)) {
    current().fields.push(fieldIn(lines));
  } else {
    records.push(recordIn(line, isBlank(line, 7, 16) ? current().name : entry(line, 7, 16)));
  }
}

/** An odd number of quotes leaves a constant open, for the next line to continue. */
function isContinued(lines: SourceLine[]): boolean {
  const text = lines.map((line) => line.text.slice(CONSTANT_START, LINE_END)).join("");
  return /[-+]\s*$/.test(text) && text.split("'").length % 2 === 0;
}

export function parseOutputs(lines: SourceLine[], report: Report): OutputRecordSyntax[] {
  const records: OutputRecordSyntax[] = [];
  for (let index = 0; index < lines.length; ) {
    const group = [lines[index++]];
    while (index < lines.length && isBlank(lines[index], 7, CONSTANT_START) && isContinued(group))
      group.push(lines[index++]);
    report.attempt(() => takeLines(group, records));
  }
  return records;
}
