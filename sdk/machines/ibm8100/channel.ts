// Channel I/O (GA23-0031, chapter 8). There are no channel programs: a device opens each burst
// with a control vector (CHCV), which names a command and one of 64 channel pointers.
import { BLOCK_SIZE } from "./architecture.ts";
import type { Core } from "./kernel.ts";

/** Bits of a CHCV. As in the manual, to read is to transfer from the device. */
export const Control = {
  writeData: 0x0000,
  readData: 0x0080,
  /** With either of the first two: the burst is the pointer's own bytes, not storage. */
  addressOnly: 0x0040,
  /** With either of the first two: the device sends an address before the data. */
  addressFirst: 0x0200,
  /** The address starts at the pointer's first halfword, not its second. */
  wholeAddress: 0x0100,
} as const;

const POINTER_HIGH_BIT = 0x0400;
const FIRST_POINTER_SET = 12;

/** The bits of a CHCV that name channel pointer `number`. */
export function pointerField(number: number): number {
  return (number & 32 ? POINTER_HIGH_BIT : 0) | ((number & 31) << 1);
}

/** Pointers 0 to 31 are principal sets 12 to 15, and the rest are sets 8 to 11. */
function pointerRegister(control: number): number {
  return FIRST_POINTER_SET * 8 + ((control >> 1) & 31) - (control & POINTER_HIGH_BIT ? 32 : 0);
}

/** What a halfword device brings to one burst. */
export interface Burst {
  control: number;
  /** Sent to the pointer or received from it, where the command says so. */
  address: number;
  data: Uint8Array;
}

function transferData(core: Core, start: number, data: Uint8Array, stores: boolean): boolean {
  for (let done = 0; done < data.length; ) {
    const real = core.kernel.channelAddress(start + done, stores);
    if (real < 0) return false;
    const length = Math.min(data.length - done, BLOCK_SIZE - (real % BLOCK_SIZE));
    if (stores) core.storage.set(data.subarray(done, done + length), real);
    else data.set(core.storage.subarray(real, real + length), done);
    done += length;
  }
  return true;
}

/** False after a channel exception, which leaves the pointer at the start of the burst. */
export function transferBurst(core: Core, burst: Burst): boolean {
  const { kernel, principal } = core;
  const { control, data } = burst;
  const pointer = pointerRegister(control);
  const reads = (control & Control.readData) !== 0;
  const mask = control & Control.wholeAddress ? 0xffffffff : 0xffff;
  if (control & Control.addressFirst || (control & Control.addressOnly && reads)) {
    principal[pointer] = (principal[pointer] & ~mask) | (burst.address & mask);
  } else if (control & Control.addressOnly) {
    burst.address = (principal[pointer] & mask) >>> 0;
  }
  if (control & Control.addressOnly) return true;
  if (kernel.openChannel(pointer) && transferData(core, principal[pointer], data, reads)) {
    principal[pointer] += data.length;
    return true;
  }
  kernel.channelException();
  return false;
}
