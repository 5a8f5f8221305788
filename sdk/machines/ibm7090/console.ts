// What the 7151 console and the channels' consoles show and set.
import type { Register } from "../machine.ts";
import { ADDRESS_MASK, CHANNELS, SIGN } from "./architecture.ts";
import { parseUnit } from "./devices/catalogue.ts";
import { type Core, Halt } from "./kernel.ts";
import type { Multiplexor } from "./multiplexor.ts";

/** The accumulator is shown as S, Q, P and 1-35. */
const AC_SIGN = 1n << 37n;
const WORD_REGISTERS = { MQ: "mq", SI: "indicators", KEYS: "keys" } as const;
/** A row of switches or lights, of which number 1 is the lowest bit; or one indicator. */
const SMALL_REGISTERS = {
  SWITCHES: ["switches", 6],
  LIGHTS: ["lights", 4],
  OVF: ["overflow", 1],
  MQO: ["mqOverflow", 1],
  DVC: ["divideCheck", 1],
  IOC: ["ioCheck", 1],
} as const;

export function readRegisters({ cpu, kernel }: Core): Register[] {
  const indexes = cpu.is7094 ? [1, 2, 3, 4, 5, 6, 7] : [1, 2, 4];
  return [
    { name: "IC", bits: 15, value: BigInt(cpu.fetch) },
    { name: "AC", bits: 38, value: cpu.ac | (cpu.acSign ? AC_SIGN : 0n) },
    ...Object.entries(WORD_REGISTERS).map(([name, field]) => ({
      name,
      bits: 36,
      value: cpu[field],
    })),
    ...indexes.map((number) => ({
      name: `XR${number}`,
      bits: 15,
      value: BigInt(kernel.index(number)),
    })),
    ...Object.entries(SMALL_REGISTERS).map(([name, [field, bits]]) => ({
      name,
      bits,
      value: BigInt(cpu[field]),
    })),
  ];
}

/** `name` is one that `readRegisters` gives, other than IC. */
export function writeRegister({ cpu, kernel }: Core, name: string, value: bigint): void {
  if (name === "AC") {
    cpu.ac = value & ~AC_SIGN;
    cpu.acSign = value & AC_SIGN ? BigInt(SIGN) : 0n;
  } else if (name.startsWith("XR")) {
    kernel.setIndex(Number(name[2]), Number(value));
  } else if (name in WORD_REGISTERS) {
    cpu[WORD_REGISTERS[name as keyof typeof WORD_REGISTERS]] = value;
  } else {
    cpu[SMALL_REGISTERS[name as keyof typeof SMALL_REGISTERS][0]] = Number(value);
  }
}

export function readLights(io: Multiplexor): Record<string, boolean> {
  const { cpu } = io.core;
  const lights: Record<string, boolean> = {
    "program stop": cpu.halt !== Halt.none,
    "accumulator overflow": cpu.overflow !== 0,
    "quotient overflow": cpu.mqOverflow !== 0,
    "divide check": cpu.divideCheck !== 0,
    "I/O check": cpu.ioCheck !== 0,
    "transfer trap": cpu.transferTrap !== 0,
    "trap control": !io.trapsInhibited,
  };
  for (let light = 0; light < 4; light++)
    lights[`sense ${light + 1}`] = ((cpu.lights >> light) & 1) === 1;
  const inUse = new Set([...io.units.keys()].map((name) => parseUnit(name).channel));
  for (const [index, { state, inOperation }] of io.channels.entries()) {
    if (!inUse.has(index)) continue;
    lights[`${CHANNELS[index]} in operation`] = inOperation;
    lights[`${CHANNELS[index]} end of file`] = state.endOfFile;
    lights[`${CHANNELS[index]} tape check`] = state.tapeCheck;
  }
  return lights;
}

/** The Reset key. Storage, the switches and the entry keys stay as they are. */
export function resetProcessor({ cpu, kernel }: Core): void {
  Object.assign(cpu, { ac: 0n, acSign: 0n, mq: 0n, lights: 0, halt: Halt.none });
  Object.assign(cpu, { overflow: 0, mqOverflow: 0, divideCheck: 0, ioCheck: 0 });
  Object.assign(cpu, { transferTrap: 0, selectTrap: 0, copyTrap: 0, floatingTrap: 1 });
  Object.assign(cpu, { sevenIndexes: 0, addressMask: ADDRESS_MASK });
  for (let number = 1; number <= 7; number++) kernel.setIndex(number, 0);
  kernel.goTo(0);
}
