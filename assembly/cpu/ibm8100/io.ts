// The processor's side of input and output (chapter 8). The devices are the host's: a programmed
// operation leaves the interpreter, and the host ends it with one of the functions here.
import { isCheckable, systemCheck } from "./levels";
import { Register } from "./registers";
import { BLOCK_INVALID, channelSpace, NO_CHANNEL_STORE } from "./spaces";
import { Check, cpu, demand, Exception, Indicator, leave, Mode, Sequel, STORAGE } from "./state";
import { Transfer } from "./transfers";

export function beginIo(text: u32): void {
  if (demand(cpu.mode !== Mode.Application, Exception.Operation)) leave(Sequel.InputOutput, text);
}

/** Bytes that the pending operation transfers, or zero if none is pending. */
export function ioSize(): u32 {
  if (cpu.sequel !== Sequel.InputOutput) return 0;
  return (cpu.detail & 0xf00f) === 0xa005 ? 2 : 1;
}

/** The device's address, then the command: a byte each. */
export function ioOrder(): u32 {
  const text = cpu.detail;
  const isImmediate = text >> 12 === 6;
  if (isImmediate) return (Register.half(cpu.primary) & 0xff00) | (text & 0xff);
  return Register.half(Register.second(text));
}

export function ioData(): u32 {
  return Transfer.operand(cpu.detail, ioSize()) & 0xffff;
}

/** An odd command reads `data`. */
export function completeIo(data: u32, isExceptional: bool): void {
  if (ioOrder() & 1) Transfer.setOperand(cpu.detail, ioSize(), data);
  cpu.indicators = isExceptional ? Indicator.Carry : 0;
  cpu.sequel = Sequel.None;
}

/** The stored PSV points at the instruction. Where no interruption follows, the program goes on. */
export function timeOutIo(): void {
  if (isCheckable()) cpu.address -= 2;
  systemCheck(Check.Timeout);
  cpu.sequel = Sequel.None;
}

export function isChannelEnabled(): bool {
  return cpu.channelMask !== 0 && (cpu.errorRequests & Check.Requests & ~Check.Channel) === 0;
}

/** Takes up the ACV beside a channel pointer, which is word `register` of the principal group. */
export function openChannel(register: u32): bool {
  return channelSpace.open(register << 2);
}

/** The real address, or -1 where the channel may not go. */
export function channelAddress(address: u32, stores: bool): i32 {
  const place = channelSpace.resolve(address, BLOCK_INVALID | (stores ? NO_CHANNEL_STORE : 0));
  return place ? place - <u32>STORAGE : -1;
}

export function channelException(): void {
  systemCheck(Check.Channel | Check.Exception);
}
