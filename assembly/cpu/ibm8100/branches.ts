// Branches and jumps. Each gives the next instruction address. A target that cannot be fetched is
// the branch's own exception, and suppresses it.
import { Field, Register } from "./registers";
import { cpu } from "./state";
import { Address, enterCode, Storage } from "./storage";

/** For each mask, a bit for each of the sixteen states of Z, H, C and V in which it branches. */
const TAKEN = memory.data<u16>([
  0xcccc, 0xaaaa, 0x000f, 0xaaaf, 0x00f0, 0xaafa, 0x00ff, 0xaaff, 0xff00, 0xffaa, 0xff0f, 0xffaf,
  0xfff0, 0xfffa, 0xffff, 0xffff,
]);

export class Branch {
  /** Mask 0 tests the carry; it does not mean "never". */
  @inline
  static isWanted(text: u32): bool {
    return ((<u32>load<u16>(Field.first(text) << 1, TAKEN) >> cpu.indicators) & 1) !== 0;
  }

  @inline
  static to(target: u32): u32 {
    if (!Storage.isInCode(target)) enterCode(target);
    return target;
  }

  @inline
  static jump(text: u32, next: u32): u32 {
    return Branch.to(Address.inCode(next, <i8>(text & 0xfe)));
  }

  @inline
  static jumpOnBitZero(text: u32, next: u32): u32 {
    const bit = Register.half(cpu.primary + 4) & (0x8000 >> Field.first(text));
    return bit ? next : Branch.jump(text, next);
  }

  @inline
  static registerTarget(text: u32): u32 {
    return cpu.instructionBlock | (Register.word(Register.second(text)) & cpu.instructionRange);
  }

  /** The displacement keeps its sign in its last bit. */
  @inline
  static longTarget(text: u32, tail: u32, next: u32): u32 {
    const base = Field.second(text) === 0 ? next : Register.word(Register.second(text));
    return Address.inCode(base, (tail & 0xfffe) - ((tail & 1) << 16));
  }

  @inline
  static link(text: u32, next: u32): void {
    Register.merge(Register.first(text), next, cpu.instructionRange);
  }

  @inline
  static call(text: u32, target: u32, next: u32): u32 {
    if (Storage.canRun(target)) Branch.link(text, next);
    return target;
  }

  @inline
  static callRegister(text: u32, next: u32): u32 {
    if (Field.second(text) !== 0) return Branch.call(text, Branch.registerTarget(text), next);
    Branch.link(text, next);
    return next;
  }

  @inline
  static onCount(text: u32, next: u32): u32 {
    const slot = Register.firstByte(text);
    const count = Register.byte(slot) - 1;
    const target = count === 0 ? next : Branch.registerTarget(text);
    if (count === 0 || Storage.canRun(target)) Register.setByte(slot, count);
    return target;
  }
}

/** The table gives the low half of the address; the high half is that of the BNX itself. */
export function branchOnIndex(text: u32, address: u32): u32 {
  const offset = Register.byte(Register.firstByte(text)) * 2;
  const place = Storage.toFetch(Address.based(Register.second(text), offset), 2);
  return place ? Branch.to((address & 0xffff0000) | Storage.read(place, 2)) : address;
}
