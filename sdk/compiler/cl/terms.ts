// A command as plain data, which the system matches with the command's definition when it runs.
// The same form comes from a string and from a CL program, whose variables and expressions
// become numbered values.
import { refuse } from "../report.ts";
import { type Atom, isGroup, runsOf, type Token } from "./tokens.ts";

export type Term =
  /** Not quoted. `text` is in upper case. */
  | { kind: "word"; text: string; spelling: string }
  | { kind: "string"; text: string }
  | { kind: "hex"; digits: string }
  | { kind: "value"; index: number }
  | { kind: "qualified"; parts: Term[] }
  | { kind: "list"; terms: Term[] }
  | { kind: "keyword"; name: string; terms: Term[] };

export interface CommandTerms {
  name: string;
  library?: string;
  terms: Term[];
  /** Whether `?` asks for the prompter. */
  prompted?: boolean;
}

/** What the setting of a command makes of variables and expressions. */
export interface Evaluator {
  isExpression(tokens: Token[]): boolean;
  /** Gives the number of the value. */
  value(tokens: Token[]): number;
}

/** A command whose name has been taken off. */
export interface Command {
  name: string;
  library?: string;
  at: Token["at"];
  operands: Token[];
  prompted: boolean;
}

function withoutPrompts(tokens: Token[]): Token[] {
  return tokens.filter(({ kind }) => kind !== "prompt");
}

export function commandOf(all: Token[]): Command {
  const tokens = withoutPrompts(all);
  const [first = all[0], slash, second] = tokens;
  const isQualified = slash?.kind === "operator" && slash.text === "/" && slash.glued && second;
  const named = isQualified ? second : first;
  const prompted = tokens.length < all.length;
  const common = {
    name: named.text,
    library: isQualified ? first.text : undefined,
    at: named.at,
    prompted,
  };
  const operands = tokens.slice(isQualified ? 3 : 1);
  // In THEN(IF(&A) …) the name touches its first value, and so looks like a keyword.
  if (named.kind === "keyword")
    return { ...common, operands: [{ ...named, kind: "group", text: "" }, ...operands] };
  if (named.kind !== "word" || first.kind !== "word" || /^[*%\d]/.test(named.text))
    refuse(first.at, "syntax", "a command must start with its name");
  return { ...common, operands };
}

function partOf(tokens: Token[], evaluator: Evaluator): Term {
  const [first] = tokens;
  if (tokens.every(({ kind }) => kind === "word" || kind === "operator")) {
    const atoms = tokens as Atom[];
    return {
      kind: "word",
      text: atoms.map(({ text }) => text).join(""),
      spelling: atoms.map(({ spelling }) => spelling).join(""),
    };
  }
  if (tokens.length === 1 && first.kind === "string") return { kind: "string", text: first.text };
  if (tokens.length === 1 && first.kind === "hex") return { kind: "hex", digits: first.text };
  return { kind: "value", index: evaluator.value(tokens) };
}

function termOf(run: Token[], evaluator: Evaluator): Term {
  const [first] = run;
  if (isGroup(first) && first.kind !== "builtin") {
    const terms = termsOf(withoutPrompts(first.tokens), evaluator);
    return first.kind === "group"
      ? { kind: "list", terms }
      : { kind: "keyword", name: first.text, terms };
  }
  const parts: Token[][] = [[]];
  for (const token of run) {
    if (token.kind === "operator" && token.text === "/") parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  if (parts.length === 1) return partOf(run, evaluator);
  return { kind: "qualified", parts: parts.map((part) => partOf(part, evaluator)) };
}

export function termsOf(tokens: Token[], evaluator: Evaluator): Term[] {
  if (evaluator.isExpression(tokens)) return [{ kind: "value", index: evaluator.value(tokens) }];
  return runsOf(tokens).map((run) => termOf(run, evaluator));
}

export function commandTerms(command: Command, evaluator: Evaluator): CommandTerms {
  const { name, library, prompted, operands } = command;
  return { name, library, prompted, terms: runsOf(operands).map((run) => termOf(run, evaluator)) };
}
