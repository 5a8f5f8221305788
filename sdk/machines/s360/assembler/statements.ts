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

/** Joins continuation cards to the card that they continue. */
export function joinContinuations(lines: readonly SourceLine[]): SourceLine[] {
  const statements: SourceLine[] = [];
  for (let index = 0; index < lines.length; index++) {
    const { number } = lines[index];
    let text = "";
    let card = lines[index].text.trimEnd();
    for (let from = 0; ; from = CONTINUED_FROM) {
      const following = lines[index + 1]?.text.trimEnd();
      if ((from === 0 && isComment(card)) || !isContinued(card, following)) {
        text += card.slice(from);
        break;
      }
      const part = card.slice(from, LAST_COLUMN);
      // Operands may stop at a comma, with a remark after it, and go on in the next card.
      const early = /^((?:[^']|'[^']*')*?,) /.exec(from === 0 ? part : text + part);
      text = early ? early[1] : text + part;
      card = following;
      index++;
    }
    statements.push({ number, text });
  }
  return statements;
}

/** Whether all that is left from `at` is a card's sequence number. */
export function isSequenceField(text: string, at: number): boolean {
  return at >= LAST_COLUMN && text.length <= CARD_WIDTH;
}
