// Priority levels (chapter 9): storing and introducing PSVs, dispatching, and interruptions.
import { assignSets } from "./registers";
import { plainVector, programSpace } from "./spaces";
import { ADJUNCT, Check, cpu, Feature, has, Mode, PRINCIPAL, SET_SIZE } from "./state";
import { mapSpace } from "./storage";

// The second word of a PSV.
const RESERVED: u32 = 0xf0000000;
const WIDE_OPERANDS: u32 = 0x08000000;
const WIDE_INSTRUCTIONS: u32 = 0x04000000;
const MODE_SHIFT: u32 = 24;
const CODE_SHIFT: u32 = 16;

const SECONDARY_PSVS: u32 = 4 * SET_SIZE;
const LEVEL_ZERO: u32 = 0x80;
/** The program information code of an exception whose stored address is the instruction's own. */
const EXCEPTION_CODE: u32 = 0xc0;
const FIRST_GENERAL_SET: u32 = 16;

export function levelBit(level: u32): u32 {
  return LEVEL_ZERO >> level;
}

export function setNumber(slot: u32): u32 {
  return (slot - <u32>PRINCIPAL) / SET_SIZE;
}

export function setSlot(number: u32): u32 {
  return <u32>PRINCIPAL + (number & 63) * SET_SIZE;
}

/** PSV bits 48 to 63. */
function lowStatus(): u32 {
  const secondary = ((cpu.indicators >> 2) << 6) | setNumber(cpu.secondary);
  return (secondary << 8) | ((cpu.indicators & 3) << 6) | setNumber(cpu.primary);
}

/** The second word of the current PSV. */
export function status(): u32 {
  const operands = cpu.operandRange >> 16 !== 0 ? WIDE_OPERANDS : 0;
  const instructions = cpu.instructionRange >> 16 !== 0 ? WIDE_INSTRUCTIONS : 0;
  return operands | instructions | ((<u32>cpu.mode) << MODE_SHIFT) | lowStatus();
}

/** Makes this the current PSV, with the ACV of the active pair. */
export function loadPsv(address: u32, status: u32): void {
  cpu.address = address;
  cpu.operandRange = status & WIDE_OPERANDS ? 0xffffffff : 0xffff;
  cpu.instructionRange = status & WIDE_INSTRUCTIONS ? 0xffffffff : 0xffff;
  cpu.instructionBlock = address & ~cpu.instructionRange;
  cpu.mode = <Mode>((status >> MODE_SHIFT) & 3);
  cpu.indicators = ((status >> 12) & 12) | ((status >> 6) & 3);
  assignSets(setSlot(status), setSlot(status >> 8));
  cpu.malformed = !programSpace.open(cpu.home) || (status & RESERVED) !== 0;
  mapSpace();
}

/** The mode and the bits before it are not stored. */
function storePsv(code: u32): void {
  const kept = load<u32>(cpu.home, PRINCIPAL + 4) & 0xff000000;
  store<u32>(cpu.home, cpu.address, PRINCIPAL);
  store<u32>(cpu.home, kept | (code << CODE_SHIFT) | lowStatus(), PRINCIPAL + 4);
}

function interrupt(level: u32, code: u32): void {
  storePsv(code);
  cpu.lastLevel = cpu.level;
  cpu.level = level;
  cpu.home = level * 8 + (cpu.activation & levelBit(level) ? SECONDARY_PSVS : 0);
  loadPsv(load<u32>(cpu.home, PRINCIPAL), load<u32>(cpu.home, PRINCIPAL + 4));
}

export function changeLevel(level: u32): void {
  const storedCode = (load<u32>(cpu.home, PRINCIPAL + 4) >> CODE_SHIFT) & 0xff;
  interrupt(level, has(Feature.LaterDesign) ? storedCode : 0);
}

/** Passes control to the other PSV of the current level. */
export function callPsv(code: u32): void {
  const bit = levelBit(cpu.level);
  cpu.activation = cpu.home < SECONDARY_PSVS ? cpu.activation | bit : cpu.activation & ~bit;
  interrupt(cpu.level, code);
}

function takesSystemChecks(): bool {
  return has(Feature.LaterDesign) || (cpu.commonMask & LEVEL_ZERO) !== 0;
}

/** Whether a system check would interrupt the running program. */
export function isCheckable(): bool {
  return cpu.level !== 0 && takesSystemChecks();
}

export function systemCheck(bits: u32): void {
  cpu.errorRequests |= bits | Check.Modifier;
  cpu.bypassing = false;
}

export function programException(exception: u32): void {
  const code = EXCEPTION_CODE | (exception << 2);
  if (cpu.home >= SECONDARY_PSVS) {
    callPsv(code);
    return;
  }
  systemCheck(Check.Exception);
  // With no level to go to, the manual leaves the result unpredictable. We stop.
  if (isCheckable()) interrupt(0, code);
  else cpu.checkStop = code;
}

/** The earlier models show a system check as an I/O request too. */
export function ioRequests(): u32 {
  const showsCheck = !has(Feature.LaterDesign) && (cpu.errorRequests & Check.Requests) !== 0;
  return cpu.ioRequests | (showsCheck ? LEVEL_ZERO : 0);
}

/** Gives control to the highest eligible level. False in the wait state. */
export function dispatch(): bool {
  if (cpu.bypassing) return true;
  let eligible = (cpu.ioRequests | cpu.programRequests) & cpu.commonMask;
  if ((cpu.errorRequests & Check.Requests) !== 0 && takesSystemChecks()) eligible |= LEVEL_ZERO;
  if (cpu.masterMask === 0) eligible = (eligible & LEVEL_ZERO) | levelBit(cpu.level);
  if (eligible === 0) return false;
  const level = clz(eligible) - 24;
  if (level !== cpu.level) changeLevel(level);
  return true;
}

/** Makes `address` the next instruction of the current level, and lets that level run. */
export function start(address: u32): void {
  loadPsv(address, status());
  cpu.programRequests |= levelBit(cpu.level);
  cpu.commonMask |= levelBit(cpu.level);
  if (cpu.checkStop !== 0) cpu.errorRequests = 0;
  cpu.checkStop = 0;
}

/** The manual gives no initial state, so this one is ours: level 0 runs in master mode. */
export function reset(): void {
  const sets = ((FIRST_GENERAL_SET + 1) << 8) | FIRST_GENERAL_SET;
  const initial = WIDE_OPERANDS | WIDE_INSTRUCTIONS | sets;
  cpu.home = cpu.level = cpu.lastLevel = cpu.activation = 0;
  cpu.ioRequests = cpu.errorRequests = cpu.channelMask = cpu.directOut = cpu.checkStop = 0;
  cpu.bypassing = false;
  cpu.programRequests = LEVEL_ZERO;
  cpu.commonMask = 0xff;
  cpu.masterMask = 1;
  store<u32>(ADJUNCT, plainVector(cpu.plainSpace));
  store<u32>(PRINCIPAL, 0);
  store<u32>(PRINCIPAL + 4, initial);
  loadPsv(0, initial);
}
