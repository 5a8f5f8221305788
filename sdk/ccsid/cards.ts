// Finds the lines of a member that was copied as fixed-length records, with no line ends.
// At the right width, blanks and digits stand above one another in columns.
import { notText } from "./not-text.ts";

/** Cards, source files with their 12 columns of sequence number and date, and print lines. */
const USUAL_WIDTHS = [80, 92, 112, 100, 132, 133, 120, 121, 72, 96];
const NARROWEST = 40;
const WIDEST = 512;
const SAMPLE_SIZE = 32768;
const CLASSES = 3;
/** Fewer records than this say too little to show that the last was cut. */
const FEWEST_WHEN_CUT = 5;
/** For a usual width, and again if it leaves no part of a record over. */
const ADVANTAGE = 1.5;
/** A multiple of the width lines up as well as the width does, and better if the lines repeat. */
const SHARE_FOR_DIVISOR = 0.2;
/** A part of each record that has this little text, beside the first part, is its padding. */
const SHARE_OF_PADDING = 0.25;

/** 0 for a blank, 1 for a digit, 2 for anything else. */
function classify(text: string): Uint8Array {
  const classes = new Uint8Array(Math.min(text.length, SAMPLE_SIZE));
  for (let index = 0; index < classes.length; index++) {
    const character = text[index];
    classes[index] = character === " " ? 0 : character >= "0" && character <= "9" ? 1 : 2;
  }
  return classes;
}

/** How often a character is of the same class as the one above it. */
function agreementAbove(classes: Uint8Array, width: number): number {
  let alike = 0;
  for (let index = width; index < classes.length; index++) {
    if (classes[index] === classes[index - width]) alike++;
  }
  return alike / (classes.length - width);
}

/** The chance that any two characters of one column are of the same class. */
function agreementInColumns(classes: Uint8Array, width: number): number {
  const seen = new Uint32Array(width * CLASSES);
  let alike = 0;
  let pairs = 0;
  for (let index = 0; index < classes.length; index++) {
    alike += seen[(index % width) * CLASSES + classes[index]]++;
    pairs += Math.floor(index / width);
  }
  return alike / pairs;
}

/** Long runs of blanks mislead the first measure, and repeated lines the second. */
function alignment(classes: Uint8Array, width: number): number {
  return Math.min(agreementAbove(classes, width), agreementInColumns(classes, width));
}

function endsInPadding(classes: Uint8Array, width: number, part: number): boolean {
  let first = 0;
  let last = 0;
  classes.forEach((kind, index) => {
    if (kind !== 0 && index % width < part) first++;
    if (kind !== 0 && index % width >= width - part) last++;
  });
  return last < first * SHARE_OF_PADDING;
}

/** The width at which the text lines up best, whether or not its last record is whole. */
function likeliestWidth(text: string): number | undefined {
  const classes = classify(text);
  const byChance = agreementInColumns(classes, 1);
  const scores = new Map<number, number>();
  for (let width = NARROWEST; width <= WIDEST && width * 2 <= text.length; width++) {
    const usual = USUAL_WIDTHS.includes(width);
    const whole = text.length % width === 0;
    if (!whole && !(usual && text.length > width * FEWEST_WHEN_CUT)) continue;
    const weight = (usual ? ADVANTAGE : 1) * (usual && whole ? ADVANTAGE : 1);
    scores.set(width, (alignment(classes, width) - byChance) * weight);
  }
  const ranked = [...scores].sort((a, b) => b[1] - a[1]);
  if (ranked.length === 0) return undefined;
  const [best, top] = ranked[0];
  if (USUAL_WIDTHS.includes(best)) return best;
  const widths = ranked
    .filter(([width, score]) => best % width === 0 && score >= top * SHARE_FOR_DIVISOR)
    .map(([width]) => width)
    .filter((width) => !endsInPadding(classes, best, width));
  return widths.find((width) => USUAL_WIDTHS.includes(width)) ?? Math.min(best, ...widths);
}

/** Ends each record with "\n". Text that is not in records is left as it is. */
export function splitCards(text: string): string {
  // One long line, such as JSON, has no runs of padding.
  const padded = text.includes(" ".repeat(8));
  const isOneCard = USUAL_WIDTHS.includes(text.length);
  const width = padded && !isOneCard ? likeliestWidth(text) : undefined;
  if (width === undefined) return text;
  if (text.length % width !== 0) {
    throw notText(
      `it seems to be EBCDIC records of ${width} bytes with no line ends, ` +
        `but has ${text.length} bytes; was it cut short?`,
    );
  }
  let lines = "";
  for (let start = 0; start < text.length; start += width) {
    lines += `${text.slice(start, start + width)}\n`;
  }
  return lines;
}
