// Branches. Each takes its target before it changes a register.
import { Field } from "./fields";
import { linkWord } from "./psw";
import { ADDRESS_MASK, cpu, Registers } from "./state";

export class Branch {
  /** With R2 of zero, an RR branch goes nowhere. */
  @inline
  static register(text: u32, next: u32): u32 {
    const slot = Field.second(text);
    return slot === 0 ? next : Registers.read(slot) & ADDRESS_MASK;
  }

  @inline
  static isSelected(text: u32): bool {
    return ((text << cpu.condition) & 0x8000) !== 0;
  }

  @inline
  static link(text: u32, target: u32, length: u32, next: u32): u32 {
    const reported = cpu.executing ? 4 : length;
    Registers.write(Field.first(text), inline.always(linkWord(reported, next)));
    return target;
  }

  @inline
  static onCount(text: u32, target: u32, next: u32): u32 {
    const count = Registers.read(Field.first(text)) - 1;
    Registers.write(Field.first(text), count);
    if (count === 0) return next;
    return target;
  }

  @inline
  static onIndex(text: u32, whenHigh: bool, next: u32): u32 {
    const target = Field.based(text);
    const increment = Field.second(text);
    const limit = <i32>Registers.read(increment | 4);
    const sum = Registers.read(Field.first(text)) + Registers.read(increment);
    Registers.write(Field.first(text), sum);
    const isHigh = <i32>sum > limit;
    return isHigh === whenHigh ? target : next;
  }
}
