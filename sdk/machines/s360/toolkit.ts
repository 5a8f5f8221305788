// The System/360 for the command line and the playground.
import { GreenbarError } from "../../core/error.ts";
import { formatNumber, formatUnits, parseSize } from "../notation.ts";
import type { Toolkit } from "../toolkit.ts";
import { ARCHITECTURE, LARGEST_STORAGE } from "./architecture.ts";
import { assembleSystem360 } from "./assembler/assembler.ts";
import { parseDevice } from "./channels.ts";
import { decodeInstruction } from "./disassembler.ts";
import { coreImage, loadDeck } from "./object-code.ts";
import { createSystem360 } from "./system360.ts";

const USUAL_DEVICES: Record<number, string> = {
  9: "console",
  12: "reader",
  13: "punch",
  14: "printer",
  31: "console",
};
/** Whatever its address, so that a printer never overwrites a tape image by mistake. */
const TAPE_NAME = /\.(aws|tap|e11)$/i;
const TYPES_BY_NAME: [RegExp, string][] = [
  [/\.(deck|dck|jcl|ipl|crd)$/i, "reader"],
  [/\.(lst|prt)$/i, "printer"],
];

export const toolkit: Toolkit = {
  architecture: ARCHITECTURE,
  options: { storage: { value: "SIZE", help: "8K to 16M; the default is 64K, or 2M with --core" } },
  help: `Device types: console, reader, punch, printer and tape, at addresses 000 to 6FF. There is a
console at 01F. With no type, 00C is a reader, 00D a punch and 00E a printer; elsewhere
the extension decides. A core file is storage from address 0, and starts with its PSW.

Example: greenbar machine s360 asm primes.asm -o primes.deck --format deck
         greenbar machine s360 --attach 00C=primes.deck --attach 00E=printer --ipl 00C`,
  create: ({ storage }, forCore) =>
    createSystem360({ storage: parseSize(storage ?? (forCore ? "2M" : "64K")) }),
  deviceType(address, file = "") {
    if (TAPE_NAME.test(file)) return "tape";
    return (
      USUAL_DEVICES[parseDevice(address)] ??
      TYPES_BY_NAME.find(([pattern]) => pattern.test(file))?.[1]
    );
  },
  printer: "00E",
  assemble: assembleSystem360,
  decode: decodeInstruction,
  readCore(data, name) {
    if (data.length > 0 && data.length <= LARGEST_STORAGE)
      return [{ address: 0, units: Array.from(data) }];
    throw new GreenbarError(
      "BAD_CORE",
      `${name} is ${data.length > 0 ? "larger than 16 MiB" : "empty"}`,
    );
  },
  startCore: (machine) => machine.press("restart"),
  writers: { core: coreImage, deck: loadDeck },
  report(machine, storage) {
    const { registers } = machine.state();
    const named = (prefix: string): string[] =>
      registers
        .filter(({ name }) => name.startsWith(prefix))
        .map(({ value, bits }) => formatNumber(value, 16, bits));
    return {
      psw: named("PSW")[0],
      gr: named("R"),
      fpr: named("F"),
      storage: formatUnits(ARCHITECTURE, storage),
    };
  },
};
