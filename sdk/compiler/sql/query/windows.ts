// Functions with OVER. All rows are gathered first, and a register holds each row's results.
import { fail, unsupported } from "../errors.ts";
import { checkArgumentCount } from "../functions/table.ts";
import type { Node, Window } from "../syntax/ast.ts";
import type { Key } from "../values/conversions.ts";
import { BIGINT, type Row, type Value } from "../values/types.ts";
import { type Bound, constant, converted, NULL } from "./bound.ts";
import type { Loop } from "./conditions.ts";
import { gathering } from "./grouping.ts";
import { checkHeld, settled } from "./pause.ts";
import {
  derivedColumn,
  type Register,
  restore,
  type Scope,
  type Snapshot,
  snapshotOf,
} from "./scope.ts";
import { keyFor, rowOrder } from "./sorting.ts";

/** One partition in its order. A row holds the function's own inputs first. */
interface Partition {
  rows: Row[];
  /** The first of the rows that sort equal with each, and the one after the last. */
  peers: [start: number, end: number][];
  frame(index: number): [start: number, end: number];
}

interface WindowFunction extends Pick<Bound, "type" | "notNull"> {
  inputs: Bound[];
  results(partition: Partition): Value[];
}

type Binder = (call: Node<"call">, scope: Scope) => WindowFunction;

function numbering(numbers: (peers: Partition["peers"]) => number[]): Binder {
  return ({ name, args }) => {
    checkArgumentCount(name, args.length, [0, 0]);
    return {
      type: BIGINT,
      notNull: true,
      inputs: [],
      results: ({ peers }) => numbers(peers).map(BigInt),
    };
  };
}

function denseRanks(peers: Partition["peers"]): number[] {
  let rank = 0;
  return peers.map(([start], index) => (start === index ? ++rank : rank));
}

function neighbour(direction: 1 | -1): Binder {
  return ({ name, args }, scope) => {
    checkArgumentCount(name, args.length, [1, 3]);
    const [value, { constant: distance } = constant(BIGINT, 1), otherwise = NULL] = args.map(
      (each) => scope.bind(each),
    );
    if (typeof distance !== "number" || distance < 0)
      fail("argument", `the distance of ${name} must be a constant`);
    const inputs = [value, converted(otherwise, value.type, scope.environment.conventions)];
    const results: WindowFunction["results"] = ({ rows }) =>
      rows.map((row, index) => (rows[index + distance * direction] ?? [row[1]])[0]);
    return { type: value.type, inputs, results };
  };
}

function edge(isFirst: boolean): Binder {
  return ({ name, args }, scope) => {
    checkArgumentCount(name, args.length, [1, 1]);
    const value = scope.bind(args[0]);
    const results: WindowFunction["results"] = ({ rows, frame }) =>
      rows.map((_, index) => {
        const [start, end] = frame(index);
        return start < end ? rows[isFirst ? start : end - 1][0] : null;
      });
    return { type: value.type, inputs: [value], results };
  };
}

/** While the start of the frame stays, each row is added once. */
const aggregate: Binder = (call, scope) => {
  if (call.aggregate?.order.length) unsupported("WITHIN GROUP with OVER");
  const { start: begin, ...rest } = gathering(call, scope);
  const results: WindowFunction["results"] = ({ rows, frame }) => {
    let [total, first, next] = [begin(), 0, 0];
    return rows.map((_, index) => {
      const [start, end] = frame(index);
      if (start !== first) [total, first, next] = [begin(), start, start];
      for (; next < end; next++) total.add(rows[next], 0);
      return total.result();
    });
  };
  return { ...rest, results };
};

export const WINDOW_FUNCTIONS: Record<string, Binder | undefined> = {
  DENSE_RANK: numbering(denseRanks),
  FIRST_VALUE: edge(true),
  LAG: neighbour(-1),
  LAST_VALUE: edge(false),
  LEAD: neighbour(1),
  RANK: numbering((peers) => peers.map(([start]) => start + 1)),
  ROW_NUMBER: numbering((peers) => peers.map((_, index) => index + 1)),
};

function partitionOf(
  rows: Row[],
  compare: (a: Row, b: Row) => number,
  { rows: bounds }: Window,
): Partition {
  rows.sort(compare);
  const peers: Partition["peers"] = [];
  for (let start = 0, end = 0; start < rows.length; start = end) {
    while (end < rows.length && compare(rows[start], rows[end]) === 0) end++;
    while (peers.length < end) peers.push([start, end]);
  }
  const frame: Partition["frame"] = (index) => {
    if (!bounds) return [0, peers[index][1]];
    const [from, to] = bounds;
    return [
      from === null ? 0 : Math.max(index + from, 0),
      to === null ? rows.length : Math.min(index + to + 1, rows.length),
    ];
  };
  return { rows, peers, frame };
}

interface Call {
  inputs: Bound[];
  /** From the inputs of every row to its result, in the same order. */
  results(rows: Row[]): Value[];
}

export class Windows {
  private readonly calls: Call[] = [];
  private readonly register: Register;

  constructor(scope: Scope) {
    this.register = scope.binding.register();
  }

  readonly bind = (call: Node<"call">, outer: Scope): Bound => {
    const [scope, window] = [outer.with({ window: undefined }), call.over as Window];
    const { conventions } = scope.environment;
    const {
      type,
      notNull,
      inputs: own,
      results,
    } = (WINDOW_FUNCTIONS[call.name] ?? aggregate)(call, scope);
    const order = window.order.map(({ value }) => scope.bind(value));
    const partition = window.partition.map((each) => scope.bind(each));
    const compare = rowOrder(
      window.order.map((each, index) => ({
        ...each,
        index: own.length + index,
        type: order[index].type,
      })),
      conventions,
    );
    const keyOf = keyFor(partition, conventions);
    const resultsOf = (rows: Row[]): Value[] => {
      const partitions = new Map<Key, Row[]>();
      for (const row of rows) {
        const key = keyOf(row.slice(own.length + order.length));
        if (!partitions.get(key)?.push(row)) partitions.set(key, [row]);
      }
      const found = new Map<Row, Value>();
      for (const members of partitions.values())
        for (const [index, value] of results(partitionOf(members, compare, window)).entries())
          found.set(members[index], value);
      return rows.map((row) => found.get(row) as Value);
    };
    this.calls.push({ inputs: [...own, ...order, ...partition], results: resultsOf });
    scope.binding.use([this.register]);
    return derivedColumn({ type, notNull }, this.register, this.calls.length - 1, []);
  };

  get isUsed(): boolean {
    return this.calls.length > 0;
  }

  loop(rows: Loop, registers: Register[]): Loop {
    const { calls, register } = this;
    const read = (): Row[] => calls.map(({ inputs }) => inputs.map(({ run }) => run()));
    return function* () {
      const all: [Snapshot, Row[]][] = [];
      for (const pause of rows()) {
        if (pause) yield pause;
        else checkHeld(all.push([snapshotOf(registers), yield* settled(read)]));
      }
      const results = calls.map((call, index) =>
        call.results(all.map(([, inputs]) => inputs[index])),
      );
      for (const [index, [snapshot]] of all.entries()) {
        restore(registers, snapshot);
        register.row = results.map((values) => values[index]);
        yield undefined;
      }
    };
  }
}
