// <math.h>, and the numbers of <stdlib.h>.
import type { Api, ApiCall, ApiFamily } from "../apis/api.ts";
import { decodeText } from "../messages/descriptions.ts";
import { setErrno } from "./state.ts";

const SPACE = /^[ \t-\r\x85]*/.source;
const FLOAT = new RegExp(`${SPACE}([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:e[+-]?\\d+)?)`, "i");
const INTEGER = new RegExp(`${SPACE}([+-]?)`);
const WORD = new RegExp(`${SPACE}[\\w.+-]*`);
const FIRST_LOOK = 32;
const RAND_MAX = 32767;

/** The generator that the C standard gives as its example, which is IBM's. */
class Random {
  seed = 1;

  next(): number {
    this.seed = (Math.imul(this.seed, 1103515245) + 12345) >>> 0;
    return (this.seed >>> 16) & RAND_MAX;
  }
}

/** Blanks and then one word. What follows is not read, so taking many numbers from a text is one pass. */
function wordAt(call: ApiCall): string {
  const area = call.at(0);
  const { extent } = area;
  for (let length = FIRST_LOOK; ; length *= 2) {
    const text = decodeText(area.view(Math.min(length, extent)), call.job.runtime.ccsid);
    const [word] = WORD.exec(text) as RegExpExecArray;
    if (word.length < length) return word;
  }
}

function setEnd(call: ApiCall, length: number): void {
  call.optional(1)?.setPointer(call.args[0] + BigInt(length));
}

function readFloat(call: ApiCall, tellsEnd: boolean): number {
  const [whole = "", digits = "0"] = FLOAT.exec(wordAt(call)) ?? [];
  if (tellsEnd) setEnd(call, whole.length);
  if (!Number.isFinite(Number(digits))) setErrno(call.job, "ERANGE");
  return Number(digits);
}

/** Its magnitude stops growing once it is past every limit. */
function parseInteger(text: string, base: number): { value: bigint; length: number } {
  const [start, sign] = INTEGER.exec(text) as RegExpExecArray;
  const isHex = (base === 0 || base === 16) && /^0x[\da-f]/i.test(text.slice(start.length));
  const first = start.length + (isHex ? 2 : 0);
  const radix = isHex ? 16 : base || (text[first] === "0" ? 8 : 10);
  let [value, at] = [0n, first];
  for (; Number.parseInt(text[at] ?? "", 36) < radix; at++)
    if (value >> 64n === 0n) value = value * BigInt(radix) + BigInt(Number.parseInt(text[at], 36));
  return { value: sign === "-" ? -value : value, length: at === first ? 0 : at };
}

function integerReader(bits: number, kind: "plain" | "signed" | "unsigned"): Api {
  const most = (1n << BigInt(kind === "unsigned" ? bits : bits - 1)) - 1n;
  const least = kind === "unsigned" ? -most : -most - 1n;
  return {
    run(call) {
      const base = kind === "plain" ? 10 : call.integer(2);
      const isBase = base === 0 || (base >= 2 && base <= 36);
      const { value, length } = parseInteger(isBase ? wordAt(call) : "", base);
      if (kind !== "plain") setEnd(call, length);
      if (!isBase) setErrno(call.job, "EDOM");
      if (value >= least && value <= most) return value;
      setErrno(call.job, "ERANGE");
      return value < 0n && kind !== "unsigned" ? least : most;
    },
  };
}

function mathematical(compute: (x: number, y: number) => number, count = 1): Api {
  return {
    run(call) {
      const result = compute(call.float(0), count > 1 ? call.float(1) : 0);
      if (Number.isFinite(result)) return result;
      setErrno(call.job, Number.isNaN(result) ? "EDOM" : "ERANGE");
      return Number.isNaN(result) ? 0 : result;
    },
  };
}

const SAME_IN_JAVASCRIPT = [
  ...(["acos", "asin", "atan", "ceil", "cos", "cosh", "exp", "floor"] as const),
  ...(["log", "log10", "sin", "sinh", "sqrt", "tan", "tanh"] as const),
];

const absolute: Api = { run: ({ args: [value = 0n] }) => (value < 0n ? -value : value) };

export const NUMBER_PROCEDURES: ApiFamily = {
  ...Object.fromEntries(SAME_IN_JAVASCRIPT.map((name) => [name, mathematical(Math[name])])),
  abs: absolute,
  atan2: mathematical(Math.atan2, 2),
  atof: { run: (call) => readFloat(call, false) },
  atoi: integerReader(32, "plain"),
  atol: integerReader(32, "plain"),
  atoll: integerReader(64, "plain"),
  fabs: mathematical(Math.abs),
  fmod: mathematical((x, y) => x % y, 2),
  hypot: mathematical(Math.hypot, 2),
  labs: absolute,
  pow: mathematical(Math.pow, 2),
  rand: { run: ({ job }) => job.parts.get(Random).next() },
  srand: {
    run(call) {
      call.job.parts.get(Random).seed = call.integer(0);
    },
  },
  strtod: { run: (call) => readFloat(call, true) },
  strtol: integerReader(32, "signed"),
  strtoll: integerReader(64, "signed"),
  strtoul: integerReader(32, "unsigned"),
  strtoull: integerReader(64, "unsigned"),
};
