// Joins are nested loops. An inner table is reached by a key if it has one, else through a hash
// table if there is an equality to build one on, else by reading it all.
import { comparison, type Key, rowKey } from "../values/conversions.ts";
import { mapped } from "./bound.ts";
import { type Conjunct, filtered, type Loop, usesAny } from "./conditions.ts";
import { attempt, checkHeld, Pause, retried, settled } from "./pause.ts";
import {
  type Binding,
  type Column,
  type Register,
  type Registers,
  restore,
  type Snapshot,
  snapshotOf,
} from "./scope.ts";
import type { Reading, WantedOrder } from "./stored.ts";

/** One item of a FROM clause. */
export interface Source {
  registers: Register[];
  /** The registers of other items, or of outer queries, that it reads. */
  needs: Registers;
  /** It may use the conjuncts to leave rows out, but need not apply them. */
  open(conjuncts: Conjunct[], order?: WantedOrder): Reading;
}

/** Tables that are inner-joined, so that they can be read in any order. */
export interface Product {
  sources: Source[];
  conjuncts: Conjunct[];
  columns: Column[];
}

export function registersOf({ sources }: Product): Register[] {
  return sources.flatMap(({ registers }) => registers);
}

/** The equalities between a source's own values and those of rows that are current before it. */
function linksOf({ registers }: Source, conjuncts: Conjunct[]): Conjunct["tests"] {
  return conjuncts
    .flatMap(({ tests }) => tests)
    .filter(
      ({ operator, own, other }) =>
        operator === "=" &&
        own.uses.size > 0 &&
        other.uses.size > 0 &&
        !usesAny(other, registers) &&
        [...own.uses].every((register) => registers.includes(register)),
    );
}

function hashed(
  all: Loop,
  { registers }: Source,
  links: Conjunct["tests"],
  binding: Binding,
): Loop {
  const comparisons = links.map(({ own, other }) =>
    comparison(own.bound.type, other.bound.type, binding.environment.conventions),
  );
  const key = rowKey(comparisons);
  const keyOf = (runs: ReturnType<typeof mapped>[]) => (): Key => {
    const values = runs.map((run) => run());
    return values.includes(null) ? null : key(values);
  };
  const ownKey = keyOf(
    links.map(({ own }, index) => mapped(own.bound.run, comparisons[index].left)),
  );
  const wantedKey = keyOf(
    links.map(({ other }, index) => mapped(other.bound.run, comparisons[index].right)),
  );
  const kept = binding.keeper<Map<Key, Snapshot[]>>();
  function* build(): Generator<Pause, Map<Key, Snapshot[]>> {
    const table = new Map<Key, Snapshot[]>();
    let count = 0;
    for (const pause of all()) {
      if (pause) yield pause;
      const own = pause ? null : yield* settled(ownKey);
      if (own === null) continue;
      checkHeld(++count);
      if (!table.get(own)?.push(snapshotOf(registers))) table.set(own, [snapshotOf(registers)]);
    }
    return table;
  }
  return function* () {
    kept.value ??= yield* build();
    const wanted = attempt(wantedKey);
    for (const snapshot of kept.value.get(
      wanted instanceof Pause ? yield* retried(wanted, wantedKey) : wanted,
    ) ?? []) {
      restore(registers, snapshot);
      yield undefined;
    }
  };
}

function loopOver(
  source: Source,
  conjuncts: Conjunct[],
  binding: Binding,
  order?: WantedOrder,
): Loop {
  const { loop, isKeyed } = source.open(conjuncts, order);
  const links = linksOf(source, conjuncts);
  if (isKeyed || links.length === 0 || source.needs.size > 0 || order?.isGiven)
    return filtered(loop, conjuncts);
  const isLocal = ({ uses }: Conjunct): boolean =>
    [...uses].every((register) => source.registers.includes(register));
  const local = conjuncts.filter(isLocal);
  const all = filtered(source.open(local).loop, local);
  return filtered(
    hashed(all, source, links, binding),
    conjuncts.filter((each) => !isLocal(each)),
  );
}

function nested(outer: Loop, inner: Loop): Loop {
  return function* () {
    for (const pause of outer()) {
      if (pause) yield pause;
      else yield* inner();
    }
  };
}

/** Sources are taken as they are written, but one that an equality narrows down goes first. */
export function productLoop(
  product: Product,
  more: Conjunct[],
  binding: Binding,
  order?: WantedOrder,
): Loop {
  let [left, conjuncts] = [product.sources, [...product.conjuncts, ...more]];
  const loops: Loop[] = [];
  while (left.length > 0) {
    const candidates = left.flatMap((source) => {
      const later = left.flatMap((other) => (other === source ? [] : other.registers));
      const ready = conjuncts.filter((each) => !usesAny(each, later));
      const isNarrowed = ready.some(
        (each) => each.tests[0]?.operator === "=" && usesAny(each, source.registers),
      );
      const rank = Number(isNarrowed) + Number(linksOf(source, ready).length > 0);
      return usesAny({ uses: source.needs }, later) ? [] : [{ source, ready, rank }];
    });
    const { source, ready } = candidates.reduce((best, each) =>
      each.rank > best.rank ? each : best,
    );
    loops.push(loopOver(source, ready, binding, loops.length === 0 ? order : undefined));
    left = left.filter((other) => other !== source);
    conjuncts = conjuncts.filter((each) => !ready.includes(each));
  }
  return loops.reduceRight((inner, outer) => nested(outer, inner));
}

/** Every row of `kept` with its partners, or with nulls. With `onlyUnmatched`, those with partners are left out. */
function preserving(kept: Loop, partners: Loop, others: Register[], onlyUnmatched: boolean): Loop {
  return nested(kept, function* () {
    let isMatched = false;
    for (const pause of partners()) {
      isMatched ||= !pause;
      if (isMatched && onlyUnmatched) return;
      yield pause;
    }
    if (isMatched) return;
    restore(others);
    yield undefined;
  });
}

export function outerJoin(
  kept: Product,
  other: Product,
  on: Conjunct[],
  kind: "outer" | "exception" | "full",
  binding: Binding,
): Source {
  const [keptRegisters, otherRegisters] = [registersOf(kept), registersOf(other)];
  const registers = [...keptRegisters, ...otherRegisters];
  const sources = [...kept.sources, ...other.sources];
  const read = [
    ...sources.map(({ needs }) => needs),
    ...[...on, ...kept.conjuncts, ...other.conjuncts].map(({ uses }) => uses),
  ];
  const needs = new Set(
    read.flatMap((each) => [...each]).filter((each) => !registers.includes(each)),
  );
  const open: Source["open"] = (conjuncts, order) => {
    const early = kind === "full" ? [] : conjuncts.filter((each) => !usesAny(each, otherRegisters));
    const first = productLoop(kept, early, binding, kind === "full" ? undefined : order);
    const loop = preserving(
      first,
      productLoop(other, on, binding),
      otherRegisters,
      kind === "exception",
    );
    if (kind !== "full") return { loop, isKeyed: false };
    const rest = preserving(
      productLoop(other, [], binding),
      productLoop(kept, on, binding),
      keptRegisters,
      true,
    );
    function* both(): ReturnType<Loop> {
      yield* loop();
      yield* rest();
    }
    return { loop: both, isKeyed: false };
  };
  return { registers, needs, open };
}
