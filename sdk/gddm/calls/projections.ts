// Building projections step by step, and storing them.
import type { Engine } from "../engine.ts";
import { checkUnused, existing, fail, flag, inRange, oneOf, positive } from "../errors.ts";
import { packObject, unpackObject } from "../images/data.ts";
import {
  KEEPS,
  MIX_MODES,
  type Projection,
  type Step,
  type StepName,
  Unit,
} from "../images/projection.ts";
import type { Edges } from "./images.ts";
import { type Call, call } from "./signature.ts";

type Check = (value: number) => unknown;

function between(what: string, low: number, high: number): Check {
  return (value) => inRange(what, value, low, high);
}

function among(what: string, ...choices: number[]): Check {
  return (value) => oneOf(what, value, choices);
}

const UNIT = among("the unit", Unit.Pixel, Unit.Inch, Unit.Metre, Unit.Fraction);
const PLACE = between("a position", -(2 ** 31), 2 ** 31);
const FACTOR: Check = (value) => positive("a scale factor", value);

/** For each step, a check of each of its numbers. */
const CHECKS: Record<StepName, Check[]> = {
  EX: [UNIT, PLACE, PLACE, PLACE, PLACE],
  SCL: [FACTOR, FACTOR],
  ORN: [among("the orientation", 0, 1, 2, 3)],
  REF: [among("the axis", 1, 2)],
  NEG: [],
  RAL: [among("the algorithm", ...KEEPS.keys())],
  BRI: [between("the brightness", -1, 1)],
  CON: [between("the contrast", 0, 255)],
  CVB: [among("the algorithm", 0, 1, 10, 11), between("the threshold", 0, 1)],
  PL: [UNIT, PLACE, PLACE, among("the mix mode", ...MIX_MODES.keys())],
};

function append(projection: Projection, step: Step): void {
  const [name, ...numbers] = step;
  for (const [index, check] of CHECKS[name].entries()) check(numbers[index]);
  if (name === "EX") {
    const [, left, right, top, bottom] = numbers;
    if (right < left || bottom < top)
      fail("argument", "the edges to extract are the wrong way round");
    if ((projection.at(-1)?.[0] ?? "PL") !== "PL")
      fail("order", "an extraction starts a transform");
  }
  projection.push(step);
}

function add({ work }: Engine, id: number, ...step: Step): void {
  append(existing("projection", work.images.projections, id), step);
}

function stepCall(name: StepName, parameter: string): Call<[id: number, value: number], void> {
  return call(`id:int ${parameter}:int`, (engine, id: number, value: number) =>
    add(engine, id, name, value),
  );
}

function greyCall(
  name: StepName,
  standard: number,
): Call<[id: number, algorithm: number, data: number[]], void> {
  return call(
    "id:int algorithm:int n:count data:reals(n)",
    (engine, id: number, algorithm: number, data: number[]) => {
      if (name === "CVB")
        return add(engine, id, name, algorithm, algorithm > 1 ? standard : (data[0] ?? standard));
      flag("the algorithm", algorithm);
      return add(engine, id, name, data[0] ?? standard);
    },
  );
}

function realUnit(unit: number): number {
  return inRange("the unit", unit, Unit.Inch, Unit.Fraction);
}

function restore(engine: Engine, id: number, name: string): string {
  const { projections } = engine.work.images;
  const { header } = unpackObject(name, "ADMPROJ", engine.readFile(name, "ADMPROJ"));
  const projection = [...(projections.get(positive("a projection's id", id)) ?? [])];
  for (const step of Array.isArray(header.steps) ? header.steps : [undefined]) {
    const isStep =
      Array.isArray(step) && Object.hasOwn(CHECKS, step[0]) && step.slice(1).every(Number.isFinite);
    append(projection, isStep ? (step as Step) : fail("damaged", `${name} has a damaged step`));
  }
  projections.set(id, projection);
  return String(header.description ?? "");
}

export const PROJECTION_CALLS = {
  IMPCRT: call("id:int", ({ work: { images } }, id: number) => {
    checkUnused("projection", images.projections, positive("a projection's id", id));
    images.projections.set(id, []);
  }),
  IMPGID: call(">id:int", ({ work }) => work.images.generateId()),
  IMPDEL: call("id:int", ({ work: { images } }, id: number) => {
    existing("projection", images.projections, id);
    images.projections.delete(id);
  }),
  IMREX: call(
    "id:int left:int right:int top:int bottom:int",
    (engine, id: number, ...edges: Edges) => add(engine, id, "EX", Unit.Pixel, ...edges),
  ),
  IMREXR: call(
    "id:int unit:int left:real right:real top:real bottom:real",
    (engine, id: number, unit: number, ...edges: Edges) =>
      add(engine, id, "EX", realUnit(unit), ...edges),
  ),
  IMRSCL: call("id:int x:real y:real", (engine, id: number, x: number, y: number) =>
    add(engine, id, "SCL", x, y),
  ),
  IMRORN: stepCall("ORN", "quarters"),
  IMRREF: stepCall("REF", "axis"),
  IMRNEG: call("id:int", (engine, id: number) => add(engine, id, "NEG")),
  IMRRAL: stepCall("RAL", "algorithm"),
  IMRBRI: greyCall("BRI", 0),
  IMRCON: greyCall("CON", 1),
  IMRCVB: greyCall("CVB", 0.5),
  IMRPL: call(
    "id:int x:int y:int mix:int",
    (engine, id: number, x: number, y: number, mix: number) =>
      add(engine, id, "PL", Unit.Pixel, x, y, mix),
  ),
  IMRPLR: call(
    "id:int unit:int x:real y:real mix:int",
    (engine, id: number, unit: number, x: number, y: number, mix: number) =>
      add(engine, id, "PL", realUnit(unit), x, y, mix),
  ),
  IMPSAV: call(
    "id:int name:name n:count description:text(n) protect:int",
    (engine, id: number, name: string, description: string, protect: number) => {
      const file = packObject("ADMPROJ", { description, steps: engine.work.images.projection(id) });
      engine.writeFile(name, "ADMPROJ", file, flag("the protection", protect));
    },
    "Our file layout",
  ),
  IMPRST: call("id:int name:name n:count >description:text(n)", restore, "Our file layout"),
};
