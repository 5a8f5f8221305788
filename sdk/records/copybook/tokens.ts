// Cuts a copybook into words. Copybooks reach people with their margins in every state, so the
// caller tries each way of reading the margins until one gives valid entries.
import { SourceError } from "../../core/diagnostic.ts";
import type { Place, SourceLines } from "../source-lines.ts";

export interface Token extends Place {
  /** As written. A full stop that ends an entry is a token of its own. */
  text: string;
  /** In capitals. */
  word: string;
  source: SourceLines;
}

export interface Margins {
  /** Columns 1 to 6 hold a sequence number or a change mark, and column 7 an indicator. */
  sequenceArea: boolean;
  /** Columns 73 onwards are a comment. */
  identificationArea: boolean;
}

/** The standard reference format first. */
export const MARGINS: Margins[] = [
  { sequenceArea: true, identificationArea: true },
  { sequenceArea: true, identificationArea: false },
  { sequenceArea: false, identificationArea: false },
  { sequenceArea: false, identificationArea: true },
];

const INDICATOR = 6;
const LAST_COLUMN = 72;
const COMMENT = /^(\d{6})?\s*(\*|\/(?![\d/])|>>|\$SET\b)/i;
const ENTRY_IN_MARGIN = /^ *(\d\d? +\p{L}|COPY )/iu;
const LISTING_CONTROL = /^\s*(EJECT|SKIP[123]|TITLE\s+(['"]).*\2)\s*\.?\s*$/i;
/** A comment to the end of the line, a literal (which a continuation may leave open), or a word. */
const TOKEN = /\*>.*|(?:[XNGZ]|NX)?(?:"(?:[^"]|"")*"?|'(?:[^']|'')*'?)|[^\s"']+/gi;

export function fail(token: Place & Pick<Token, "source">, message: string, hint?: string): never {
  const { source, line, column, length } = token;
  const finding = { line, column, length, message, hint, source: source.lines[line - 1] };
  throw new SourceError([{ file: source.file, severity: "error", code: "COPYBOOK", ...finding }]);
}

/** The program text of a line, with blanks in place of its left margin. */
function programText(text: string, { sequenceArea, identificationArea }: Margins): string {
  // A card's serial number that has drifted from column 73 is still no part of the entry.
  const cut = identificationArea ? text.slice(0, LAST_COLUMN) : text.replace(/\s\s\d{8}$/, "");
  const margin = sequenceArea ? INDICATOR + 1 : (/^\d{6}/.exec(cut)?.[0].length ?? 0);
  return " ".repeat(margin) + cut.slice(margin);
}

function lineTokens(source: SourceLines, line: number, text: string): Token[] {
  const tokens: Token[] = [];
  const add = (part: string, index: number): void => {
    const place = { line, column: index + 1, length: part.length };
    if (part) tokens.push({ ...place, text: part, word: part.toUpperCase(), source });
  };
  for (const { 0: match, index } of text.matchAll(TOKEN)) {
    if (match.startsWith("*>")) break;
    const punctuated = /[.,;]$/.test(match) && !/['"]/.test(match);
    add(punctuated ? match.slice(0, -1) : match, index);
    if (punctuated && match.endsWith(".")) add(".", index + match.length - 1);
  }
  return tokens;
}

/** Undefined when the text plainly does not have these margins. */
export function tokenize(source: SourceLines, margins: Margins): Token[] | undefined {
  const tokens: Token[] = [];
  for (const [index, saved] of source.lines.entries()) {
    const line = index + 1;
    const indicator = saved[INDICATOR] ?? " ";
    const text = programText(saved, margins);
    const marked = margins.sequenceArea && /^.{6}(\*|\/|D\s)/i.test(saved);
    if (COMMENT.test(saved)) continue;
    if (margins.sequenceArea && ENTRY_IN_MARGIN.test(saved.slice(0, INDICATOR + 1)))
      return undefined;
    if (marked || COMMENT.test(text) || LISTING_CONTROL.test(text)) continue;
    if (margins.sequenceArea && !" -".includes(indicator)) return undefined;
    const found = lineTokens(source, line, text);
    const last = tokens.at(-1);
    if (margins.sequenceArea && indicator === "-" && last && found.length > 0) {
      last.text += found.shift()?.text;
      last.word = last.text.toUpperCase();
    }
    for (const token of found) tokens.push(token);
  }
  return tokens;
}
