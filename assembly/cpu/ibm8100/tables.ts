// The supervisor's reach beyond its own registers: any register of either group (chapter 6), and
// the translation and lock tables (chapter 7).
import { Register } from "./registers";
import { ACCESS_CONTROL } from "./spaces";
import {
  ADJUNCT,
  BLOCK_SHIFT,
  cpu,
  demand,
  Exception,
  Feature,
  has,
  isSupervising,
  LOCKS,
  PRINCIPAL,
  TRANSLATIONS,
} from "./state";
import { forgetChecks } from "./storage";
import { Transfer } from "./transfers";

/** The register-indirect addressing vector. */
enum Vector {
  LowByte = 0x0001,
  Register = 0x03fe,
  Reserved = 0x3c00,
  Adjunct = 0x4000,
  Upper = 0x8000,
}

export function registerIndirect(text: u32, size: u32, loads: bool): void {
  if (!demand(isSupervising(), Exception.Operation)) return;
  const vector = Register.half(Register.second(text));
  // No model has the upper halves of the adjunct registers.
  const exists = !(vector & Vector.Reserved) && !(vector & Vector.Adjunct && vector & Vector.Upper);
  if (!demand(exists, Exception.RegisterIndirect)) return;
  const group = <u32>(vector & Vector.Adjunct ? ADJUNCT : PRINCIPAL);
  const half = group + ((vector & Vector.Register) << 1) + (vector & Vector.Upper ? 2 : 0);
  const byte = half + (~vector & Vector.LowByte);
  if (loads)
    Transfer.setOperand(text, size, size === 1 ? Register.byte(byte) : Register.half(half));
  else if (size === 1) Register.setByte(byte, Transfer.operand(text, 1));
  else store<u16>(half, Transfer.operand(text, 2));
}

/** The last two bits of LAT, STAT, LATL and STATL. */
const STORES: u32 = 1;
const OF_LOCKS: u32 = 2;

function isValidEntry(entry: u32, ofLocks: bool): bool {
  if (ofLocks) return (entry & 0xff00) === 0;
  return (entry & ~ACCESS_CONTROL) < cpu.plainSpace >> BLOCK_SHIFT;
}

export function accessTable(text: u32, tail: u32): void {
  const ofLocks = (tail & OF_LOCKS) !== 0;
  const isDefined = (tail & ~3) === 0xb40c && (!ofLocks || has(Feature.Locks));
  if (!demand(isDefined && isSupervising(), Exception.Operation)) return;
  const pointer = Register.second(text);
  // The earlier models ignore the high half of the index.
  const index = has(Feature.LaterDesign) ? Register.word(pointer) : Register.half(pointer);
  const operand = Register.word(Register.first(text));
  const stores = (tail & STORES) !== 0;
  const exists = index < cpu.translatedSpace >> BLOCK_SHIFT;
  if (!demand(exists && (!stores || isValidEntry(operand, ofLocks)), Exception.Specification))
    return;
  Register.setHalf(pointer, index + 1);
  if (stores) forgetChecks();
  if (stores && ofLocks) store<u8>(index, operand, LOCKS);
  else if (stores) store<u32>(index << 2, operand, TRANSLATIONS);
  else if (ofLocks) Register.setHalf(Register.first(text), load<u8>(index, LOCKS));
  else Register.setWord(Register.first(text), load<u32>(index << 2, TRANSLATIONS));
}
