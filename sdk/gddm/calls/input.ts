// Graphics input: the logical devices, GSREAD, its records, and correlation.
import { correlate } from "../correlate.ts";
import { boxOfCells } from "../device/cells.ts";
import { InputType, type LogicalDevice, MAX_STROKE_POINTS } from "../device/graphics-input.ts";
import { interpret } from "../display/interpret.ts";
import type { Engine } from "../engine.ts";
import { fail, flag, inRange, oneOf } from "../errors.ts";
import { mapLimits, mapPoint } from "../geometry.ts";
import { boundsOfItems } from "../pick.ts";
import type { Owner } from "../picture.ts";
import { apertureAt, locate, read } from "../read.ts";
import { lookOf } from "../show.ts";
import { call, waitingCall } from "./signature.ts";

/** By the type of device. */
const HIGHEST_ECHOES = [0, 0, 6, 0, 1, 2];
const MISS: Owner = { segment: 0, tag: 0 };
const DEEPEST = 128;
const APERTURE = "scope:int x:real y:real sizeType:int n:count size:reals(n)";

type Aperture = [scope: number, x: number, y: number, sizeType: number, size: number[]];

function initialise(
  engine: Engine,
  type: InputType,
  id: number,
  echo: number,
  at: number[],
): LogicalDevice {
  const device = engine.graphics.input.disabledDevice(type, id);
  device.echo = inRange("the echo type", echo, 0, HIGHEST_ECHOES[type]);
  device.at = at.length > 0 ? mapPoint(engine.drawing.frame, at[0], at[1]) : undefined;
  return device;
}

/** Size type 1 scales the pick's aperture, and 2 gives a width and height in world coordinates. */
function hitsIn(engine: Engine, [scope, x, y, sizeType, size]: Aperture): Owner[][] {
  const { frame } = engine.drawing;
  const isScaled = oneOf("the type of size", sizeType, [1, 2]) === 1;
  if (size.length < sizeType)
    fail("argument", `a size of type ${sizeType} has ${sizeType} elements`);
  const [across, up] = [size[0] / 2, size[1] / 2];
  const aperture = isScaled
    ? apertureAt(engine, mapPoint(frame, x, y), size[0])
    : mapLimits(frame, [x - across, x + across, y - up, y + up]);
  return correlate(engine, aperture, flag("the scope", scope));
}

function columnsOf(owners: Owner[]): { segments: number[]; tags: number[] } {
  return { segments: owners.map(({ segment }) => segment), tags: owners.map(({ tag }) => tag) };
}

async function readGraphics(engine: Engine, wait: number): Promise<{ type: number; id: number }> {
  const { input } = engine.graphics;
  const waits = flag("the delay", wait);
  while (waits && input.queue.length === 0) {
    if (engine.device.model.paper) fail("order", "the primary device takes no input");
    if (input.enabled.length === 0) fail("order", "no input device is enabled");
    await read(engine, "GSREAD");
  }
  input.current = input.queue.shift();
  return { type: input.current?.type ?? 0, id: input.current?.id ?? 0 };
}

export const INPUT_CALLS = {
  GSENAB: call("type:int id:int on:int", ({ graphics }, type: number, id: number, on: number) => {
    graphics.input.device(type, id).enabled = flag("the control", on);
  }),
  GSREAD: waitingCall("wait:int >type:int >id:int", readGraphics),
  GSQSIM: call(">more:int", ({ graphics }) => Number(graphics.input.queue.length > 0)),
  GSFLSH: call("type:int id:int", ({ graphics: { input } }, type: number, id: number) => {
    const kept = input.queue.filter((record) => record.type !== type || record.id !== id);
    input.queue.splice(0, input.queue.length, ...kept);
  }),
  GSQCHO: call(">key:int", ({ graphics }) => graphics.input.record(InputType.Choice).key),
  GSQLOC: call(">inside:int >x:real >y:real", ({ graphics }) => {
    const { inside, x, y } = graphics.input.record(InputType.Locator);
    return { inside, x, y };
  }),
  GSQPIK: call(">segment:int >tag:int", ({ graphics }) => ({
    ...(graphics.input.record(InputType.Pick).owners[0] ?? MISS),
  })),
  GSQPKS: call(
    "most:count >segments:ints(most) >tags:ints(most) >depth:length(tags)",
    ({ graphics }) => columnsOf(graphics.input.record(InputType.Pick).owners),
  ),
  GSQSTR: call("n:count >text:text(n) >cursor:int", ({ graphics }) => {
    const { text } = graphics.input.record(InputType.String);
    return { text, cursor: text.length + 1 };
  }),
  GSQSTK: call(
    "most:count >flags:ints(most) >x:reals(most) >y:reals(most) >n:length(x)",
    ({ graphics }) => {
      const { flags, x, y } = graphics.input.record(InputType.Stroke);
      return { flags, x, y };
    },
  ),
  GSQCUR: call(">inside:int >x:real >y:real", (engine) => {
    const { pointer, cursor = { row: 1, column: 1 }, model } = engine.page;
    const { left, top, right, bottom } = boxOfCells(model, { ...cursor, rows: 1, columns: 1 });
    return locate(engine, pointer ?? { x: (left + right) / 2, y: (top + bottom) / 2 });
  }),
  GSILOC: call(
    "id:int echo:int x:real y:real",
    (engine, id: number, echo: number, x: number, y: number) =>
      void initialise(engine, InputType.Locator, id, echo, [x, y]),
  ),
  GSIPIK: call(
    "id:int echo:int segment:int tag:int",
    (engine, id: number, echo: number, segment: number, tag: number) => {
      const device = initialise(engine, InputType.Pick, id, echo, []);
      const target = engine.drawing.named.get(segment);
      const items = target ? interpret(engine.drawing, target, lookOf(engine)) : [];
      const item = items.find(({ owners }) => tag !== 0 && owners?.[0].tag === tag);
      if (!item) return;
      const { left, top } = boundsOfItems([item]);
      const [x, y] = "figures" in item ? (item.figures[0] ?? [left, top]) : [left, top];
      device.at = { x, y };
    },
  ),
  GSISTR: call(
    "id:int echo:int x:real y:real n:count text:text(n)",
    (engine, id: number, echo: number, x: number, y: number, text: string) => {
      initialise(engine, InputType.String, id, echo, [x, y]).text = text;
    },
  ),
  GSISTK: call(
    "id:int echo:int sampling:int x:real y:real most:int",
    (engine, id: number, echo: number, sampling: number, x: number, y: number, most: number) => {
      inRange("the sampling method", sampling, 0, 2);
      inRange("the number of points", most, 1, MAX_STROKE_POINTS);
      initialise(engine, InputType.Stroke, id, echo, [x, y]).mostPoints = most;
    },
  ),
  GSIDVF: call(
    "type:int id:int element:int value:real",
    ({ graphics }, type: number, id: number, element: number, value: number) => {
      graphics.input.disabledDevice(type, id).reals[inRange("the element", element, 1, 2)] = value;
    },
  ),
  GSIDVI: call(
    "type:int id:int element:int value:int",
    ({ graphics }, type: number, id: number, element: number, value: number) => {
      graphics.input.disabledDevice(type, id).integers[inRange("the element", element, 1, 2)] =
        value;
    },
  ),
  GSQLID: call("type:int id:int n:count >values:ints(n)", (engine, type: number, id: number) => {
    const { enabled, echo } = engine.graphics.input.device(type, id);
    return engine.device.model.paper ? [-1, -1, -1] : [Number(enabled), echo, HIGHEST_ECHOES[type]];
  }),
  GSCORR: call(
    `${APERTURE} most:count >segments:ints(most) >tags:ints(most) >hits:length(tags)`,
    (engine, ...aperture: Aperture) => columnsOf(hitsIn(engine, aperture).map(([owner]) => owner)),
  ),
  GSCORS: call(
    `${APERTURE} most:count depth:int >segments:intRows(most,depth) >tags:intRows(most,depth) >hits:length(tags)`,
    (engine, ...[scope, x, y, sizeType, size, depth]: [...Aperture, depth: number]) => {
      inRange("the depth", depth, 1, DEEPEST);
      const rows = hitsIn(engine, [scope, x, y, sizeType, size]).map((owners) =>
        columnsOf(Array.from({ length: depth }, (_, level) => owners[level] ?? MISS)),
      );
      return { segments: rows.map((row) => row.segments), tags: rows.map((row) => row.tags) };
    },
  ),
};
