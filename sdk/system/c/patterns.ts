// <regex.h>. A POSIX pattern is rewritten for RE2, whose time grows with the text and no faster.
import { RE2JS } from "re2js";
import type { ApiCall, ApiFamily } from "../apis/api.ts";
import { CLASSES } from "./classes.ts";
import { sizeAt, terminated } from "./state.ts";

enum Flag {
  Extended = 0x1,
  IgnoreCase = 0x2,
  Newline = 0x4,
  NoSubexpressions = 0x8,
  NotAtStart = 0x100,
  NotAtEnd = 0x200,
}

/** The results of regcomp and regexec. */
enum Result {
  Match,
  NoMatch,
  BadPattern,
  Collating,
  Class,
  Escape,
  BackReference,
  Bracket,
  Parenthesis,
  Brace,
  Count,
  Range,
  Space,
  Repeat,
}

const TEXTS = [
  "there is no error",
  "the pattern was not found",
  "the pattern is not valid",
  "collating elements are not supported",
  "there is no such character class",
  "the pattern ends in a backslash",
  "back-references are not supported",
  "a bracket is not closed",
  "the parentheses do not pair up",
  "a brace is not closed",
  "the count of repeats is not valid",
  "the range is not valid",
  "there is not enough storage",
  "there is nothing to repeat",
];

/** By the words of RE2's error. */
const FAULTS: [RegExp, Result][] = [
  [/closing \)|unexpected \)/, Result.Parenthesis],
  [/class range/, Result.Range],
  [/repeat count/, Result.Count],
  [/repetition/, Result.Repeat],
];

/** regex_t has the count of subexpressions first, and then bytes that are ours. */
const NUMBER_OFFSET = 4;
/** regmatch_t */
const MATCH = { start: 0, end: 8, size: 16 };
const TOKEN = /\\.?|\[\^?\]?(?:\[:\w*:\]|[^\]])*\]?|./gs;
/** Stands before or after the text when that is not the start or the end of a line. No job CCSID has it. */
const EDGE = "\ue000";

class BadPattern {
  constructor(readonly result: Result) {}
}

class Patterns {
  readonly compiled = new Map<number, { pattern: RE2JS; flags: number }>();
  last = 0;
}

function bracket(token: string, flags: number): string {
  const [, negation, members] = /^\[(\^?)(.+)\]$/s.exec(token) ?? [];
  if (members === undefined || token === "[^]") throw new BadPattern(Result.Bracket);
  const body = members.replace(/\[:(\w*):\]|\[[.=]|[\\[\]]/g, (whole, name) => {
    if (whole.length === 1) return `\\${whole}`;
    if (name === undefined) throw new BadPattern(Result.Collating);
    if (!Object.hasOwn(CLASSES, name)) throw new BadPattern(Result.Class);
    return CLASSES[name];
  });
  return negation
    ? `[^${EDGE}${flags & Flag.Newline ? "\\n" : ""}${body.replace(/^-/, "\\-")}]`
    : `[${body}]`;
}

function escaped(character: string | undefined, isExtended: boolean): string {
  if (character === undefined) throw new BadPattern(Result.Escape);
  if (/[1-9]/.test(character)) throw new BadPattern(Result.BackReference);
  if (!isExtended && "(){}".includes(character)) return character;
  return "bBdDsSwWnrt".includes(character) ? `\\${character}` : RE2JS.quote(character);
}

/** In a basic pattern, what a character means depends on its neighbours. */
function basic(token: string, [before, after]: (string | undefined)[]): string {
  const isFirst = before === undefined || before === "\\(";
  const isSpecial =
    (token === "*" && !isFirst && before !== "^") ||
    (token === "^" && isFirst) ||
    (token === "$" && (after === undefined || after === "\\)"));
  return isSpecial ? token : RE2JS.quote(token);
}

function translated(pattern: string, flags: number): string {
  const isExtended = (flags & Flag.Extended) !== 0;
  const tokens = pattern.match(TOKEN) ?? [];
  const pieces = tokens.map((token, at) => {
    if (token[0] === "[") return bracket(token, flags);
    if (token[0] === "\\") return escaped(token[1], isExtended);
    if (token === ".") return `[^${EDGE}${flags & Flag.Newline ? "\\n" : ""}]`;
    return isExtended ? token : basic(token, [tokens[at - 1], tokens[at + 1]]);
  });
  return pieces.join("");
}

function compile(call: ApiCall): Result {
  const [patterns, flags] = [call.job.parts.get(Patterns), call.integer(2)];
  const options =
    RE2JS.LONGEST_MATCH |
    (flags & Flag.IgnoreCase ? RE2JS.CASE_INSENSITIVE : 0) |
    (flags & Flag.Newline ? RE2JS.MULTILINE : 0);
  const source = call.at(1).string();
  let pattern: RE2JS;
  try {
    pattern = RE2JS.compile(translated(source, flags), options);
  } catch (error) {
    if (error instanceof BadPattern) return error.result;
    return FAULTS.find(([words]) => words.test(String(error)))?.[1] ?? Result.BadPattern;
  }
  call.at(0).setInt(pattern.groupCount());
  call.at(0).setInt(++patterns.last, NUMBER_OFFSET);
  patterns.compiled.set(patterns.last, { pattern, flags });
  return Result.Match;
}

function execute(call: ApiCall): Result {
  const compiled = call.job.parts.get(Patterns).compiled.get(call.at(0).int(NUMBER_OFFSET));
  if (!compiled) return Result.BadPattern;
  const [before, after] = [Flag.NotAtStart, Flag.NotAtEnd].map((flag) =>
    call.integer(4) & flag ? EDGE : "",
  );
  const text = call.at(1).string();
  const matcher = compiled.pattern.matcher(before + text + after);
  if (!matcher.find(before.length) || matcher.end() > before.length + text.length)
    return Result.NoMatch;
  const count = compiled.flags & Flag.NoSubexpressions ? 0 : sizeAt(call, 2);
  for (let group = 0; group < count; group++) {
    const entry = call.at(3).at(group * MATCH.size);
    const isSet = group <= matcher.groupCount() && matcher.start(group) >= 0;
    entry.setInt(isSet ? matcher.start(group) - before.length : -1, MATCH.start);
    entry.setInt(isSet ? matcher.end(group) - before.length : -1, MATCH.end);
  }
  return Result.Match;
}

function explain(call: ApiCall): number {
  const [text, room] = [TEXTS[call.integer(0)] ?? TEXTS[Result.BadPattern], sizeAt(call, 3)];
  if (room > 0) call.at(2).setBytes(terminated(call.job, text.slice(0, room - 1)));
  return text.length + 1;
}

export const PATTERN_PROCEDURES: ApiFamily = {
  regcomp: { run: compile },
  regerror: { run: explain },
  regexec: { run: execute },
  regfree: {
    run: (call) => void call.job.parts.get(Patterns).compiled.delete(call.at(0).int(NUMBER_OFFSET)),
  },
};
