// The kernel for bilevel images: fax coding and raster operations. It keeps nothing between
// calls, and works in memory that the caller lays out from `heapBase` on.
export { decodeRows, measureWidth, openData } from "./decode";
export { encodeEnd, encodeRows } from "./encode";
export { expandLzw, expandPackBits } from "./expand";
export { halftone } from "./halftone";
export { mixRows, negate, reverseAll, transpose } from "./raster";
export { changesSize, clearPadding, reverseBitOrder } from "./rows";
export { scale, scaleToGrey } from "./scale";

export function heapBase(): usize {
  return __heap_base;
}
