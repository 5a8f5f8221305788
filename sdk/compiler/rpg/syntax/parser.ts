// Parses a member: hands each run of lines of one form type to the parser of that form.
import type { Report } from "../../report.ts";
import type { ModuleSyntax } from "./ast.ts";
import { entry } from "./columns.ts";
import { FixedCalculationParser } from "./fixed-calculations.ts";
import { FixedDefinitionParser } from "./fixed-definitions.ts";
import { FreeParser } from "./free.ts";
import { Lexer } from "./lexer.ts";
import { type Operations, Outline } from "./outline.ts";
import type { CodeLine, Source } from "./source.ts";

const FORM_TYPES = " HFDICOP";
const LOOKS_FREE = /^\s{0,6}(ctl-opt|dcl-[a-z]+|\*\*free)\b/i;

function parseFree(lines: CodeLine[], parser: FreeParser, report: Report): void {
  const lexer = new Lexer();
  for (const { line, start, end } of lines) {
    lexer.feed(line, start, end);
    for (const statement of lexer.takeStatements()) parser.statement(statement);
  }
  const tokens = lexer.take();
  if (tokens.length > 0) {
    const last = tokens[tokens.length - 1];
    const cut = last.line.text.slice(lines[lines.length - 1].end).includes(";");
    if (last.kind !== "error")
      report.error(
        last,
        "syntax",
        "a semicolon is missing after this",
        cut ? "code past position 80 needs **FREE on the first line" : undefined,
      );
    parser.statement(tokens);
  }
  parser.closeGroups();
}

/** Free-form code that starts left of position 8 would give an error on every line. */
function lacksFreeHeader({ lines }: Source, report: Report): boolean {
  const early = lines.find(
    ({ line, start }) => start > 0 && LOOKS_FREE.test(line.text) && line.text.search(/\S/) < 6,
  );
  if (!early) return false;
  const at = entry(early.line, 1, 7);
  report.error(
    at,
    "formType",
    "free-form code starts before position 8",
    "put **FREE alone on the first line, from position 1",
  );
  return true;
}

export function parse(source: Source, operations: Operations, report: Report): ModuleSyntax {
  const outline = new Outline(source.start, source.data, operations, report);
  if (lacksFreeHeader(source, report)) return outline.module;
  const free = new FreeParser(outline);
  const definitions = new FixedDefinitionParser(outline);
  const calculations = new FixedCalculationParser(outline);

  for (let start = 0, end = 0; start < source.lines.length && !report.full; start = end) {
    const { form } = source.lines[start];
    while (source.lines[end]?.form === form) end++;
    const run = source.lines.slice(start, end);
    const lines = run.map(({ line }) => line);
    if (form !== "D") definitions.parent = undefined;
    if (form === " ") parseFree(run, free, report);
    else if (form === "H") definitions.control(lines);
    else if (form === "F") definitions.files(lines);
    else if (form === "D") definitions.definitions(lines);
    else if (form === "P") definitions.procedures(lines);
    else if (form === "C") calculations.calculations(lines);
    else {
      for (const line of lines) {
        const at = entry(line, 6);
        if (FORM_TYPES.includes(form)) outline.addRecordLine(form === "I" ? "input" : "output", at);
        else
          report.error(
            at,
            "formType",
            `'${at.spelling}' in position 6 is not a form type`,
            "free-form code starts in position 8, unless the first line is **FREE",
          );
      }
    }
  }
  outline.finish();
  return outline.module;
}
