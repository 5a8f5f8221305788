// The instructions that programs seldom loop on. They stay out of the interpreter's own switch,
// which keeps its registers free. Each function takes the instruction counter and gives the new one.
import { Action } from "./actions";
import { Flow, halt } from "./control";
import { Decode } from "./decode";
import { addDouble, divideDouble, multiplyDouble } from "./double";
import { divide, divideSteps, multiply, multiplySteps, round } from "./fixed";
import { addFloating, divideFloating, multiplyFloating, Spill } from "./floating";
import { Conversion, convert } from "./shifts";
import {
  ADDRESS,
  ADDRESS_FIELD,
  Core,
  cpu,
  DECREMENT_FIELD,
  Halt,
  Index,
  MAGNITUDE,
  RIGHT_HALF,
  SIGN,
} from "./state";

const STORE_LOCATION_TRAP: u32 = 2;

function afterDivide(counter: u32, spill: u32, halts: bool): u32 {
  if (halts && spill === Spill.DivideCheck) halt(Halt.Divide, counter);
  return Flow.afterFloating(counter, spill);
}

function doublePrecision(action: Action, y: u32, counter: u32): u32 {
  const high = Core.read(y);
  const low = Core.read(y | 1);
  let spill: u32 = 0;
  if (action === Action.DLD) {
    cpu.signedAc = high;
    cpu.mq = low;
  }
  if (y & 1 && cpu.floatingTrap) return Flow.afterFloating(counter, Spill.OddAddress);
  switch (action) {
    case Action.DFAD:
      spill = addDouble(high, low, true);
      break;
    case Action.DFSB:
      spill = addDouble(high ^ SIGN, low, true);
      break;
    case Action.DFAM:
      spill = addDouble(high & MAGNITUDE, low, true);
      break;
    case Action.DFSM:
      spill = addDouble(high | SIGN, low, true);
      break;
    case Action.DUFA:
      spill = addDouble(high, low, false);
      break;
    case Action.DUFS:
      spill = addDouble(high ^ SIGN, low, false);
      break;
    case Action.DUAM:
      spill = addDouble(high & MAGNITUDE, low, false);
      break;
    case Action.DUSM:
      spill = addDouble(high | SIGN, low, false);
      break;
    case Action.DFMP:
    case Action.DUFM:
      spill = multiplyDouble(high, low, action === Action.DFMP);
      break;
    case Action.DFDH:
    case Action.DFDP:
      spill = divideDouble(high, low);
      break;
  }
  return afterDivide(counter, spill, action === Action.DFDH);
}

function arithmetic(action: Action, word: u64, y: u32, counter: u32): u32 {
  const operand = Core.read(y);
  // A count of 60 or more is also the indirect flag, and takes in the indirect word's bits.
  const counted = Decode.isIndirect(word) ? word | Core.read(Decode.address(word)) : word;
  const count = u32(counted >> 18) & 0o77;
  let spill: u32 = 0;
  switch (action) {
    case Action.MPR:
      multiply(operand);
      round();
      break;
    case Action.VLM:
      multiplySteps(operand, count);
      break;
    case Action.DVH:
      if (!divide(operand)) halt(Halt.Divide, counter);
      break;
    case Action.VDH:
      if (!divideSteps(operand, count)) halt(Halt.Divide, counter);
      break;
    case Action.VDP:
      divideSteps(operand, count);
      break;
    case Action.FAM:
      spill = addFloating(operand & MAGNITUDE, 0, 0, true);
      break;
    case Action.FSM:
      spill = addFloating(operand | SIGN, 0, 0, true);
      break;
    case Action.UFA:
      spill = addFloating(operand, 0, 0, false);
      break;
    case Action.UFS:
      spill = addFloating(operand ^ SIGN, 0, 0, false);
      break;
    case Action.UAM:
      spill = addFloating(operand & MAGNITUDE, 0, 0, false);
      break;
    case Action.USM:
      spill = addFloating(operand | SIGN, 0, 0, false);
      break;
    case Action.UFM:
      spill = multiplyFloating(operand, false);
      break;
    case Action.FDH:
    case Action.FDP:
      spill = divideFloating(operand);
      break;
    default:
      return doublePrecision(action, y, counter);
  }
  return afterDivide(counter, spill, action === Action.FDH);
}

function senseIndicators(action: Action, word: u64, y: u32, counter: u32): u32 {
  const indicators = cpu.indicators;
  const ac = cpu.logicalAc;
  const operand = Core.read(y);
  const right = word & RIGHT_HALF;
  const left = right << 18;
  switch (action) {
    case Action.PAI:
      cpu.indicators = ac;
      break;
    case Action.PIA:
      cpu.logicalAc = indicators;
      break;
    case Action.OAI:
      cpu.indicators |= ac;
      break;
    case Action.OSI:
      cpu.indicators |= operand;
      break;
    case Action.SIR:
      cpu.indicators |= right;
      break;
    case Action.SIL:
      cpu.indicators |= left;
      break;
    case Action.RIA:
      cpu.indicators &= ~ac;
      break;
    case Action.RIS:
      cpu.indicators &= ~operand;
      break;
    case Action.RIR:
      cpu.indicators &= ~right;
      break;
    case Action.RIL:
      cpu.indicators &= ~left;
      break;
    case Action.IIA:
      cpu.indicators ^= ac;
      break;
    case Action.IIS:
      cpu.indicators ^= operand;
      break;
    case Action.IIR:
      cpu.indicators ^= right;
      break;
    case Action.IIL:
      cpu.indicators ^= left;
      break;
    case Action.TIO:
      return Flow.transfer(counter, y, (indicators & ac) === ac);
    case Action.ONT:
      return counter + u32((indicators & operand) === operand);
    case Action.RNT:
      return counter + u32((indicators & right) === right);
    case Action.LNT:
      return counter + u32((indicators & left) === left);
    case Action.TIF:
      return Flow.transfer(counter, y, !(indicators & ac));
    case Action.OFT:
      return counter + u32(!(indicators & operand));
    case Action.RFT:
      return counter + u32(!(indicators & right));
    case Action.LFT:
      return counter + u32(!(indicators & left));
    default:
      return arithmetic(action, word, y, counter);
  }
  return counter;
}

function complementOfIndex(word: u64): u64 {
  return (0 - Index.take(Decode.tag(word))) & cpu.addressMask;
}

export function executeOccasional(action: Action, word: u64, y: u32, counter: u32): u32 {
  switch (action) {
    case Action.HTR:
      halt(Halt.Transfer, y);
      break;
    case Action.HPR:
      halt(Halt.Proceed, counter);
      break;
    case Action.STR:
      Index.take(Decode.tag(word));
      Core.merge(0, ADDRESS_FIELD, counter);
      return STORE_LOCATION_TRAP;
    case Action.ESNT:
      cpu.addressMask = ADDRESS >> 1;
      return y;
    case Action.TQO: {
      if (cpu.floatingTrap) break;
      const wasOn = cpu.mqOverflow !== 0;
      cpu.mqOverflow = 0;
      return Flow.transfer(counter, y, wasOn);
    }
    case Action.CVR:
      convert(Conversion.ReplaceFromAc, word);
      break;
    case Action.CRQ:
      convert(Conversion.ReplaceFromMq, word);
      break;
    case Action.CAQ:
      convert(Conversion.AddFromMq, word);
      break;
    case Action.PCA:
      cpu.logicalAc = complementOfIndex(word);
      break;
    case Action.PCD:
      cpu.logicalAc = complementOfIndex(word) << 18;
      break;
    case Action.SCA:
      Core.merge(y, ADDRESS_FIELD, complementOfIndex(word));
      break;
    case Action.SCD:
      Core.merge(y, DECREMENT_FIELD, complementOfIndex(word) << 18);
      break;
    case Action.DST:
      Core.write(y, cpu.signedAc);
      Core.write((y + 1) & cpu.addressMask, cpu.mq);
      break;
    default:
      return senseIndicators(action, word, y, counter);
  }
  return counter;
}
