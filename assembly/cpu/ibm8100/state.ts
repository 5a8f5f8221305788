// The state of one processor of the IBM 8100 (GA23-0031). It lies at fixed addresses, so the
// interpreter reaches it without a pointer, and a snapshot is a copy of its bytes.

export const BLOCK_SHIFT: u32 = 11;
export const BLOCK_SIZE: u32 = 1 << BLOCK_SHIFT;
export const SET_SIZE: u32 = 32;
const GROUP_SIZE: usize = 64 * SET_SIZE;
const MOST_BLOCKS: usize = 8192;

export const STATE: usize = 0x1000;
/** For each value of an R field, then of an r field in either set: where that register lies. */
export const WORD_SLOTS: usize = STATE + 0x100;
export const BYTE_SLOTS: usize = WORD_SLOTS + 16 * 2;
/** The two register groups. Registers are held as the host's own words. */
export const PRINCIPAL: usize = STATE + 0x200;
export const ADJUNCT: usize = PRINCIPAL + GROUP_SIZE;
export const FLOAT_REGISTERS: usize = ADJUNCT + GROUP_SIZE;
/** A floating-point status vector (FSV) for each level. */
export const FLOAT_STATUS: usize = FLOAT_REGISTERS + 8 * SET_SIZE;
export const TRANSLATIONS: usize = FLOAT_STATUS + 8 * 4;
export const LOCKS: usize = TRANSLATIONS + MOST_BLOCKS * 4;
/** Blocks that have passed their checks: first those for fetching, then those for storing. */
export const RECENT_BLOCKS: usize = LOCKS + MOST_BLOCKS;
export const RECENT_SIZE: u32 = 32 * 8;
export const STATE_END: usize = RECENT_BLOCKS + 2 * RECENT_SIZE;
/** A word for each of the 65,536 first halfwords; see the decoder. */
export const DECODED: usize = 0x10000;
export const STORAGE: usize = DECODED + 4 * 0x10000;

/** Where models differ (Appendix G). */
export enum Feature {
  Floating = 1,
  BlockIndex = 2,
  Locks = 4,
  Diagnostic = 8,
  /** The 8130 B and the 8150, which check reserved bits and interrupt a move after any unit. */
  LaterDesign = 16,
  /** The 8130 B, which also guards the current level's PAV bit and every count register. */
  Strict = 32,
}

/** PSV bits 38 and 39. */
export enum Mode {
  Master,
  Supervisor,
  Application,
  InputOutput,
}

/** Program exception codes. */
export enum Exception {
  Specification,
  Access,
  Operation,
  Separation,
  Address,
  RegisterIndirect,
  FixedOverflow,
  Floating,
}

/** The condition indicators, in the order that KI 26 and 27 give them. */
export enum Indicator {
  Overflow = 1,
  Carry = 2,
  High = 4,
  Zero = 8,
}

/** Bits of the error interrupt request vector (EIRV). */
export enum Check {
  Modifier = 0x02,
  Channel = 0x08,
  Exception = 0x10,
  Timeout = 0x40,
  Requests = 0xfc,
}

/** What the last instruction left to be done outside the interpreter's loop. */
export enum Sequel {
  None,
  Exception,
  CallPsv,
  NewLevel,
  /** The host carries out a programmed I/O operation. */
  InputOutput,
  /** The channel may have been enabled, so the host looks for a waiting burst. */
  Channel,
}

@unmanaged
export class Cpu {
  /** Microseconds of the guest's time: one for each unit of operation. */
  clock: u64;
  /** When a device next needs the host. */
  deadline: u64;
  /** The interpreter's loop ends when it has run this many instructions. */
  quota: u32;
  sequel: Sequel;
  /** The exception code, the new level or the I/O instruction. */
  detail: u32;

  // The current program status vector (PSV).
  address: u32;
  indicators: u32;
  mode: Mode;
  /** Where the two register sets lie in the kernel's memory. */
  primary: u32;
  secondary: u32;
  /** From PSV bits 36 and 37: the address bits that operands and instructions may use. */
  operandRange: u32;
  instructionRange: u32;
  /** The rest of the instruction address, which cannot change. */
  instructionBlock: u32;
  /** The offset, in either register group, of the active PSV and its ACV. */
  home: u32;
  malformed: bool;

  // The control vectors. In those of eight bits, the leftmost is level 0.
  level: u32;
  lastLevel: u32;
  activation: u32;
  ioRequests: u32;
  programRequests: u32;
  errorRequests: u32;
  commonMask: u32;
  masterMask: u32;
  channelMask: u32;
  diagnostic: u32;
  directOut: u32;
  /** DISPATCH NEW LEVEL has put the dispatcher off for one unit of operation. */
  bypassing: bool;
  /** The program information code of an exception that no level could take, or zero. */
  checkStop: u32;

  // Logical addresses that need no further check, and where they lie.
  directLimit: u32;
  directBase: u32;
  codeStart: u32;
  /** Short by a halfword, so that any instruction that starts in the run is all in it. */
  codeLength: u32;
  codeBase: u32;

  // The model.
  features: u32;
  storageSize: u32;
  plainSpace: u32;
  translatedSpace: u32;
}

export const cpu = changetype<Cpu>(STATE);

export function has(feature: Feature): bool {
  return (cpu.features & feature) !== 0;
}

/** Ends the interpreter's loop after this instruction. */
export function leave(sequel: Sequel, detail: u32 = 0): void {
  cpu.quota = 0;
  cpu.sequel = sequel;
  cpu.detail = detail;
}

export function raise(exception: Exception): void {
  leave(Sequel.Exception, exception);
}

/** Whether `condition` holds. If not, the instruction has raised `exception`. */
export function demand(condition: bool, exception: Exception): bool {
  if (!condition) raise(exception);
  return condition;
}

export function isSupervising(): bool {
  return cpu.mode <= Mode.Supervisor;
}
