// The interpreter loop. It stops before any instruction for a data channel: the host does those.
import { Action } from "./actions";
import { Flow, halt } from "./control";
import { Decode } from "./decode";
import { acExceedsMq, add, addLogical, compare, divide, multiply, skipsFor } from "./fixed";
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
  DECREMENT_FIELD,
  Halt,
  Index,
  MAGNITUDE,
  PREFIX_FIELD,
  RIGHT_HALF,
  SIGN,
  TAG_FIELD,
} from "./state";

/** One storage cycle, in tenths of a microsecond. */
const CYCLE: i32 = 24;

/** The effective address of the next instruction if the host must carry it out, else -1. */
export function channelOperand(): i32 {
  const word = Core.read(cpu.fetch);
  const action = Decode.action(word);
  const y = Decode.isIndirect(word) ? Decode.follow(Decode.address(word)) : Decode.address(word);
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
  let word = Core.read(cpu.fetch);
  let counter = cpu.counter;
  let left = budget;
  let timeLeft = time;
  // Values that are live across a call cost a store in every round, so each case calls last.
  while (((left - 1) | (timeLeft - 1)) >= 0) {
    const action = Decode.action(word);
    let y = Decode.address(word);
    if (Decode.isIndirect(word)) {
      y = Decode.follow(y);
      timeLeft -= CYCLE;
    }
    left--;
    timeLeft -= Decode.time(word);

    switch (action) {
      case Action.Undefined:
        halt(Halt.Undefined, counter);
        return leave(counter, budget - left - 1, time - timeLeft);
      case Action.Channel:
        return leave(counter, budget - left - 1, time - timeLeft - inline.always(timeTaken(word)));
      case Action.PSE:
      case Action.MSE:
        if (isForChannel(action === Action.PSE, y))
          return leave(
            counter,
            budget - left - 1,
            time - timeLeft - inline.always(timeTaken(word)),
          );
        counter = action === Action.PSE ? plusSense(counter, y) : minusSense(counter, y);
        break;
      case Action.NOP:
        break;
      case Action.XEC:
        cpu.fetch = y;
        word = Core.read(y);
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
        counter = Flow.transfer(counter, y, inline.always(acExceedsMq()));
        break;
      case Action.TOV:
      case Action.TNO:
        counter = Flow.transfer(counter, y, cpu.overflow === u32(action === Action.TOV));
        cpu.overflow = 0;
        break;
      case Action.TCO:
      case Action.TCN: {
        const inOperation = (cpu.channelsInOperation >> Decode.channel(word)) & 1;
        const taken = inOperation === u32(action === Action.TCO);
        counter = Flow.transfer(counter, y, taken);
        if (!taken || y !== cpu.fetch || cpu.transferTrap || Decode.isIndirect(word)) break;
        // It transfers to itself, and no channel changes before the time is up: count the rounds.
        const rounds = min(left, (max(timeLeft, 0) + Decode.time(word) - 1) / Decode.time(word));
        left -= rounds;
        timeLeft -= rounds * Decode.time(word);
        break;
      }
      case Action.TSX:
        Index.write(Decode.tag(word), 1 - counter);
        counter = Flow.transfer(counter, y, true);
        break;
      case Action.TXI:
        Index.write(Decode.tag(word), Index.read(Decode.tag(word)) + Decode.decrement(word));
        counter = Flow.transfer(counter, y, true);
        break;
      case Action.TIX:
      case Action.TNX: {
        const rest = i32(Index.take(Decode.tag(word)) - Decode.decrement(word));
        if (rest > 0) Index.write(Decode.tag(word), rest);
        counter = Flow.transfer(counter, y, rest > 0 === (action === Action.TIX));
        break;
      }
      case Action.TXH:
        counter = Flow.transfer(counter, y, Index.take(Decode.tag(word)) > Decode.decrement(word));
        break;
      case Action.TXL:
        counter = Flow.transfer(counter, y, Index.take(Decode.tag(word)) <= Decode.decrement(word));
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
        Index.write(Decode.tag(word), y);
        break;
      case Action.AXC:
        Index.write(Decode.tag(word), 0 - y);
        break;
      case Action.LXA:
        Index.write(Decode.tag(word), u32(Core.read(y)));
        break;
      case Action.LAC:
        Index.write(Decode.tag(word), 0 - u32(Core.read(y)));
        break;
      case Action.LXD:
        Index.write(Decode.tag(word), Decode.decrement(Core.read(y)));
        break;
      case Action.LDC:
        Index.write(Decode.tag(word), 0 - Decode.decrement(Core.read(y)));
        break;
      case Action.PAX:
        Index.write(Decode.tag(word), u32(cpu.ac));
        break;
      case Action.PAC:
        Index.write(Decode.tag(word), 0 - u32(cpu.ac));
        break;
      case Action.PDX:
        Index.write(Decode.tag(word), Decode.decrement(cpu.ac));
        break;
      case Action.PDC:
        Index.write(Decode.tag(word), 0 - Decode.decrement(cpu.ac));
        break;
      case Action.PXA:
        cpu.logicalAc = Index.take(Decode.tag(word));
        break;
      case Action.PXD:
        cpu.logicalAc = u64(Index.take(Decode.tag(word))) << 18;
        break;
      case Action.SXA:
        Core.merge(y, ADDRESS_FIELD, Index.take(Decode.tag(word)));
        break;
      case Action.SXD:
        Core.merge(y, DECREMENT_FIELD, u64(Index.take(Decode.tag(word))) << 18);
        break;

      default:
        counter = executeOccasional(action, word, y, counter);
        if (cpu.halt === Halt.None) break;
        cpu.fetch = counter;
        return leave(counter + 1, budget - left, time - timeLeft);
    }
    const fetch = counter & cpu.addressMask;
    cpu.fetch = fetch;
    word = Core.read(fetch);
    counter = (fetch + 1) & ADDRESS;
  }
  return leave(counter, budget - left, time - timeLeft);
}

function timeTaken(word: u64): i32 {
  return Decode.time(word) + (Decode.isIndirect(word) ? CYCLE : 0);
}

function leave(counter: u32, executed: i32, spent: i32): i32 {
  cpu.counter = counter & ADDRESS;
  cpu.spent = spent;
  return executed;
}
