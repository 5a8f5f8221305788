// The shapes of a stored IODF and of an edit. Whatever passes can be written to a deck or a command.
import * as v from "valibot";
import { GreenbarError } from "../../core/error.ts";
import type { Iodf } from "../model.ts";
import type { TableAdditions } from "../tables.ts";
import type { Edit } from "./edit-types.ts";

const MOST_ISSUES = 10;

const matching = (pattern: RegExp, expected: string): v.GenericSchema<string> =>
  v.pipe(v.string(`must be ${expected}`), v.regex(pattern, `must be ${expected}`));
const digits = (count: number): v.GenericSchema<string> =>
  matching(
    new RegExp(`^[0-9A-F]{${count}}$`),
    `${count} upper-case hexadecimal digits, as a string`,
  );
const whole = (least: number, most: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));
const list = v.array;

/** An object with these fields and no others. The second group may be left out. */
function shape(needed: v.ObjectEntries, optional: v.ObjectEntries = {}): v.GenericSchema {
  const rest = Object.entries(optional).map(([name, schema]) => [
    name,
    v.optional(schema as v.GenericSchema),
  ]);
  return v.strictObject({ ...Object.fromEntries(rest), ...needed }, (issue) =>
    issue.expected === "never"
      ? "is not a known field"
      : issue.expected === "Object"
        ? "must be an object"
        : "is missing",
  );
}

/** Any of the fields but the `fixed` ones. Those that an object may lack can be set to null. */
function patch(
  needed: v.ObjectEntries,
  optional: v.ObjectEntries,
  ...fixed: string[]
): v.GenericSchema {
  const removable = Object.entries(optional).map(([name, schema]) => [
    name,
    v.nullable(schema as v.GenericSchema),
  ]);
  return shape(
    {},
    Object.fromEntries([
      ...Object.entries(needed).filter(([name]) => !fixed.includes(name)),
      ...removable,
    ]),
  );
}

const [byte, number] = [digits(2), digits(4)];
const name = matching(/^[A-Z0-9@#$_]{1,8}$/, "up to 8 upper-case letters and digits");
const unit = matching(/^[A-Z0-9-]{1,11}$/, "a type such as 3390");
const text = matching(/^\P{Cc}{1,64}$/u, "1 to 64 characters on one line");
const css = whole(0, 9);
const count = whole(1, 65536);
const operands = v.record(
  matching(/^[A-Z][A-Z0-9]*$/, "a keyword"),
  matching(/^(?:[^\s'\p{Cc}]|'[^'\p{Cc}]*')*$/u, "an operand's value, with blanks only in quotes"),
);
const pair = v.strictTuple([byte, byte]);
const port = shape({ switch: byte, port: byte });
const notes = { serial: text, description: text };
const lists = { access: list(name), candidates: list(name) };

const partition = {
  name: v.union([name, v.literal("*")], "must be a name or *"),
  css,
  id: matching(/^[1-9A-F]$/, "a MIF id from 1 to F"),
};
const usage = { usage: v.picklist(["OS", "CF", "CF/OS"]) };
const path = {
  id: byte,
  type: name,
  css: v.pipe(list(css), v.minLength(1)),
  mode: v.picklist(["DED", "REC", "SHR", "SPAN"]),
  ...lists,
};
const pathMore = {
  switch: byte,
  entry: port,
  pchid: digits(3),
  channel: shape({ set: whole(0, 1), number: digits(1) }),
  peer: shape({ processor: name, css, chpid: byte }),
  description: text,
  operands,
};
const attachment = shape(
  { css, chpid: v.union([byte, v.literal("**")], "must be a path id or **") },
  { link: v.union([byte, number], "must be 2 or 4 hexadecimal digits") },
);
const controlUnit = {
  number,
  unit,
  paths: list(attachment),
  addresses: list(shape({ first: byte, count: whole(1, 256) })),
};
const controlUnitMore = {
  cuadd: byte,
  shared: v.picklist(["Y", "YB", "N"]),
  protocol: v.picklist(["D", "S", "S4"]),
  ports: list(port),
  ...notes,
};
const device = {
  number,
  unit,
  controlUnits: v.pipe(list(number), v.minLength(1), v.maxLength(8)),
  count: whole(1, 256),
  unitAddress: byte,
};
const deviceMore = {
  model: matching(/^[A-Z0-9]{1,2}$/, "1 or 2 letters or digits"),
  timeout: v.boolean(),
  statusDetection: v.boolean(),
  preferredPath: byte,
  subchannelSet: v.union([whole(0, 3), v.record(matching(/^\d$/, "a CSS number"), whole(0, 3))]),
  candidates: list(name),
  ...notes,
};
const pciFunction = shape(
  { id: number, ...lists },
  { type: name, pchid: digits(3), virtualFunction: whole(1, 2000), operands },
);
const processor = {
  id: name,
  profile: v.picklist(["4381", "escon", "icp"]),
  mode: v.picklist(["BASIC", "LPAR"]),
};
const processorMore = {
  type: name,
  model: unit,
  supportLevel: name,
  network: name,
  cpcName: name,
  identification: operands,
  maxDevices: v.record(matching(/^\d$/, "a CSS number"), list(whole(0, 1 << 27))),
  uidChecked: list(name),
  ...notes,
};
const token = shape({
  processor: name,
  date: text,
  time: text,
  descriptors: v.strictTuple([v.string(), v.string()]),
  digest: digits(16),
});
const matrix = shape(
  { name, default: v.picklist(["allow", "prohibit"]) },
  { exceptions: list(pair), dedicated: list(pair), portNames: v.record(byte, text) },
);
const director = { id: byte, unit, ports: list(pair) };
const directorMore = {
  address: byte,
  chains: list(shape({ port: byte, to: port })),
  matrices: list(matrix),
  ...notes,
};
const numbers = list(shape({ first: number, count }));
const system = {
  id: name,
  type: v.picklist(["MVS", "VM"]),
  devices: list(shape({ number, count, unit }, { parameters: operands })),
  esoterics: list(shape({ name, edt: name, vio: v.boolean(), devices: numbers })),
  consoles: list(number),
};
const hardware = {
  partitions: list(shape(partition, usage)),
  paths: list(shape(path, pathMore)),
  controlUnits: list(shape(controlUnit, controlUnitMore)),
  devices: list(shape(device, deviceMore)),
  functions: list(pciFunction),
};

const IODF = shape({
  format: v.literal("greenbar-iodf"),
  version: v.literal(1),
  name: matching(/^IODF[A-Z0-9]{2}$/, "IODF and two letters or digits"),
  state: v.picklist(["work", "production"]),
  level: v.picklist([4, 5]),
  processors: list(shape({ ...processor, ...hardware }, { ...processorMore, token })),
  switches: list(shape(director, directorMore)),
  osConfigurations: list(shape(system)),
  log: list(shape({ time: v.string(), action: v.string(), effects: list(v.string()) })),
});

const where = { processor: name };
const wherePath = { ...where, css };
const selection = { ...where, count, controlUnit: number };
const pathName = shape({ chpid: byte }, wherePath);
const ctcEnd = shape(
  { chpid: byte, controlUnit: number, device: number },
  { ...wherePath, cuadd: byte },
);

const EDITS: Record<Edit["op"], [needed: v.ObjectEntries, optional?: v.ObjectEntries]> = {
  addProcessor: [
    { id: name, profile: processor.profile },
    { ...processor, ...processorMore },
  ],
  changeProcessor: [{ set: patch(processor, processorMore, "id") }, where],
  copyProcessor: [{ to: name }, where],
  deleteProcessor: [{}, where],
  addPartition: [{ name: partition.name }, { ...where, ...partition, ...usage }],
  changePartition: [{ name, set: patch({ name }, usage) }, where],
  deletePartition: [{ name }, { ...where, reserve: v.boolean() }],
  addPath: [
    { id: byte, type: name },
    { ...where, ...path, ...pathMore },
  ],
  changePath: [{ chpid: byte, set: patch(path, pathMore, "id") }, wherePath],
  deletePath: [{ chpid: byte }, wherePath],
  remapPaths: [{ ids: v.record(byte, byte) }, wherePath],
  aggregatePaths: [{ chpid: byte, into: byte }, wherePath],
  addControlUnit: [
    { number, unit },
    { ...where, ...controlUnit, ...controlUnitMore },
  ],
  changeControlUnit: [{ number, set: patch(controlUnit, controlUnitMore, "number") }, where],
  deleteControlUnit: [{ number }, where],
  addDevices: [
    { number, unit, controlUnits: device.controlUnits },
    { ...where, ...device, ...deviceMore },
  ],
  changeDevices: [{ number, set: patch(device, deviceMore, "number", "count") }, selection],
  deleteDevices: [{ number }, selection],
  addSwitch: [director, directorMore],
  changeSwitch: [{ id: byte, set: patch(director, directorMore, "id") }],
  deleteSwitch: [{ id: byte }],
  movePorts: [{ id: byte, ports: v.record(byte, byte) }],
  addOs: [{ id: name }, system],
  deleteOs: [{ os: name }],
  defineToOs: [
    { os: name, number, unit },
    { count, parameters: operands },
  ],
  removeFromOs: [{ os: name, number }, { count }],
  setEsoteric: [
    { os: name, name, devices: numbers },
    { edt: name, vio: v.boolean() },
  ],
  setConsoles: [{ os: name, consoles: list(number) }],
  connectCtc: [{ ends: v.strictTuple([ctcEnd, ctcEnd]), count: whole(1, 256) }, { unit }],
  connectCoupling: [{ sender: pathName, receiver: pathName }],
  copyFrom: [{ source: IODF }, { processors: list(name), osConfigurations: list(name) }],
};

const flags = Object.fromEntries(
  ["switchable", "unshared", "unspanned", "virtual"].map((flag) => [flag, v.boolean()]),
);
const family = v.picklist([
  "parallel",
  "converter",
  "ESCON",
  "FICON",
  "FCP",
  "OSA",
  "internal",
  "coupling",
]);
const TABLES = shape(
  {},
  {
    channelTypes: v.record(
      name,
      shape({ family, controlUnits: count }, { addresses: count, ...flags }),
    ),
    systems: v.record(
      name,
      shape({
        profile: processor.profile,
        channelSubsystems: whole(1, 10),
        subchannelSets: whole(1, 4),
      }),
    ),
    controlUnitTypes: v.record(unit, list(unit)),
    modelGroups: v.record(
      name,
      shape({ channelSets: whole(1, 2), channels: whole(1, 16) }, { statusDetection: v.boolean() }),
    ),
    limits4381: shape(
      {},
      {
        controlUnits: count,
        devices: count,
        logicalControlUnits: count,
        devicesPerLogicalControlUnit: count,
      },
    ),
  },
);

function demand(schema: v.GenericSchema, data: unknown, code: string, what: string): void {
  const { issues } = v.safeParse(schema, data);
  if (!issues) return;
  const lines = issues
    .slice(0, MOST_ISSUES)
    .map((issue) => `\n  ${v.getDotPath(issue) ?? "it"}: ${issue.message}`);
  throw new GreenbarError(code, `${what} is not valid:${lines.join("")}`);
}

export function assertIodf(data: unknown, what: string = "the IODF"): asserts data is Iodf {
  demand(IODF, data, "BAD_IODF", what);
}

export function assertTables(data: unknown, what: string): asserts data is TableAdditions {
  demand(TABLES, data, "BAD_ARGUMENT", what);
}

export function assertEdit(data: unknown, position: number): asserts data is Edit {
  const op = String((data as Edit | null)?.op);
  if (!Object.hasOwn(EDITS, op))
    throw new GreenbarError(
      "BAD_EDIT",
      `edit ${position} has op ${op}; the ops are ${Object.keys(EDITS).join(", ")}`,
    );
  const [needed, optional] = EDITS[op as Edit["op"]];
  demand(
    shape({ op: v.string(), ...needed }, optional),
    data,
    "BAD_EDIT",
    `edit ${position} (${op})`,
  );
}
