// Instructions that move digits about without taking their value: PACK, UNPK, MVO, ED and EDMK.
// The first three work from the right and store each byte at once, which overlapping fields show.
import { isMinus, isSign } from "../../decimal/nibbles";
import { markAddress } from "./characters";
import { Field } from "./fields";
import { programCheck, refused } from "./psw";
import { ADDRESS_MASK, cpu, Exception, Mode, Registers } from "./state";
import { Storage } from "./storage";

enum Pattern {
  DigitSelector = 0x20,
  SignificanceStarter,
  FieldSeparator,
}

function zone(): u32 {
  return cpu.mode & Mode.Ascii ? 0x50 : 0xf0;
}

function areReachable(text: u32, source: u32): bool {
  const target = Field.based(text);
  if (!Storage.canStoreField(target, Field.firstLength(text))) return false;
  return Storage.canFetchField(source, Field.secondLength(text));
}

/** A source that has run out gives zeros. */
function sourceByte(source: u32, index: i32): u32 {
  return index < 0 ? 0 : Storage.byte(source + index);
}

function swapDigits(byte: u32): u32 {
  return (byte << 4) | (byte >> 4);
}

export function pack(text: u32, source: u32, next: u32): u32 {
  if (!areReachable(text, source)) return refused(text, next);
  const target = Field.based(text);
  let from = <i32>Field.secondLength(text) - 1;
  let to = <i32>Field.firstLength(text) - 1;
  Storage.setByte(target + to--, swapDigits(Storage.byte(source + from--)));
  for (; to >= 0; from -= 2) {
    const low = inline.always(sourceByte(source, from)) & 0xf;
    Storage.setByte(target + to--, (inline.always(sourceByte(source, from - 1)) << 4) | low);
  }
  return next;
}

export function unpack(text: u32, source: u32, next: u32): u32 {
  if (!areReachable(text, source)) return refused(text, next);
  const target = Field.based(text);
  const zoneBits = zone();
  let from = <i32>Field.secondLength(text) - 1;
  let to = <i32>Field.firstLength(text) - 1;
  Storage.setByte(target + to--, swapDigits(Storage.byte(source + from--)));
  while (to >= 0) {
    const byte = inline.always(sourceByte(source, from--));
    Storage.setByte(target + to--, zoneBits | (byte & 0xf));
    if (to >= 0) Storage.setByte(target + to--, zoneBits | (byte >> 4));
  }
  return next;
}

export function moveWithOffset(text: u32, source: u32, next: u32): u32 {
  if (!areReachable(text, source)) return refused(text, next);
  const target = Field.based(text);
  let from = <i32>Field.secondLength(text) - 1;
  let to = <i32>Field.firstLength(text) - 1;
  let carried = Storage.byte(target + to) & 0xf;
  while (to >= 0) {
    const byte = inline.always(sourceByte(source, from--));
    Storage.setByte(target + to--, (byte << 4) | carried);
    carried = byte >> 4;
  }
  return next;
}

export function edit(text: u32, source: u32, marks: bool, next: u32): u32 {
  const start = Field.based(text);
  const length = Field.immediate(text) + 1;
  if (!Storage.canStoreField(start, length)) return refused(text, next);
  const fill = Storage.byte(start);
  const zoneBits = zone();
  let significant = false;
  let nonZero = false;
  /** The right digit of the last source byte while it is unused, else -1. */
  let held: i32 = -1;
  for (let at = start; at < start + length; at++) {
    const pattern = Storage.byte(at);
    if (pattern === Pattern.FieldSeparator) significant = nonZero = false;
    if (pattern !== Pattern.DigitSelector && pattern !== Pattern.SignificanceStarter) {
      if (!significant) Storage.setByte(at, fill);
      continue;
    }
    let digit = <u32>held;
    let isPlus = false;
    if (held >= 0) {
      held = -1;
    } else {
      if (!Storage.canFetch(source & ADDRESS_MASK, 1)) return refused(text, next);
      const byte = Storage.byte(source++);
      digit = byte >> 4;
      if (digit > 9) return programCheck(Exception.Data, text, next);
      if (isSign(byte & 0xf)) isPlus = !isMinus(byte & 0xf);
      else held = byte & 0xf;
    }
    if (digit !== 0) {
      if (marks && !significant) markAddress(at);
      significant = nonZero = true;
    }
    Storage.setByte(at, significant ? zoneBits | digit : fill);
    significant = !isPlus && (significant || pattern === Pattern.SignificanceStarter);
  }
  Registers.setSign(nonZero ? (significant ? -1 : 1) : 0);
  return next;
}
