// The System/360 processor, as the host sees it. Channels and devices belong to the host.
import { interpret } from "./interpreter";
import { currentPsw, Interruption, interrupt } from "./psw";
import { cpu, FLOAT_REGISTERS, KEYS, Mode, STATE, STATE_SIZE, STORAGE } from "./state";
import { updateLimits } from "./storage";
import { advanceClock, INSTRUCTION_MICROSECONDS, untilTick, untilTimerSignal } from "./timer";

export { loadPsw } from "./psw";

const EXTERNAL_MASK: u32 = 0x01;

export const stateAddress = STATE;
export const stateSize = STATE_SIZE;
export const floatAddress = FLOAT_REGISTERS;
export const keysAddress = KEYS;
export const storageAddress = STORAGE;

/** What the processor would do next. */
enum Readiness {
  Runs,
  Waits,
  /** An enabled channel has an interruption, which the host presents. */
  WantsChannel,
  /** In the wait state, with I/O and external interruptions masked. */
  Disabled,
}

export function setSize(size: u32): void {
  cpu.size = size;
  updateLimits();
}

/** Takes the machine-check and external interruptions that are pending and enabled. */
export function settle(): Readiness {
  if (cpu.machineCheckPending && cpu.mode & Mode.MachineCheck) {
    cpu.machineCheckPending = 0;
    interrupt(Interruption.MachineCheck, 0, 0);
  }
  if (cpu.externalPending && cpu.systemMask & EXTERNAL_MASK) {
    interrupt(Interruption.External, cpu.externalPending, 0);
    cpu.externalPending = 0;
  }
  if (cpu.channelsPending & cpu.systemMask) return Readiness.WantsChannel;
  if ((cpu.mode & Mode.Wait) === 0) return Readiness.Runs;
  return cpu.systemMask === 0 ? Readiness.Disabled : Readiness.Waits;
}

/** Runs until the budget is spent or the host is needed, and counts the instructions. */
export function run(budget: i32): i32 {
  let done = 0;
  do {
    const beforeTick = (untilTick() + INSTRUCTION_MICROSECONDS - 1) / INSTRUCTION_MICROSECONDS;
    const count = interpret(min(budget - done, <i32>beforeTick));
    advanceClock(<u64>count * INSTRUCTION_MICROSECONDS);
    done += count;
  } while (done < budget && cpu.hostRequest === 0 && settle() === Readiness.Runs);
  return done;
}

export function instructionsIn(microseconds: f64): f64 {
  return ceil(microseconds / <f64>INSTRUCTION_MICROSECONDS);
}

export function clock(): f64 {
  return <f64>cpu.clock;
}

export function elapse(microseconds: f64): void {
  advanceClock(<u64>microseconds);
}

/** Microseconds until the timer interrupts; infinite while that is masked. */
export function untilTimer(): f64 {
  return cpu.systemMask & EXTERNAL_MASK ? <f64>untilTimerSignal() : Infinity;
}

export function psw(): u64 {
  return currentPsw(cpu.code, cpu.length);
}

export function instructionAddress(): u32 {
  return cpu.address;
}

export function systemMask(): u32 {
  return cpu.systemMask;
}

/** The request that ended the last run, once; else zero. */
export function takeHostRequest(): u32 {
  const request = cpu.hostRequest;
  cpu.hostRequest = 0;
  return request;
}

export function setCondition(code: u32): void {
  cpu.condition = code;
}

export function setChannelsPending(channels: u32): void {
  cpu.channelsPending = channels;
}

export function interruptForDevice(address: u32): void {
  interrupt(Interruption.InputOutput, address, 0);
}

export function signalExternal(bits: u32): void {
  cpu.externalPending |= bits;
}

/** A machine check that is masked is lost. */
export function signalMachineCheck(): void {
  cpu.machineCheckPending = cpu.mode & Mode.MachineCheck;
}

export function reset(): void {
  cpu.externalPending = cpu.channelsPending = cpu.machineCheckPending = 0;
}
