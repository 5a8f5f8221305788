// Reads a deck that has lost its columns in mail, a web page or a PDF. Statements are told apart by
// their verbs, and each card that IOCP would have read in another way gets a note of its repair.
import type { Findings } from "../findings.ts";
import type { Source } from "./cards.ts";
import {
  CARD_COLUMNS,
  type Gathered,
  isComment,
  isMarked,
  MARK_COLUMN,
  type Piece,
  RESUME_COLUMN,
  VERBS,
} from "./syntax.ts";

const NEXT_OPERAND = /^([A-Z][A-Z0-9]*\s*=|(SHARED|MIXTYPE)\b)/i;

interface Head {
  label: string;
  verb: string;
  column: number;
  end: number;
}

function headOf(card: string): Head | undefined {
  for (const pattern of [
    /^()\s*([A-Z]+)(?:\s+(?![\s=,])|\s*$)/i,
    /^\s*([^\s=,()']+)\s+([A-Z]+)(?:\s+(?![\s=,])|\s*$)/i,
  ]) {
    const [head, label, verb = ""] = pattern.exec(card) ?? [];
    // A label may be spelt like a verb: DATASET IODEVICE ADDRESS=...
    const isLabel =
      !label && VERBS.has(/^\w+(?=\s)/.exec(card.slice(head?.length))?.[0].toUpperCase() ?? "");
    if (!head || !VERBS.has(verb.toUpperCase()) || isLabel) continue;
    return {
      label,
      verb: verb.toUpperCase(),
      column: head.trimEnd().length - verb.length + 1,
      end: head.length,
    };
  }
  return undefined;
}

/** The first card that shows the loss, and what is wrong with it. A slip or two is not a loss. */
export function findLostColumns(
  cards: readonly string[],
): { line: number; sign: string } | undefined {
  let [marked, indented] = [0, 0];
  const adrift: number[] = [];
  for (const [index, card] of cards.entries()) {
    if (isComment(card)) continue;
    if (/^\s+\*(\$HCD|\s|$)/.test(card) && !isMarked(cards[index - 1] ?? "") && ++indented > 1)
      return { line: index + 1, sign: "comments do not start in column 1" };
    if (card.includes("\t") && /^[^']*\t.*=/.test(card.slice(0, CARD_COLUMNS)))
      return { line: index + 1, sign: "tabs stand where columns should be" };
    const head = card[0] === " " ? undefined : headOf(card);
    if (head?.column === 1 && card.includes("="))
      return { line: index + 1, sign: `${head.verb} starts in column 1` };
    const text = card.length === MARK_COLUMN && isMarked(card) ? card : tidyCard(card);
    if (isMarked(card) && (text.length === MARK_COLUMN || card.length === CARD_COLUMNS)) marked++;
    else if (
      /(,\s*[XC*+]?|[*+])$/.test(text.slice(-CARD_COLUMNS)) &&
      !headOf(cards[index + 1] ?? "END")
    )
      adrift.push(index + 1);
  }
  if (adrift.length < 2 || adrift.length <= marked) return undefined;
  return { line: adrift[0], sign: "continued cards have no mark in column 72" };
}

/** The card without its sequence number, wherever that has drifted. A comment moves to column 1. */
export function tidyCard(card: string): string {
  const text = card.trimEnd();
  if (!text.includes("*") && !/\d{4}/.test(text.slice(-4))) return text;
  const number = /[A-Z0-9]{4}\d{4}$/.exec(text)?.index ?? -1;
  const drifted = /(^|[\s*+]|[\s,]X)[A-Z0-9]{3}\d{5}$/.test(text);
  const tidy = number === MARK_COLUMN || drifted ? text.slice(0, number).trimEnd() : text;
  return tidy.replace(/^\s+(?=\.?\*(?!\**[,)]))/, "");
}

/** The card without its continuation mark. */
function withoutMark(text: string, continued: boolean): string {
  const attached =
    continued &&
    (/(,[XC]|[*+])$/i.test(text) || (text.length === MARK_COLUMN && !text.endsWith(",")));
  return attached || /\s[XC*+]$/i.test(text) ? text.slice(0, -1) : text;
}

interface State {
  quoted: boolean;
  depth: number;
}

/** Whether the blanks between `before` and `rest` are inside the operands, and do not end them. */
function isStray(before: string, rest: string, state: State): boolean {
  if (state.depth > 0 || before === "=" || /^[,=]/.test(rest)) return true;
  return before === "," && NEXT_OPERAND.test(rest);
}

function splitCard(
  text: string,
  from: number,
  line: number,
  state: State,
): { pieces: Piece[]; remark: string } {
  const pieces: Piece[] = [];
  for (let start = from, at = from; ; at++) {
    const character = text[at];
    if (character === "'") state.quoted = !state.quoted;
    else if (state.quoted && character !== undefined) continue;
    else if (character === "(") state.depth++;
    else if (character === ")") state.depth--;
    else if (character === undefined || /\s/.test(character)) {
      pieces.push({ line, column: start + 1, text: text.slice(start, at) });
      const rest = text.slice(at).trimStart();
      if (rest === "" || !isStray(text[at - 1], rest, state))
        return { pieces, remark: rest.trim() };
      start = text.length - rest.length;
      at = start - 1;
    }
  }
}

function repaired(findings: Findings, line: number, repairs: (string | false)[]): void {
  const made = repairs.filter(Boolean);
  if (made.length > 0) findings.at({ line, column: 1 }, "GB110W", `repaired: ${made.join("; ")}`);
}

function isContinuation(card: string | undefined): card is string {
  // Inside parentheses, a card that starts with a star goes on with a reserved partition or **.
  return card !== undefined && (/^\*+[,)]/.test(card) || (!isComment(card) && !headOf(card)));
}

export function gatherLeniently({ cards, profile, findings }: Source, start: number): Gathered {
  const [unknown, word] = /^\s*(\S*)\s*/.exec(cards[start]) as string[];
  const head = headOf(cards[start]) ?? {
    label: "",
    verb: word.toUpperCase(),
    column: unknown.indexOf(word) + 1,
    end: unknown.length,
  };
  const statement: Gathered = {
    kind: "statement",
    line: start + 1,
    column: head.column,
    length: head.verb.length,
    cards: [],
    label: head.label,
    verb: head.verb,
    remark: "",
    pieces: [],
  };
  const state = { quoted: false, depth: 0 };
  for (let index = start; ; index++) {
    const card = cards[index];
    // Some mailers put a blank line after every line.
    const spaced = cards[index + 1] === "";
    const followed = isContinuation(cards[index + (spaced ? 2 : 1)]);
    const text = withoutMark(card, followed);
    const indent = state.quoted
      ? Math.min(card.search(/\S/), RESUME_COLUMN - 1)
      : card.search(/\S/);
    const from = index === start ? head.end : indent;
    const { pieces, remark } = splitCard(text, from, index + 1, state);
    statement.cards.push(cards[index]);
    statement.pieces.push(...pieces);
    statement.remark = `${statement.remark} ${remark}`.trim();
    const open = state.quoted || state.depth > 0 || /[,=]$/.test(pieces.at(-1)?.text ?? "");
    const goesOn = followed && (open || (text.length < card.length && !remark));
    repaired(findings, index + 1, [
      index === start && head.column === 1 && "the verb stood in column 1",
      index > start &&
        from !== RESUME_COLUMN - 1 &&
        (profile !== "4381" || from === 0) &&
        "the continuation did not start in column 16",
      pieces.length > 1 && "blanks were taken out of the operands",
      goesOn && !isMarked(card) && "the next card was joined, with no mark in column 72",
      text.trimEnd().length >= MARK_COLUMN && "text past column 71 was read",
    ]);
    if (!goesOn) return statement;
    if (spaced) statement.cards.push(cards[++index]);
  }
}
