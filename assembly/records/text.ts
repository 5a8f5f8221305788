// Reads text, byte and indicator fields. Text is translated and escaped in one pass, by tables
// that the host fills for the output format.

import { Charset } from "../ccsid/charset";
import { Conversion, Status } from "../ccsid/conversion";
import { convert } from "../ccsid/convert";
import { Fault, Flag, Format } from "./codes";
import { CodePage, Operation } from "./operation";
import { fail, state } from "./state";

/** An entry has its output in the low six bytes and their count, 0 if unmapped, in the top one. */
const NEEDS_QUOTES: u64 = 0x0001000000000000;
const SUBSTITUTED: u64 = 0x0002000000000000;
const HIGH_BITS: u64 = 0x8080808080808080;
const QUOTE: u8 = 0x22;
const APOSTROPHE: u8 = 0x27;
const SPACE: u8 = 0x20;
/** U+3000 in UTF-8, which is what the blank of a graphic field becomes. */
const WIDE_SPACE: u32 = 0x8080e3;
/** A bit for each of tab, carriage return, +, - and =. */
const FORMULA_STARTS: u64 = 0x2000280000002200;
const AT_SIGN: u64 = 0x40;
const HEX_DIGITS = memory.data<u8>([
  48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 65, 66, 67, 68, 69, 70,
]);

const conversion = changetype<Conversion>(memory.data(offsetof<Conversion>(), 8));
/** The marks of all the entries that the last translation used. */
let marks: u64 = 0;

export function fillPairs(page: CodePage): void {
  for (let byte: usize = 0; byte < 0x100; byte++) {
    const entry = load<u64>(page.entries + (byte << 3));
    const plain = entry >> 8 === (<u64>1) << 48 ? <u8>entry : <u8>0x80;
    for (let other: usize = 0; other < 0x100; other++) {
      store<u8>(page.pairs + ((byte | (other << 8)) << 1), plain);
      store<u8>(page.pairs + ((other | (byte << 8)) << 1), plain, 1);
    }
  }
}

function pairAt(pairs: usize, address: usize): u64 {
  return <u64>load<u16>(pairs + ((<usize>load<u16>(address)) << 1));
}

function translate(out: usize, page: CodePage, input: usize, end: usize): usize {
  const pairs = page.pairs;
  while (input < end) {
    const lower =
      inline.always(pairAt(pairs, input)) | (inline.always(pairAt(pairs, input + 2)) << 16);
    const upper =
      inline.always(pairAt(pairs, input + 4)) | (inline.always(pairAt(pairs, input + 6)) << 16);
    const word = lower | (upper << 32);
    store<u64>(out, word);
    if ((word & HIGH_BITS) === 0) {
      input += 8;
      out += 8;
      continue;
    }
    const plain = <usize>ctz(word & HIGH_BITS) >> 3;
    input += plain;
    out += plain;
    if (input >= end) break;
    const entry = load<u64>(page.entries + ((<usize>load<u8>(input++)) << 3));
    if (entry === 0) return fail(Fault.BadText);
    store<u64>(out, entry);
    out += <usize>(entry >> 56);
    marks |= entry;
    if (entry & SUBSTITUTED) state.substitutions++;
  }
  // The last block may have run past the end, a byte of output for each byte of input.
  return out - (input - end);
}

/** Apostrophes are looked past, so that adding one can be undone. */
function startsFormula(start: usize, end: usize): bool {
  while (start < end && load<u8>(start) === APOSTROPHE) start++;
  const first = <u64>load<u8>(start);
  return (
    start < end && (first === AT_SIGN || (first < 64 && ((FORMULA_STARTS >> first) & 1) !== 0))
  );
}

function finishCell(start: usize, end: usize, op: Operation): usize {
  const quoted = (marks & NEEDS_QUOTES) !== 0 || (start === end && op.has(Flag.QuoteEmpty));
  const guarded = state.guardFormulas !== 0 && startsFormula(start, end);
  const added = usize(quoted) + usize(guarded);
  marks = 0;
  if (added === 0) return end;
  memory.copy(start + added, start, end - start);
  if (guarded) store<u8>(start + added - 1, APOSTROPHE);
  if (!quoted) return end + added;
  store<u8>(start, QUOTE);
  store<u8>(end + added, QUOTE);
  return end + added + 1;
}

function writeText(out: usize, op: Operation, page: CodePage, start: usize, end: usize): usize {
  const after = inline.always(translate(out, page, start, end));
  return after !== 0 && state.format === Format.Csv ? finishCell(out, after, op) : after;
}

/** The end of the text without its padding, which is `pad` or `other`. */
function trimEnd(start: usize, end: usize, pad: u8, other: u8): usize {
  for (; end > start; end -= 16) {
    const block = v128.load(end - 16);
    const padding = v128.or(i8x16.eq(block, i8x16.splat(pad)), i8x16.eq(block, i8x16.splat(other)));
    const kept = i8x16.bitmask(padding) ^ 0xffff;
    if (kept !== 0) return max(end + 16 - <usize>clz(kept), start);
  }
  return start;
}

/** The end of the field's content, or 0 for a length that does not fit it. */
function contentEnd(op: Operation, address: usize): usize {
  if (op.varying === 0) return address + op.size;
  const count = op.varying === 2 ? <u32>bswap(load<u16>(address)) : bswap(load<u32>(address));
  const length = (<u64>count) << u64(op.has(Flag.Graphic));
  if (length > <u64>(op.size - op.varying)) return fail(Fault.BadLength);
  return address + op.varying + <usize>length;
}

export function writeTextField(out: usize, op: Operation, address: usize): usize {
  let start = address + op.varying;
  let end = inline.always(contentEnd(op, address));
  if (end === 0) return 0;
  const pad = <u8>op.pad;
  const other: u8 = state.trimLowValues ? 0 : pad;
  const page = op.page;
  if (op.has(Flag.Justified)) while (start < end && load<u8>(start) === pad) start++;
  else if (op.pad >= 0) end = inline.always(trimEnd(start, end, pad, other));
  return inline.always(writeText(out, op, page, start, end));
}

function toUtf8(op: Operation, start: usize, end: usize): bool {
  conversion.source = changetype<Charset>(op.page.charset);
  conversion.target = changetype<Charset>(state.utf8Charset);
  conversion.bytes = op.page.shortcuts;
  conversion.substitute = state.substitute;
  conversion.substitutions = 0;
  conversion.last = 1;
  conversion.input = start;
  conversion.end = end;
  conversion.output = state.wideScratch;
  conversion.sourceShifted = i32(op.has(Flag.Shifted));
  const status = convert(conversion);
  state.substitutions += conversion.substitutions;
  return status === Status.Done;
}

/** `pad` is here a character, not a byte. */
export function writeWideTextField(out: usize, op: Operation, address: usize): usize {
  const content = contentEnd(op, address);
  if (content === 0) return 0;
  if (!toUtf8(op, address + op.varying, content)) return fail(Fault.BadText);
  let start = state.wideScratch;
  let end = conversion.output;
  const pad = <u8>op.pad;
  if (op.has(Flag.WideBlanks)) {
    if (op.has(Flag.Justified))
      while (start < end && (load<u32>(start) & 0xffffff) === WIDE_SPACE) start += 3;
    else while (end >= start + 3 && load<u32>(end - 4) >> 8 === WIDE_SPACE) end -= 3;
  } else if (op.has(Flag.Justified)) {
    while (start < end && load<u8>(start) === SPACE) start++;
  } else if (op.pad >= 0) {
    end = trimEnd(start, end, pad, state.trimLowValues ? 0 : pad);
  }
  return writeText(out, op, changetype<CodePage>(state.utf8Page), start, end);
}

export function writeBytesField(out: usize, op: Operation, address: usize): usize {
  const start = address + op.varying;
  const end = contentEnd(op, address);
  if (end === 0) return 0;
  if (state.format === Format.Tape) {
    memory.copy(out, start, end - start);
    return out + (end - start);
  }
  if (start === end && state.format === Format.Csv) return finishCell(out, out, op);
  for (let input = start; input < end; input++, out += 2) {
    const byte = <usize>load<u8>(input);
    store<u8>(out, load<u8>(HEX_DIGITS + (byte >> 4)));
    store<u8>(out, load<u8>(HEX_DIGITS + (byte & 0xf)), 1);
  }
  return out;
}

export function writeIndicatorField(out: usize, op: Operation, address: usize): usize {
  const wordTrue: u64 = 0x65757274;
  const wordFalse: u64 = 0x65736c6166;
  const on = <u32>load<u8>(op.page.characters + <usize>load<u8>(address)) - 0x30;
  if (on > 1) return fail(Fault.BadIndicator);
  store<u64>(out, op.width !== 0 ? <u64>on : on ? wordTrue : wordFalse);
  return out + (op.width !== 0 ? op.width : 5 - on);
}
