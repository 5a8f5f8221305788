// The eight shifts. A single shift works on its register as the left half of a pair.
import { Field } from "./fields";
import { Fixed, overflow } from "./fixed";
import { programCheck } from "./psw";
import { Exception, Registers } from "./state";

const SIGN: u64 = 0x8000000000000000;

/** The low bits of the operation codes 88 to 8F. */
enum Variant {
  Left = 1,
  Arithmetic = 2,
  Double = 4,
}

export class Shift {
  @inline
  static perform(opcode: u32, text: u32, next: u32): u32 {
    const isDouble = (opcode & Variant.Double) !== 0;
    const isLeft = (opcode & Variant.Left) !== 0;
    if (isDouble && Fixed.isOdd(text)) return programCheck(Exception.Specification, text, next);
    const slot = Field.first(text);
    const count = <u64>(Field.displaced(text) & 63);
    const value = isDouble ? Registers.pair(slot) : (<u64>Registers.read(slot)) << 32;
    if ((opcode & Variant.Arithmetic) === 0) {
      Shift.put(slot, isLeft ? value << count : value >> count, isDouble);
      return next;
    }
    const moved = value << count;
    const result = isLeft ? (moved & ~SIGN) | (value & SIGN) : <u64>(<i64>value >> <i64>count);
    Shift.put(slot, result, isDouble);
    if (isLeft && <i64>moved >> <i64>count !== <i64>value) return overflow(text, next);
    Registers.setSign(isDouble ? <i64>result : <i64>result >> 32);
    return next;
  }

  @inline
  static put(slot: u32, value: u64, isDouble: bool): void {
    if (isDouble) Registers.setPair(slot, value);
    else Registers.write(slot, <u32>(value >> 32));
  }
}
