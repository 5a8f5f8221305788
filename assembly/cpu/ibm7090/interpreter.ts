// The interpreter loop. It stops before any instruction for a data channel: the host does those.
import { Action, Entry } from "./actions";
import { Flow, halt } from "./control";
import { add, addLogical, compare, divide, multiply, skipsFor } from "./fixed";
import { addFloating, multiplyFloating } from "./floating";
import { executeOccasional } from "./occasional";
import { isForChannel, minusSense, plusSense } from "./sense";
import {
  logicalLeftShift,
  logicalRightShift,
  longLeftShift,
  longRightShift,
  rotateMq,
  shiftLeft,
} from "./shifts";
import {
  ADDRESS,
  ADDRESS_FIELD,
  Core,
  cpu,
  DECODER,
  DECREMENT_FIELD,
  Halt,
  Index,
  MAGNITUDE,
  PREFIX_FIELD,
  RIGHT_HALF,
  SIGN,
  TAG_FIELD,
} from "./state";

/** Bits 12 and 13, both set, ask for indirect addressing. */
const FLAG: u32 = 0o60000000;
/** One storage cycle, in tenths of a microsecond. */
const CYCLE: i32 = 24;

class Fields {
  @inline static entry(word: u64): u32 {
    return load<u32>(u32(word >> 24) << 2, DECODER);
  }

  @inline static tag(word: u64): u32 {
    return (u32(word) >> 15) & 7;
  }

  @inline static decrement(word: u64): u32 {
    return u32(word >> 18) & cpu.addressMask;
  }

  @inline static channel(word: u64): u32 {
    return u32(word >> 24) & 7;
  }

  @inline static indexed(word: u64): u32 {
    return (u32(word) - Index.read(Fields.tag(word))) & cpu.addressMask;
  }

  /** The address before any indirection. The mask drops the index with no branch. */
  @inline static address(word: u64, entry: u32): u32 {
    const index = Index.read(Fields.tag(word)) & (0 - u32((entry & Entry.Indexed) !== 0));
    return (u32(word) - index) & cpu.addressMask;
  }

  @inline static isIndirect(word: u64, entry: u32): bool {
    return (u32(word) & FLAG) === FLAG && (entry & Entry.Indirect) !== 0;
  }
}

/** The effective address of the next instruction if the host must carry it out, else -1. */
export function channelOperand(): i32 {
  const word = Core.read(cpu.fetch);
  const entry = Fields.entry(word);
  const action = entry & Entry.Action;
  let y = Fields.address(word, entry);
  if (Fields.isIndirect(word, entry)) y = Fields.indexed(Core.read(y));
  if (action === Action.Channel) return y;
  const isSense = action === Action.PSE || action === Action.MSE;
  return isSense && isForChannel(action === Action.PSE, y) ? y : -1;
}

export function goTo(address: u32): void {
  cpu.fetch = address & cpu.addressMask;
  cpu.counter = (address + 1) & cpu.addressMask;
}

/** Ends an instruction that the host carried out, as a transfer to `target`. */
export function transfer(target: u32, taken: bool): void {
  goTo(Flow.transfer(cpu.counter, target, taken));
}

/**
 * Runs at most `budget` instructions, and starts none after `time` tenths of a microsecond.
 * Returns how many ran, and leaves the time that they took in `cpu.spent`.
 */
export function run(budget: i32, time: i32): i32 {
  let fetch = cpu.fetch;
  let counter = cpu.counter;
  let left = budget;
  let timeLeft = time;
  while (left > 0 && timeLeft > 0) {
    const word = Core.read(fetch);
    const entry = Fields.entry(word);
    const tag = Fields.tag(word);
    let y = Fields.address(word, entry);
    let taking = i32(entry >> Entry.TimeShift);
    if (Fields.isIndirect(word, entry)) {
      y = Fields.indexed(Core.read(y));
      taking += CYCLE;
    }
    const action = i32(entry & Entry.Action);
    left--;
    timeLeft -= taking;

    switch (action) {
      case Action.Undefined:
        halt(Halt.Undefined, counter);
        return leave(fetch, counter, budget - left - 1, time - timeLeft - taking);
      case Action.Channel:
        return leave(fetch, counter, budget - left - 1, time - timeLeft - taking);
      case Action.PSE:
      case Action.MSE:
        if (isForChannel(action === Action.PSE, y))
          return leave(fetch, counter, budget - left - 1, time - timeLeft - taking);
        counter = action === Action.PSE ? plusSense(counter, y) : minusSense(counter, y);
        break;
      case Action.NOP:
        break;
      case Action.XEC:
        fetch = y;
        continue;

      case Action.TTR:
        counter = y;
        break;
      case Action.TRA:
        counter = Flow.transfer(counter, y, true);
        break;
      case Action.TZE:
        counter = Flow.transfer(counter, y, cpu.ac === 0);
        break;
      case Action.TNZ:
        counter = Flow.transfer(counter, y, cpu.ac !== 0);
        break;
      case Action.TPL:
        counter = Flow.transfer(counter, y, cpu.acSign === 0);
        break;
      case Action.TMI:
        counter = Flow.transfer(counter, y, cpu.acSign !== 0);
        break;
      case Action.TQP:
        counter = Flow.transfer(counter, y, !(cpu.mq & SIGN));
        break;
      case Action.TLQ:
        counter = Flow.transfer(counter, y, compare(cpu.mq) === 0);
        break;
      case Action.TOV:
      case Action.TNO:
        counter = Flow.transfer(counter, y, cpu.overflow === u32(action === Action.TOV));
        cpu.overflow = 0;
        break;
      case Action.TCO:
      case Action.TCN: {
        const inOperation = (cpu.channelsInOperation >> Fields.channel(word)) & 1;
        counter = Flow.transfer(counter, y, inOperation === u32(action === Action.TCO));
        break;
      }
      case Action.TSX:
        Index.write(tag, 1 - counter);
        counter = Flow.transfer(counter, y, true);
        break;
      case Action.TXI:
        Index.write(tag, Index.read(tag) + Fields.decrement(word));
        counter = Flow.transfer(counter, y, true);
        break;
      case Action.TIX:
      case Action.TNX: {
        const rest = i32(Index.take(tag) - Fields.decrement(word));
        if (rest > 0) Index.write(tag, rest);
        counter = Flow.transfer(counter, y, rest > 0 === (action === Action.TIX));
        break;
      }
      case Action.TXH:
        counter = Flow.transfer(counter, y, Index.take(tag) > Fields.decrement(word));
        break;
      case Action.TXL:
        counter = Flow.transfer(counter, y, Index.take(tag) <= Fields.decrement(word));
        break;

      case Action.CLA:
        cpu.signedAc = Core.read(y);
        break;
      case Action.CLS:
        cpu.signedAc = Core.read(y) ^ SIGN;
        break;
      case Action.CAL:
        cpu.logicalAc = Core.read(y);
        break;
      case Action.LDQ:
        cpu.mq = Core.read(y);
        break;
      case Action.LDI:
        cpu.indicators = Core.read(y);
        break;
      case Action.STO:
        Core.write(y, cpu.signedAc);
        break;
      case Action.SLW:
        Core.write(y, cpu.logicalAc);
        break;
      case Action.STQ:
        Core.write(y, cpu.mq);
        break;
      case Action.STI:
        Core.write(y, cpu.indicators);
        break;
      case Action.STZ:
        Core.write(y, 0);
        break;
      case Action.SLQ:
        Core.merge(y, RIGHT_HALF << 18, cpu.mq);
        break;
      case Action.STP:
        Core.merge(y, PREFIX_FIELD, cpu.ac);
        break;
      case Action.STD:
        Core.merge(y, DECREMENT_FIELD, cpu.ac);
        break;
      case Action.STT:
        Core.merge(y, TAG_FIELD, cpu.ac);
        break;
      case Action.STA:
        Core.merge(y, ADDRESS_FIELD, cpu.ac);
        break;
      case Action.STL:
        Core.merge(y, ADDRESS_FIELD, counter);
        break;
      case Action.XCA: {
        const mq = cpu.mq;
        cpu.mq = cpu.signedAc;
        cpu.signedAc = mq;
        break;
      }
      case Action.XCL: {
        const mq = cpu.mq;
        cpu.mq = cpu.logicalAc;
        cpu.logicalAc = mq;
        break;
      }

      case Action.ADD:
        inline.always(add(Core.read(y)));
        break;
      case Action.SUB:
        inline.always(add(Core.read(y) ^ SIGN));
        break;
      case Action.ADM:
        add(Core.read(y) & MAGNITUDE);
        break;
      case Action.SBM:
        add(Core.read(y) | SIGN);
        break;
      case Action.ACL:
        inline.always(addLogical(Core.read(y)));
        break;
      case Action.MPY:
        inline.always(multiply(Core.read(y)));
        break;
      case Action.DVP:
        inline.always(divide(Core.read(y)));
        break;
      case Action.FAD:
      case Action.FSB: {
        const operand = Core.read(y) ^ (action === Action.FSB ? SIGN : 0);
        counter = Flow.afterFloating(counter, inline.always(addFloating(operand, 0, 0, true)));
        break;
      }
      case Action.FMP:
        counter = Flow.afterFloating(counter, inline.always(multiplyFloating(Core.read(y), true)));
        break;

      case Action.ANA:
        cpu.logicalAc = cpu.ac & Core.read(y);
        break;
      case Action.ERA:
        cpu.logicalAc = cpu.logicalAc ^ Core.read(y);
        break;
      case Action.ORA:
        cpu.ac |= Core.read(y);
        break;
      case Action.ANS:
        Core.write(y, Core.read(y) & cpu.ac);
        break;
      case Action.ORS:
        Core.write(y, Core.read(y) | cpu.logicalAc);
        break;
      case Action.CAS:
        counter += inline.always(compare(Core.read(y)));
        break;
      case Action.LAS:
        counter += skipsFor(cpu.ac, Core.read(y));
        break;
      case Action.ZET:
        counter += u32((Core.read(y) & MAGNITUDE) === 0);
        break;
      case Action.NZT:
        counter += u32((Core.read(y) & MAGNITUDE) !== 0);
        break;

      case Action.ALS:
        inline.always(shiftLeft(0, 36, y));
        break;
      case Action.ARS:
        cpu.ac >>= min(y & 0xff, 63);
        break;
      case Action.LGL:
        inline.always(logicalLeftShift(y));
        break;
      case Action.LGR:
        inline.always(logicalRightShift(y));
        break;
      case Action.LLS:
        longLeftShift(y);
        break;
      case Action.LRS:
        longRightShift(y);
        break;
      case Action.RQL:
        rotateMq(y);
        break;

      case Action.AXT:
        Index.write(tag, y);
        break;
      case Action.AXC:
        Index.write(tag, 0 - y);
        break;
      case Action.LXA:
        Index.write(tag, u32(Core.read(y)));
        break;
      case Action.LAC:
        Index.write(tag, 0 - u32(Core.read(y)));
        break;
      case Action.LXD:
        Index.write(tag, Fields.decrement(Core.read(y)));
        break;
      case Action.LDC:
        Index.write(tag, 0 - Fields.decrement(Core.read(y)));
        break;
      case Action.PAX:
        Index.write(tag, u32(cpu.ac));
        break;
      case Action.PAC:
        Index.write(tag, 0 - u32(cpu.ac));
        break;
      case Action.PDX:
        Index.write(tag, Fields.decrement(cpu.ac));
        break;
      case Action.PDC:
        Index.write(tag, 0 - Fields.decrement(cpu.ac));
        break;
      case Action.PXA:
        cpu.logicalAc = Index.take(tag);
        break;
      case Action.PXD:
        cpu.logicalAc = u64(Index.take(tag)) << 18;
        break;
      case Action.SXA:
        Core.merge(y, ADDRESS_FIELD, Index.take(tag));
        break;
      case Action.SXD:
        Core.merge(y, DECREMENT_FIELD, u64(Index.take(tag)) << 18);
        break;

      default:
        counter = executeOccasional(action, word, y, counter);
        if (cpu.halt !== Halt.None)
          return leave(counter, counter + 1, budget - left, time - timeLeft);
    }
    fetch = counter & cpu.addressMask;
    counter = (fetch + 1) & ADDRESS;
  }
  return leave(fetch, counter, budget - left, time - timeLeft);
}

function leave(fetch: u32, counter: u32, executed: i32, spent: i32): i32 {
  cpu.fetch = fetch & ADDRESS;
  cpu.counter = counter & ADDRESS;
  cpu.spent = spent;
  return executed;
}
