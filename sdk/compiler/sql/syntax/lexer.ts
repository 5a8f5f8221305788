// Splits SQL text into tokens.
import { fail } from "../errors.ts";

export interface Token {
  /** A `word` is in upper case. `quoted` is a delimited identifier. */
  kind:
    | "word"
    | "quoted"
    | "number"
    | "string"
    | "unicode"
    | "hex"
    | "binary"
    | "symbol"
    | "command"
    | "end";
  text: string;
  at: number;
}

/** Db2 for i's own limit on a statement. */
export const LONGEST_STATEMENT = 2 << 20;

/** The colour bytes of a 5250 editor come as control characters. */
const BLANKS = /(?:[\s\p{Cc}]+|--[^\n]*)+/uy;
const WORD = /[\p{L}$#@£§_][\p{L}\d$#@£§_]*/uy;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy;
const SYMBOL = /\|\||!!|¦¦|<>|[!¬^][=<>]|[<>]=|=>|\*\*|[-+*/=<>(),.;:?]/y;
const STRING_START = /(?:[BU]?X|N|G)?'/iy;
/** In a script, a statement that starts `CL:` is a command. */
const COMMAND = /CL\s*:(?:[^';]|'[^']*')*/iy;
const SYNONYMS: Record<string, string | undefined> = { "!!": "||", "¦¦": "||" };
const NEGATED: Record<string, string> = { "=": "<>", "<": ">=", ">": "<=" };

function match(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}

/** Comments nest. */
function afterComment(text: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  let depth = 0;
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    depth += mark[0] === "/*" ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  fail("syntax", "this comment is never closed", start);
}

function afterQuotes(text: string, start: number): number {
  const quote = text[start];
  let end = start;
  do {
    end = text.indexOf(quote, end + 1) + 1;
    if (end === 0) fail("unclosedString", `this ${quote} is never closed`, start);
  } while (text[end] === quote);
  return end;
}

function stringToken(prefix: string, body: string, at: number): Token {
  if (!prefix.endsWith("X")) return { kind: prefix ? "unicode" : "string", text: body, at };
  const digits = body.replaceAll(" ", "");
  if (/[^\dA-F]/i.test(digits) || digits.length % (prefix === "UX" ? 4 : 2) !== 0)
    fail("hexConstant", "this is not a whole number of hexadecimal characters", at);
  if (prefix !== "UX") return { kind: prefix === "X" ? "hex" : "binary", text: digits, at };
  const text = digits.replace(/.{4}/g, (unit) => String.fromCharCode(Number.parseInt(unit, 16)));
  return { kind: "unicode", text, at };
}

function nextToken(text: string, at: number, embedded: boolean): [Token, end: number] {
  const opening = text[at] === '"' ? '"' : match(STRING_START, text, at);
  if (opening) {
    const [start, quote] = [at + opening.length, opening.slice(-1)];
    const end = afterQuotes(text, start - 1);
    const written = text.slice(start, end - 1).replaceAll(quote + quote, quote);
    // In a program a constant goes on over its lines, and after a plus sign from the next nonblank.
    const body = embedded ? written.replace(/\+ *\n */g, "").replaceAll("\n", "") : written;
    if (quote === '"') return [{ kind: "quoted", text: body.trimEnd(), at }, end];
    return [stringToken(opening.slice(0, -1).toUpperCase(), body, at), end];
  }
  const word = match(WORD, text, at);
  if (word) return [{ kind: "word", text: word.toUpperCase(), at }, at + word.length];
  const number = match(NUMBER, text, at);
  if (number) return [{ kind: "number", text: number, at }, at + number.length];
  const symbol = match(SYMBOL, text, at);
  if (!symbol) {
    const character = String.fromCodePoint(text.codePointAt(at) as number);
    const hint = /[‘’“”]/.test(character) ? "; use straight quotes" : "";
    fail("syntax", `the character ${character} has no meaning here${hint}`, at);
  }
  const meant = SYNONYMS[symbol] ?? (/^[!¬^]/.test(symbol) ? NEGATED[symbol[1]] : symbol);
  return [{ kind: "symbol", text: meant, at }, at + symbol.length];
}

/** The tokens of each statement of a text. Each list ends with an `end` token. */
export function* statementTokens(text: string, embedded = false): Generator<Token[]> {
  let tokens: Token[] = [];
  for (let at = 0; ; ) {
    at += match(BLANKS, text, at)?.length ?? 0;
    if (text.startsWith("/*", at)) {
      at = afterComment(text, at);
    } else if (at >= text.length || text[at] === ";") {
      if (tokens.length > 0) yield [...tokens, { kind: "end", text: "", at }];
      if (at++ >= text.length) return;
      tokens = [];
    } else {
      const command = tokens.length === 0 && !embedded ? match(COMMAND, text, at) : undefined;
      const [token, end]: [Token, number] = command
        ? [
            { kind: "command", text: command.slice(command.indexOf(":") + 1), at },
            at + command.length,
          ]
        : nextToken(text, at, embedded);
      tokens.push(token);
      at = end;
      if (at - tokens[0].at > LONGEST_STATEMENT)
        fail("tooComplex", "a statement has at most 2,097,152 characters", tokens[0].at);
    }
  }
}
