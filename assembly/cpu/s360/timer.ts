// The guest's clock and the interval timer, which the Model 30 steps at the mains frequency.
import { cpu } from "./state";
import { Storage } from "./storage";

/** Every instruction takes the Model 30's average. */
export const INSTRUCTION_MICROSECONDS: u64 = 30;
const TIMER: u32 = 80;
const TICKS_PER_SECOND: u64 = 60;
const SECOND: u64 = 1_000_000;
/** Bit 23 counts 300 a second. */
const STEP: u64 = 5 * 256;
const TIMER_SIGNAL: u32 = 0x80;

function microsecondsUntil(ticks: u64): u64 {
  return ((cpu.ticks + ticks) * SECOND + TICKS_PER_SECOND - 1) / TICKS_PER_SECOND - cpu.clock;
}

export function untilTick(): u64 {
  return microsecondsUntil(1);
}

/** Until the timer next passes from positive to negative. */
export function untilTimerSignal(): u64 {
  return microsecondsUntil(<u64>Storage.word(TIMER) / STEP + 1);
}

export function advanceClock(microseconds: u64): void {
  cpu.clock += microseconds;
  const ticks = (cpu.clock * TICKS_PER_SECOND) / SECOND;
  if (ticks === cpu.ticks) return;
  const value = <u64>Storage.word(TIMER);
  const decrement = (ticks - cpu.ticks) * STEP;
  if (decrement > value) cpu.externalPending |= TIMER_SIGNAL;
  Storage.setWord(TIMER, <u32>(value - decrement));
  cpu.ticks = ticks;
}
