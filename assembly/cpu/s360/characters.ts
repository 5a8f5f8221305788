// Instructions on bytes and strings in storage. Operands may overlap, and the result is always
// that of working a byte at a time from the left.
import { swapBytes } from "../../decimal/nibbles";
import { Field } from "./fields";
import { Fixed, Logic } from "./fixed";
import { refused } from "./psw";
import { ADDRESS_MASK, ADDRESS_SPACE, cpu, Registers, STORAGE } from "./state";
import { Storage } from "./storage";

const NUMERICS: u64 = 0x0f0f0f0f0f0f0f0f;
const EVERY_BYTE: u64 = 0x0101010101010101;
/** Slots of the registers that TRT sets. */
const ARGUMENT_ADDRESS: u32 = 1 * 4;
const FUNCTION_BYTE: u32 = 2 * 4;

/** By operation code. */
enum Merge {
  Numerics = 0xd1,
  Move,
  Zones,
  And,
  Or = 0xd6,
  Xor,
}

export class Immediate {
  @inline
  static move(text: u32, next: u32): u32 {
    const address = Field.based(text);
    if (!Storage.canStore(address, 1)) return refused(text, next);
    Storage.setByte(address, Field.immediate(text));
    return next;
  }

  @inline
  static logical(text: u32, logic: Logic, next: u32): u32 {
    const address = Field.based(text);
    if (!Storage.canStore(address, 1)) return refused(text, next);
    Storage.setByte(address, Fixed.connect(logic, Storage.byte(address), Field.immediate(text)));
    return next;
  }

  @inline
  static compare(text: u32, next: u32): u32 {
    const address = Field.based(text);
    if (!Storage.canFetch(address, 1)) return refused(text, next);
    Registers.setSign(<i64>Storage.byte(address) - <i64>Field.immediate(text));
    return next;
  }

  @inline
  static testUnderMask(text: u32, next: u32): u32 {
    const address = Field.based(text);
    if (!Storage.canFetch(address, 1)) return refused(text, next);
    const selected = Storage.byte(address) & Field.immediate(text);
    const any = u32(selected !== 0);
    cpu.condition = any | ((any & u32(selected === Field.immediate(text))) << 1);
    return next;
  }
}

export function testAndSet(text: u32, next: u32): u32 {
  const address = Field.based(text);
  if (!Storage.canStore(address, 1)) return refused(text, next);
  cpu.condition = Storage.byte(address) >> 7;
  Storage.setByte(address, 0xff);
  return next;
}

/** A mask for the first `count` of eight bytes, or for them all. */
function firstBytes(count: u32): u64 {
  return count >= 8 ? u64.MAX_VALUE : ((<u64>1) << (<u64>(count << 3))) - 1;
}

function merged(kind: Merge, target: u64, source: u64): u64 {
  if (kind === Merge.Move) return source;
  if (kind === Merge.Xor) return target ^ source;
  if (kind === Merge.Or) return target | source;
  if (kind === Merge.And) return target & source;
  const moved = kind === Merge.Numerics ? NUMERICS : ~NUMERICS;
  return (target & ~moved) | (source & moved);
}

function merge(kind: Merge, text: u32, source: u32, next: u32): u32 {
  const target = Field.based(text);
  const length = Field.immediate(text) + 1;
  if (!Storage.canStoreField(target, length) || !Storage.canFetchField(source, length)) {
    return refused(text, next);
  }
  let bits: u64 = 0;
  const wraps = max(target, source) + length > ADDRESS_SPACE;
  // A move to the next byte is the usual way to fill a field.
  const fills = kind === Merge.Move && target - source === 1;
  if (wraps || (target - source - 1 < 7 && !fills)) {
    for (let done: u32 = 0; done < length; done++) {
      const value = inline.always(
        merged(kind, Storage.byte(target + done), Storage.byte(source + done)),
      );
      Storage.setByte(target + done, <u32>value);
      bits |= value;
    }
  } else {
    const fill = <u64>Storage.byte(source) * EVERY_BYTE;
    for (let done: u32 = 0; done < length; done += 8) {
      const wanted = inline.always(firstBytes(length - done));
      const old = load<u64>(target + done, STORAGE);
      const operand = fills ? fill : load<u64>(source + done, STORAGE);
      const value = inline.always(merged(kind, old, operand)) & wanted;
      store<u64>(target + done, value | (old & ~wanted), STORAGE);
      bits |= value;
    }
  }
  if (kind >= Merge.And) cpu.condition = u32(bits !== 0);
  return next;
}

/** MVC has a copy of its own, with nothing left to decide for each byte. */
export function moveCharacters(text: u32, source: u32, next: u32): u32 {
  return inline.always(merge(Merge.Move, text, source, next));
}

/** MVN, MVZ, NC, OC and XC. */
export function mergeCharacters(text: u32, source: u32, next: u32): u32 {
  return merge(text & 0xff, text, source, next);
}

export function compareCharacters(text: u32, second: u32, next: u32): u32 {
  const first = Field.based(text);
  const length = Field.immediate(text) + 1;
  if (max(first, second) + length > cpu.fetchLimit) return compareChecked(text, second, next);
  for (let done: u32 = 0; done < length; done += 8) {
    const wanted = inline.always(firstBytes(length - done));
    const a = load<u64>(first + done, STORAGE) & wanted;
    const b = load<u64>(second + done, STORAGE) & wanted;
    if (a === b) continue;
    cpu.condition = 1 + u32(inline.always(swapBytes(a)) > inline.always(swapBytes(b)));
    return next;
  }
  cpu.condition = 0;
  return next;
}

/** Bytes after the first difference are not fetched, and so cannot be refused. */
function compareChecked(text: u32, second: u32, next: u32): u32 {
  const first = Field.based(text);
  let difference: i64 = 0;
  for (let done: u32 = 0; done <= Field.immediate(text) && difference === 0; done++) {
    const a = (first + done) & ADDRESS_MASK;
    const b = (second + done) & ADDRESS_MASK;
    if (!Storage.canFetch(a, 1) || !Storage.canFetch(b, 1)) return refused(text, next);
    difference = <i64>Storage.byte(a) - <i64>Storage.byte(b);
  }
  Registers.setSign(difference);
  return next;
}

export function translate(text: u32, table: u32, next: u32): u32 {
  const target = Field.based(text);
  const length = Field.immediate(text) + 1;
  if (!Storage.canStoreField(target, length)) return refused(text, next);
  const isWhole = table + 256 <= cpu.fetchLimit;
  for (let at = target; at < target + length; at++) {
    const entry = (table + Storage.byte(at)) & ADDRESS_MASK;
    if (!isWhole && !Storage.canFetch(entry, 1)) return refused(text, next);
    Storage.setByte(at, Storage.byte(entry));
  }
  return next;
}

/** Puts an address in register 1 and keeps its first byte, as TRT and EDMK do. */
export function markAddress(address: u32): void {
  const kept = Registers.read(ARGUMENT_ADDRESS) & ~ADDRESS_MASK;
  Registers.write(ARGUMENT_ADDRESS, kept | (address & ADDRESS_MASK));
}

export function translateAndTest(text: u32, table: u32, next: u32): u32 {
  const first = Field.based(text);
  const last = first + Field.immediate(text);
  const isWhole = max(last + 1, table + 256) <= cpu.fetchLimit;
  for (let at = first; at <= last; at++) {
    if (!isWhole && !Storage.canFetch(at & ADDRESS_MASK, 1)) return refused(text, next);
    const entry = (table + Storage.byte(at)) & ADDRESS_MASK;
    if (!isWhole && !Storage.canFetch(entry, 1)) return refused(text, next);
    const found = Storage.byte(entry);
    if (found === 0) continue;
    markAddress(at);
    Registers.write(FUNCTION_BYTE, (Registers.read(FUNCTION_BYTE) & ~0xff) | found);
    cpu.condition = at === last ? 2 : 1;
    return next;
  }
  cpu.condition = 0;
  return next;
}
