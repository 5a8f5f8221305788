// From a saved file to the syntax tree: decode, pick the profile, gather cards, split operands.
import { savedLines } from "../../ccsid/saved-text.ts";
import { GreenbarError } from "../../core/error.ts";
import { Findings } from "../findings.ts";
import type { Profile } from "../model.ts";
import type { TableAdditions, Tables } from "../tables.ts";
import { gatherComment, gatherStatement, type Source } from "./cards.ts";
import { findLostColumns, gatherLeniently } from "./lenient.ts";
import { OperandSplitter } from "./operands.ts";
import {
  type DeckSyntax,
  type Gathered,
  isComment,
  LAST_TEXT_COLUMN,
  RESUME_COLUMN,
} from "./syntax.ts";

const LARGEST_DECK = 32 * 1024 * 1024;
const MOST_CARDS = 400_000;
const LONGEST_LINE = 4096;
const HCD_TAG = /^\*\$(HCDC?)\$/i;

export interface DeckOptions {
  /** The name to show in diagnostics. */
  file?: string;
  /** Found from the statements when left out. */
  profile?: Profile;
  /** Repairs a deck that has lost its columns, with a warning for each repair. */
  lenient?: boolean;
  /** Entries to add to the tables of processors, channel types, control units and limits. */
  tables?: TableAdditions;
}

export function cardsOf(deck: string | Uint8Array, file: string): string[] {
  const refuse = (reason: string): never => {
    throw new GreenbarError("TOO_LARGE", `${file} is not a deck that can be read: ${reason}`);
  };
  if (deck.length > LARGEST_DECK) refuse("it is larger than 32 MiB");
  const cards = savedLines(deck);
  if (cards.length > MOST_CARDS) refuse("it has more than 400,000 cards");
  const long = cards.findIndex((card) => card.length > LONGEST_LINE);
  if (long >= 0) refuse(`line ${long + 1} has more than 4,096 characters, and a card has 80`);
  // Mail and word processors put in no-break spaces.
  return cards.map((card) => card.replace(/[\u00a0\u2007\u202f]/g, " "));
}

function detectProfile(cards: readonly string[], tables: Tables): Profile {
  const text = cards
    .filter((card) => !isComment(card))
    .join("\n")
    .replace(/'[^'\n]*'/g, "");
  const system = /\bSYSTEM=\(?(\d{4})/i.exec(text)?.[1];
  if (system) return tables.systems[system]?.profile ?? "icp";
  if (/\bCSS ?\( ?\d|\b[PV]CHID ?=/i.test(text)) return "icp";
  if (/\b(PART|PARTITION|SWITCH|LINK|CUADD) ?=|\bTYPE=(?!B[LY])[A-Z]{2,3}\b/i.test(text))
    return "escon";
  const namesChannel = /\bCHPID\s.{0,40}PATH ?= ?\(+ ?\w+ ?, ?[0-9A-F][,)]/i.test(text);
  return namesChannel || /\bDEVNUMBR=/i.test(text) ? "4381" : "escon";
}

/** HCD keeps what IOCP has no operand for in comments, which run on while they are unfinished. */
function gatherTagged({ cards }: Source, start: number, tag: "HCD" | "HCDC"): Gathered {
  const pattern = tag === "HCD" ? /^\S+\s*([A-Z]+(?=\s)|)\s*/i : /^\S+\s*()/;
  const [head, verb] = pattern.exec(cards[start]) as string[];
  const statement: Gathered = {
    kind: "statement",
    tag,
    line: start + 1,
    column: 1,
    length: head.trimEnd().length,
    cards: [],
    label: "",
    verb: verb.toUpperCase(),
    remark: "",
    pieces: [],
  };
  let [quoted, depth] = [false, 0];
  for (let index = start, from = head.length; ; index++) {
    const card = cards[index];
    const columned =
      card.length <= 80 && /^.?\s*(\w{4}\d{4})?\s*$/.test(card.slice(LAST_TEXT_COLUMN));
    let text = "";
    for (const character of (columned
      ? card.padEnd(LAST_TEXT_COLUMN).slice(0, LAST_TEXT_COLUMN)
      : card
    ).slice(from)) {
      if (character === "'") quoted = !quoted;
      if (!quoted) depth += Number(character === "(") - Number(character === ")");
      if (quoted || character.trim()) text += character;
    }
    statement.cards.push(card);
    statement.pieces.push({ line: index + 1, column: from + 1, text });
    const open = quoted || depth > 0 || !/[^,=]$/.test(text) || card[LAST_TEXT_COLUMN - 1]?.trim();
    const next = /^\*\$HCDC\$\s*/i.exec(cards[index + 1] ?? "")?.[0];
    const complete = !quoted && depth <= 0 && /[)']$/.test(text);
    if (!open || !next || complete) return statement;
    from = quoted ? Math.min(next.length, RESUME_COLUMN - 1) : next.length;
  }
}

function gatherAll(source: Source, lenient: boolean): DeckSyntax["items"] {
  const { cards, profile, findings } = source;
  const items: DeckSyntax["items"] = [];
  for (let index = 0; index < cards.length; index += items[items.length - 1].cards.length) {
    const card = cards[index];
    const tag = HCD_TAG.exec(card)?.[1].toUpperCase() as "HCD" | "HCDC" | undefined;
    if (!tag && isComment(lenient ? card.trimStart() : card)) {
      items.push(
        lenient
          ? { kind: "comment", line: index + 1, cards: [card] }
          : gatherComment(source, index),
      );
      continue;
    }
    const gather = lenient ? gatherLeniently : gatherStatement;
    const gathered = tag ? gatherTagged(source, index, tag) : gather(source, index);
    const { pieces, ...statement } = gathered;
    items.push({
      ...statement,
      operands: new OperandSplitter(gathered, profile, findings).split(),
    });
  }
  return items;
}

export function parseCards(
  cards: readonly string[],
  options: DeckOptions,
  tables: Tables,
  findings: Findings,
): DeckSyntax {
  const profile = options.profile ?? detectProfile(cards, tables);
  const lost = options.lenient ? undefined : findLostColumns(cards);
  if (!lost)
    return { profile, items: gatherAll({ cards, profile, findings }, options.lenient ?? false) };

  // Read by columns, such a deck would give an error on every card and hide the real ones.
  findings.at(
    { line: lost.line, column: 1 },
    "GB101E",
    `this deck has lost its columns: ${lost.sign}`,
    {
      hint: "read it with --lenient, or restore them with 'iocp format --lenient'",
      recovery: "the rest was checked as in lenient mode",
    },
  );
  const others = new Findings();
  const items = gatherAll({ cards, profile, findings: others }, true);
  for (const finding of others.list) if (finding.code !== "GB110W") findings.list.push(finding);
  return { profile, items };
}
