// Shifts and the convert instructions. A count is the low eight bits of the effective address.
import { AC_MAGNITUDE, ADDRESS, Core, cpu, Index, MAGNITUDE, SIGN, WORD } from "./state";

/** The most places that one step moves, so that no intermediate passes 64 bits. */
const STRIDE: u32 = 27;
const FIRST_CHARACTER: u64 = 0o770000000000;

/** Shifts the accumulator and the `width` bits of `low` left as one, and gives the new `low`. */
export function shiftLeft(low: u64, width: u32, count: u32): u64 {
  let high = cpu.ac;
  for (let left = count & 0xff; left > 0; ) {
    const places = min(left, STRIDE);
    // Overflow is a one that passes from bit 1 into P.
    cpu.overflow |= u32((high & MAGNITUDE) >> (35 - places) !== 0);
    high = ((high << places) | (low >> (width - places))) & AC_MAGNITUDE;
    low = (low << places) & ((u64(1) << width) - 1);
    left -= places;
  }
  cpu.ac = high;
  return low;
}

function shiftRight(low: u64, width: u32, count: u32): u64 {
  let high = cpu.ac;
  for (let left = count & 0xff; left > 0; ) {
    const places = min(left, STRIDE);
    low = ((low >> places) | (high << (width - places))) & ((u64(1) << width) - 1);
    high >>= places;
    left -= places;
  }
  cpu.ac = high;
  return low;
}

export function logicalLeftShift(count: u32): void {
  const mq = cpu.mq;
  cpu.mq = inline.always(shiftLeft(mq, 36, count));
}

export function logicalRightShift(count: u32): void {
  const mq = cpu.mq;
  cpu.mq = inline.always(shiftRight(mq, 36, count));
}

export function longLeftShift(count: u32): void {
  cpu.acSign = cpu.mq & SIGN;
  cpu.mq = cpu.acSign | shiftLeft(cpu.mq & MAGNITUDE, 35, count);
}

export function longRightShift(count: u32): void {
  cpu.mq = cpu.acSign | shiftRight(cpu.mq & MAGNITUDE, 35, count);
}

export function rotateMq(count: u32): void {
  const places = (count & 0xff) % 36;
  cpu.mq = ((cpu.mq << places) | (cpu.mq >> (36 - places))) & WORD;
}

export const enum Conversion {
  ReplaceFromAc,
  ReplaceFromMq,
  AddFromMq,
}

/** Looks characters up one by one; each table entry holds the origin of the next table. */
export function convert(kind: Conversion, instruction: u64): void {
  let origin = u32(instruction) & ADDRESS;
  for (let count = u32(instruction >> 18) & 0xff; count > 0; count--) {
    const character = u32(kind === Conversion.ReplaceFromAc ? cpu.ac : cpu.mq >> 30) & 0o77;
    const entry = Core.read((origin + character) & cpu.addressMask);
    origin = u32(entry) & ADDRESS;
    if (kind === Conversion.ReplaceFromAc) {
      cpu.ac = (cpu.ac >> 6) | (entry & FIRST_CHARACTER);
    } else if (kind === Conversion.ReplaceFromMq) {
      cpu.mq = ((cpu.mq << 6) & WORD) | (entry >> 30);
    } else {
      rotateMq(6);
      cpu.ac = (cpu.ac + entry) & AC_MAGNITUDE;
    }
  }
  Index.write(u32(instruction >> 15) & 1, origin);
}
