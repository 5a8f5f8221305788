// Parses a command string, and matches what it gives with the keywords of a definition.
import {
  type CommandTerms,
  commandOf,
  commandTerms,
  type Evaluator,
  type Term,
  termsOf,
} from "../../compiler/cl/terms.ts";
import { type Token, tokenize } from "../../compiler/cl/tokens.ts";
import { Report } from "../../compiler/report.ts";
import { didYouMean } from "../../core/spelling.ts";

/** Something is wrong with how a command is written. It becomes a diagnostic message, then an escape. */
export class CommandFault {
  constructor(
    readonly id: string,
    readonly text: string,
  ) {}
}

/** For what IBM's command does and ours does not. */
export function unsupported(what: string): CommandFault {
  return new CommandFault("GBR0001", `${what} is not supported`);
}

export interface ParsedCommand extends CommandTerms {
  /** The names of its variables, by the number of their value. */
  variables: string[];
}

export const LONGEST_COMMAND = 32702;

function parsing<T>(
  text: string,
  variables: string[],
  parse: (tokens: Token[], evaluator: Evaluator) => T,
): T {
  const line = { file: "", number: 1, text };
  const value = ([token, more]: Token[]): number => {
    if (more || token.kind !== "variable")
      throw new CommandFault(
        "CPD0104",
        `only a CL program can have an expression, as at position ${token.at.column}`,
      );
    return variables.push(token.text) - 1;
  };
  const report = new Report();
  const result = report.attempt(() =>
    parse(
      tokenize(text, (index, length) => ({ line, column: index + 1, length })),
      { value, isExpression: () => false },
    ),
  );
  const [fault] = report.diagnostics;
  if (fault) throw new CommandFault(fault.code, `${fault.message}, at position ${fault.column}`);
  return result as T;
}

export function parseCommand(text: string): ParsedCommand {
  if (text.trimEnd().length > LONGEST_COMMAND)
    throw new CommandFault("CPD0005", `a command has at most ${LONGEST_COMMAND} characters`);
  const variables: string[] = [];
  return parsing(text, variables, (all, evaluator) => {
    const tokens = all[0]?.kind === "word" && all[0].text.endsWith(":") ? all.slice(1) : all;
    if (tokens.length === 0) throw new CommandFault("CPD0005", "the command is blank");
    return { ...commandTerms(commandOf(tokens), evaluator), variables };
  });
}

export function parseTerms(text: string): Term[] {
  return parsing(`(${text})`, [], (tokens, evaluator) => {
    const [list] = termsOf(tokens, evaluator);
    return list.kind === "list" ? list.terms : [];
  });
}

/** What was given for each keyword. The first `positional` of `keywords` need not be named. */
export function byKeyword(
  { name, terms }: CommandTerms,
  keywords: string[],
  positional: number,
): Map<string, Term[]> {
  const given = new Map<string, Term[]>();
  let named = false;
  for (const [index, term] of terms.entries()) {
    named ||= term.kind === "keyword";
    if (term.kind !== "keyword" && (named || index >= positional)) {
      const rule = named ? "none after a keyword" : `at most ${positional}`;
      throw new CommandFault("CPD0065", `of values without their keyword, ${name} takes ${rule}`);
    }
    const keyword = term.kind === "keyword" ? term.name : keywords[index];
    if (!keywords.includes(keyword)) {
      const hint = didYouMean(keyword, keywords);
      throw new CommandFault(
        "CPD0043",
        `${name} has no keyword ${keyword}${hint ? `; ${hint}` : ""}`,
      );
    }
    if (given.has(keyword)) throw new CommandFault("CPD0042", `${keyword} is given twice`);
    given.set(keyword, "terms" in term ? term.terms : [term]);
  }
  return given;
}
