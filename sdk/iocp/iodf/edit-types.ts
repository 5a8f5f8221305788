// The edits of an IODF, as plain data.
import type {
  ChannelPath,
  ControlUnit,
  DeviceRange,
  Esoteric,
  Iodf,
  OsConfiguration,
  OsDevice,
  Partition,
  Processor,
  Switch,
} from "../model.ts";

/** The fields to change. `null` takes a field away. */
export type Patch<T> = { [Field in keyof T]?: T[Field] | null };
type With<T, Needed extends keyof T> = Pick<T, Needed> & Partial<T>;

/** `processor` may be left out when the IODF has one. */
interface InProcessor {
  processor?: string;
}
export interface PathName extends InProcessor {
  chpid: string;
  css?: number;
}
export interface DeviceSelection extends InProcessor {
  number: string;
  count?: number;
  /** Says which are meant, where the numbers are used more than once. */
  controlUnit?: string;
}
export interface CtcEnd extends PathName {
  controlUnit: string;
  device: string;
  /** The MIF id of the partition at the far end, if its path is shared. */
  cuadd?: string;
}
type ProcessorFields = Omit<
  Processor,
  "partitions" | "paths" | "controlUnits" | "devices" | "functions" | "token"
>;

export interface EditArguments {
  addProcessor: With<ProcessorFields, "id" | "profile">;
  changeProcessor: InProcessor & { set: Patch<Omit<ProcessorFields, "id">> };
  copyProcessor: InProcessor & { to: string };
  deleteProcessor: InProcessor;
  /** Takes a reserved slot when its id is given, and else the lowest id that is free. */
  addPartition: InProcessor & With<Partition, "name">;
  changePartition: InProcessor & { name: string; set: Patch<Pick<Partition, "name" | "usage">> };
  /** With `reserve`, its slot stays. */
  deletePartition: InProcessor & { name: string; reserve?: boolean };
  addPath: InProcessor & With<ChannelPath, "id" | "type">;
  changePath: PathName & { set: Patch<Omit<ChannelPath, "id">> };
  deletePath: PathName;
  /** Gives paths new ids, all at once: `{ "40": "D8" }`. */
  remapPaths: InProcessor & { css?: number; ids: Record<string, string> };
  /** Moves the control units of one path to another. */
  aggregatePaths: PathName & { into: string };
  addControlUnit: InProcessor & With<ControlUnit, "number" | "unit">;
  changeControlUnit: InProcessor & { number: string; set: Patch<Omit<ControlUnit, "number">> };
  deleteControlUnit: InProcessor & { number: string };
  addDevices: InProcessor & With<DeviceRange, "number" | "unit" | "controlUnits">;
  changeDevices: DeviceSelection & { set: Patch<Omit<DeviceRange, "number" | "count">> };
  deleteDevices: DeviceSelection;
  addSwitch: Switch;
  changeSwitch: { id: string; set: Patch<Omit<Switch, "id">> };
  deleteSwitch: { id: string };
  /** Moves cables to other ports of a switch. Link addresses follow. */
  movePorts: { id: string; ports: Record<string, string> };
  addOs: With<OsConfiguration, "id">;
  deleteOs: { os: string };
  /** Defines devices to an operating system, or replaces their definitions. */
  defineToOs: { os: string } & With<OsDevice, "number" | "unit">;
  removeFromOs: { os: string; number: string; count?: number };
  /** With no devices, the esoteric is deleted. */
  setEsoteric: { os: string } & With<Esoteric, "name" | "devices">;
  setConsoles: { os: string; consoles: string[] };
  /** Defines a control unit and devices at each end of a CTC link through a switch. */
  connectCtc: { ends: [CtcEnd, CtcEnd]; count: number; unit?: string };
  /** Connects a sender path to a coupling facility's, and defines its control unit and devices. */
  connectCoupling: { sender: PathName; receiver: PathName };
  copyFrom: { source: Iodf; processors?: string[]; osConfigurations?: string[] };
}

export type Edit = {
  [Op in keyof EditArguments]: { op: Op } & EditArguments[Op];
}[keyof EditArguments];

/** What an edit works on: a copy of the IODF, and the list of what else it changes. */
export interface Draft {
  iodf: Iodf;
  effects: string[];
}

export type Operations<Op extends keyof EditArguments> = {
  [Each in Op]: (draft: Draft, edit: EditArguments[Each]) => void;
};
