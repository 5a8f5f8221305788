// Programs as files: octal core files, and card decks and tapes that load themselves.

import { savedLines } from "../../ccsid/saved-text.ts";
import { concatenate } from "../../core/bytes.ts";
import { type Diagnostic, SourceError } from "../../core/diagnostic.ts";
import { GreenbarError } from "../../core/error.ts";
import type { Program, Segment } from "../machine.ts";
import { writeTapeImage } from "../media/tape-formats.ts";
import { formatNumber } from "../notation.ts";
import { wordOf } from "./architecture.ts";
import { TEMPLATES } from "./assembler/operands.ts";
import { unpackCharacters, withParity } from "./bcd.ts";
import { columnsOfWords, imageOfColumns, WORDS_PER_CARD } from "./devices/card-image.ts";

const LONGEST_CORE_FILE = 16 << 20;
/** The words that a program load fills before it starts. */
const LOADER_WORDS = 3;

function faultIn(fields: RegExpExecArray[]): Pick<Diagnostic, "column" | "message"> | undefined {
  if (fields.length !== 2)
    return {
      column: (fields[2] ?? fields[0]).index + 1,
      message: "expected an address and a word",
    };
  for (const [index, bits] of [15, 36].entries()) {
    const { 0: text, index: at } = fields[index];
    if (/^[0-7]+$/.test(text) && Number.parseInt(text, 8) < 2 ** bits) continue;
    return { column: at + 1, message: `'${text}' is not an octal number of ${bits} bits` };
  }
  return undefined;
}

/** Lines of an address and a word, in octal. `#` starts a comment. */
export function readCoreFile(data: Uint8Array, file: string): Segment[] {
  if (data.length > LONGEST_CORE_FILE)
    throw new GreenbarError("TOO_LARGE", `${file} is longer than 16 MiB`);
  const segments: Segment[] = [];
  for (const [index, source] of savedLines(data).entries()) {
    const fields = [...source.split("#", 1)[0].matchAll(/\S+/g)];
    if (fields.length === 0) continue;
    const fault = faultIn(fields);
    if (fault)
      throw new SourceError([
        { file, line: index + 1, severity: "error", code: "BAD_CORE", source, ...fault },
      ]);
    const [address, word] = fields.map(([text]) => Number.parseInt(text, 8));
    const last = segments.at(-1);
    if (last && last.address + last.units.length === address) last.units.push(word);
    else segments.push({ address, units: [word] });
  }
  if (segments.length === 0) throw new GreenbarError("BAD_CORE", `${file} holds no words`);
  return segments;
}

export function coreFile({ segments, entry }: Program): string {
  const lines = segments.flatMap(({ address, units }) =>
    units.map(
      (word, index) => `${formatNumber(address + index, 8, 15)} ${formatNumber(word, 8, 36)}\n`,
    ),
  );
  return `# start at ${formatNumber(entry, 8, 15)}\n${lines.join("")}`;
}

function assembled(mnemonic: string, address: number, decrement = 0): number {
  return (TEMPLATES.get(mnemonic)?.word ?? 0) + wordOf({ address, decrement });
}

/**
 * Three words for the Load key, then storage from word 3 to the program's end. The first is the
 * channel command that reads the rest; the second waits for it, and the third starts the program.
 */
function selfLoading({ segments, entry }: Program): number[] {
  if (segments.some(({ address }) => address < LOADER_WORDS)) {
    throw new GreenbarError("BAD_ARGUMENT", "a program that loads itself cannot use words 0 to 2");
  }
  const end = segments.reduce(
    (last, { address, units }) => Math.max(last, address + units.length),
    LOADER_WORDS,
  );
  const words = new Array<number>(end).fill(0);
  for (const { address, units } of segments)
    for (const [index, word] of units.entries()) words[address + index] = word;
  words.splice(
    0,
    LOADER_WORDS,
    assembled("IOCD", LOADER_WORDS, end - LOADER_WORDS),
    assembled("TCOA", 1),
    assembled("TRA", entry),
  );
  return words;
}

export function loadDeck(program: Program): Uint8Array {
  const words = selfLoading(program);
  const cards: Uint8Array[] = [];
  for (let at = 0; at < words.length; at += WORDS_PER_CARD) {
    cards.push(imageOfColumns(columnsOfWords(words.slice(at, at + WORDS_PER_CARD))));
  }
  return concatenate(cards);
}

export function loadTape(program: Program): Uint8Array {
  const record = unpackCharacters(selfLoading(program)).map((code) => withParity(code, true));
  return writeTapeImage([record, null], "p7b");
}
