// Lays one statement out on cards: verb in column 10, continuations in column 16.
import type { Profile } from "../model.ts";
import {
  LAST_TEXT_COLUMN,
  MOST_4381_CONTINUATIONS,
  RESUME_COLUMN,
  type Statement,
} from "./syntax.ts";

const VERB_COLUMN = 10;
const ROOM = LAST_TEXT_COLUMN - RESUME_COLUMN + 1;

export interface Written extends Partial<Pick<Statement, "label" | "tag" | "remark">> {
  verb: string;
  operands: string[];
}

/** Breaks between words where it can. A word that no card can hold runs to column 71. */
function fill(head: string, margin: string, words: readonly string[]): string[] {
  const lines = [head];
  for (const word of words) {
    const last = lines.length - 1;
    const fresh = lines[last] === head || word.length > ROOM;
    if (fresh || lines[last].length + word.length <= LAST_TEXT_COLUMN) lines[last] += word;
    else lines.push(margin + word);
    while (lines[lines.length - 1].length > LAST_TEXT_COLUMN) {
      const line = lines.pop() as string;
      lines.push(line.slice(0, LAST_TEXT_COLUMN), margin + line.slice(LAST_TEXT_COLUMN));
    }
  }
  return lines;
}

/** The parts of an operand that a card may end after: all of it, or up to each `),` or comma. */
function wordsOf(operand: string, room: number): string[] {
  if (operand.length <= room) return [operand];
  if (operand.includes("'")) return operand.match(/(?:'[^']*'|[^,])*,|.+/g) ?? [];
  return operand
    .split(/(?<=\),)/)
    .flatMap((part) => (part.length <= room ? [part] : part.split(/(?<=,)/)));
}

function asComments(remark: string): string[] {
  return (remark.match(/\S.{0,68}(?=\s|$)|\S{69}/g) ?? []).map((line) => `* ${line.trimEnd()}`);
}

export function layOut(statement: Written, profile: Profile): string[] {
  const { tag, verb, remark = "", label = "" } = statement;
  const start = (tag ? `*$${tag}$` : label).padEnd(VERB_COLUMN - 2);
  const head = `${start} ${verb} `.padEnd(RESUME_COLUMN - 1);
  const margin = (tag ? "*$HCDC$" : "").padEnd(RESUME_COLUMN - 1);
  const operands = statement.operands.map((text, index, all) =>
    index + 1 < all.length ? `${text},` : text,
  );
  const words = operands.flatMap((operand, index) =>
    wordsOf(operand, index ? ROOM : LAST_TEXT_COLUMN - head.length),
  );
  let lines = fill(head, margin, words);
  if (profile === "4381" && lines.length > MOST_4381_CONTINUATIONS + 1)
    lines = fill(head, " ", words);
  const last = (lines.pop() as string).trimEnd();
  // A mark on a tagged card would make IOCP take the next card as a comment too.
  const cards = tag ? lines : lines.map((line) => `${line.padEnd(LAST_TEXT_COLUMN)}X`);
  const withRemark = `${last}  ${remark}`.trimEnd();
  if (withRemark.length <= LAST_TEXT_COLUMN) return [...cards, withRemark];
  return [...asComments(remark), ...cards, last];
}
