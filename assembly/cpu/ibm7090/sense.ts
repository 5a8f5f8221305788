// Operation codes +0760 and -0760, whose effective address says what to do. An address that names
// nothing does nothing. Each function takes the instruction counter, and gives its new value.
import { Flow } from "./control";
import { round } from "./fixed";
import { roundFloating } from "./floating";
import { AC_MAGNITUDE, AC_P, ADDRESS, cpu, refreshTags, SIGN } from "./state";

const enum Plus {
  CLM = 0,
  LBT = 1,
  CHS = 2,
  SSP = 3,
  ENK = 4,
  IOT = 5,
  COM = 6,
  ETM = 7,
  RND = 0o10,
  FRN = 0o11,
  DCT = 0o12,
  RCT = 0o14,
  LMTM = 0o16,
  SLF = 0o140,
}

const enum Minus {
  PBT = 1,
  EFTM = 2,
  SSM = 3,
  LFTM = 4,
  ESTM = 5,
  ECTM = 6,
  LTM = 7,
  LSNM = 0o10,
  EMTM = 0o16,
}

const FIRST_LIGHT: u32 = 0o141;
const FIRST_SWITCH: u32 = 0o161;
const FIRST_CHANNEL_ADDRESS: u32 = 0o1000;

export function isForChannel(plus: bool, address: u32): bool {
  return address >= FIRST_CHANNEL_ADDRESS || (plus && address === Plus.RCT);
}

function setSevenIndexes(seven: u32): void {
  cpu.sevenIndexes = seven & cpu.is7094;
  refreshTags();
}

export function plusSense(counter: u32, address: u32): u32 {
  let skips = false;
  switch (address) {
    case Plus.CLM:
      cpu.ac = 0;
      break;
    case Plus.LBT:
      skips = (cpu.ac & 1) !== 0;
      break;
    case Plus.CHS:
      cpu.acSign ^= SIGN;
      break;
    case Plus.SSP:
      cpu.acSign = 0;
      break;
    case Plus.ENK:
      cpu.mq = cpu.keys;
      break;
    case Plus.IOT:
      skips = !cpu.ioCheck;
      cpu.ioCheck = 0;
      break;
    case Plus.COM:
      cpu.ac ^= AC_MAGNITUDE;
      break;
    case Plus.ETM:
      cpu.transferTrap = 1;
      break;
    case Plus.RND:
      round();
      break;
    case Plus.FRN:
      return Flow.afterFloating(counter, roundFloating());
    case Plus.DCT:
      skips = !cpu.divideCheck;
      cpu.divideCheck = 0;
      break;
    case Plus.LMTM:
      setSevenIndexes(1);
      break;
    case Plus.SLF:
      cpu.lights = 0;
      break;
    default:
      if (address - FIRST_LIGHT < 4) cpu.lights |= 1 << (address - FIRST_LIGHT);
      if (address - FIRST_SWITCH < 6)
        skips = ((cpu.switches >> (address - FIRST_SWITCH)) & 1) !== 0;
  }
  return counter + u32(skips);
}

export function minusSense(counter: u32, address: u32): u32 {
  switch (address) {
    case Minus.PBT:
      return counter + u32((cpu.ac & AC_P) !== 0);
    case Minus.EFTM:
      cpu.floatingTrap = 1;
      break;
    case Minus.SSM:
      cpu.acSign = SIGN;
      break;
    case Minus.LFTM:
      cpu.floatingTrap = 0;
      break;
    case Minus.ESTM:
      cpu.selectTrap = 1;
      break;
    case Minus.ECTM:
      cpu.copyTrap = 1;
      break;
    case Minus.LTM:
      cpu.transferTrap = 0;
      break;
    case Minus.LSNM:
      cpu.addressMask = ADDRESS;
      break;
    case Minus.EMTM:
      setSevenIndexes(0);
      break;
  }
  const light = address - FIRST_LIGHT < 4 ? cpu.lights & (1 << (address - FIRST_LIGHT)) : 0;
  cpu.lights ^= light;
  return counter + u32(light !== 0);
}
