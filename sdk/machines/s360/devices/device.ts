// What a channel asks of a device.
import type { Output } from "../../machine.ts";

export const UnitStatus = {
  attention: 0x80,
  busy: 0x10,
  channelEnd: 0x08,
  deviceEnd: 0x04,
  unitCheck: 0x02,
  unitException: 0x01,
} as const;

/** The first sense byte. */
export const Sense = {
  commandReject: 0x80,
  interventionRequired: 0x40,
  equipmentCheck: 0x10,
} as const;

/** The channel's side of one command's data. */
export interface Transfer {
  /** Hands over a record, in its forward order even when it was read backward. */
  give(record: Uint8Array): void;
  /** Asks for up to `limit` bytes, which the device may keep. */
  take(limit: number): Uint8Array;
}

/** How a command ends. Channel end and device end go without saying. */
export interface Ending {
  microseconds: number;
  exception?: boolean;
  /** Unit check, and the sense bits for it. */
  check?: number;
}

export type Emit = (output: Omit<Output, "device">) => void;

/** The channel answers Sense and No Operation for every device. */
export interface Device {
  readonly type: string;
  readonly status: string;
  /** Zero if it can start `command`; else the sense bits of its refusal. */
  refusal(command: number): number;
  /** `undefined` when it needs the operator first; the channel then asks again later. */
  perform(command: number, transfer: Transfer): Ending | undefined;
  /** The sense bytes after the first. */
  moreSense?(): number[];
  media?(format: string | undefined): Uint8Array;
  /** Plain data, which the device's constructor takes back. */
  save(): unknown;
}
