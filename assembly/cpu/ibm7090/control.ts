// Transfers, traps and halts. Each takes the instruction counter, and gives its new value.
import { Spill } from "./floating";
import { ADDRESS_FIELD, Core, cpu, DECREMENT_FIELD, Halt } from "./state";

const TRANSFER_TRAP: u32 = 1;
const FLOATING_TRAP: u32 = 0o10;

export class Flow {
  /** In trapping mode every transfer leaves its location in word 0, even one that is not taken. */
  @inline static transfer(counter: u32, target: u32, taken: bool): u32 {
    if (cpu.transferTrap) {
      Core.merge(0, ADDRESS_FIELD, counter - 1);
      return taken ? TRANSFER_TRAP : counter;
    }
    if (taken) return target;
    return counter;
  }

  @inline static afterFloating(counter: u32, spill: u32): u32 {
    if (spill) return reportSpill(counter, spill);
    return counter;
  }
}

function reportSpill(counter: u32, spill: u32): u32 {
  if (spill === Spill.DivideCheck) return counter;
  if (cpu.floatingTrap) {
    Core.merge(0, DECREMENT_FIELD | ADDRESS_FIELD, (u64(spill) << 18) | counter);
    return FLOATING_TRAP;
  }
  if (spill & Spill.Ac) cpu.overflow = 1;
  if (spill & Spill.Mq) cpu.mqOverflow = 1;
  return counter;
}

export function halt(kind: Halt, restart: u32): void {
  cpu.halt = kind;
  cpu.restart = restart;
}
