// The Model 30 micro-engine. The chapter gives no timing within a cycle; ours is: the byte of the
// last read reaches R, the branch conditions are tested, the storage cycle starts, the ALU works.
import { runAlu } from "./alu";
import {
  bit,
  END,
  isLatched,
  Latch,
  LOCAL,
  MAIN,
  Register,
  ROS,
  ROS_ADDRESS,
  read,
  SENSED,
  STATE,
  STATE_END,
  setLatch,
  write,
} from "./data-flow";
import { Microword } from "./microword";

export const stateAddress = STATE;
export const stateEnd = STATE_END;
export const localAddress = LOCAL;
export const mainAddress = MAIN;
export const rosAddress = ROS;
export const memoryEnd = END;

/** Not part of the machine: it marks the words before which `run` returns. */
const MARKED: u64 = 1 << 63;
const MODULE: u32 = 0x1f00;

enum Cycle {
  Write,
  None,
  Store,
  ReadIJ,
  ReadUV,
  ReadLT,
}

function conditionHigh(code: u32): u32 {
  if (code < 2) return code;
  if (code >= 12) return bit(Register.G, (code - 12) * 2);
  if (code >= 9) return bit(Register.S, (code - 8) * 2);
  if (code === 2 || code === 8) return bit(Register.R, code === 2 ? 0 : 2);
  if (code === 3 || code === 7) return bit(Register.S, code === 3 ? 1 : 0);
  return u32(code === 6 && isLatched(Latch.Carry));
}

/** Code 15 tests for an interruption, and there never is one. */
function conditionLow(code: u32): u32 {
  if (code < 2) return code;
  if (code === 4 || code === 8) return bit(Register.G, code === 4 ? 1 : 7);
  if (code === 13 || code === 14) return bit(Register.G, code === 13 ? 3 : 5);
  if (code === 6 || code === 12) return bit(Register.R, code === 6 ? 1 : 3);
  if (code >= 9 && code <= 11) return bit(Register.S, (code - 8) * 2 + 1);
  if (code === 5) return u32((read(Register.R) & 0xf) <= 9 && read(Register.R) >> 4 <= 9);
  return u32(code === 7 && read(Register.Z) === 0);
}

/** Local storage looks only at N. */
function addressedByte(): usize {
  if (isLatched(Latch.Local)) return LOCAL + read(Register.N);
  return MAIN + (read(Register.M) << 8) + read(Register.N);
}

/** Reading clears a core, so the next word has to write the byte back or store another. */
function runStorage(word: u64): void {
  const cycle = <Cycle>Microword.cm(word);
  if (cycle === Cycle.Write || cycle === Cycle.Store) store<u8>(addressedByte(), read(Register.R));
  setLatch(Latch.Reading, cycle >= Cycle.ReadIJ);
  if (cycle < Cycle.ReadIJ) return;
  write(
    Register.M,
    read(cycle === Cycle.ReadIJ ? Register.I : cycle === Cycle.ReadUV ? Register.U : Register.L),
  );
  write(
    Register.N,
    read(cycle === Cycle.ReadIJ ? Register.J : cycle === Cycle.ReadUV ? Register.V : Register.T),
  );
  setLatch(Latch.Local, Microword.cu(word) === 1);
  store<u8>(SENSED, load<u8>(addressedByte()));
  store<u8>(addressedByte(), 0);
}

function currentWord(): u64 {
  return load<u64>(ROS + <usize>(nextAddress() & 0x1fff) * 8);
}

export function nextAddress(): u32 {
  return <u32>load<u16>(ROS_ADDRESS);
}

export function jump(address: u32): void {
  store<u16>(ROS_ADDRESS, address);
}

/** Runs one word, then more until the next is marked or `limit` have run. Counts them. */
export function run(limit: i32): i32 {
  let count = 0;
  do {
    const word = currentWord();
    const arrives = isLatched(Latch.Reading) && Microword.cm(word) !== Cycle.Store;
    if (arrives) write(Register.R, load<u8>(SENSED));
    const branch = (conditionHigh(Microword.ch(word)) << 1) | conditionLow(Microword.cl(word));
    runStorage(word);
    runAlu(word);
    jump((nextAddress() & MODULE) | (Microword.cn(word) << 2) | branch);
  } while (++count < limit && (currentWord() & MARKED) === 0);
  return count;
}
