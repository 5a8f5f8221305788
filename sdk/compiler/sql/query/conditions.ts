// The parts of a WHERE or ON clause, with what a join needs to know to place and to use each.
import { placed } from "../errors.ts";
import type { Comparison, Expression } from "../syntax/ast.ts";
import type { Bound } from "./bound.ts";
import { attempt, Pause, retried } from "./pause.ts";
import { compared, comparedRows, condition, valuesOf } from "./predicates.ts";
import type { Register, Registers, Scope } from "./scope.ts";

export interface Side {
  bound: Bound;
  uses: Registers;
}

export interface Conjunct extends Side {
  /** If it compares two values: it as it is written, and turned round. */
  tests: { operator: Comparison; own: Side; other: Side }[];
}

/** Moves registers from row to row. It yields a Pause, or undefined when they are at one. */
export type Loop = () => Iterable<Pause | undefined>;

const TURNED: Record<Comparison, Comparison> = {
  "=": "=",
  "<>": "<>",
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
};

export function comparing(operator: Comparison, left: Side, right: Side, scope: Scope): Conjunct {
  return {
    bound: compared(operator, left.bound, right.bound, scope),
    uses: new Set([...left.uses, ...right.uses]),
    tests: [
      { operator, own: left, other: right },
      { operator: TURNED[operator], own: right, other: left },
    ],
  };
}

export function conjunctsOf(node: Expression | undefined, scope: Scope): Conjunct[] {
  if (!node) return [];
  if (node.kind === "and") return node.items.flatMap((item) => conjunctsOf(item, scope));
  const { binding } = scope;
  if (node.kind !== "compare") {
    const [bound, uses] = binding.tracked(() => condition(node, scope));
    return [{ bound, uses, tests: [] }];
  }
  return placed(node.at, () => {
    const [[a, left], [b, right]] = [node.left, node.right].map((side) =>
      binding.tracked(() => valuesOf(side, scope)),
    );
    if (a.length === 1 && b.length === 1)
      return [
        comparing(node.operator, { bound: a[0], uses: left }, { bound: b[0], uses: right }, scope),
      ];
    return [
      {
        bound: comparedRows(node.operator, a, b, scope),
        uses: new Set([...left, ...right]),
        tests: [],
      },
    ];
  });
}

export function usesAny({ uses }: { uses: Registers }, registers: Register[]): boolean {
  return registers.some((register) => uses.has(register));
}

export function allHold(conjuncts: Conjunct[]): () => boolean {
  return () => {
    for (const { bound } of conjuncts) if (bound.run() !== true) return false;
    return true;
  };
}

export function filtered(loop: Loop, conjuncts: Conjunct[]): Loop {
  if (conjuncts.length === 0) return loop;
  const test = allHold(conjuncts);
  return function* () {
    for (const pause of loop()) {
      const result = pause ?? attempt(test);
      if (pause) yield pause;
      else if (result instanceof Pause ? yield* retried(result, test) : result) yield undefined;
    }
  };
}
