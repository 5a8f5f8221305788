// A run of the rows of a column. Narrow rows are 64-bit integers of at most 18 digits. Wide rows
// are Decimals cut off after seven limbs. The host tries narrow results first, then wide ones.
import { fromInteger, magnitudeFits, toInteger } from "../binary";
import { copy, Decimal, Status } from "../number";

export const NARROW_DIGITS: i32 = 18;
export const NARROW_LIMIT: i64 = 1_000_000_000_000_000_000;

/** sdk/decimal/rows.ts lists the same fields. */
@unmanaged
export class Rows {
  address: usize;
  /** Bytes from one row to the next; 0 when one value stands for every row. */
  stride: usize;
  wide: i32;
  scale: i32;

  @inline
  narrow(row: i32): i64 {
    return load<i64>(this.address + <usize>row * this.stride);
  }

  @inline
  setNarrow(row: i32, value: i64): void {
    store<i64>(this.address + ((<usize>row) << 3), value);
  }
}

/** Why the last loop stopped short of its count. */
let failure: Status = Status.Ok;

export function lastFailure(): Status {
  return failure;
}

/** Every loop over rows returns how many it did, and this when it cannot go on. */
export function stopAt(row: i32, status: Status): i32 {
  failure = status;
  return row;
}

/** The value of a row, which is put in `room` if it is narrow. */
export function loadRow(rows: Rows, row: i32, room: Decimal): Decimal {
  const address = rows.address + <usize>row * rows.stride;
  if (rows.wide) return changetype<Decimal>(address);
  fromInteger(room, load<i64>(address), rows.scale);
  return room;
}

/** `value` has the scale of the rows. Returns false if they are too narrow for it. */
export function storeRow(rows: Rows, row: i32, value: Decimal): bool {
  const address = rows.address + <usize>row * rows.stride;
  if (rows.wide) copy(changetype<Decimal>(address), value);
  else if (magnitudeFits(value, NARROW_LIMIT - 1)) store<i64>(address, toInteger(value));
  else return false;
  return true;
}
