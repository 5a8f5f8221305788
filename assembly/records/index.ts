// The record kernel: host records in; JSON, CSV or Arrow's buffers out.
import { state } from "./state";

export { BYTES_TABLE_SIZE, fillBytes } from "../ccsid/shortcuts";
export { fillColumns, measureColumns } from "./columns";
export { convertRecords, measureRecord } from "./run";
export { fillPairs } from "./text";

export function stateAddress(): usize {
  return changetype<usize>(state);
}

/** The first address that the host may use. */
export function heapBase(): usize {
  return __heap_base;
}
