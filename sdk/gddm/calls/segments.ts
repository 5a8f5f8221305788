// Segments: making them, their attributes, transforms and priority, and copying and calling them.

import { flagValue, withFlag } from "../display/flags.ts";
import { moveSegment, type Segment, setTransform, transformOf } from "../display/segment.ts";
import type { Engine } from "../engine.ts";
import { inRange, oneOf } from "../errors.ts";
import { compose, type Matrix, type Point, translation } from "../geometry.ts";
import { currentTransformWith } from "./attributes.ts";
import { call } from "./signature.ts";
import {
  combined,
  GEOMETRIC,
  GEOMETRIC_RESULTS,
  type Geometric,
  geometricOf,
  matrixOf,
} from "./transforms.ts";

const UNIT_MATRIX = [1, 0, 0, 0, 1, 0, 0, 0, 1];

function change({ drawing }: Engine, id: number, edit: (segment: Segment) => void): void {
  const segment = drawing.segment(id);
  edit(segment);
  drawing.changed(segment);
}

function transform(engine: Engine, id: number, given: Matrix, mode: number): void {
  change(engine, id, (segment) =>
    setTransform(segment, combined(transformOf(segment), given, mode)),
  );
}

function originOf({ drawing }: Engine, id: number): Point {
  return { ...drawing.segment(id).origin };
}

/** Reference 0 stands for the top of the chain with order 1, and for its bottom with -1. */
function setPriority({ drawing }: Engine, id: number, reference: number, order: number): void {
  const segment = drawing.segment(id);
  const isAfter = oneOf("the order", order, [-1, 1]) === 1;
  if (reference === id) return;
  const others = [...drawing.chain].filter((other) => other !== segment);
  const end = isAfter ? others.length : 0;
  const place =
    reference === 0 ? end : others.indexOf(drawing.segment(reference)) + Number(isAfter);
  drawing.chain = new Set(others.toSpliced(place, 0, segment));
  drawing.changed(segment);
}

export const SEGMENT_CALLS = {
  GSSEG: call("id:int", ({ drawing }, id: number) => void drawing.openSegment(id)),
  GSSCLS: call("", (engine) => {
    const { inArea } = engine.drawing;
    engine.drawing.closeSegment();
    if (inArea) engine.report("substitute", "an area was still being drawn, and has been ended");
  }),
  GSSDEL: call("id:int", ({ drawing }, id: number) => drawing.deleteSegment(drawing.segment(id))),
  GSQMAX: call(">count:int >highest:int", ({ drawing }) => {
    const ids = [...drawing.chain].map(({ id }) => id).filter((id) => id >= 0);
    return { count: ids.length, highest: ids.reduce((a, b) => Math.max(a, b), 0) };
  }),
  GSSATI: call("kind:int value:int", ({ drawing }, kind: number, value: number) => {
    drawing.initialFlags = withFlag(drawing.initialFlags, kind, value);
  }),
  GSQATI: call("kind:int >value:int", ({ drawing }, kind: number) =>
    flagValue(drawing.initialFlags, kind),
  ),
  GSSATS: call("id:int kind:int value:int", (engine, id: number, kind: number, value: number) =>
    change(engine, id, (segment) => {
      segment.flags = withFlag(segment.flags, kind, value);
    }),
  ),
  GSQATS: call("id:int kind:int >value:int", ({ drawing }, id: number, kind: number) =>
    flagValue(drawing.segment(id).flags, kind),
  ),
  GSSAGA: call(
    `id:int ${GEOMETRIC} mode:int`,
    (engine, id: number, ...numbers: [...Geometric, mode: number]) =>
      transform(engine, id, matrixOf(numbers), numbers[8]),
  ),
  GSQAGA: call(`id:int ${GEOMETRIC_RESULTS}`, ({ drawing }, id: number) =>
    geometricOf(transformOf(drawing.segment(id))),
  ),
  GSSTFM: call(
    "id:int n:count matrix:reals(n) mode:int",
    (engine, id: number, matrix: number[], mode: number) => {
      inRange("the number of elements", matrix.length, 0, UNIT_MATRIX.length);
      const [a, c, e, b, d, f, ...last] = UNIT_MATRIX.map((unit, index) => matrix[index] ?? unit);
      for (const [index, value] of last.entries())
        oneOf(`element ${index + 7}`, value, [UNIT_MATRIX[index + 6]]);
      transform(engine, id, [a, b, c, d, e, f], mode);
    },
  ),
  GSQTFM: call("id:int n:count >matrix:reals(n)", ({ drawing }, id: number) => {
    const [a, b, c, d, e, f] = transformOf(drawing.segment(id));
    return [a, c, e, b, d, f, 0, 0, 1];
  }),
  GSSPOS: call("id:int x:real y:real", (engine, id: number, x: number, y: number) =>
    change(engine, id, (segment) => moveSegment(segment, { x, y })),
  ),
  GSQPOS: call("id:int >x:real >y:real", originOf),
  GSSORG: call("id:int x:real y:real", ({ drawing }, id: number, x: number, y: number) => {
    drawing.segment(id).origin = { x, y };
  }),
  GSQORG: call("id:int >x:real >y:real", originOf),
  GSSCPY: call("id:int", ({ drawing }, id: number) => {
    const source = drawing.segment(id);
    const toPen = translation(drawing.x - source.origin.x, drawing.y - source.origin.y);
    drawing.copy(source, compose(source.matrix, toPen), true);
  }),
  GSSINC: call("id:int", ({ drawing }, id: number) => {
    const source = drawing.segment(id);
    drawing.copy(source, source.matrix, false);
  }),
  GSCALL: call(
    `id:int flags:int ${GEOMETRIC} mode:int`,
    (engine, id: number, flags: number, ...numbers: [...Geometric, mode: number]) => {
      oneOf("the flags", flags, [0]);
      engine.drawing.add({
        op: "call",
        segment: id,
        matrix: currentTransformWith(engine, numbers),
      });
    },
  ),
  GSSPRI: call("id:int reference:int order:int", setPriority),
  GSQPRI: call(
    "reference:int >id:int order:int",
    ({ drawing }, reference: number, order: number) => {
      const ids = [...drawing.chain].map(({ id }) => id).filter((id) => id > 0);
      if (oneOf("the order", order, [-1, 1]) === -1) ids.reverse();
      if (reference === 0) return ids.at(-1) ?? 0;
      return ids[ids.indexOf(drawing.segment(reference).id) + 1] ?? 0;
    },
  ),
};
