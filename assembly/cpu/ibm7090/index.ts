// The IBM 7090 and 7094 processor. Channels and devices are in sdk/machines/ibm7090.
import { DECODER, Index, Processor, refreshTags, STATE, STATE_SIZE, STORAGE } from "./state";

export { Action } from "./actions";
export { channelOperand, goTo, run, transfer } from "./interpreter";

export const stateAddress: usize = STATE;
export const stateSize: usize = STATE_SIZE;
export const decoderAddress: usize = DECODER;
export const storageAddress: usize = STORAGE;

// biome-ignore-start lint/style/useLiteralEnumMembers: offsetof is a compile-time constant
/** Where each field of the processor's state lies, for the host. */
export enum Offset {
  ac = i32(offsetof<Processor>("ac")),
  acSign = i32(offsetof<Processor>("acSign")),
  mq = i32(offsetof<Processor>("mq")),
  indicators = i32(offsetof<Processor>("indicators")),
  keys = i32(offsetof<Processor>("keys")),
  fetch = i32(offsetof<Processor>("fetch")),
  counter = i32(offsetof<Processor>("counter")),
  addressMask = i32(offsetof<Processor>("addressMask")),
  restart = i32(offsetof<Processor>("restart")),
  halt = i32(offsetof<Processor>("halt")),
  spent = i32(offsetof<Processor>("spent")),
  switches = i32(offsetof<Processor>("switches")),
  lights = i32(offsetof<Processor>("lights")),
  channelsInOperation = i32(offsetof<Processor>("channelsInOperation")),
  overflow = i32(offsetof<Processor>("overflow")),
  mqOverflow = i32(offsetof<Processor>("mqOverflow")),
  divideCheck = i32(offsetof<Processor>("divideCheck")),
  ioCheck = i32(offsetof<Processor>("ioCheck")),
  transferTrap = i32(offsetof<Processor>("transferTrap")),
  floatingTrap = i32(offsetof<Processor>("floatingTrap")),
  selectTrap = i32(offsetof<Processor>("selectTrap")),
  copyTrap = i32(offsetof<Processor>("copyTrap")),
  is7094 = i32(offsetof<Processor>("is7094")),
  sevenIndexes = i32(offsetof<Processor>("sevenIndexes")),
}
// biome-ignore-end lint/style/useLiteralEnumMembers: as above

export function index(number: u32): u32 {
  return Index.register(number);
}

export function setIndex(number: u32, value: u32): void {
  Index.setRegister(number, value);
  refreshTags();
}
