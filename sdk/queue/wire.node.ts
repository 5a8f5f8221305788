// What passes through Redis: the pool's parcels, in V8's serialisation.
import { deserialize, serialize } from "node:v8";
import { type Parcel, pack, unpack } from "../../workers/parcel.ts";
import { GreenbarError } from "../core/error.ts";
import { DIALECT } from "../offload/dialect.ts";

/** Changes whenever an order, a reply or a task's input does. */
export const WIRE_VERSION = 1;

/** In bytes, for a task's input or result. Half of what Redis takes in one value. */
const LARGEST = 256e6;

/** The data of a BullMQ job, whose name is that of the task. */
export interface Order {
  version: number;
  caller: string;
  timeout?: number;
}

export interface Reply {
  id: string;
  failed: boolean;
  value: unknown;
}

function refuseFunction(): never {
  throw new GreenbarError("UNSUPPORTED", "a function cannot be sent through a queue");
}

export function encode(value: unknown): Buffer {
  const [parcel] = pack(value, { carriers: DIALECT.carriers, keep: refuseFunction });
  let bytes: Buffer;
  try {
    bytes = serialize(parcel);
  } catch (cause) {
    const message = `a queue carries only plain data and bytes: ${(cause as Error).message}`;
    throw new GreenbarError("UNSUPPORTED", message, { cause });
  }
  if (bytes.length <= LARGEST) return bytes;
  const message = `a queued task's input or result is at most ${LARGEST / 1e6} MB, not ${bytes.length} bytes`;
  throw new GreenbarError("TOO_LARGE", message);
}

export function decode(bytes: Buffer): unknown {
  // Node gives views of `bytes`. Packing again gives each a buffer of its own, as tasks expect.
  const [{ value }] = pack(deserialize(bytes), { carriers: [] });
  return unpack(value as Parcel, DIALECT.carriers);
}
