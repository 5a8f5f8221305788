// Binds a subselect, with the ORDER BY that follows it.
import { fail } from "../errors.ts";
import type { Expression, Ordering, Select, SelectItem } from "../syntax/ast.ts";
import type { Row } from "../values/types.ts";
import type { Bound } from "./bound.ts";
import { allHold, conjunctsOf, filtered, type Loop } from "./conditions.ts";
import type { ResultColumn, StoredRow } from "./environment.ts";
import { bindFrom } from "./from.ts";
import { Groups, hasAggregate } from "./grouping.ts";
import { productLoop, registersOf } from "./joins.ts";
import { attempt, Pause, retried } from "./pause.ts";
import type { Column, Plan, Scope } from "./scope.ts";
import { keyFor, type Rows, type SortKey, sorted, withoutRepeats } from "./sorting.ts";
import { Windows } from "./windows.ts";

type Output = Bound & ResultColumn & { node?: Expression };

function outputsOf(item: SelectItem, scope: Scope): Output[] {
  if (item.kind === "value") {
    const { value: node, alias } = item;
    const bounds =
      node.kind === "host" ? [scope.environment.variable(node)].flat() : [scope.bind(node)];
    return bounds.map((bound) => {
      const { type, run, notNull } = bound;
      const { name, field } = node.kind === "column" ? (bound as Column) : ({} as ResultColumn);
      return { type, run, notNull, name: alias ?? name, field, node };
    });
  }
  const { table, at } = item;
  const columns = scope.parts.columns.filter(({ tables, shadowed }) =>
    table ? tables.includes(table) : !shadowed,
  );
  if (columns.length === 0) fail("undefinedObject", `the query has no table ${table}`, at);
  const keys = columns.map(({ tables, name }) => `${tables[0]}.${name}`);
  if (scope.binding.definesView) item.only ??= keys;
  return columns
    .filter((_, index) => item.only?.includes(keys[index]) ?? true)
    .map((column) => scope.read(column, at));
}

/** The result column that a sort key names, by its position or its name. */
export function resultNamed(node: Expression, columns: ResultColumn[]): number | undefined {
  if (node.kind === "number") {
    const index = Number(node.text) - 1;
    return columns[index]
      ? index
      : fail("orderPosition", `the result has no column ${node.text}`, node.at);
  }
  if (node.kind !== "column" || node.path.length > 1) return undefined;
  const [first, ...others] = columns.filter(({ name }) => name === node.path[0]);
  if (others.some(({ field }) => !field || field !== first.field))
    fail("ambiguous", `the result has more than one column ${first.name}`, node.at);
  return first && columns.indexOf(first);
}

/** In ORDER BY, the names of result columns can stand in expressions too. */
function withAliases(results: Output[], scope: Scope): Scope {
  const { columns, grouping } = scope.parts;
  const aliases = results.flatMap(({ name, type, run }): Column[] =>
    name && !columns.some(({ names }) => names.includes(name))
      ? [{ name, type, run, names: [name], tables: [], registers: [] }]
      : [],
  );
  for (const alias of aliases) grouping?.keys.add(alias);
  return scope.with({ columns: [...columns, ...aliases] });
}

/** A key that is no result column is added to `outputs`, after them. */
function sortKeys(
  order: Ordering[],
  outputs: Output[],
  isDistinct: boolean,
  scope: Scope,
): SortKey[] {
  const results = [...outputs];
  const wider = withAliases(results, scope);
  const added = (node: Expression): number => {
    const signature = scope.signature(node);
    const same = results.findIndex((each) => each.node && scope.signature(each.node) === signature);
    if (same >= 0) return same;
    const bound = wider.bind(node);
    const index = results.findIndex(({ run }) => run === bound.run);
    if (index < 0 && isDistinct)
      fail("distinctOrder", "with DISTINCT, ORDER BY takes only result columns", node.at);
    return index < 0 ? outputs.push(bound) - 1 : index;
  };
  return order.map(({ value, ...direction }) => {
    const index = resultNamed(value, results) ?? added(value);
    return { ...direction, index, type: outputs[index].type };
  });
}

function projected(loop: Loop, project: () => Row): Rows {
  return function* () {
    for (const pause of loop()) {
      const row = pause ?? attempt(project);
      yield row instanceof Pause && !pause ? yield* retried(row, project) : row;
    }
  };
}

export function bindSelect(select: Select, order: Ordering[], outer: Scope): Plan {
  const { binding, environment } = outer;
  const from = bindFrom(select.from, outer);
  const registers = registersOf(from);
  const single = outer.inner({ columns: from.columns });
  const conjuncts = conjunctsOf(select.where, single);
  const shown = [...select.items, ...order].flatMap((item) =>
    "value" in item ? [item.value] : [],
  );
  const isGrouped = select.groupBy.length > 0 || select.having || shown.some(hasAggregate);
  const groups = isGrouped ? new Groups(select.groupBy, single, registers) : undefined;
  const grouped = single.with({ grouping: groups });
  const having = conjunctsOf(select.having, grouped);
  const windows = new Windows(outer);
  const scope = grouped.with({ window: windows.bind, sequences: new Map() });
  const outputs = select.items.flatMap((item) => outputsOf(item, scope));
  const columns = outputs.map(({ name, type, notNull, field }) => ({ name, type, notNull, field }));
  const [register] = registers;
  const keys = sortKeys(order, outputs, select.distinct, scope);
  const relation = !groups && !select.distinct && !windows.isUsed ? from.relation : undefined;
  const runs = outputs.map(({ run }) => run);
  if (relation) runs.push(() => (register.row as StoredRow).number);
  const project = (): Row => runs.map((run) => run());

  const wanted = {
    keys: keys.map(({ index, descending }) => ({ column: runs[index], descending })),
    isGiven: false,
  };
  const mayUseKey =
    !groups && !windows.isUsed && keys.length > 0 && keys.every(({ nulls }) => !nulls);
  let loop = productLoop(from, conjuncts, binding, mayUseKey ? wanted : undefined);
  if (groups) loop = filtered(groups.loop(loop), having);
  if (windows.isUsed)
    loop = windows.loop(loop, groups ? [...registers, groups.register] : registers);
  let rows = projected(loop, project);
  if (select.distinct) rows = withoutRepeats(rows, keyFor(columns, environment.conventions));
  const target = relation && { relation, register, project, matches: allHold(conjuncts) };
  return {
    columns,
    rows: wanted.isGiven ? rows : sorted(rows, keys, environment.conventions),
    target,
  };
}
