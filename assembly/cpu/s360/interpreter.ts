// Fetches and dispatches instructions. Each case adds its own length to the address, so the next
// fetch does not wait for this operation code to load.
import { Branch } from "./branches";
import {
  compareCharacters,
  Immediate,
  mergeCharacters,
  moveCharacters,
  testAndSet,
  translate,
  translateAndTest,
} from "./characters";
import { privileged, setProgramMask, supervisorCall } from "./control";
import { addDecimal, convertToBinary, convertToDecimal, multiplyOrDivideDecimal } from "./decimal";
import { edit, moveWithOffset, pack, unpack } from "./digits";
import { Field, Operand } from "./fields";
import { divide, Fixed, Logic, moveMultiple } from "./fixed";
import { Float, floating, storeFloating } from "./floating";
import { LEAVE, leave, programCheck, refused, unassigned } from "./psw";
import { Shift } from "./shifts";
import { ADDRESS_MASK, cpu, Exception, STORAGE } from "./state";
import { permits, unwrap } from "./storage";

const EXECUTE: u32 = 0x44;
/** Stands for an instruction that could not be fetched, which reports a length of two bytes. */
const UNFETCHED: u32 = 0;

/** Runs the instruction that lies at `place` as if it were at `at`, and returns the next address. */
function dispatch(text: u32, place: u32, at: u32): u32 {
  switch (text & 0xff) {
    case 0x04: // SPM
      return setProgramMask(text, at + 2);
    case 0x05: // BALR
      return Branch.link(text, Branch.register(text, at + 2), 2, at + 2);
    case 0x06: // BCTR
      return Branch.onCount(text, Branch.register(text, at + 2), at + 2);
    case 0x07: // BCR
      return Branch.isSelected(text) ? Branch.register(text, at + 2) : at + 2;
    case 0x08: // SSK
    case 0x09: // ISK
      return privileged(text, at + 2);
    case 0x0a: // SVC
      return supervisorCall(text, at + 2);
    case 0x10: // LPR
      return Fixed.result(text, abs(Fixed.source(text)), at + 2);
    case 0x11: // LNR
      return Fixed.result(text, -abs(Fixed.source(text)), at + 2);
    case 0x12: // LTR
      return Fixed.result(text, Fixed.source(text), at + 2);
    case 0x13: // LCR
      return Fixed.result(text, -Fixed.source(text), at + 2);
    case 0x14: // NR
      return Fixed.logical(text, Operand.register(text), Logic.And, at + 2);
    case 0x15: // CLR
      return Fixed.compareLogical(text, Operand.register(text), at + 2);
    case 0x16: // OR
      return Fixed.logical(text, Operand.register(text), Logic.Or, at + 2);
    case 0x17: // XR
      return Fixed.logical(text, Operand.register(text), Logic.Xor, at + 2);
    case 0x18: // LR
      return Fixed.load(text, Operand.register(text), at + 2);
    case 0x19: // CR
      return Fixed.compare(text, Operand.register(text), at + 2);
    case 0x1a: // AR
      return Fixed.add(text, Operand.register(text), at + 2);
    case 0x1b: // SR
      return Fixed.subtract(text, Operand.register(text), at + 2);
    case 0x1c: // MR
      return Fixed.multiply(text, Operand.register(text), at + 2);
    case 0x1d: // DR
      return divide(text, Operand.register(text), at + 2);
    case 0x1e: // ALR
      return Fixed.addLogical(text, Operand.register(text), false, at + 2);
    case 0x1f: // SLR
      return Fixed.addLogical(text, Operand.register(text), true, at + 2);
    case 0x40: // STH
      return Fixed.store(text, 2, at + 4);
    case 0x41: // LA
      return Fixed.load(text, Field.indexed(text), at + 4);
    case 0x42: // STC
      return Fixed.store(text, 1, at + 4);
    case 0x43: // IC
      return Fixed.insertCharacter(text, at + 4);
    case 0x44: // EX
      return execute(text, at + 4);
    case 0x45: // BAL
      return Branch.link(text, Field.indexed(text), 4, at + 4);
    case 0x46: // BCT
      return Branch.onCount(text, Field.indexed(text), at + 4);
    case 0x47: // BC
      return Branch.isSelected(text) ? Field.indexed(text) : at + 4;
    case 0x48: // LH
      return Fixed.load(text, Operand.half(text), at + 4);
    case 0x49: // CH
      return Fixed.compare(text, Operand.half(text), at + 4);
    case 0x4a: // AH
      return Fixed.add(text, Operand.half(text), at + 4);
    case 0x4b: // SH
      return Fixed.subtract(text, Operand.half(text), at + 4);
    case 0x4c: // MH
      return Fixed.multiplyHalf(text, Operand.half(text), at + 4);
    case 0x4e: // CVD
      return convertToDecimal(text, at + 4);
    case 0x4f: // CVB
      return convertToBinary(text, at + 4);
    case 0x50: // ST
      return Fixed.store(text, 4, at + 4);
    case 0x54: // N
      return Fixed.logical(text, Operand.word(text), Logic.And, at + 4);
    case 0x55: // CL
      return Fixed.compareLogical(text, Operand.word(text), at + 4);
    case 0x56: // O
      return Fixed.logical(text, Operand.word(text), Logic.Or, at + 4);
    case 0x57: // X
      return Fixed.logical(text, Operand.word(text), Logic.Xor, at + 4);
    case 0x58: // L
      return Fixed.load(text, Operand.word(text), at + 4);
    case 0x59: // C
      return Fixed.compare(text, Operand.word(text), at + 4);
    case 0x5a: // A
      return Fixed.add(text, Operand.word(text), at + 4);
    case 0x5b: // S
      return Fixed.subtract(text, Operand.word(text), at + 4);
    case 0x5c: // M
      return Fixed.multiply(text, Operand.word(text), at + 4);
    case 0x5d: // D
      return divide(text, Operand.word(text), at + 4);
    case 0x5e: // AL
      return Fixed.addLogical(text, Operand.word(text), false, at + 4);
    case 0x5f: // SL
      return Fixed.addLogical(text, Operand.word(text), true, at + 4);
    case 0x28: // LDR
      return Float.loadRegister(text, false, at + 2);
    case 0x38: // LER
      return Float.loadRegister(text, true, at + 2);
    case 0x68: // LD
      return Float.load(text, false, at + 4);
    case 0x78: // LE
      return Float.load(text, true, at + 4);
    case 0x60: // STD
    case 0x70: // STE
      return storeFloating(text, at + 4);
    case 0x80: // SSM
    case 0x82: // LPSW
    case 0x83: // DIAGNOSE
    case 0x9c: // SIO
    case 0x9d: // TIO
    case 0x9e: // HIO
    case 0x9f: // TCH
      return privileged(text, at + 4);
    case 0x86: // BXH
      return Branch.onIndex(text, true, at + 4);
    case 0x87: // BXLE
      return Branch.onIndex(text, false, at + 4);
    case 0x88: // SRL
      return Shift.perform(0x88, text, at + 4);
    case 0x89: // SLL
      return Shift.perform(0x89, text, at + 4);
    case 0x8a: // SRA
      return Shift.perform(0x8a, text, at + 4);
    case 0x8b: // SLA
      return Shift.perform(0x8b, text, at + 4);
    case 0x8c: // SRDL
      return Shift.perform(0x8c, text, at + 4);
    case 0x8d: // SLDL
      return Shift.perform(0x8d, text, at + 4);
    case 0x8e: // SRDA
      return Shift.perform(0x8e, text, at + 4);
    case 0x8f: // SLDA
      return Shift.perform(0x8f, text, at + 4);
    case 0x90: // STM
      return moveMultiple(text, true, at + 4);
    case 0x91: // TM
      return Immediate.testUnderMask(text, at + 4);
    case 0x92: // MVI
      return Immediate.move(text, at + 4);
    case 0x93: // TS
      return testAndSet(text, at + 4);
    case 0x94: // NI
      return Immediate.logical(text, Logic.And, at + 4);
    case 0x95: // CLI
      return Immediate.compare(text, at + 4);
    case 0x96: // OI
      return Immediate.logical(text, Logic.Or, at + 4);
    case 0x97: // XI
      return Immediate.logical(text, Logic.Xor, at + 4);
    case 0x98: // LM
      return moveMultiple(text, false, at + 4);
    case 0xd1: // MVN
    case 0xd3: // MVZ
    case 0xd4: // NC
    case 0xd6: // OC
    case 0xd7: // XC
      return mergeCharacters(text, Field.source(place), at + 6);
    case 0xd2: // MVC
      return moveCharacters(text, Field.source(place), at + 6);
    case 0xd5: // CLC
      return compareCharacters(text, Field.source(place), at + 6);
    case 0xdc: // TR
      return translate(text, Field.source(place), at + 6);
    case 0xdd: // TRT
      return translateAndTest(text, Field.source(place), at + 6);
    case 0xde: // ED
      return edit(text, Field.source(place), false, at + 6);
    case 0xdf: // EDMK
      return edit(text, Field.source(place), true, at + 6);
    case 0xf1: // MVO
      return moveWithOffset(text, Field.source(place), at + 6);
    case 0xf2: // PACK
      return pack(text, Field.source(place), at + 6);
    case 0xf3: // UNPK
      return unpack(text, Field.source(place), at + 6);
    case 0xf8: // ZAP
    case 0xf9: // CP
    case 0xfa: // AP
    case 0xfb: // SP
      return addDecimal(text, Field.source(place), at + 6);
    case 0xfc: // MP
    case 0xfd: // DP
      return multiplyOrDivideDecimal(text, Field.source(place), at + 6);
    case 0x20: // LPDR
    case 0x21: // LNDR
    case 0x22: // LTDR
    case 0x23: // LCDR
    case 0x24: // HDR
    case 0x29: // CDR
    case 0x2a: // ADR
    case 0x2b: // SDR
    case 0x2c: // MDR
    case 0x2d: // DDR
    case 0x2e: // AWR
    case 0x2f: // SWR
    case 0x30: // LPER
    case 0x31: // LNER
    case 0x32: // LTER
    case 0x33: // LCER
    case 0x34: // HER
    case 0x39: // CER
    case 0x3a: // AER
    case 0x3b: // SER
    case 0x3c: // MER
    case 0x3d: // DER
    case 0x3e: // AUR
    case 0x3f: // SUR
      return floating(text, at + 2);
    case 0x69: // CD
    case 0x6a: // AD
    case 0x6b: // SD
    case 0x6c: // MD
    case 0x6d: // DD
    case 0x6e: // AW
    case 0x6f: // SW
    case 0x79: // CE
    case 0x7a: // AE
    case 0x7b: // SE
    case 0x7c: // ME
    case 0x7d: // DE
    case 0x7e: // AU
    case 0x7f: // SU
      return floating(text, at + 4);
    default:
      return unassigned(text, at);
  }
}

function canFetchInstruction(address: u32): bool {
  if (!permits(address, 2, 2, false)) return false;
  const length = Field.instructionLength(<u32>load<u8>(address, STORAGE));
  unwrap(address, length);
  return permits(address, length, 2, false);
}

function execute(text: u32, next: u32): u32 {
  const place = Field.indexed(text);
  if (!canFetchInstruction(place)) return refused(text, next);
  const subject = load<u32>(place, STORAGE) | ((Field.component(Field.first(text)) & 0xff) << 8);
  if ((subject & 0xff) === EXECUTE) return programCheck(Exception.Execute, text, next);
  cpu.executing = 1;
  const following = dispatch(subject, place, next - Field.instructionLength(subject));
  cpu.executing = 0;
  return following;
}

/** Runs at least one instruction and at most `budget`, and counts them. */
export function interpret(budget: i32): i32 {
  let at = cpu.address;
  let left = budget;
  do {
    // Rotated, an odd address is a very high one.
    if (rotr<u32>(at, 1) >= cpu.codeLimit) {
      if (at === LEAVE) break;
      at &= ADDRESS_MASK;
      if (!canFetchInstruction(at)) {
        refused(UNFETCHED, at + 2);
        return budget - left + 1;
      }
    }
    at = inline.always(dispatch(load<u32>(at, STORAGE), at, at));
  } while (--left > 0);
  if (at !== LEAVE) leave(at);
  return budget - left;
}
