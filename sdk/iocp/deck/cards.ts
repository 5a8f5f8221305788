// Gathers cards into statements by their columns, as IOCP does.
import type { Findings } from "../findings.ts";
import type { Profile } from "../model.ts";
import {
  CARD_COLUMNS,
  type Comment,
  type Gathered,
  isMarked,
  LAST_TEXT_COLUMN,
  MARK_COLUMN,
  MOST_4381_CONTINUATIONS,
  RESUME_COLUMN,
} from "./syntax.ts";

const MOST_COMMENT_CONTINUATIONS = 2;

export interface Source {
  cards: readonly string[];
  profile: Profile;
  findings: Findings;
}

/** Where the operands that start at `from` end: at a blank outside quotes, or the end of the text. */
function operandsEnd(text: string, from: number, state: { quoted: boolean }): number {
  if (!state.quoted && !text.includes("'")) {
    const blank = text.indexOf(" ", from);
    return blank < 0 ? text.length : blank;
  }
  let end = from;
  for (; end < text.length && (state.quoted || text[end] !== " "); end++) {
    if (text[end] === "'") state.quoted = !state.quoted;
  }
  return end;
}

/** Later IOCPs continue a comment through column 72, so a row of stars can swallow a statement. */
export function gatherComment({ cards, profile, findings }: Source, start: number): Comment {
  let last = start;
  while (profile !== "4381" && isMarked(cards[last]) && last + 1 < cards.length) {
    if (last - start === MOST_COMMENT_CONTINUATIONS) {
      const hint = "end comments before column 72";
      findings.at(
        { line: last + 1, column: MARK_COLUMN },
        "ICP107I",
        "a comment is continued more than twice",
        { hint, recovery: "the next card starts afresh" },
      );
      break;
    }
    last++;
    if (/^[^*.].*=/.test(cards[last])) {
      const message = "this card is read as a comment, because the comment above reaches column 72";
      findings.at({ line: last + 1, column: 1 }, "GB104W", message, {
        hint: `clear column 72 of card ${last}`,
      });
    }
  }
  return { kind: "comment", line: start + 1, cards: cards.slice(start, last + 1) };
}

/** Where the operands go on in card `index`, or undefined if IOCP would not read them. */
function resumption(
  { cards, profile, findings }: Source,
  index: number,
  quoted: boolean,
): number | undefined {
  const first = cards[index].slice(0, LAST_TEXT_COLUMN).search(/\S/);
  const resume = RESUME_COLUMN - 1;
  const place = { line: index + 1, column: first + 1 };
  if (quoted && (first < 0 || first >= resume)) return resume;
  if (first < 0) return undefined;
  if (first === resume || (profile === "4381" && first > 0)) return first;
  if (first > resume) {
    findings.at(place, "ICP116I", "this continuation starts after column 16, so it is a comment", {
      hint: "start it in column 16",
    });
    return undefined;
  }
  const message = `a continuation cannot start in column ${first + 1}`;
  findings.at(place, "GB103E", message, {
    hint: `start it in column 16, or clear column 72 of card ${index}`,
    recovery: "read from where it starts",
  });
  return first;
}

/** Whether the statement takes card `index` too. `open` says that its operands are unfinished. */
function continues(source: Source, statement: Gathered, index: number, open: boolean): boolean {
  const { cards, profile, findings } = source;
  const mark = { line: index, column: MARK_COLUMN };
  if (index === cards.length) {
    findings.at(
      mark,
      profile === "4381" ? "555E" : "GB105E",
      "the deck ends inside a continued statement",
    );
    return false;
  }
  if (open) return true;
  if (profile === "4381") {
    const message =
      "column 72 is marked, but the operands neither reach column 71 nor end in a comma";
    findings.at(mark, "562E", message, { recovery: "the next card starts afresh" });
    return false;
  }
  if (statement.remark === "" || cards[index].includes("=")) {
    const message = "this card is a comment, because the operands above stop without a comma";
    findings.at({ line: index + 1, column: RESUME_COLUMN }, "ICP116I", message, {
      hint: `add a comma to card ${index}, or clear its column 72`,
    });
  }
  return true;
}

export function gatherStatement(source: Source, start: number): Gathered {
  const { cards, profile, findings } = source;
  const [head, label, verb] = /^(\S*)\s*(\S*)\s*/.exec(
    cards[start].slice(0, LAST_TEXT_COLUMN),
  ) as string[];
  const column = head.trimEnd().length - verb.length + 1;
  const statement: Gathered = {
    kind: "statement",
    line: start + 1,
    column: verb ? column : 1,
    length: (verb || label).length,
    cards: [],
    label,
    verb: verb.toUpperCase(),
    remark: "",
    pieces: [],
  };
  const state = { quoted: false };
  let from: number | undefined = head.length;
  for (let index = start; ; index++) {
    const card = cards[index];
    const text = card.slice(0, LAST_TEXT_COLUMN);
    const end: number = from === undefined ? 0 : operandsEnd(text, from, state);
    statement.cards.push(card);
    if (card.trimEnd().length > CARD_COLUMNS)
      findings.at(
        { line: index + 1, column: CARD_COLUMNS + 1 },
        "GB102E",
        "this card is longer than 80 columns",
      );
    if (profile === "4381" && index - start === MOST_4381_CONTINUATIONS + 1) {
      findings.at(
        { line: index + 1, column: 1 },
        "559E",
        "a statement has at most 10 continuation cards",
        { recovery: "skipped to the next statement" },
      );
    }
    const skipped = profile === "4381" && index - start > MOST_4381_CONTINUATIONS;
    if (from !== undefined && !skipped)
      statement.pieces.push({ line: index + 1, column: from + 1, text: text.slice(from, end) });
    const remark = text.slice(end).trim();
    if (remark) statement.remark += statement.remark ? ` ${remark}` : remark;
    const open: boolean = from !== undefined && (end === LAST_TEXT_COLUMN || text[end - 1] === ",");
    if (!isMarked(card) || !continues(source, statement, index + 1, open)) return statement;
    from = open ? resumption(source, index + 1, state.quoted) : undefined;
  }
}
