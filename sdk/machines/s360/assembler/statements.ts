// Source lines as statements. A source may be free-form, or in cards with a continuation column
// and sequence numbers; a line is taken as a card only if it looks like one.
import type { SourceLine } from "../../assembler/scanner.ts";

const LAST_COLUMN = 71;
const CONTINUED_FROM = 15;
const CARD_WIDTH = 80;

function isContinued(text: string, following: string | undefined): boolean {
  const marked = text.length <= CARD_WIDTH && /\S/.test(text.charAt(LAST_COLUMN));
  return marked && following !== undefined && /^ {15}\S/.test(following);
}

/** Comments and blank lines have no statement. */
export function isComment(text: string): boolean {
  return /^(\*|\.\*|\s*$)/.test(text) || /^ {72}\S{1,8}\s*$/.test(text);
}

/** Operands may stop at a comma, with a remark after it, and go on in the next card. */
function withoutRemark(part: string, inQuotes: boolean): string {
  const opening = inQuotes ? "'" : "";
  const operands = /^((?:[^']|'[^']*')*?,) /.exec(opening + part)?.[1];
  return operands?.slice(opening.length) ?? part;
}

/** Joins continuation cards to the card that they continue. */
export function joinContinuations(lines: readonly SourceLine[]): SourceLine[] {
  const cards = lines.map(({ text }) => text.trimEnd());
  const statements: SourceLine[] = [];
  for (let index = 0; index < cards.length; index++) {
    const { number } = lines[index];
    const mayContinue = !isComment(cards[index]);
    let [text, from, inQuotes] = ["", 0, false];
    for (; mayContinue && isContinued(cards[index], cards[index + 1]); index++) {
      const part = withoutRemark(cards[index].slice(from, LAST_COLUMN), inQuotes);
      if (part.split("'").length % 2 === 0) inQuotes = !inQuotes;
      text += part;
      from = CONTINUED_FROM;
    }
    statements.push({ number, text: text + cards[index].slice(from) });
  }
  return statements;
}

/** Whether all that is left from `at` is a card's sequence number. */
export function isSequenceField(text: string, at: number): boolean {
  return at >= LAST_COLUMN && text.length <= CARD_WIDTH;
}
