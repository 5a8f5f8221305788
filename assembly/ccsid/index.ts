// The CCSID kernel as a module of its own. Other kernels import the files beside this one.
export { convert } from "./convert";
export { BYTE_PAIRS_TABLE_SIZE, BYTES_TABLE_SIZE, fillBytePairs, fillBytes } from "./shortcuts";

/** The first address that the host may use. */
export function heapBase(): usize {
  return __heap_base;
}
