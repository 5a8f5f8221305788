// The control-immediate instructions: KI, with a function number for its second operand.
import { ioRequests, levelBit, setNumber, setSlot } from "./levels";
import { assignSets, Register } from "./registers";
import {
  cpu,
  demand,
  Exception,
  Feature,
  has,
  isSupervising,
  leave,
  Mode,
  raise,
  Sequel,
} from "./state";

enum Control {
  ResetMasterMask = 0,
  ReadMasterMask = 1,
  WriteCommonMask = 2,
  ReadCommonMask = 3,
  OrProgramRequests = 4,
  ReadProgramRequests = 5,
  AndProgramRequests = 6,
  ReadIoRequests = 7,
  WriteErrorRequests = 8,
  ReadErrorRequests = 9,
  WritePrimarySet = 10,
  ReadPrimarySet = 11,
  WriteSecondarySet = 12,
  ReadSecondarySet = 13,
  SetMasterMask = 14,
  ReadLevels = 15,
  ResetChannelMask = 24,
  ReadChannelMask = 25,
  WriteIndicators = 26,
  ReadIndicators = 27,
  DispatchNewLevel = 28,
  SetOwnRequest = 35,
  ResetOwnRequest = 37,
  SetChannelMask = 38,
  WriteActivation = 120,
  ReadActivation = 121,
  CallPsv = 127,
  WriteDiagnostic = 192,
  ReadDiagnostic = 193,
}

/** The byte that a function reads, in any mode; -1 if it is not one of those. */
function readVector(control: Control): i32 {
  switch (control) {
    case Control.ReadMasterMask:
      return cpu.masterMask;
    case Control.ReadCommonMask:
      return cpu.commonMask;
    case Control.ReadProgramRequests:
      return cpu.programRequests;
    case Control.ReadIoRequests:
      return ioRequests();
    case Control.ReadErrorRequests:
      return cpu.errorRequests;
    case Control.ReadPrimarySet:
      return setNumber(cpu.primary);
    case Control.ReadSecondarySet:
      return setNumber(cpu.secondary);
    case Control.ReadLevels:
      return (cpu.level << 4) | cpu.lastLevel;
    case Control.ReadChannelMask:
      return cpu.channelMask;
    case Control.ReadIndicators:
      return cpu.indicators;
    case Control.ReadActivation:
      return cpu.activation;
    default:
      return -1;
  }
}

/** The earlier models ignore reserved bits. */
function accepts(value: u32, reserved: u32): bool {
  return demand((value & reserved) === 0 || !has(Feature.LaterDesign), Exception.Specification);
}

function writeActivation(value: u32): void {
  const changesOwn = ((value ^ cpu.activation) & levelBit(cpu.level)) !== 0;
  if (demand(!changesOwn || !has(Feature.Strict), Exception.Specification)) cpu.activation = value;
}

function writeVector(control: Control, value: u32): void {
  switch (control) {
    case Control.ResetMasterMask:
    case Control.SetMasterMask:
      cpu.masterMask = u32(control === Control.SetMasterMask);
      break;
    case Control.ResetChannelMask:
    case Control.SetChannelMask:
      cpu.channelMask = u32(control === Control.SetChannelMask);
      leave(Sequel.Channel);
      break;
    case Control.WriteCommonMask:
      cpu.commonMask = value;
      break;
    case Control.OrProgramRequests:
      cpu.programRequests |= value;
      break;
    case Control.AndProgramRequests:
      cpu.programRequests &= value;
      break;
    case Control.WriteErrorRequests:
      if (!accepts(value, 0x01)) break;
      cpu.errorRequests = value & 0xfe;
      leave(Sequel.Channel);
      break;
    case Control.WritePrimarySet:
      if (accepts(value, 0xc0)) assignSets(setSlot(value), cpu.secondary);
      break;
    case Control.WriteSecondarySet:
      if (accepts(value, 0xc0)) assignSets(cpu.primary, setSlot(value));
      break;
    case Control.WriteIndicators:
      cpu.indicators = value & 15;
      break;
    case Control.DispatchNewLevel:
      if (accepts(value, 0x08) && (value & 7) !== cpu.level) leave(Sequel.NewLevel, value & 7);
      break;
    case Control.WriteActivation:
      writeActivation(value);
      break;
    default:
      raise(Exception.Operation);
  }
}

function changeOwnRequest(sets: bool): void {
  if (!demand(cpu.mode !== Mode.Application, Exception.Operation)) return;
  const bit = levelBit(cpu.level);
  cpu.programRequests = sets ? cpu.programRequests | bit : cpu.programRequests & ~bit;
}

function transferDiagnostic(slot: u32, reads: bool): void {
  if (!demand(has(Feature.Diagnostic) && (reads || isSupervising()), Exception.Operation)) return;
  if (reads) Register.setWord(slot, cpu.diagnostic);
  else cpu.diagnostic = Register.word(slot);
}

export function controlImmediate(text: u32): void {
  const control = <Control>(text & 0xff);
  const slot = Register.firstByte(text);
  const vector = readVector(control);
  if (vector >= 0) {
    Register.setByte(slot, vector);
    return;
  }
  // Any of the rest may change what the dispatcher would choose.
  leave(Sequel.None);
  if (control === Control.CallPsv) {
    leave(Sequel.CallPsv);
  } else if (control === Control.SetOwnRequest || control === Control.ResetOwnRequest) {
    changeOwnRequest(control === Control.SetOwnRequest);
  } else if (control === Control.ReadDiagnostic || control === Control.WriteDiagnostic) {
    transferDiagnostic(Register.first(text), control === Control.ReadDiagnostic);
  } else if (demand(isSupervising(), Exception.Operation)) {
    writeVector(control, Register.byte(slot));
  }
}

/** KDO. What the system-control facilities do with the digit is in each model's own manual. */
export function directOut(text: u32): void {
  if (demand((text & 0xf0) === 0, Exception.Operation)) cpu.directOut = (text >> 8) & 15;
}
