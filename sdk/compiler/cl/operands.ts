// The parameters of the commands that the compiler itself carries out, such as DCL and IF.
import { didYouMean } from "../../core/spelling.ts";
import type { Position } from "../position.ts";
import { refuse } from "../report.ts";
import type { Command } from "./terms.ts";
import { type Group, isGroup, runsOf, type Token } from "./tokens.ts";

/** What was given for one parameter. It has at least one token. */
export interface Given {
  at: Position;
  tokens: Token[];
}

const EMBEDDED = ["THEN", "CMD", "EXEC"];

export type Operands = Record<string, Given | undefined>;

/** `keywords` are in their order, and the first `positional` of them may be given without their name. */
export function operandsOf(command: Command, keywords: string, positional: number): Operands {
  const names = keywords.split(" ");
  const operands: Operands = {};
  const runs = runsOf(command.operands);
  for (const [index, run] of runs.entries()) {
    const [{ kind, text, at }] = run;
    // A command in the place of THEN, CMD or EXEC needs no parentheses: it is all that follows.
    if (EMBEDDED.includes(names[index]) && kind !== "keyword" && kind !== "group") {
      operands[names[index]] = { at, tokens: runs.slice(index).flat() };
      break;
    }
    const name = kind === "keyword" ? text : names[index];
    if (kind !== "keyword" && index >= positional)
      refuse(at, "positional", `${command.name} takes ${positional} values without keywords`);
    if (!names.includes(name))
      refuse(
        at,
        "commandKeyword",
        `${command.name} has no keyword ${name}`,
        didYouMean(name, names),
      );
    if (operands[name]) refuse(at, "syntax", `${name} is given twice`);
    const tokens = kind === "keyword" || kind === "group" ? (run[0] as Group).tokens : run;
    const isOmitted = tokens.length === 1 && tokens[0].kind === "word" && tokens[0].text === "*N";
    if (tokens.length > 0 && !isOmitted) operands[name] = { at: tokens[0].at, tokens };
  }
  return operands;
}

export function needed(command: Command, operands: Operands, name: string): Given {
  return operands[name] ?? refuse(command.at, "required", `${command.name} needs ${name}`);
}

/** The values of a list, each without its own parentheses. */
export function itemsIn(given: Given | undefined): Given[] {
  return runsOf(given?.tokens ?? []).map((run) => {
    const [first] = run;
    const tokens = first.kind === "group" && first.tokens.length > 0 ? first.tokens : run;
    return { at: first.at, tokens };
  });
}

/** A value that must be one constant: a name, a special value or a string. */
export function textIn({ at, tokens }: Given): string {
  if (
    runsOf(tokens).length > 1 ||
    tokens.some((token) => isGroup(token) || token.kind === "variable")
  )
    refuse(at, "operand", "one constant is needed here");
  return tokens.map(({ text }) => text).join("");
}

export function integerIn(given: Given, low: number, high: number): number {
  const text = textIn(given);
  if (!/^[+-]?\d+$/.test(text) || Number(text) < low || Number(text) > high)
    refuse(given.at, "operand", `${text} is not a whole number from ${low} to ${high}`);
  return Number(text);
}

export function choiceIn<Choice extends string>(given: Given, choices: Choice[]): Choice {
  const text = textIn(given) as Choice;
  if (!choices.includes(text))
    refuse(given.at, "specialValue", `${text} is not one of ${choices.join(", ")}`);
  return text;
}
