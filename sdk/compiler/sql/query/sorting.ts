// The order of rows.
import type { Ordering } from "../syntax/ast.ts";
import type { Conventions } from "../values/characters.ts";
import { type Key, orderOf, rowKey } from "../values/conversions.ts";
import type { Row, SqlType } from "../values/types.ts";
import { checkHeld, collected, Pause } from "./pause.ts";

export interface SortKey extends Pick<Ordering, "descending" | "nulls"> {
  /** Where its value lies in a row. */
  index: number;
  type: SqlType;
}

export type Rows = () => Iterable<Row | Pause>;

export function rowOrder(keys: SortKey[], conventions: Conventions): (a: Row, b: Row) => number {
  const parts = keys.map(({ index, type, descending, nulls }) => {
    const sign = descending ? -1 : 1;
    return {
      index,
      sign,
      compare: orderOf(type, conventions).compare,
      nullSign: nulls ? (nulls === "FIRST" ? -1 : 1) : sign,
    };
  });
  return (a, b) => {
    for (const { index, sign, compare, nullSign } of parts) {
      const x = a[index];
      const y = b[index];
      const order =
        x === null || y === null
          ? (Number(x === null) - Number(y === null)) * nullSign
          : compare(x, y) * sign;
      if (order !== 0) return order;
    }
    return 0;
  };
}

export function sorted(rows: Rows, keys: SortKey[], conventions: Conventions): Rows {
  if (keys.length === 0) return rows;
  const order = rowOrder(keys, conventions);
  return function* () {
    yield* (yield* collected(rows())).sort(order);
  };
}

/** For the first values of a row, which have these types. */
export function keyFor(typed: { type: SqlType }[], conventions: Conventions): (row: Row) => Key {
  return rowKey(typed.map(({ type }) => orderOf(type, conventions)));
}

export function withoutRepeats(rows: Rows, keyOf: (row: Row) => Key): Rows {
  return function* () {
    const seen = new Set<Key>();
    for (const row of rows()) {
      const before = seen.size;
      if (row instanceof Pause || seen.add(keyOf(row)).size > before) yield row;
      checkHeld(seen.size);
    }
  };
}
