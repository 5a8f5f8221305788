// Arithmetic on every row of a column.
import { add } from "../arithmetic";
import { fromInteger } from "../binary";
import { calculate, Operation, roundTo } from "../calculate";
import { copy, DECIMAL_SIZE, Decimal, Status } from "../number";
import { Rounding } from "../scale";
import { alignedRows, productRows, quotientRows, roundingBits } from "./narrow";
import { loadRow, NARROW_LIMIT, Rows, stopAt, storeRow } from "./rows";

const FIRST = memory.data(DECIMAL_SIZE, 8);
const SECOND = memory.data(DECIMAL_SIZE, 8);
const RESULT = memory.data(DECIMAL_SIZE, 8);

function calculateRow(
  operation: Operation,
  result: Rows,
  a: Rows,
  b: Rows,
  rounding: Rounding,
  row: i32,
): Status {
  const first = loadRow(a, row, changetype<Decimal>(FIRST));
  const second = loadRow(b, row, changetype<Decimal>(SECOND));
  const value = changetype<Decimal>(RESULT);
  const status = calculate(operation, value, first, second, result.scale, rounding);
  if (status !== Status.Ok) return status;
  return storeRow(result, row, value) ? Status.Ok : Status.Overflow;
}

/** A product or quotient may have any scale. Other results have their natural one. */
export function calculateRows(
  operation: Operation,
  result: Rows,
  a: Rows,
  b: Rows,
  rounding: Rounding,
  count: i32,
): i32 {
  const narrow = (result.wide | a.wide | b.wide) === 0;
  const bits = roundingBits(rounding);
  for (let row = 0; row < count; row++) {
    if (narrow) {
      if (operation === Operation.Multiply) row = productRows(result, a, b, bits, row, count);
      else if (operation === Operation.Divide) row = quotientRows(result, a, b, bits, row, count);
      else row = alignedRows(operation, result, a, b, row, count);
      if (row === count) break;
    }
    const status = calculateRow(operation, result, a, b, rounding, row);
    if (status !== Status.Ok) return stopAt(row, status);
  }
  return count;
}

/** Takes each row from `a` where `condition` is not zero, else from `b`. */
export function chooseRows(result: Rows, condition: Rows, a: Rows, b: Rows, count: i32): i32 {
  const narrow = (result.wide | condition.wide | a.wide | b.wide) === 0 && a.scale === b.scale;
  const value = changetype<Decimal>(RESULT);
  for (let row = 0; row < count; row++) {
    if (narrow) {
      result.setNarrow(row, select<i64>(a.narrow(row), b.narrow(row), condition.narrow(row) !== 0));
      continue;
    }
    const chosen = loadRow(condition, row, value).used > 0 ? a : b;
    copy(value, loadRow(chosen, row, changetype<Decimal>(FIRST)));
    const fits = roundTo(value, result.scale, Rounding.Down) === Status.Ok;
    if (!fits || !storeRow(result, row, value)) return stopAt(row, Status.Overflow);
  }
  return count;
}

/** Adds the rows to `total`, which may pass 63 digits. */
export function sumRows(total: Decimal, rows: Rows, count: i32): i32 {
  const part = changetype<Decimal>(FIRST);
  for (let row = 0; row < count; ) {
    if (rows.wide) {
      add(total, total, loadRow(rows, row++, part));
      continue;
    }
    let sum: i64 = 0;
    while (row < count && abs(sum) < NARROW_LIMIT * 8) sum += rows.narrow(row++);
    fromInteger(part, sum, rows.scale);
    add(total, total, part);
  }
  return count;
}
