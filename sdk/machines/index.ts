// greenbar/machines: historical computers behind one interface.
export { assembleIbm8100 } from "./ibm8100/assembler.ts";
export { createIbm8100, type Ibm8100Options } from "./ibm8100/ibm8100.ts";
export type {
  Architecture,
  Attachment,
  DeviceState,
  Instruction,
  Machine,
  MachineState,
  Output,
  Program,
  Register,
  RunOptions,
  Segment,
  Stop,
} from "./machine.ts";
export { assembleMicroprogram, type Microword } from "./model30/micro-assembler.ts";
export {
  createModel30,
  type Microstep,
  type Model30,
  type Model30Options,
} from "./model30/model30.ts";
export { assembleSystem360 } from "./s360/assembler/assembler.ts";
export { createSystem360, type System360Options } from "./s360/system360.ts";
