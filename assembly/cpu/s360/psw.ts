// The program status word, and interruptions.
//
// An instruction returns the address of the next one. When it has changed the PSW or needs the
// host, it leaves that address in `cpu.address` and returns LEAVE. That value fails the check of
// the next fetch, so the interpreter needs no test of its own for exceptions.
import { Field } from "./fields";
import { ADDRESS_MASK, cpu, Exception, Mode } from "./state";
import { Storage, updateLimits } from "./storage";

export const LEAVE: u32 = 0xffffffff;

/** Where each class stores the old PSW. The new one is 64 bytes further on. */
export enum Interruption {
  External = 24,
  SupervisorCall = 32,
  Program = 40,
  MachineCheck = 48,
  InputOutput = 56,
}
const NEW_PSW_DISTANCE: u32 = 64;

/** The right half of the PSW, as BRANCH AND LINK stores it. `length` is in bytes. */
export function linkWord(length: u32, address: u32): u32 {
  return (
    (length << 29) | (cpu.condition << 28) | (cpu.programMask << 24) | (address & ADDRESS_MASK)
  );
}

export function currentPsw(code: u32, length: u32): u64 {
  const left = (cpu.systemMask << 24) | (cpu.key << 20) | (cpu.mode << 16) | code;
  return ((<u64>left) << 32) | <u64>linkWord(length, cpu.address);
}

export function loadPsw(psw: u64): void {
  const left = <u32>(psw >> 32);
  const right = <u32>psw;
  cpu.systemMask = left >> 24;
  cpu.key = (left >> 20) & 0xf;
  cpu.mode = (left >> 16) & 0xf;
  cpu.code = left & 0xffff;
  cpu.length = (right >> 30) << 1;
  cpu.condition = (right >> 28) & 3;
  cpu.programMask = (right >> 24) & 0xf;
  cpu.address = right & ADDRESS_MASK;
  updateLimits();
}

export function interrupt(kind: Interruption, code: u32, length: u32): void {
  Storage.setDouble(kind, currentPsw(code, length));
  loadPsw(Storage.double(kind + NEW_PSW_DISTANCE));
  cpu.length = length;
}

export function leave(next: u32): u32 {
  cpu.address = next & ADDRESS_MASK;
  return LEAVE;
}

/** The subject of EXECUTE reports the length of EXECUTE. */
export function reportedLength(text: u32): u32 {
  return cpu.executing ? 4 : Field.instructionLength(text);
}

export function programCheck(code: Exception, text: u32, next: u32): u32 {
  leave(next);
  interrupt(Interruption.Program, code, reportedLength(text));
  return LEAVE;
}

/** Asks the host to stop: the new PSW of a program check leads straight to another, for ever. */
const STUCK: u32 = 1;

/** An operation exception. The old PSW of the check that began an endless loop is left to see. */
export function unassigned(text: u32, at: u32): u32 {
  const handler = Storage.double(Interruption.Program + NEW_PSW_DISTANCE);
  const isHandler = at === (<u32>handler & ADDRESS_MASK) && !cpu.executing;
  const isMasked = (cpu.systemMask | <u32>(handler >> 56)) === 0;
  const waits = (<u32>(handler >> 48) & Mode.Wait) !== 0;
  if (!isHandler || !isMasked || waits) {
    return programCheck(Exception.Operation, text, at + Field.instructionLength(text));
  }
  cpu.hostRequest = STUCK;
  return leave(at);
}

/** The program check for an operand that storage refused. */
export function refused(text: u32, next: u32): u32 {
  return programCheck(cpu.fault, text, next);
}
