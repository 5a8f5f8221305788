// The decimal kernel as a module of its own. Other kernels import the files beside this one.
export { add, compare, multiply, subtract } from "./arithmetic";
export { fitsInteger, fromInteger, toInteger } from "./binary";
export { calculate, dropTrailingZeros, roundTo } from "./calculate";
export { calculateRows, chooseRows, sumRows } from "./column/arithmetic";
export {
  formatAscii,
  formatRows,
  readField,
  readRows,
  writeField,
  writeRows,
} from "./column/fields";
export { lastFailure } from "./column/rows";
export { divide, remainder } from "./division";
export { edit } from "./edit";
export { DECIMAL_SIZE, digitCount } from "./number";
export { readPacked, readPackedInteger, writePacked, writePackedInteger } from "./packed";
export { keepLowDigits, rescale } from "./scale";
export { readZoned, readZonedInteger, writeZoned, writeZonedInteger } from "./zoned";

/** The first address that the host may use. */
export function heapBase(): usize {
  return __heap_base;
}
