// Seeded random cases of one instruction, in a program that runs each and stores what it did.
// The same image runs here and on the reference emulator.
import { createHash } from "node:crypto";
import {
  CHANNEL_OPERATIONS,
  EXTENDED,
  OPERATIONS,
  takesIndirect,
} from "../../../sdk/machines/ibm7090/instructions.ts";
import { assembleIbm7090, createIbm7090 } from "../../../sdk/machines/index.ts";
import { randomSource } from "../random.ts";

const INPUTS = [
  "TEST",
  "QP",
  "AC",
  "SIGN",
  "MQ",
  "SI",
  "XRS",
  "OPND",
  "OPND2",
  "PTR",
  "MODE",
  "TRAP",
  "TAGS",
];
const OUTPUTS = [
  "PATH",
  "ZERO",
  "SIGN",
  "QP",
  "AC",
  "MQ",
  "SI",
  "XRS",
  "XRS2",
  "OPND",
  "OPND2",
  "FLAGS",
  "XRS3",
];
const FIRST_CASE = 0o2000;
const lines = (names, line) => names.map(line).join("\n");

const DRIVER = assembleIbm7090(`
        ORG   0
ZERO    PZE
        TTR   TRAP1
        TTR   TRAP2
        ORG   8
        TTR   TRAP8
        ORG   64
NEXT    LAC   CASE,1
${lines(INPUTS, (name, at) => `        CAL   ${at},1\n        SLW   ${name}`)}
        STZ   ZERO
        LMTM
        LXD   MQ,3
        LXA   MQ,5
        LXA   AC,6
        LXD   AC,7
        LXA   XRS,1
        LXD   XRS,2
        LXA   SI,4
        LDQ   AC
        CAL   QP
        LGL   36
        XEC   SIGN
        LDQ   MQ
        LDI   SI
        TOV   *+1
        XEC   TAGS
        XEC   MODE
        XEC   TRAP
TEST    PZE
        TTR   SKIP0
        TTR   SKIP1
        TTR   SKIP2
${lines(["SKIP0", "SKIP1", "SKIP2", "TAKEN", "TRAP1", "TRAP2", "TRAP8"], (name) => `${name} STL PATH\n        TTR   SAVE`)}
SAVE    LTM
        LMTM
        STQ   MQ
        STI   SI
        SLW   AC
        STO   SIGN
${lines(["XRS", "XRS2", "XRS3"], (name) => `        STZ   ${name}`)}
        SXA   XRS,1
        SXD   XRS,2
        SXA   XRS2,4
        SXD   XRS2,3
        SXA   XRS3,5
        SXD   XRS3,6
        SXD   PATH,7
        ARS   35
        SLW   QP
        LDI   =0
        TNO   *+2
        SIR   1
        DCT
        SIR   2
        LFTM
        TQO   *+2
        SIR   4
${lines([1, 2, 3, 4], (light) => `        SLT   ${light}\n        SIL   ${(1 << light).toString(8)}`)}
        STI   FLAGS
        LAC   CASE,1
${lines(OUTPUTS, (name, at) => `        CAL   ${name}\n        SLW   ${at},1`)}
        CAL   CASE
        ADD   =${INPUTS.length}
        SLW   CASE
        SUB   LAST
        TNZ   NEXT
        HPR
CASE    PZE   ${FIRST_CASE}
${lines(["LAST", "QP", "AC", "SIGN", "MQ", "SI", "XRS", "XRS2", "XRS3", "PTR", "MODE", "TRAP", "TAGS", "PATH", "FLAGS"], (name) => `${name} PZE`)}
        EVEN
OPND    PZE
OPND2   PZE
TABLE   BSS   128
        END   NEXT`);

const wordFor = (statement) => assembleIbm7090(` ${statement}`).segments[0].units[0];
const WORD = Object.fromEntries(
  ["SSP", "SSM", "EFTM", "LFTM", "ETM", "NOP", "EMTM"].map((name) => [name, wordFor(name)]),
);

function operandSource(seed) {
  const { below } = randomSource(createHash("sha256").update(seed).digest().readInt32LE());
  const pick = (...choices) => choices[below(choices.length)];
  const bits = (count) => (count > 18 ? bits(count - 18) * 2 ** 18 + bits(18) : below(2 ** count));
  const edgy = (count) =>
    pick(
      0,
      2 ** count - 1,
      2 ** below(count),
      2 ** below(count) - 1,
      bits(below(count)),
      bits(count),
      bits(count),
      bits(count),
    );
  const floating = () => {
    const characteristic = pick(
      0,
      below(30),
      255 - below(3),
      126 + below(5),
      126 + below(5),
      96 + below(70),
      bits(8),
    );
    return characteristic * 2 ** 27 + pick(edgy(27), 2 ** 26 + edgy(26));
  };
  return { below, pick, bits, edgy, floating };
}

const isTransfer = ({ mnemonic }) => /^T/.test(mnemonic);
const isFloating = ({ mnemonic }) => /^(D?[FU][ASMDF]|FRN)/.test(mnemonic);

/** The left half of the instruction, less its code, and its address and tag. */
function fieldsFor(operation, random, indexFor) {
  const { form, mnemonic } = operation;
  const { OPND, TAKEN, TABLE, PTR } = DRIVER.symbols;
  const target = isTransfer(operation) ? TAKEN : OPND;
  const tag = random.pick(0, random.below(8), random.below(8));
  const reaching = (address, by) => by * 2 ** 15 + ((address + indexFor(by)) & 0o77777);
  const pointer = reaching(target, random.below(8));
  if (operation.units !== undefined)
    return { right: operation.address + (operation.units && 1 + random.below(operation.units)) };
  if (form === "prefix")
    return { left: random.pick(random.edgy(15), indexFor(tag)), right: tag * 2 ** 15 + target };
  if (form === "immediate")
    return {
      right: reaching(random.pick(random.below(40), random.below(80), random.bits(15)), tag),
    };
  if (form === "convert")
    return { left: random.below(9), right: random.below(2) * 2 ** 15 + TABLE + random.below(64) };
  if (form === "count") return { left: random.below(48), right: reaching(target, tag) };
  if (form === "index")
    return { right: tag * 2 ** 15 + (/^AX/.test(mnemonic) ? random.edgy(15) : target) };
  if (!takesIndirect(operation)) return { right: random.edgy(18) };
  return random.below(4) === 0
    ? { left: 0o60, right: reaching(PTR, tag), pointer }
    : { right: reaching(target, tag) };
}

function inputsFor(operation, model, random) {
  const { pick, edgy, below } = random;
  const magnitude = isFloating(operation) ? random.floating : () => edgy(35);
  const signed = (value) => below(2) * 2 ** 35 + value;
  const input = {
    QP: pick(0, 0, 0, below(2)),
    AC: magnitude() + pick(0, 0, 0, 2 ** 35),
    MQ: signed(magnitude()),
  };
  input.OPND = signed(pick(magnitude(), magnitude(), magnitude(), input.AC % 2 ** 35));
  input.SI = pick(edgy(36), edgy(36), input.AC, input.OPND);
  input.XRS = edgy(15) * 2 ** 18 + edgy(15);
  if (/^(DV|VD)/.test(operation.mnemonic) && (below(4) > 0 || operation.mnemonic.endsWith("H"))) {
    input.OPND += Number(input.OPND % 2 ** 35 === 0);
    Object.assign(input, { QP: 0, AC: input.AC % (input.OPND % 2 ** 35) });
  }
  // A divide check would halt the reference emulator.
  if (operation.mnemonic.endsWith("FDH")) input.OPND = Number(BigInt(input.OPND) | (1n << 26n));

  const sevenIndexes = model === "7094" && below(2) === 0;
  const address = (word) => word % 2 ** 15;
  const decrement = (word) => Math.floor(word / 2 ** 18) % 2 ** 15;
  const xr = [
    0,
    address(input.XRS),
    decrement(input.XRS),
    decrement(input.MQ),
    address(input.SI),
    address(input.MQ),
    address(input.AC),
    decrement(input.AC),
  ];
  const indexFor = (tag) => (sevenIndexes ? xr[tag] : xr[tag & 1] | xr[tag & 2] | xr[tag & 4]);
  const { left = 0, right, pointer = 0 } = fieldsFor(operation, random, indexFor);
  return {
    ...input,
    TEST: operation.code * 2 ** 24 + left * 2 ** 18 + right,
    PTR: pointer,
    OPND2: signed(magnitude()),
    // SIMH rounds a negative number towards zero, against the manual; control.test.ts has that case.
    SIGN: operation.mnemonic === "RND" ? WORD.SSP : pick(WORD.SSP, WORD.SSM),
    MODE: pick(WORD.EFTM, WORD.LFTM),
    TRAP: pick(WORD.NOP, WORD.NOP, WORD.NOP, WORD.ETM),
    TAGS: sevenIndexes ? WORD.NOP : WORD.EMTM,
  };
}

/** Halts, XEC, the mode instructions and those for channels have tests of their own. */
const ELSEWHERE = /^(HTR|HPR|XEC|ESNT|PSE|MSE|RCT|ESTM|ECTM|TC[ON].)$/;
const TESTED = [...OPERATIONS, ...EXTENDED.filter(({ address }) => address < 0o1000)].filter(
  (operation) => !CHANNEL_OPERATIONS.includes(operation) && !ELSEWHERE.test(operation.mnemonic),
);

/** The 7094 repeats whatever names index registers. */
export const SUITES = [
  ...TESTED.filter(({ only7094 }) => !only7094).map((operation) => ({ operation, model: "7090" })),
  ...TESTED.filter(({ only7094, form }) => only7094 || form === "index" || form === "prefix").map(
    (operation) => ({ operation, model: "7094" }),
  ),
].map((suite) => ({ ...suite, name: `${suite.model} ${suite.operation.mnemonic}` }));

export function imageOf({ operation, model, name }, count, seed = "") {
  const random = operandSource(name + seed);
  const { TABLE, LAST } = DRIVER.symbols;
  const table = Array.from(
    { length: 128 },
    () => random.bits(21) * 2 ** 15 + TABLE + random.below(64),
  );
  const inputs = Array.from({ length: count }, () => inputsFor(operation, model, random));
  const units = inputs.flatMap((input) => INPUTS.map((field) => input[field]));
  const segments = [
    ...DRIVER.segments,
    { address: TABLE, units: table },
    { address: LAST, units: [FIRST_CASE + units.length] },
    { address: FIRST_CASE, units },
  ];
  return { segments, entry: DRIVER.entry, first: FIRST_CASE, count: units.length };
}

function describeAll(names, words) {
  return Array.from({ length: words.length / names.length }, (_, index) =>
    names.map((name, at) => `${name}=${words[index * names.length + at].toString(8)}`).join(" "),
  );
}

export const describeInputs = (image) => describeAll(INPUTS, image.segments.at(-1).units);
export const describeResults = (words) => describeAll(OUTPUTS, words);
export const digestOf = (results) =>
  createHash("sha256").update(results.join("\n")).digest("hex").slice(0, 16);

export async function runHere(image, model) {
  const machine = createIbm7090({ model });
  machine.load(image);
  const { message } = await machine.run({ budget: 1_000_000 });
  if (message !== "HPR") throw new Error(`the cases ended with ${message}`);
  return describeResults(machine.examine(image.first, image.count));
}
