// Resizes a bitmap. Along each axis, target pixel n stands for the source pixels from
// floor(n x size / new size) up to those of pixel n + 1, and for at least one.
// Rows are merged a word at a time and resized as runs.
import { loadPixels, SPAN } from "./raster";
import { CHANGE, findChanges, paintChanges, strideOf } from "./rows";

const enum Keep {
  First = 0,
  Black = 1,
  White = 2,
}

function firstSource(n: i32, size: i32, newSize: i32): i32 {
  return <i32>((<i64>n * size) / newSize);
}

function sourceCount(n: i32, size: i32, newSize: i32): i32 {
  return max(1, firstSource(n + 1, size, newSize) - firstSource(n, size, newSize));
}

function entry(table: usize, index: i32): i32 {
  return load<i32>(table + <usize>(index << 2));
}

/** Moves a row's changes to the new width, in place, and returns the end of the list. */
function scaleChanges(list: usize, end: usize, places: usize, keep: Keep): usize {
  let kept = list;
  let last = 0;
  for (let at = list; at < end; at += 2 * CHANGE) {
    const start = load<i32>(at);
    const stop = load<i32>(at + CHANGE);
    // A pixel's own place is one before that of the first pixel to start after it.
    let from = inline.always(entry(places, start));
    let to = inline.always(entry(places, stop));
    if (keep === Keep.Black) from = max(last, inline.always(entry(places, start + 1)) - 1);
    if (keep === Keep.White) to = inline.always(entry(places, stop + 1)) - 1;
    store<i32>(kept, from);
    store<i32>(kept + CHANGE, to);
    kept += select<usize>(2 * CHANGE, 0, to > from);
    last = to;
  }
  return kept;
}

function mergeRows(first: usize, stride: i32, count: i32, keep: Keep, merged: usize): void {
  for (let at = 0; at < stride; at += 16) {
    let block = v128.load(first + at);
    for (let row = 1; row < count; row++) {
      const next = v128.load(first + row * stride + at);
      block = keep === Keep.Black ? v128.or(block, next) : v128.and(block, next);
    }
    v128.store(merged + at, block);
  }
}

/** `places` and `list` each hold a row's changes, and `merged` a source row. */
export function scale(
  source: usize,
  width: i32,
  height: i32,
  target: usize,
  newWidth: i32,
  newHeight: i32,
  keep: Keep,
  places: usize,
  list: usize,
  merged: usize,
): void {
  for (let x = 0; x <= width; x++) {
    store<i32>(places + x * 4, <i32>((<i64>x * newWidth + width - 1) / width));
  }
  store<i32>(places + (width + 1) * 4, newWidth + 1);
  const stride = strideOf(width);
  const newStride = strideOf(newWidth);
  for (let y = 0, previous = -1; y < newHeight; y++) {
    const first = firstSource(y, height, newHeight);
    const row = target + y * newStride;
    if (first === previous) {
      memory.copy(row, row - newStride, newStride);
      continue;
    }
    previous = first;
    const count = keep === Keep.First ? 1 : sourceCount(y, height, newHeight);
    mergeRows(source + first * stride, stride, count, keep, merged);
    const end = findChanges(merged, width, list);
    const newEnd = scaleChanges(list, end, places, newWidth < width ? keep : Keep.First);
    paintChanges(list, newEnd, newWidth, row);
  }
}

function countBlack(first: usize, stride: i32, rows: i32, left: i32, width: i32): i32 {
  let total = 0;
  for (let done = 0; done < width; done += SPAN) {
    const unused = <u64>(64 - min(SPAN, width - done));
    for (let y = 0; y < rows; y++) {
      total += <i32>popcnt(inline.always(loadPixels(first + y * stride, left + done)) >> unused);
    }
  }
  return total;
}

/** One byte a target pixel: the share of white in its area, from 0 to 255. */
export function scaleToGrey(
  source: usize,
  width: i32,
  height: i32,
  target: usize,
  newWidth: i32,
  newHeight: i32,
): void {
  const stride = strideOf(width);
  for (let y = 0; y < newHeight; y++) {
    const first = source + firstSource(y, height, newHeight) * stride;
    const rows = sourceCount(y, height, newHeight);
    for (let x = 0; x < newWidth; x++) {
      const columns = sourceCount(x, width, newWidth);
      const black = countBlack(first, stride, rows, firstSource(x, width, newWidth), columns);
      const white = 1 - <f64>black / <f64>(rows * columns);
      store<u8>(target + y * newWidth + x, <i32>(white * 255 + 0.5));
    }
  }
}
