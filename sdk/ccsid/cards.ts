// Finds the lines of a member that was copied as fixed-length records, with no line ends.
import { GreenbarError } from "../core/error.ts";

/** Cards, source files with their 12 columns of sequence number and date, and print lines. */
const USUAL_WIDTHS = [80, 92, 112, 100, 132, 133, 120, 121, 72, 96];
const NARROWEST = 40;
const WIDEST = 512;
const SAMPLE_SIZE = 32768;
const UNUSUAL_HANDICAP = 0.8;

/** 0 for a blank, 1 for a digit, 2 for anything else. */
function classify(text: string): Uint8Array {
  const classes = new Uint8Array(Math.min(text.length, SAMPLE_SIZE));
  for (let index = 0; index < classes.length; index++) {
    const character = text[index];
    classes[index] = character === " " ? 0 : character >= "0" && character <= "9" ? 1 : 2;
  }
  return classes;
}

/** How often a column holds the same class of character as in the record before. */
function likeness(classes: Uint8Array, width: number): number {
  let same = 0;
  for (let index = width; index < classes.length; index++) {
    if (classes[index] === classes[index - width]) same++;
  }
  return same / (classes.length - width);
}

function cardWidth(text: string): number | undefined {
  const classes = classify(text);
  const scores = new Map<number, number>();
  for (let width = NARROWEST; width <= WIDEST && width < text.length; width++) {
    if (text.length % width !== 0) continue;
    const weight = USUAL_WIDTHS.includes(width) ? 1 : UNUSUAL_HANDICAP;
    scores.set(width, likeness(classes, width) * weight);
  }
  const [best] = [...scores].sort((a, b) => b[1] - a[1]).map(([width]) => width);
  if (best === undefined || USUAL_WIDTHS.includes(best)) return best;
  // Every second record lines up as well as every record does.
  const part = USUAL_WIDTHS.find((width) => best % width === 0);
  return part ?? (USUAL_WIDTHS.includes(text.length) ? undefined : best);
}

/** Ends each record with "\n". Text as short as one record is one line. */
export function splitCards(text: string): string {
  const width = cardWidth(text);
  if (width === undefined) {
    // One long line, such as JSON, has no runs of padding.
    if (text.length <= WIDEST || !text.includes(" ".repeat(16))) return text;
    throw new GreenbarError(
      "NOT_TEXT",
      `this EBCDIC text has no line ends, and its ${text.length} bytes are not whole records ` +
        "of 80, 92, 112 or any other likely length; was the file cut short?",
    );
  }
  let lines = "";
  for (let start = 0; start < text.length; start += width) {
    lines += `${text.slice(start, start + width)}\n`;
  }
  return lines;
}
