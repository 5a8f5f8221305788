// The registers and lights that an operator sees.
import type { Register } from "../machine.ts";
import type { Core, Word } from "./kernel.ts";

interface Cell extends Register {
  write(value: bigint): void;
}

/** Name, bits, and the word that holds it. */
const VECTORS: [string, number, Word][] = [
  ["CPL", 3, "level"],
  ["LPL", 3, "lastLevel"],
  ["PAV", 8, "activation"],
  ["IOIRV", 8, "ioRequests"],
  ["PIRV", 8, "programRequests"],
  ["EIRV", 8, "errorRequests"],
  ["CM", 8, "commonMask"],
  ["MM", 1, "masterMask"],
  ["CHM", 1, "channelMask"],
  ["SCF", 4, "directOut"],
];
/** These follow from the rest of the state. */
export const READ_ONLY = ["CPL", "IOIRV"];
const MODES = ["master", "supervisor", "application", "io"];
/** In a register group, the offset of the secondary PSVs. */
const SECONDARY_PSVS = 4 * 32;

function wordCell(name: string, bits: number, words: Uint32Array, index: number): Cell {
  const write = (value: bigint): void => void words.set([Number(value)], index);
  return { name, bits, value: BigInt(words[index]), write };
}

/** The sixteen general registers under the assembler's numbers: 0, 2, ... 30. */
export function generalIndexes({ kernel }: Core): number[] {
  const status = kernel.status();
  return Array.from({ length: 16 }, (_, n) => ((status >> (n & 8)) & 63) * 8 + (n & 7));
}

function floatCells({ floating, floatStatus }: Core, level: number): Cell[] {
  const first = ((floatStatus[level] >> 16) & 7) * 4;
  const registers = Array.from(floating.subarray(first, first + 4), (value, n) => {
    const write = (value: bigint): void => void floating.set([value], first + n);
    return { name: `F${4 * n}`, bits: 64, value, write };
  });
  return [...registers, wordCell("FSV", 24, floatStatus, level)];
}

function statusCells(core: Core): Cell[] {
  const { kernel, adjunct } = core;
  const address = core.get("address");
  const psv: Cell = {
    name: "PSV",
    bits: 64,
    value: (BigInt(address) << 32n) | BigInt(kernel.status()),
    write: (value) => kernel.loadPsv(Number(value >> 32n), Number(value & 0xffffffffn)),
  };
  const acv = wordCell("ACV", 16, adjunct, core.get("home") / 4);
  const introduce = (value: bigint): void => {
    acv.write(value);
    kernel.loadPsv(address, kernel.status());
  };
  return [psv, { ...acv, write: introduce }];
}

export function cells(core: Core): Cell[] {
  return [
    ...generalIndexes(core).map((index, n) => wordCell(`R${2 * n}`, 32, core.principal, index)),
    ...floatCells(core, core.get("level")),
    ...statusCells(core),
    ...VECTORS.map(([name, bits, word]) => {
      const write = (value: bigint): void => core.set(word, Number(value));
      return { name, bits, value: BigInt(core.get(word)), write };
    }),
  ];
}

export function processorLights(core: Core): Record<string, boolean> {
  const mode = (core.kernel.status() >> 24) & 3;
  const home = core.get("home");
  return {
    check: core.get("errorRequests") >> 2 !== 0,
    secondary: home >= SECONDARY_PSVS,
    translate: (core.adjunct[home / 4] & 1) !== 0,
    ...Object.fromEntries(MODES.map((name, number) => [name, number === mode])),
  };
}
