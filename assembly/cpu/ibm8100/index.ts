// The IBM 8100 processor, as the host sees it.
import { tabulate } from "./decoder";
import {
  ADJUNCT,
  Cpu,
  cpu,
  FLOAT_REGISTERS,
  FLOAT_STATUS,
  PRINCIPAL,
  STATE,
  STATE_END,
  STORAGE,
} from "./state";

export { run } from "./interpreter";
export {
  channelAddress,
  channelException,
  completeIo,
  ioData,
  ioOrder,
  ioSize,
  isChannelEnabled,
  openChannel,
  timeOutIo,
} from "./io";
export { dispatch, loadPsv, reset, start, status } from "./levels";
export { realAddress } from "./storage";

export const stateStart = STATE;
export const stateEnd = STATE_END;
export const principalStart = PRINCIPAL;
export const adjunctStart = ADJUNCT;
export const floatStart = FLOAT_REGISTERS;
export const floatStatusStart = FLOAT_STATUS;
export const storageStart = STORAGE;

// The words of the state that the host reads and writes, as offsets.
export const address = offsetof<Cpu>("address");
export const home = offsetof<Cpu>("home");
export const level = offsetof<Cpu>("level");
export const lastLevel = offsetof<Cpu>("lastLevel");
export const activation = offsetof<Cpu>("activation");
export const ioRequests = offsetof<Cpu>("ioRequests");
export const programRequests = offsetof<Cpu>("programRequests");
export const errorRequests = offsetof<Cpu>("errorRequests");
export const commonMask = offsetof<Cpu>("commonMask");
export const masterMask = offsetof<Cpu>("masterMask");
export const channelMask = offsetof<Cpu>("channelMask");
export const directOut = offsetof<Cpu>("directOut");
export const checkStop = offsetof<Cpu>("checkStop");

export function configure(features: u32, storage: u32, plain: u32, translated: u32): void {
  tabulate();
  cpu.features = features;
  cpu.storageSize = storage;
  cpu.plainSpace = plain;
  cpu.translatedSpace = translated;
}

export function clock(): f64 {
  return <f64>cpu.clock;
}

export function elapse(microseconds: f64): void {
  cpu.clock += <u64>microseconds;
}
