// Ranks the CCSIDs that a file's text may be in. Only its text fields are judged, as the bytes of
// packed and binary numbers would drown them.
import { isEbcdic } from "../ccsid/catalog.ts";
import { encode } from "../ccsid/convert.ts";
import { type CcsidGuess, GUESS_SAMPLE_SIZE, guessCcsid } from "../ccsid/guess.ts";
import { GreenbarError } from "../core/error.ts";
import { DEFAULT_CCSID } from "./characters.ts";
import type { Layout } from "./layout.ts";
import { isGuess, type Node, visibleChildren } from "./plan/node.ts";
import { loadTables, makePlan } from "./plan/plan.ts";
import type { Row } from "./read/rows.ts";
import { type ByteSource, readRecords, type StreamOptions } from "./streams.ts";

const LATIN_1 = 819;
const MOST_RECORDS = 50_000;

function textsOf(node: Node, value: unknown, ccsid: number): string[] {
  const { field } = node;
  if (value === null || value === undefined) return [];
  if (Array.isArray(value)) return value.flatMap((element) => textsOf(node, element, ccsid));
  if (field.kind === "text") return field.ccsid === ccsid ? [String(value)] : [];
  // Of views with no rule, only the first is likely to be text.
  const likely = (child: Node): boolean => !isGuess(child) || child.overlay?.members[0] === child;
  const children = visibleChildren(node).filter(likely);
  return children.flatMap((child) => textsOf(child, (value as Row)[child.name], ccsid));
}

/** The likeliest CCSIDs of the text in a file's first records, best first. */
export async function guessRecordCcsid(
  source: ByteSource,
  layout: Layout<unknown>,
  options: StreamOptions = {},
): Promise<CcsidGuess[]> {
  await loadTables(layout, options);
  const assumed = makePlan(layout, options).characters.ccsid;
  // The text is read in a CCSID that has a character for each byte, which gives its bytes back.
  const ccsid = isEbcdic(assumed) ? DEFAULT_CCSID : LATIN_1;
  const reading: StreamOptions = {
    ...options,
    fieldCcsids: { "*": ccsid },
    trim: "low-values",
    onError: "null",
    exact: false,
    onWarning() {},
  };
  const { root } = makePlan(layout, reading);
  const texts = new Set<string>();
  let size = 0;
  let count = 0;
  for await (const row of readRecords(source, layout, reading)) {
    for (const text of textsOf(root, row, ccsid)) {
      // Digits are the same in every CCSID, and a repeated value says nothing new.
      if (texts.has(text) || !/\D/.test(text)) continue;
      texts.add(text);
      size += text.length + 1;
    }
    if (size >= GUESS_SAMPLE_SIZE || ++count >= MOST_RECORDS) break;
  }
  if (size === 0) throw new GreenbarError("BAD_INPUT", "the records have no text to judge by");
  return guessCcsid(encode([...texts].join(" "), ccsid));
}
