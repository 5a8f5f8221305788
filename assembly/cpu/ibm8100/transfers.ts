// Loads and stores. Nothing changes until the storage reference is known to be allowed.
import { Alu } from "./arithmetic";
import { Field, Register } from "./registers";
import { demand, Exception } from "./state";
import { Address, Storage } from "./storage";

/** Every `size` and `step` is a constant. A byte operand is in the primary set. */
export class Transfer {
  @inline
  static operand(text: u32, size: u32): u32 {
    if (size === 1) return Register.byte(Register.firstByte(text));
    return Register.word(Register.first(text));
  }

  @inline
  static setOperand(text: u32, size: u32, value: u32): void {
    if (size === 1) Register.setByte(Register.firstByte(text), value);
    else if (size === 2) Register.setHalf(Register.first(text), value);
    else Register.setWord(Register.first(text), value);
  }

  @inline
  static load(text: u32, size: u32, address: u32): void {
    const place = Storage.toFetch(address, size);
    if (place) Transfer.setOperand(text, size, Storage.read(place, size));
  }

  @inline
  static store(text: u32, size: u32, address: u32): void {
    const place = Storage.toStore(address, size);
    if (place) Storage.write(place, size, Transfer.operand(text, size));
  }

  /** The address goes down before its use, or up after it. The operand is written last. */
  @inline
  static loadStepping(text: u32, size: u32, step: i32): void {
    const index = Register.second(text);
    const place = Storage.toFetch(
      step < 0 ? Address.based(index, step) : Address.held(index),
      size,
    );
    if (!place) return;
    Register.setAddress(index, Register.word(index) + step);
    Transfer.setOperand(text, size, Storage.read(place, size));
  }

  @inline
  static storeStepping(text: u32, size: u32, step: i32): void {
    const index = Register.second(text);
    const place = Storage.toStore(
      step < 0 ? Address.based(index, step) : Address.held(index),
      size,
    );
    if (!place) return;
    Storage.write(place, size, Transfer.operand(text, size));
    Register.setAddress(index, Register.word(index) + step);
  }

  /** The two last bits of the instruction pick the sets of the two operands. */
  @inline
  static copyByte(text: u32): void {
    const value = Register.byte(Register.byteSlot(Field.second(text), text & 1));
    Register.setByte(Register.byteSlot(Field.first(text), (text >> 1) & 1), value);
  }

  /** Of an RS instruction, whose base is register 6 or 7 of either set. */
  @inline
  static shortAddress(text: u32): u32 {
    return Address.based(Register.slot(12 | ((text >> 6) & 3)), text & 0x3e);
  }

  @inline
  static loadAddress(text: u32, tail: u32, next: u32): void {
    const base = Field.second(text) === 0 ? next & ~1 : Register.word(Register.second(text));
    Register.setWord(Register.first(text), base + <i32>(<i16>tail));
  }
}

export function testAndSet(text: u32): void {
  if (!demand(Field.first(text) === 0, Exception.Operation)) return;
  const place = Storage.toStore(Address.held(Register.second(text)), 1);
  if (!place) return;
  Alu.logical(Storage.read(place, 1), 8);
  Storage.write(place, 1, 0xff);
}

const QUADRANT_SIZE: u32 = 16;

function quadrantPlace(base: u32, index: u32, loads: bool): u32 {
  return Storage.toUse(Address.from(base, index * 2), 2, !loads);
}

/** LHQ and STHQ. The eight halfwords lie in at most two blocks, and both are checked first. */
export function transferQuadrant(text: u32, loads: bool): void {
  const quadrant = Field.first(text) - 8;
  if (!demand(quadrant < 4, Exception.Operation)) return;
  const pointer = Register.second(text);
  const base = Register.word(pointer);
  if (!quadrantPlace(base, 0, loads) || !quadrantPlace(base, 7, loads)) return;
  const halves = Register.slot(quadrant & 1) + (quadrant & 2);
  for (let index: u32 = 0; index < 8; index++) {
    const place = quadrantPlace(base, index, loads);
    if (loads) store<u16>(halves + index * 4, Storage.read(place, 2));
    else Storage.write(place, 2, load<u16>(halves + index * 4));
  }
  Register.setAddress(pointer, base + QUADRANT_SIZE);
}
