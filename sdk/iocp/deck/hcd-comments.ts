// The comments in which HCD keeps what IOCP has no operand for: `*$HCD$` and `*$HCDC$`.
import type { Source } from "./cards.ts";
import { CARD_COLUMNS, type Gathered, LAST_TEXT_COLUMN, RESUME_COLUMN } from "./syntax.ts";

export function tagOf(card: string): Gathered["tag"] {
  return /^\*\$(HCDC?)\$/i.exec(card)?.[1].toUpperCase() as Gathered["tag"];
}

/** The card up to column 71, unless its text has plainly drifted past that. */
function textOf(card: string): string {
  const margin = card.slice(LAST_TEXT_COLUMN);
  const columned = card.length <= CARD_COLUMNS && /^.?\s*(\w{4}\d{4})?\s*$/.test(margin);
  return columned ? card.padEnd(LAST_TEXT_COLUMN).slice(0, LAST_TEXT_COLUMN) : card;
}

/** A tagged comment runs on into the next while its operands are unfinished. */
export function gatherTagged({ cards }: Source, start: number, tag: "HCD" | "HCDC"): Gathered {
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
    let text = "";
    for (const character of textOf(card).slice(from)) {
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
