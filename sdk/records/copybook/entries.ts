// Parses the data description entries of a copybook, keeping the clauses that shape storage.
import { SourceError } from "../../core/diagnostic.ts";
import { didYouMean } from "../../core/spelling.ts";
import type { Occurs } from "../layout.ts";
import { SourceLines } from "../source-lines.ts";
import { fail, MARGINS, type Margins, type Token, tokenize } from "./tokens.ts";

export interface DataEntry {
  level: number;
  /** The name, or the level number of an entry that has none. */
  token: Token;
  name?: string;
  redefines?: Token;
  picture?: Token;
  /** In its shortest spelling: COMP-3 for PACKED-DECIMAL. */
  usage?: string;
  sign?: { leading: boolean; separate: boolean };
  synchronized?: boolean;
  justified?: boolean;
  blankWhenZero?: boolean;
  occurs?: Occurs;
}

/** Finds the text of the member that a COPY statement names. */
export type CopyResolver = (name: string) => Uint8Array | string | undefined;

const NO_STORAGE_LEVELS = [66, 78, 88];
const INDEPENDENT_LEVEL = 77;
const LAST_LEVEL = 49;
const MOST_COPIES = 1000;
const NAME = /^(?=.*\p{L})[\p{L}\d_:#@$()-]+$/u;

const USAGE_SYNONYMS: Record<string, string | undefined> = {
  BINARY: "COMP-4",
  "PACKED-DECIMAL": "COMP-3",
  "FUNCTION-POINTER": "POINTER",
  "POINTER-32": "INDEX",
};
const USAGES = [
  ...["DISPLAY", "DISPLAY-1", "NATIONAL", "UTF-8", "INDEX", "POINTER", "PROCEDURE-POINTER"],
  ...["COMP", "COMP-0", "COMP-1", "COMP-2", "COMP-3", "COMP-4", "COMP-5", "COMP-X"],
];

function usageOf(word: string): string | undefined {
  const usage = USAGE_SYNONYMS[word] ?? word.replace(/^COMPUTATIONAL/, "COMP");
  return USAGES.includes(usage) ? usage : undefined;
}

class Words {
  #at = 0;
  readonly #tokens: Token[];

  constructor(tokens: Token[]) {
    this.#tokens = tokens;
  }

  peek(): Token | undefined {
    return this.#tokens[this.#at];
  }

  next(what: string): Token {
    const token = this.peek();
    if (!token || token.word === ".")
      fail(token ?? this.#tokens[this.#at - 1], `${what} is missing`);
    this.#at++;
    return token;
  }

  accept(...words: string[]): boolean {
    const found = words.includes(this.peek()?.word ?? "");
    if (found) this.#at++;
    return found;
  }

  skipPast(word: string): void {
    while (this.peek() && !this.accept(word)) this.#at++;
  }

  /** Skips the operands of a clause. */
  skipWhile(isOperand: (word: string) => boolean): void {
    for (let token = this.peek(); token && isOperand(token.word); token = this.peek()) this.#at++;
  }

  count(): number {
    const token = this.next("the number of elements");
    if (token.word === "UNBOUNDED")
      fail(token, "OCCURS UNBOUNDED is not supported: give a maximum");
    if (!/^\d+$/.test(token.word)) fail(token, `OCCURS takes a number, not ${token.text}`);
    return Number(token.word);
  }
}

function isName(word: string): boolean {
  return NAME.test(word) && !Object.hasOwn(CLAUSES, word) && !usageOf(word);
}

function occursClause(words: Words, entry: DataEntry): void {
  const first = words.count();
  entry.occurs = { max: words.accept("TO") ? words.count() : first };
  words.accept("TIMES");
}

function dependingClause(words: Words, entry: DataEntry, token: Token): void {
  if (!entry.occurs) fail(token, "DEPENDING ON needs OCCURS before it");
  words.accept("ON");
  const path = [words.next("the name of the count").text];
  while (words.accept("OF", "IN")) path.unshift(words.next("the name of a group").text);
  entry.occurs.dependingOn = path.join(".");
}

function signClause(words: Words, entry: DataEntry, token: Token): void {
  if (token.word === "SIGN") words.accept("IS");
  const side = token.word === "SIGN" ? words.next("LEADING or TRAILING") : token;
  if (!/^(LEADING|TRAILING)$/.test(side.word)) fail(side, "SIGN is LEADING or TRAILING");
  entry.sign = { leading: side.word === "LEADING", separate: words.accept("SEPARATE") };
  words.accept("CHARACTER");
}

function usageClause(words: Words, entry: DataEntry): void {
  words.accept("IS");
  const token = words.next("the usage");
  entry.usage = usageOf(token.word) ?? fail(token, `USAGE ${token.text} is not supported`);
}

function pictureClause(words: Words, entry: DataEntry, token: Token): void {
  if (entry.picture) fail(token, "an entry has one PICTURE", "is a full stop missing before this?");
  words.accept("IS");
  entry.picture = words.next("the picture");
}

function valueClause(words: Words): void {
  words.accept("IS", "ARE");
  words.accept("ALL");
  words.next("the value");
}

function flag(name: "synchronized" | "justified" | "blankWhenZero", ...noise: string[]): Clause {
  return (words, entry) => {
    entry[name] = true;
    words.skipWhile((word) => noise.includes(word));
  };
}

type Clause = (words: Words, entry: DataEntry, token: Token) => void;
const ignored: Clause = () => {};
const nameList: Clause = (words) => words.skipWhile((word) => word === "IS" || isName(word));

const CLAUSES: Record<string, Clause> = {
  PIC: pictureClause,
  PICTURE: pictureClause,
  USAGE: usageClause,
  "GROUP-USAGE": usageClause,
  REDEFINES: (words, entry) => {
    entry.redefines = words.next("the name that is redefined");
  },
  OCCURS: occursClause,
  DEPENDING: dependingClause,
  ASCENDING: nameList,
  DESCENDING: nameList,
  INDEXED: nameList,
  SIGN: signClause,
  LEADING: signClause,
  TRAILING: signClause,
  SYNC: flag("synchronized", "LEFT", "RIGHT"),
  SYNCHRONIZED: flag("synchronized", "LEFT", "RIGHT"),
  JUST: flag("justified", "RIGHT"),
  JUSTIFIED: flag("justified", "RIGHT"),
  BLANK: flag("blankWhenZero", "WHEN", "ZERO", "ZEROS", "ZEROES"),
  VALUE: valueClause,
  VALUES: valueClause,
  IS: ignored,
  EXTERNAL: ignored,
  GLOBAL: ignored,
  VOLATILE: ignored,
};

function readClause(words: Words, entry: DataEntry): void {
  const token = words.next("a clause");
  const usage = usageOf(token.word);
  if (usage) entry.usage = usage;
  else if (Object.hasOwn(CLAUSES, token.word)) CLAUSES[token.word](words, entry, token);
  else if (/^\d\d?$/.test(token.word)) fail(token, "the entry before this one has no full stop");
  else {
    const hint = didYouMean(token.word, [...Object.keys(CLAUSES), ...USAGES]);
    fail(token, `${token.text} is not a supported clause of a data entry`, hint);
  }
}

function readEntry(words: Words, first: Token, margins: Margins): DataEntry {
  const level = Number(first.word);
  if (level < 1 || (level > LAST_LEVEL && level !== INDEPENDENT_LEVEL)) {
    fail(first, `there is no level ${first.text}: levels run from 01 to ${LAST_LEVEL}`);
  }
  const named = isName(words.peek()?.word ?? "");
  const token = named ? words.next("a name") : first;
  const name = named && token.word !== "FILLER" ? token.text : undefined;
  const entry: DataEntry = { level: level === INDEPENDENT_LEVEL ? 1 : level, token, name };
  while (words.peek() && words.peek()?.word !== ".") readClause(words, entry);
  // The last full stop may be missing, but not because the margin cut it off with a clause.
  if (!words.peek() && margins.identificationArea) fail(token, "this entry has no full stop");
  return entry;
}

/** A COPY statement, as the token that names its member. */
function readCopy(words: Words): Token {
  const token = words.next("the name of the member");
  if (words.accept("OF", "IN")) words.next("the name of the library");
  words.accept("SUPPRESS");
  if (words.accept("REPLACING")) fail(token, "COPY with REPLACING is not supported");
  return token;
}

function readStatements(words: Words, margins: Margins): (DataEntry | Token)[] {
  const statements: (DataEntry | Token)[] = [];
  while (words.peek()) {
    if (words.accept(".")) continue;
    const token = words.next("an entry");
    const { word } = token;
    const level = /^\d\d?$/.test(word) ? Number(word) : undefined;
    if (word === "EXEC") words.skipPast("END-EXEC");
    else if (word === "COPY") statements.push(readCopy(words));
    else if (word === "FD" || word === "SD") words.skipPast(".");
    else if (level === undefined) {
      const program = words.accept("DIVISION", "SECTION");
      const hint = program ? "this is a program: give only the record's entries" : undefined;
      fail(token, `a level number was expected, not ${token.text}`, hint);
    } else if (NO_STORAGE_LEVELS.includes(level)) skipEntry(words);
    else statements.push(readEntry(words, token, margins));
  }
  return statements;
}

/** If its full stop is missing, such an entry must not take the next field with it. */
function skipEntry(words: Words): void {
  words.skipWhile((word) => ![".", "PIC", "PICTURE", "OCCURS", "REDEFINES"].includes(word));
  const token = words.peek();
  if (token && token.word !== ".") fail(token, "the entry before this one has no full stop");
}

/** When no reading of the margins works, the one that got furthest has the real fault. */
function readSource(source: SourceLines): (DataEntry | Token)[] {
  let furthest: SourceError | undefined;
  for (const margins of MARGINS) {
    try {
      const tokens = tokenize(source, margins);
      if (tokens) return readStatements(new Words(tokens), margins);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      if (error.diagnostics[0].line > (furthest?.diagnostics[0].line ?? 0)) furthest = error;
    }
  }
  throw furthest;
}

export function readEntries(source: SourceLines, resolve?: CopyResolver): DataEntry[] {
  let copies = 0;
  const expand = (member: SourceLines, within: string[]): DataEntry[] =>
    readSource(member).flatMap((statement) => {
      if ("level" in statement) return statement;
      const name = statement.text.replace(/^['"]|['"]$/g, "");
      if (within.includes(name)) fail(statement, `${name} copies itself`);
      if (++copies > MOST_COPIES) fail(statement, `there are over ${MOST_COPIES} COPY statements`);
      const text = resolve?.(name) ?? fail(statement, `the copybook ${name} was not found`);
      return expand(new SourceLines(text, name), [...within, name]);
    });
  return expand(source, []);
}
