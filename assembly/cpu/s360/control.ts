// Status switching and the privileged instructions. The I/O instructions are left to the host.
import { Field } from "./fields";
import {
  Interruption,
  interrupt,
  LEAVE,
  leave,
  loadPsw,
  programCheck,
  refused,
  reportedLength,
} from "./psw";
import { ADDRESS_MASK, BLOCK_SHIFT, cpu, Exception, KEYS, Mode, Registers } from "./state";
import { FETCH_PROTECTED, Storage, updateLimits } from "./storage";

enum Opcode {
  SetStorageKey = 0x08,
  InsertStorageKey,
  SetSystemMask = 0x80,
  LoadPsw = 0x82,
}

const KEY_BITS: u32 = 0xf8;
/** Three bits of channel and eight of device. */
const IO_ADDRESS: u32 = 0x7ff;

export function setProgramMask(text: u32, next: u32): u32 {
  const value = Registers.read(Field.first(text));
  cpu.condition = (value >> 28) & 3;
  cpu.programMask = (value >> 24) & 0xf;
  return next;
}

export function supervisorCall(text: u32, next: u32): u32 {
  leave(next);
  interrupt(Interruption.SupervisorCall, Field.immediate(text), reportedLength(text));
  return LEAVE;
}

function storageKey(text: u32, sets: bool, next: u32): u32 {
  const address = Registers.read(Field.second(text)) & ADDRESS_MASK;
  if (address & 0xf) return programCheck(Exception.Specification, text, next);
  if (address >= cpu.size) return programCheck(Exception.Addressing, text, next);
  const block = address >> BLOCK_SHIFT;
  const value = Registers.read(Field.first(text));
  if (sets) {
    store<u8>(block, value & KEY_BITS, KEYS);
    cpu.fetchProtected |= value & FETCH_PROTECTED;
    updateLimits();
  } else {
    Registers.write(Field.first(text), (value & ~0xff) | <u32>load<u8>(block, KEYS));
  }
  return next;
}

export function privileged(text: u32, next: u32): u32 {
  if (cpu.mode & Mode.Problem) return programCheck(Exception.Privileged, text, next);
  const opcode = text & 0xff;
  const address = Field.based(text);
  switch (opcode) {
    case Opcode.SetStorageKey:
    case Opcode.InsertStorageKey:
      return storageKey(text, opcode === Opcode.SetStorageKey, next);
    case Opcode.SetSystemMask:
      if (!Storage.canFetch(address, 1)) return refused(text, next);
      cpu.systemMask = Storage.byte(address);
      return leave(next);
    case Opcode.LoadPsw:
      if (!Storage.canFetch(address, 8)) return refused(text, next);
      loadPsw(Storage.double(address));
      cpu.length = reportedLength(text);
      return LEAVE;
    default:
      // What DIAGNOSE does belongs to each model's microcode, so the host reports it.
      cpu.hostRequest = (opcode << 16) | (address & IO_ADDRESS);
      return leave(next);
  }
}
