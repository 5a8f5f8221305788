// The IBM 8100 for the command line and the playground.
import { GreenbarError } from "../../core/error.ts";
import { formatNumber, formatUnits, parseSize } from "../notation.ts";
import type { Toolkit } from "../toolkit.ts";
import { ARCHITECTURE, MODELS, type ModelName } from "./architecture.ts";
import { assembleIbm8100 } from "./assembler.ts";
import { decodeInstruction } from "./disassembler.ts";
import { createIbm8100 } from "./ibm8100.ts";
import { coreImage, loadDisk } from "./object-code.ts";

export const toolkit: Toolkit = {
  architecture: ARCHITECTURE,
  options: {
    model: { value: "MODEL", help: "8130A, 8130B, 8140, 8140C or 8150, the default" },
    storage: { value: "SIZE", help: "2K up to the model's limit; the default is 256K" },
  },
  help: `Device types: console, timer and disk, at addresses 00 to FF. They are greenbar's own
design, as is the program load. There is a console at 01 and a timer at 02; a file is a
disk. A core file is storage from address 0, and runs from there.

Example: greenbar machine 8100 supervisor.asm
         greenbar machine 8100 asm tally.asm -o tally.disk --format disk
         greenbar machine 8100 --attach 10=tally.disk,write --ipl 10`,
  create: ({ model, storage }) =>
    createIbm8100({
      model: model?.toUpperCase() as ModelName | undefined,
      storage: storage === undefined ? undefined : parseSize(storage),
    }),
  deviceType: () => "disk",
  assemble: assembleIbm8100,
  decode: decodeInstruction,
  readCore(data, name) {
    const fits = data.length <= MODELS["8150"].storage;
    if (fits && data.length > 0) return [{ address: 0, units: Array.from(data) }];
    throw new GreenbarError("BAD_CORE", `${name} is ${fits ? "empty" : "larger than 8 MiB"}`);
  },
  startCore: (machine) => machine.press("restart"),
  writers: { core: coreImage, disk: loadDisk },
  report(machine, storage) {
    const registers = machine
      .state()
      .registers.map(({ name, value, bits }) => [
        name.toLowerCase(),
        formatNumber(value, 16, bits),
      ]);
    return { ...Object.fromEntries(registers), storage: formatUnits(ARCHITECTURE, storage) };
  },
};
