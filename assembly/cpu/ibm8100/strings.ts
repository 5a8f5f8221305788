// MOVE and COMPARE LOGICAL, the interruptible instructions. Each unit takes a microsecond, so one
// may stop part-way for a device, with its registers set to go on.
import { Field, Register } from "./registers";
import { BLOCK_SIZE, cpu, demand, Exception, Feature, has, Indicator, Sequel } from "./state";
import { Address, Storage } from "./storage";

/** The earlier models work in groups of eight units, with the odd ones first. */
const GROUP: u32 = 8;

function restOfBlock(place: u32): u32 {
  return BLOCK_SIZE - (place & (BLOCK_SIZE - 1));
}

/** Left to right, so an overlap repeats the first units. */
function move(target: u32, source: u32, length: u32): void {
  let at: u32 = 0;
  if (target - source >= 8) {
    for (; at + 8 <= length; at += 8) store<u64>(target + at, load<u64>(source + at));
  }
  for (; at < length; at++) store<u8>(target + at, load<u8>(source + at));
}

/** Sets the conditions, and gives the bytes passed: an unequal unit is passed too. */
function compare(first: u32, second: u32, length: u32, size: u32): u32 {
  let at: u32 = 0;
  while (at + 8 <= length && load<u64>(first + at) === load<u64>(second + at)) at += 8;
  while (at < length && load<u8>(first + at) === load<u8>(second + at)) at++;
  if (at === length) {
    cpu.indicators = Indicator.Zero | Indicator.Carry;
    return length;
  }
  cpu.indicators = load<u8>(first + at) < load<u8>(second + at) ? Indicator.High : Indicator.Carry;
  return (at & ~(size - 1)) + size;
}

/** Does up to `units`, a block at a time, and counts those done. `shift` is 1 for halfwords. */
function work(first: u32, second: u32, units: u32, shift: u32, moves: bool): u32 {
  const size: u32 = 1 << shift;
  const total = units << shift;
  let done: u32 = 0;
  while (done < total) {
    const source = Storage.toFetch(Address.from(second, done), size);
    if (!source) break;
    const target = Storage.toUse(Address.from(first, done), size, moves);
    if (!target) break;
    const length = min(total - done, min(restOfBlock(source), restOfBlock(target)));
    if (moves) move(target, source, length);
    done += moves ? length : compare(target, source, length, size);
    if (!moves && !(cpu.indicators & Indicator.Zero)) break;
  }
  return done >> shift;
}

/** Units of `count` that come before the next point at which a device or level may break in. */
function unitsAllowed(count: u32, executed: u32): u32 {
  const room: u64 = cpu.bypassing ? 1 : cpu.deadline - cpu.clock - executed;
  if (room >= count) return count;
  const rest = count - <u32>room;
  return count - (has(Feature.LaterDesign) ? rest : rest & ~(GROUP - 1));
}

function sharesCount(text: u32, tail: u32): bool {
  const field = Field.second(tail);
  if (field !== Field.first(text) && field !== Field.second(text)) return false;
  return has(Feature.Strict) || (has(Feature.LaterDesign) && cpu.primary !== cpu.secondary);
}

/** Whether the instruction is complete. `executed` instructions are not yet on the clock. */
export function stringOperation(text: u32, tail: u32, executed: u32): bool {
  const form = tail & 0xff0f;
  const moves = form === 0x5409 || form === 0x9409;
  const isDefined = moves || form === 0x540f || form === 0x940f;
  if (!demand(isDefined && !sharesCount(text, tail), Exception.Operation)) return false;
  const shift = tail >> 15;
  const counter = Register.second(tail);
  const count = ((Register.byte(counter) - 1) & 0xff) + 1;
  const first = Register.word(Register.first(text));
  const second = Register.word(Register.second(text));
  let done = inline.always(work(first, second, unitsAllowed(count, executed), shift, moves));
  if (cpu.sequel === Sequel.Exception && !has(Feature.LaterDesign)) {
    done -= min(done, (done - count) & (GROUP - 1));
  }
  Register.setAddress(Register.first(text), first + (done << shift));
  Register.setAddress(Register.second(text), second + (done << shift));
  Register.setByte(counter, count - done);
  if (done > 1) {
    cpu.clock += done - 1;
    cpu.quota = <u32>max<i64>(min<i64>(cpu.quota, cpu.deadline - cpu.clock), 0);
  }
  return done === count || (!moves && !(cpu.indicators & Indicator.Zero));
}
