// A 7090 with a program in it, for the tests.
import { readFileSync } from "node:fs";
import { assembleIbm7090, createIbm7090 } from "../../../sdk/machines/index.ts";
import { readTapeImage, writeTapeImage } from "../../../sdk/machines/media/tape-formats.ts";

export const EXAMPLE = new URL("../../../playground/examples/ibm7090/primes.fap", import.meta.url);
export const readExample = () => readFileSync(EXAMPLE);

export const PRIMES = Array.from({ length: 998 }, (_, index) => index + 2).filter((number) =>
  Array.from({ length: number - 2 }, (_, index) => index + 2).every(
    (factor) => number % factor > 0,
  ),
);

/** Statements are separated by semicolons or lines, and a label ends with a colon. */
export function assemble(statements) {
  const lines = statements.split(/[;\n]/).map((line) => line.trim());
  return assembleIbm7090(
    lines
      .map((line) => (/^\w+:/.test(line) ? line.replace(":", "") : `        ${line}`))
      .join("\n"),
  );
}

export function rig(statements, units = {}, options = {}) {
  const program = assemble(statements);
  const machine = createIbm7090(options);
  const outputs = [];
  machine.onOutput((output) => outputs.push(output));
  for (const [name, attachment] of Object.entries(units)) machine.attach(name, attachment);
  machine.load(program);
  return {
    machine,
    outputs,
    at: program.symbols,
    run: (budget = 2_000_000) => machine.run({ budget }),
    words: (symbol, count = 1) => machine.examine(program.symbols[symbol] ?? symbol, count),
    text: (type = "printer") =>
      outputs
        .filter((output) => output.type === type)
        .map(({ text }) => text)
        .join(""),
  };
}

const hasOddOnes = (code) => code.toString(2).replaceAll("0", "").length % 2 === 1;

/** A binary record of small numbers: six frames a word, with odd parity. */
export function binaryRecord(words) {
  const frames = words.flatMap((word) =>
    word
      .toString(8)
      .padStart(12, "0")
      .match(/../g)
      .map((digits) => Number.parseInt(digits, 8)),
  );
  return Uint8Array.from(frames, (code) => (hasOddOnes(code) ? code : code | 0o100));
}

/** Each record is a list of words, or null for a tape mark. */
export function tapeOf(records, format = "p7b") {
  return {
    type: "tape",
    data: writeTapeImage(
      records.map((words) => words && binaryRecord(words)),
      format,
    ),
  };
}

export const blocksOn = (machine, unit) => readTapeImage(machine.media(unit, "p7b"), "p7b").blocks;
