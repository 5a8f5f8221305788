// Runs a layout's operations over records. It knows little of the output format: names, commas
// and nulls are literals of the operations. A fault is undone by moving the output back.
import { Blanks, Code, Fault, Flag, Format } from "./codes";
import { writeEditedField } from "./edited";
import { noteNull, writeFloat } from "./host";
import { writeMomentField } from "./moment";
import { writeBinaryField, writePackedField, writeZero, writeZonedField } from "./numbers";
import { Operation } from "./operation";
import { fail, state } from "./state";
import { writeBytesField, writeIndicatorField, writeTextField, writeWideTextField } from "./text";

const COMMA: u8 = 0x2c;
const NEW_LINE: u8 = 0x0a;
const TWO_QUOTES: u16 = 0x2222;
/** Takes an array's count, as a 256-bit integer. */
const COUNT = memory.data(32, 8);

/** What offsets count from. It moves on for each element, and back for each one that is absent. */
let base: usize = 0;
let recordEnd: usize = 0;
let reached: usize = 0;

/** May store 16 bytes past the end. */
function copyLiteral(out: usize, literal: usize, length: usize): usize {
  v128.store(out, v128.load(literal));
  for (let at: usize = 16; at < length; at += 16) v128.store(out + at, v128.load(literal + at));
  return out + length;
}

function writePrefix(out: usize, op: Operation): usize {
  const prefix = op.prefix;
  const length = op.prefixLength;
  return inline.always(copyLiteral(out, prefix, length));
}

function blame(op: Operation, address: usize, fault: Fault): usize {
  state.culprit = changetype<usize>(op);
  state.faultAddress = address;
  return fail(fault);
}

function writeValue(out: usize, op: Operation, address: usize): usize {
  switch (op.code) {
    case Code.Zoned:
      return writeZonedField(out, op, address);
    case Code.Binary:
      return writeBinaryField(out, op, address);
    case Code.Packed:
      return writePackedField(out, op, address);
    case Code.WideText:
      return writeWideTextField(out, op, address);
    case Code.Bytes:
      return writeBytesField(out, op, address);
    case Code.Edited:
      return writeEditedField(out, op, address);
    case Code.Float:
      return writeFloat(out, changetype<usize>(op), address);
    case Code.Moment:
      return writeMomentField(out, op, address);
    default:
      return writeIndicatorField(out, op, address);
  }
}

function finishValue(start: usize, end: usize, op: Operation): usize {
  if (state.format === Format.Tape) store<u32>(start - 4, end - start);
  store<u32>(end, op.suffix);
  return end + op.suffixLength;
}

function isFilledWith(op: Operation, address: usize, byte: u32): bool {
  for (let at: usize = 0; at < op.size; at++)
    if (<u32>load<u8>(address + at) !== byte) return false;
  return true;
}

function isBlank(op: Operation, address: usize): bool {
  if (op.code === Code.Text || op.code === Code.WideText || op.code === Code.Bytes) return false;
  return isFilledWith(op, address, op.page.blank) || isFilledWith(op, address, 0);
}

function writeNull(out: usize, op: Operation): usize {
  if (op.nulled++ === 0) noteNull(changetype<usize>(op));
  return copyLiteral(out, op.nullText, op.nullLength);
}

/** Decides what becomes of a field that has faulted. `out` is where its prefix starts. */
function recover(out: usize, op: Operation, address: usize): usize {
  const fault = state.fault;
  const blank = fault !== Fault.ShortRecord && isBlank(op, address);
  const isNumber = op.digits > 0;
  if (blank && isNumber && (state.blanks === Blanks.Zero || op.has(Flag.BlankIsZero))) {
    const start = writePrefix(out, op);
    return finishValue(start, writeZero(start, op), op);
  }
  if (blank && state.blanks !== Blanks.Fault) return copyLiteral(out, op.nullText, op.nullLength);
  blame(op, address, blank ? Fault.Blank : fault);
  return op.has(Flag.NullOnFault) ? writeNull(out, op) : 0;
}

function writeField(out: usize, op: Operation): usize {
  const address = base + op.offset;
  const start = inline.always(writePrefix(out, op));
  let end: usize;
  if (address + op.size > recordEnd) end = fail(Fault.ShortRecord);
  else if (op.code === Code.Packed) end = inline.always(writePackedField(start, op, address));
  else if (op.code === Code.Text) end = inline.always(writeTextField(start, op, address));
  else end = writeValue(start, op, address);
  return end === 0 ? recover(out, op, address) : inline.always(finishValue(start, end, op));
}

/** -1 after a fault. */
function elementCount(array: Operation): i32 {
  if (array.counter === 0) return array.count;
  const op = changetype<Operation>(array.counter);
  const address = load<usize>(array.source);
  let fault = Fault.BadCount;
  if (address + op.size > recordEnd) fault = Fault.ShortRecord;
  else if (writeValue(COUNT, op, address) !== 0) {
    const upper = load<u64>(COUNT, 8) | load<u64>(COUNT, 16) | load<u64>(COUNT, 24);
    if (upper === 0 && load<u64>(COUNT) <= <u64>array.count) return load<i32>(COUNT);
  } else if (!isBlank(op, address)) fault = state.fault;
  else if (state.blanks !== Blanks.Fault) return 0;
  else fault = Fault.Blank;
  blame(fault === Fault.BadCount ? array : op, address, fault);
  return -1;
}

function writeArray(out: usize, op: Operation): usize {
  const count = elementCount(op);
  if (count < 0) return 0;
  out = writePrefix(out, op);
  if (state.format === Format.Tape && op.prefixLength > 0) store<i32>(out - 4, count);
  const start = base;
  for (let index = 0; index < count; index++) {
    const element = base;
    out = run(out, changetype<usize>(op) + offsetof<Operation>(), op.next);
    if (out === 0) return 0;
    base = (op.has(Flag.Padded) ? element : base) + op.size;
  }
  base = op.has(Flag.Padded) ? start : base - <usize>op.count * op.size;
  if (op.patternLength === 0) return out;
  for (let index = count; index < op.count; index++) {
    out = copyLiteral(out, op.pattern, op.patternLength);
  }
  return out;
}

function writeView(out: usize, op: Operation): usize {
  const start = base;
  const end = run(out, changetype<usize>(op) + offsetof<Operation>(), op.next);
  base = start;
  return end === 0 && op.has(Flag.NullOnFault) ? writeNull(out, op) : end;
}

function holds(op: Operation): bool {
  if (op.code === Code.TestFirst) return state.index === state.firstIndex;
  if (op.code === Code.TestLast) return state.index === state.lastIndex;
  const address = load<usize>(op.source);
  if (address + op.patternLength > recordEnd) return false;
  return memory.compare(address, op.pattern, op.patternLength) === 0;
}

/** Runs an operation that neither reads a field nor jumps. */
function steer(out: usize, op: Operation): usize {
  switch (op.code) {
    case Code.Open:
      return inline.always(writePrefix(out, op));
    case Code.Close:
      out -= usize(load<u8>(out - 1) === COMMA);
      store<u32>(out, op.suffix);
      return out + op.suffixLength;
    case Code.Mark:
      store<usize>(op.slot, base + op.offset);
      return out;
    case Code.Clear:
      store<usize>(op.slot, 0);
      return out;
    case Code.Require:
      return load<usize>(op.slot) ? out : blame(op, load<usize>(op.source), Fault.NoRecordType);
    case Code.Reach:
      reached = max(reached, base + op.offset + op.size);
      return out;
    default:
      if (!holds(op)) return out;
      store<usize>(op.slot, 1);
      store<usize>(op.partner, 1);
      return out;
  }
}

/** Returns the end of the output, or 0 after a fault. */
function run(out: usize, at: usize, end: usize): usize {
  while (at < end && out !== 0) {
    const op = changetype<Operation>(at);
    at += offsetof<Operation>();
    if (op.code < Code.Open) {
      out = inline.always(writeField(out, op));
    } else if (op.code === Code.Array || op.code === Code.View) {
      out = op.code === Code.Array ? writeArray(out, op) : writeView(out, op);
      at = op.next;
    } else if (op.code !== Code.Guard) {
      out = inline.always(steer(out, op));
    } else if (load<i32>(op.slot) !== op.count) {
      out = copyLiteral(out, op.nullText, op.nullLength);
      at = op.next;
    }
  }
  return out;
}

function startRecord(address: usize, length: usize): void {
  if (state.padScratch !== 0 && length < state.layoutSize) {
    memory.copy(state.padScratch, address, length);
    memory.fill(state.padScratch + length, <u8>state.blank, state.layoutSize - length);
    address = state.padScratch;
    length = state.layoutSize;
  }
  state.record = base = address;
  recordEnd = address + length;
}

/** A row of nothing but delimiters would be taken for an empty one, and skipped. */
function finishRow(start: usize, end: usize): usize {
  if (end - start === state.emptyRowLength) {
    memory.copy(start + 2, start, end - start);
    store<u16>(start, TWO_QUOTES);
    end += 2;
  }
  store<u8>(end - 1, NEW_LINE);
  return end;
}

/** Converts from record `state.index` until all are done, the output is full, or one faults. */
export function convertRecords(): Fault {
  for (; state.index < state.count && state.output < state.outputLimit; state.index++) {
    const span = state.spans + ((<usize>state.index) << 3);
    const address = state.input + load<usize>(span);
    inline.always(startRecord(address, load<usize>(span, 4)));
    const end = run(state.output, state.program, state.programEnd);
    if (end === 0) return state.fault;
    if (state.exactLength && recordEnd > base + state.layoutSize) {
      state.faultAddress = base + state.layoutSize;
      return Fault.LongRecord;
    }
    state.output = state.format === Format.Csv ? finishRow(state.output, end) : end;
  }
  return Fault.None;
}

/** The length that its own counts and type give the record at `address`, or -1 after a fault. */
export function measureRecord(address: usize, available: usize): i32 {
  startRecord(address, available);
  reached = address;
  return run(state.output, state.program, state.programEnd) === 0 ? -1 : <i32>(reached - address);
}
