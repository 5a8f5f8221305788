// The shape of a 7090 word. Its 36 bits fit a `number`, though not JavaScript's bit operators.
import type { Architecture } from "../machine.ts";

export const ARCHITECTURE: Architecture = {
  name: "7090",
  title: "IBM 7090",
  radix: 8,
  unitBits: 36,
  addressDigits: 5,
};

export const WORDS = 0o100000;
export const ADDRESS_MASK = WORDS - 1;
export const SIGN = 2 ** 35;
export const CHANNELS = "ABCDEFGH";

/** The guest's clock counts tenths of a microsecond. */
export const MICROSECOND = 10;
export const MILLISECOND = 1000 * MICROSECOND;
export const STORAGE_CYCLE = 24;

export interface Fields {
  prefix: number;
  decrement: number;
  tag: number;
  address: number;
}

export function fieldsOf(word: number): Fields {
  const left = Math.floor(word / 2 ** 18);
  const right = word % 2 ** 18;
  return {
    prefix: left >> 15,
    decrement: left & ADDRESS_MASK,
    tag: right >> 15,
    address: right & ADDRESS_MASK,
  };
}

export function wordOf({
  prefix = 0,
  decrement = 0,
  tag = 0,
  address = 0,
}: Partial<Fields>): number {
  return ((prefix << 15) | decrement) * 2 ** 18 + ((tag << 15) | address);
}

/** The sign and bits 1-11. */
export function operationCodeOf(word: number): number {
  return Math.floor(word / 2 ** 24);
}
