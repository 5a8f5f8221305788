// Partition sets, and the partitions on their grids.
import { type Cells, cellsOverlap, checkWithin } from "../device/cells.ts";
import { type Level, Partition, PartitionSet } from "../device/device.ts";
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
import { elements } from "./control.ts";
import { call } from "./signature.ts";

/** In a list or as a reference: no partition. */
const NONE = -1;

function partitionsOf(engine: Engine): Level<Partition> {
  return engine.device.sets.current.partitions;
}

function describe({ place, visible }: Partition): number[] {
  return [place.row, place.column, place.rows, place.columns, NONE, Number(visible)];
}

/** Takes the elements of PTNCRT: row, column, depth, width, a hardware id, and visibility. */
function configure(set: PartitionSet, partition: Partition, values: number[]): void {
  const [row, column, rows, columns, , shown = 1] = values;
  const place: Cells = { row, column, rows, columns };
  const visible = flag("the visibility", shown);
  checkWithin("a partition", place, set.rows, set.columns);
  for (const [id, other] of set.partitions.objects) {
    const clashes = other !== partition && other.visible && cellsOverlap(other.place, place);
    if (clashes && visible && !set.mayOverlap) fail("argument", `it would overlap partition ${id}`);
  }
  Object.assign(partition, { place, visible });
}

function idsOf(engine: Engine, kind: number): number[] {
  const all = oneOf("the kind of partition", kind, [1, 2]) === 1;
  return [...partitionsOf(engine).objects].flatMap(([id, { visible }]) =>
    all || !visible ? id : [],
  );
}

/** The ids from the top down for order -1, or from the bottom up for 1. */
function inOrder(engine: Engine, order: number, reference: number): number[] {
  const { objects } = partitionsOf(engine);
  if (reference !== NONE) existing("partition", objects, reference);
  const ids = [...objects.keys()];
  return oneOf("the order", order, [-1, 1]) === 1 ? ids : ids.reverse();
}

export const PARTITION_CALLS = {
  PTSCRT: call("id:int n:count values:ints(n)", (engine, id: number, values: number[]) => {
    const { sets, model } = engine.device;
    const [rows = 0, columns = 0, control = 0, overlap = 0] = values;
    checkUnused("partition set", sets.objects, positive("a partition set's id", id));
    const set = new PartitionSet(
      model,
      inRange("the rows of the grid", rows, 0, model.rows) || model.rows,
      inRange("the columns of the grid", columns, 0, model.columns) || model.columns,
    );
    set.control = inRange("the partition control", control, 0, 2);
    set.mayOverlap = flag("the overlap control", overlap);
    sets.add(id, set);
  }),
  PTSSEL: call("id:int", ({ device: { sets } }, id: number) => {
    if (id !== 0) existing("partition set", sets.objects, id);
    sets.currentId = id;
  }),
  PTSDEL: call("id:int", ({ device: { sets } }, id: number) => {
    existing("partition set", sets.objects, positive("the id", id));
    sets.delete(id, 0);
  }),
  PTSQRY: call(
    "first:int n:int >values:ints(n)",
    ({ device: { sets } }, first: number, n: number) => {
      const { rows, columns, control, mayOverlap } = sets.current;
      return elements([sets.currentId, rows, columns, control, Number(mayOverlap)], first, n);
    },
  ),
  PTSQUN: call(">id:int", (engine) => unusedId(engine.device.sets.objects, 1)),
  PTSQPN: call("kind:int >count:int", (engine, kind: number) => idsOf(engine, kind).length),
  PTSQPI: call("kind:int n:count >ids:ints(n)", idsOf),
  PTSQPP: call(
    "order:int reference:int n:count >ids:ints(n)",
    (engine, order: number, reference: number) => {
      const ids = inOrder(engine, order, reference);
      return ids.slice(ids.indexOf(reference) + 1);
    },
  ),
  PTSSPP: call(
    "order:int reference:int n:count ids:ints(n)",
    (engine, order: number, reference: number, ids: number[]) => {
      const level = partitionsOf(engine);
      const moved = ids.filter((id) => id !== NONE && id !== reference);
      const others = inOrder(engine, order, reference).filter((id) => !moved.includes(id));
      const arranged = others.toSpliced(others.indexOf(reference) + 1, 0, ...moved);
      const upwards = order === 1 ? arranged : arranged.reverse();
      level.objects = new Map(upwards.map((id) => [id, existing("partition", level.objects, id)]));
    },
  ),
  PTNCRT: call("id:int n:count values:ints(n)", (engine, id: number, values: number[]) => {
    const set = engine.device.sets.current;
    if (engine.device.sets.currentId === 0) fail("order", "PTSCRT must come first");
    checkUnused("partition", set.partitions.objects, positive("a partition's id", id));
    inRange("the number of elements", values.length, 4, 6);
    const partition = new Partition(set, { row: 1, column: 1, rows: 1, columns: 1 });
    configure(set, partition, values);
    set.partitions.add(id, partition);
  }),
  PTNSEL: call("id:int", (engine, id: number) => {
    existing("partition", partitionsOf(engine).objects, id);
    partitionsOf(engine).currentId = id;
  }),
  PTNDEL: call("id:int", (engine, id: number) => {
    existing("partition", partitionsOf(engine).objects, id);
    partitionsOf(engine).delete(id);
  }),
  PTNMOD: call("first:int n:count values:ints(n)", (engine, first: number, values: number[]) => {
    const { partition, sets } = engine.device;
    const old = describe(partition);
    elements(old, first, values.length);
    const changed = old.map((value, index) => values[index - first + 1] ?? value);
    configure(
      sets.current,
      partition,
      changed.map((value, index) => (value === NONE ? old[index] : value)),
    );
  }),
  PTNQRY: call("first:int n:int >values:ints(n)", (engine, first: number, n: number) => {
    const values = describe(engine.device.partition);
    return elements([partitionsOf(engine).currentId, ...values], first, n);
  }),
  PTNQUN: call(">id:int", (engine) => unusedId(partitionsOf(engine).objects, 1)),
};
