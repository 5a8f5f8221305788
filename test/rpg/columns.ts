// Lays out fixed-form specifications from entries with bars between them, so that tests stay readable.
import { decode, encode } from "../../sdk/ccsid/index.ts";
import { createSystem } from "../../sdk/index.ts";
import { run } from "./run.ts";

/** Where each entry starts. A negative position is where a right-adjusted one ends. */
const POSITIONS = {
  // Level and conditioning | factor 1 | operation | factor 2 | result | length | decimals | indicators
  C: [7, 12, 26, 36, 50, -68, -70, 71],
  // Name | kind | from | to or length | type | decimals | keywords
  D: [7, 24, -32, -39, 40, -42, 44],
  // Name | type, designation, end, addition, sequence, format | length | device | keywords
  F: [7, 17, -27, 36, 44],
  H: [8],
  // File | sequence, number, option | indicator | identification codes
  I: [7, 17, 21, 23],
  // Attributes | format | from | to | decimals | name | level | match | relation | field indicators
  i: [31, 36, -41, -46, -48, 49, 63, 65, 67, 69],
  // File | type | indicators | EXCEPT name | space before | after | skip before | after
  O: [7, 17, 21, 30, -42, -45, -48, -51],
  // Indicators | name | edit code, blank after | end | format | constant or edit word
  o: [21, 30, 44, -51, 52, 53],
};

function laidOut(line) {
  const [form, ...entries] = line.trimStart().split("|");
  if (!POSITIONS[form]) return line.trimStart().replace(/^>/, "");
  return entries.reduce((text, entry, index) => {
    const position = POSITIONS[form][index];
    const start = position < 0 ? -position - entry.length : position - 1;
    return entry === "" ? text : text.padEnd(start) + entry;
  }, `     ${form.toUpperCase()}`);
}

/** A line that starts with no form type is kept as it is, after any `>`. */
export function fixed(text) {
  return `${text.trim().split("\n").map(laidOut).join("\n")}\n`;
}

/** Runs definitions and calculations once, and gives what they display. */
export function calculate(text, options) {
  const [code, ...data] = text.split(/^\s*(?=\*\*)/m);
  return run(
    fixed([`${code.trim()}\nC|||SETON|||||LR`, ...data.map((part) => part.trim())].join("\n")),
    options,
  );
}

/** Lines of text as the records of a flat file. */
export function records(length, ...lines) {
  return encode(lines.map((line) => line.padEnd(length)).join(""), 37);
}

/** A flat file that keeps what is written to it. */
export function writable(length) {
  const bytes = [];
  const lines = () =>
    decode(Uint8Array.from(bytes), 37).match(new RegExp(`.{${length}}`, "gs")) ?? [];
  return {
    bytes,
    lines,
    write: () => ({ write: (chunk) => void bytes.push(...chunk), close() {}, abort() {} }),
  };
}

/** The whole result of a call. */
export async function call(source, options = {}, path = "test.rpgle") {
  const system = await createSystem({
    ...options,
    sources: { [path]: source, ...options.sources },
  });
  return system.call("TEST", options.params, options);
}
