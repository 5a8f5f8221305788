// What the page knows of each machine.
import type { MachineName } from "../../../sdk/offload/tasks/machines.ts";

export interface Kind {
  title: string;
  /** Under playground/examples. */
  folder: string;
  /** The register that has a row of lamps. */
  shown: string;
  /** The devices that take media. */
  drives: { address: string; type: string }[];
  /** Attached from the start. */
  fixed?: { address: string; type: string }[];
  /** Set before each program, where the machine has no instruction that could. */
  registers?: Record<string, number>;
  outputs: ("Console" | "Printer" | "Data flow")[];
}

const drives = (type: string, ...addresses: string[]) =>
  addresses.map((address) => ({ address, type }));

export const KINDS: Record<MachineName, Kind> = {
  s360: {
    title: "System/360 Model 30",
    folder: "s360",
    shown: "PSW",
    drives: [
      ...drives("reader", "00C", "00A"),
      ...drives("tape", "180", "181", "0C0", "0C1", "0C2", "0C3", "0C4", "0C5"),
    ],
    fixed: [...drives("printer", "00E", "00B"), ...drives("punch", "00D")],
    outputs: ["Console", "Printer"],
  },
  model30: {
    title: "Model 30 microcode",
    folder: "model30",
    shown: "R1",
    drives: [],
    registers: { R1: 0x1234, R2: 0x4321 },
    outputs: ["Data flow"],
  },
  7090: {
    title: "IBM 7090",
    folder: "ibm7090",
    shown: "AC",
    drives: [
      ...drives("reader", "RDA"),
      ...drives("tape", "A1", "A2", "A3", "A4", "A5", "B1", "B2", "B3", "B4"),
    ],
    fixed: drives("punch", "PUA"),
    outputs: ["Printer", "Console"],
  },
  8100: {
    title: "IBM 8100",
    folder: "ibm8100",
    shown: "PSV",
    drives: drives("disk", "10", "11"),
    outputs: ["Console"],
  },
};

export const ORDER: MachineName[] = ["s360", "model30", "7090", "8100"];

const SOURCES = import.meta.glob<string>(
  "../../examples/{s360,model30,ibm7090,ibm8100}/*.{asm,fap}",
  { query: "?raw", import: "default", eager: true },
);

/** By file name. */
export function examplesOf({ folder }: Kind): Record<string, string> {
  const own = Object.entries(SOURCES).filter(([path]) => path.includes(`/${folder}/`));
  const named = own.map(([path, text]) => [path.replace(/^.*\//, ""), text]);
  return Object.fromEntries(
    named.toSorted(([a], [b]) => Number(b.startsWith("hello")) - Number(a.startsWith("hello"))),
  );
}
