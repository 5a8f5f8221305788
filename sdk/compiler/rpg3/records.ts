// RPG III's input and output specifications for files.
import type { SourceLine } from "../position.ts";
import { type Entry, entry, isBlank } from "../rpg/syntax/columns.ts";
import type { CodeLine } from "../rpg/syntax/source.ts";
import { expectBlank, Rewritten } from "./rewriting.ts";

/** AND and OR start in the last position of the file's name. */
function linkIn(line: SourceLine): Entry | undefined {
  const link = entry(line, 14, 16);
  return isBlank(line, 7, 13) && /^(AND|OR[FR]?)$/.test(link.text) ? link : undefined;
}

export function inputLine(line: SourceLine): CodeLine {
  const input = new Rewritten("I", line);
  if (isBlank(line, 7, 20) && !isBlank(line, 43, 70)) {
    expectBlank(line, [31, 42]);
    input.copy(21, 21, 30).copy(36, 43).right(41, 44, 47).right(46, 48, 51).copy(48, 52);
    return input.operand(49, 53, 58).copy(63, 59, 70).finish();
  }
  const link = linkIn(line);
  if (link) input.put(16, link.text, link).copy(21, 19, 20);
  else input.copy(7, 7, 14).copy(17, 15, 20);
  for (const index of [0, 1, 2]) {
    const first = 21 + index * 7;
    input.right(27 + index * 8, first, first + 3).copy(28 + index * 8, first + 4, first + 6);
  }
  return input.finish();
}

/** Lines 100 to 112 are written A0 to B2. */
function skipText({ text }: Entry): string {
  return text.replace(/^A(?=\d)/, "10").replace(/^B(?=\d)/, "11");
}

export function outputLine(line: SourceLine): CodeLine {
  const output = new Rewritten("O", line).copy(21, 23, 31);
  if (isBlank(line, 7, 22))
    return output.operand(30, 32, 37).copy(44, 38, 39).right(51, 40, 43).copy(52, 44, 70).finish();
  const link = linkIn(line);
  const action = entry(line, 16, 18);
  if (link) output.put(16, link.text, link);
  else output.copy(7, 7, 14).copy(17, 15).copy(30, 32, 37);
  if (action.text === "ADD" || action.text === "DEL") return output.copy(18, 16, 18).finish();
  if (!link) output.copy(18, 16);
  output.copy(42, 17).copy(45, 18);
  for (const [end, first] of [
    [48, 19],
    [51, 21],
  ]) {
    const skip = entry(line, first, first + 1);
    output.put(end + 1 - skipText(skip).length, skipText(skip), skip);
  }
  return output.finish();
}
