// Starting and ending, output and reads, errors, code pages and queries about the device.
import { CodePage } from "../code-page.ts";
import type { Device } from "../device/device.ts";
import { type Engine, type ErrorExit, Work } from "../engine.ts";
import { type ErrorRecord, fail, flag, inRange, NO_ERROR, oneOf } from "../errors.ts";
import { flushLog } from "../print.ts";
import { read } from "../read.ts";
import { show } from "../show.ts";
import { refused } from "./not-built.ts";
import { call, waitingCall } from "./signature.ts";

const INCHES_PER_METRE = 1 / 0.0254;
/** The type that ASREAD gives on a device that nobody can answer at. */
const OUTPUT_ONLY = 7;
const INPUT_CLASSES = ["fields", "graphics", "image"] as const;

export function traitsOf({ model, opening }: Device): number[] {
  const { rows, columns, cell, dot, resolution, paper } = model;
  const perMetre = [dot.y, dot.x].map((size) => Math.round((resolution * INCHES_PER_METRE) / size));
  return [opening.family, Number(!paper), rows, columns, cell.y, cell.x, ...perMetre];
}

/** Some elements of a list, counted from 1. */
export function elements(list: number[], first: number, count: number): number[] {
  inRange("the first element", first, 1, list.length);
  inRange("the number of elements", count, 0, list.length - first + 1);
  return list.slice(first - 1, first - 1 + count);
}

function queryGroup(engine: Engine, group: number): number[] {
  const [compressions, formats] = [2, 2];
  if (group === 0) return traitsOf(engine.device);
  if (group === 4) return [1, 0, compressions, formats];
  oneOf("the group of a query", group, [0, 4, 5]);
  return [Number(!!engine.options.scanner), 0, 0, 0, 0, 0, compressions, formats];
}

function terminate(engine: Engine): void {
  for (const device of engine.work.devices.values()) flushLog(engine, device);
  engine.work = new Work();
}

/** The external defaults that can be set, with their codes in an encoded list. */
const DEFAULTS = { ERRTHRS: 101, APPCPG: 125 };

function setDefault(engine: Engine, code: number, value: number): void {
  oneOf("the code of a default", code, Object.values(DEFAULTS));
  if (code === DEFAULTS.APPCPG) engine.codePage = new CodePage(value);
  else engine.work.threshold = value;
}

function setDefaults(engine: Engine, text: string): void {
  const [, list] =
    /^\s*(?:ADMMDFT|DEFAULT)\s+(.*)$/i.exec(text.trimEnd()) ??
    fail("unsupported", "only ADMMDFT and DEFAULT statements are supported");
  for (const setting of list.split(",")) {
    const [, name, value] = /^\s*(\w+)=(\d{1,9})$/.exec(setting.toUpperCase()) ?? [];
    if (!Object.hasOwn(DEFAULTS, name)) fail("unsupported", `default ${setting} is not supported`);
    setDefault(engine, DEFAULTS[name as keyof typeof DEFAULTS], Number(value));
  }
}

export const CONTROL_CALLS = {
  FSINIT: call("", (engine) => {
    if (engine.isStarted) fail("order", "GDDM is started already");
    engine.isStarted = true;
  }),
  FSTERM: call("", (engine) => {
    terminate(engine);
    engine.isStarted = false;
  }),
  FSRNIT: call("", terminate),
  FSFRCE: call("", (engine) => void show(engine)),
  ASREAD: waitingCall(">type:int >value:int >count:int", async (engine) => {
    const { model, isDummy } = engine.device;
    if (!model.paper && !isDummy) {
      const { type, value, count } = await read(engine, "ASREAD");
      return { type: type as number, value, count };
    }
    show(engine);
    return { type: OUTPUT_ONLY, value: 0, count: 0 };
  }),
  FSALRM: call("", (engine) => {
    engine.device.alarm = true;
  }),
  FSREST: call(
    "scope:int",
    (_, scope: number) => void flag("the scope", scope),
    "Every picture is sent whole anyway",
  ),
  FSQURY: call(
    "group:int first:int n:int >values:ints(n)",
    (engine, group: number, first: number, n: number) =>
      elements(queryGroup(engine, group), first, n),
    "Groups 0 (8 elements), 4 (4) and 5 (8)",
  ),
  FSQDEV: call("n:count >values:ints(n)", (engine) => traitsOf(engine.device), "8 elements"),
  FSQSYS: call(
    "n:count >values:ints(n)",
    (engine) => [Number(engine.options.profile === "ibmi"), engine.codePage.ccsid],
    "Our layout: 1 for IBM i or else 0, and the code page",
  ),
  FSQERR: call("n:count >record:record(n)", (engine): ErrorRecord => {
    const record = engine.lastError;
    engine.lastError = NO_ERROR;
    return record;
  }),
  FSEXIT: call("routine:exit severity:int", (engine, routine: ErrorExit | 0, severity: number) => {
    engine.work.exit = routine || undefined;
    engine.work.threshold = severity < 0 ? engine.work.threshold : severity;
  }),
  FSENAB: call("type:int on:int", (engine, type: number, on: number) => {
    const name = INPUT_CLASSES[inRange("the type of input", type, 1, 3) - 1];
    engine.device.enabled[name] = flag("the control", on);
  }),
  FSTRAN: call(
    "type:int from:int to:int n:count data:bytes(n) >result:bytes(n)",
    (_, type: number, from: number, to: number, data: Uint8Array) => {
      oneOf("the type of translation", type, [0]);
      return new CodePage(to).encode(new CodePage(from).decode(data));
    },
  ),
  ESSUDS: call("n:count text:text(n)", setDefaults, "APPCPG and ERRTHRS"),
  ESEUDS: call(
    "n:count list:ints(n)",
    (engine, list: number[]) => {
      if (list.length % 2 !== 0) fail("argument", "the list is pairs of a code and a value");
      for (let at = 0; at < list.length; at += 2) setDefault(engine, list[at], list[at + 1]);
    },
    "Our layout: pairs of a code (101 ERRTHRS, 125 APPCPG) and a value",
  ),
  ESQEUD: call(
    "code:int >value:int",
    (engine, code: number) =>
      oneOf("the code of a default", code, Object.values(DEFAULTS)) === DEFAULTS.APPCPG
        ? engine.codePage.ccsid
        : (engine.work.threshold ?? engine.profile.severityStep),
    "Our layout: the codes of ESEUDS",
  ),
  ...refused("there is one interface, and it starts with FSINIT", ["SPINIT", "ADMASP"]),
  ...refused("there are no nicknames, libraries or application groups", [
    "ESACRT",
    "ESADEL",
    "ESAQRY",
    "ESASEL",
    "ESLIB",
    "ESQUNL",
    "ESQUNS",
  ]),
  ...refused("no device data stream is made; use GSSAVE and GSLOAD", [
    "FSCHEK",
    "FSSAVE",
    "FSSHOR",
    "FSSHOW",
  ]),
};
