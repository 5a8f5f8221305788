// What a data channel asks of a tape unit, a card machine or the printer.
import type { Output } from "../../machine.ts";

/** Sends output in the name of the unit. */
export type Emit = (output: Omit<Output, "device">) => void;

/** What a select instruction asks for. */
export interface Selection {
  action: string;
  /** Bit 20 of a tape's address, which is high density to SDN; or the printer's second address. */
  binary: boolean;
}

/** Why a unit cannot be selected. The operator can put it right, and the program then goes on. */
export interface Refusal {
  reason: string;
  /** It only needs more input, which is no fault. */
  hungry?: boolean;
}

/** What a read finds: a record, a tape mark or the end of a deck, or nothing that can be read. */
export type Reading = { words: number[]; badParity?: boolean } | "end of file" | "nothing";

/** In tenths of a microsecond. */
export interface Pace {
  /** From the select, or the end of the record before, to the first word. */
  gap: number;
  word: number;
}

export interface Unit {
  readonly type: string;
  readonly status: string;
  readonly pace: Pace;
  refusal(selection: Selection): Refusal | undefined;
  /** The image of what is mounted. */
  media(format?: string): Uint8Array | undefined;
  /** Plain data, which the unit's constructor takes back. */
  save(): unknown;

  read?(binary: boolean): Reading;
  /** The most words in a record that is written. */
  capacity?(binary: boolean): number;
  /** False if the record was not written. */
  write?(words: readonly number[], binary: boolean, now: number): boolean;
}

export function refuseUnless(selection: Selection, ...actions: string[]): Refusal | undefined {
  return actions.includes(selection.action)
    ? undefined
    : { reason: `cannot do ${selection.action}` };
}
