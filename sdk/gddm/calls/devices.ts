// Opening and choosing devices, and their pages.
import { Device, type Opening } from "../device/device.ts";
import { modelFor, processingFor } from "../device/models.ts";
import { Page } from "../device/page.ts";
import type { Engine } from "../engine.ts";
import {
  checkUnused,
  existing,
  fail,
  flag,
  inRange,
  oneOf,
  positive,
  unusedId,
} from "../errors.ts";
import { flushLog } from "../print.ts";
import { traitsOf } from "./control.ts";
import { call } from "./signature.ts";

const USAGES = ["primary", "alternate"] as const;
const LARGEST_PAGE = 1000;

function usageOf(usage: number): (typeof USAGES)[number] {
  return USAGES[oneOf("the usage", usage, [1, 2]) - 1];
}

function deviceOf(engine: Engine, id: number): Device {
  if (id === 0 && !engine.work.primary) return engine.device;
  return engine.work.devices.get(id) ?? fail("noDevice", `device ${id} is not open`);
}

function open(engine: Engine, opening: Opening): Device {
  const { id, family, token, options, names } = opening;
  const processing = processingFor(modelFor(family, token, names, engine.profile), options);
  const device = new Device(opening, processing);
  engine.work.devices.set(id, device);
  if (processing.unknown === undefined) return device;
  engine.report(
    "substitute",
    `processing option ${processing.unknown} and those after it are ignored`,
  );
  return device;
}

function replace(engine: Engine, device: Device, successor: Device | undefined): void {
  flushLog(engine, device);
  for (const usage of USAGES) {
    if (engine.work[usage] === device) engine.work[usage] = successor;
  }
}

export const DEVICE_CALLS = {
  DSOPEN: call(
    "id:int family:int token:name n:count options:ints(n) m:count names:names(m)",
    (engine, id: number, family: number, token: string, options: number[], names: string[]) => {
      checkUnused("device", engine.work.devices, inRange("a device's id", id, 0, 2 ** 31 - 1));
      open(engine, {
        id,
        family,
        token: token.trim().toUpperCase(),
        options: [...options],
        names: names.map((name) => name.trim()),
      });
    },
    "Processing options 4 (copies), 8 and 42 act; 5 and 9 are accepted",
  ),
  DSUSE: call("usage:int id:int", (engine, usage: number, id: number) => {
    const [role, device] = [usageOf(usage), deviceOf(engine, id)];
    const present = engine.work[role];
    if (present && present !== device) {
      fail("order", `device ${present.opening.id} is the ${role} device: use DSDROP first`);
    }
    engine.work[role] = device;
  }),
  DSDROP: call("usage:int id:int", (engine, usage: number, id: number) => {
    const role = usageOf(usage);
    if (engine.work[role] !== deviceOf(engine, id)) {
      fail("order", `device ${id} is not the ${role} device`);
    }
    engine.work[role] = undefined;
  }),
  DSCLS: call("id:int option:int", (engine, id: number, option: number) => {
    inRange("the option", option, 0, 3);
    replace(engine, deviceOf(engine, id), undefined);
    engine.work.devices.delete(id);
  }),
  DSRNIT: call("id:int option:int", (engine, id: number, option: number) => {
    flag("the option", option);
    const device = deviceOf(engine, id);
    replace(engine, device, open(engine, device.opening));
  }),
  DSQDEV: call(
    "id:int >token:name n:count >options:ints(n) m:count >names:names(m) k:count >traits:ints(k)",
    (engine, id: number) => {
      const device = deviceOf(engine, id);
      const { token, options, names } = device.opening;
      return { token, options: [...options], names: [...names], traits: traitsOf(device) };
    },
  ),
  DSQUSE: call(
    "usage:int >id:int",
    (engine, usage: number) => engine.work[usageOf(usage)]?.opening.id ?? -1,
  ),
  DSQUID: call(">id:int", (engine) => unusedId(engine.work.devices, 2)),
};

/** Page 0 always exists, though it is made only when it is used. */
function pageOf(engine: Engine, id: number): Page {
  const { pages } = engine.device.partition;
  if (id !== 0) return existing("page", pages.objects, id);
  const { currentId } = pages;
  pages.currentId = 0;
  const page = pages.current;
  pages.currentId = currentId;
  return page;
}

export const PAGE_CALLS = {
  FSPCRT: call(
    "id:int rows:int columns:int type:int",
    (engine, id: number, rows: number, columns: number, type: number) => {
      const { pages, cells } = engine.device.partition;
      checkUnused("page", pages.objects, positive("a page's id", id));
      const page = new Page(
        engine.device.model,
        inRange("the number of rows", rows, 0, LARGEST_PAGE) || cells.rows,
        inRange("the number of columns", columns, 0, LARGEST_PAGE) || cells.columns,
      );
      page.type = inRange("a page's type", type, 0, 3);
      pages.add(id, page);
    },
  ),
  FSPSEL: call("id:int", (engine, id: number) => {
    pageOf(engine, id);
    engine.device.partition.pages.currentId = id;
  }),
  FSPCLR: call("", (engine) => engine.page.clear()),
  FSPDEL: call("id:int", (engine, id: number) => {
    if (id === 0) fail("argument", "page 0 cannot be deleted");
    pageOf(engine, id);
    engine.device.partition.pages.delete(id, 0);
  }),
  FSPQRY: call("id:int >rows:int >columns:int >type:int", (engine, id: number) => {
    const { rows, columns, type } = pageOf(engine, id);
    return { rows, columns, type };
  }),
  FSQCPG: call(">id:int", (engine) => engine.device.partition.pages.currentId),
  FSQUPG: call(">id:int", (engine) => unusedId(engine.device.partition.pages.objects, 1)),
  FSPWIN: call(
    "row:int column:int rows:int columns:int",
    (engine, row: number, column: number, rows: number, columns: number) => {
      const { page } = engine;
      const { cells } = engine.device.partition;
      const given = (what: string, value: number, old: number, highest: number): number =>
        inRange(what, value, -1, highest) < 0 ? old : value;
      const depth = given("the depth", rows, page.window.rows, LARGEST_PAGE);
      const width = given("the width", columns, page.window.columns, LARGEST_PAGE);
      const top = given("the row", row, page.window.row, page.rows);
      const left = given("the column", column, page.window.column, page.columns);
      page.window = {
        row: Math.max(1, Math.min(top, page.rows - (depth || cells.rows) + 1)),
        column: Math.max(1, Math.min(left, page.columns - (width || cells.columns) + 1)),
        rows: depth,
        columns: width,
      };
    },
    "Cells keep their size",
  ),
};
