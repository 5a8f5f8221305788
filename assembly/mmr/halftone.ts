// Makes black and white of grey: one byte a pixel, from 0 for black to 255 for white.
import { strideOf } from "./rows";

const enum Method {
  Threshold = 0,
  Ordered = 1,
  Diffusion = 2,
}

const WHITE: i32 = 255;

/** The place of a pixel in Bayer's 8 by 8 order, from 0 to 63. */
function bayerRank(x: i32, y: i32): i32 {
  let rank = 0;
  for (let bit = 0; bit < 3; bit++) {
    rank = (rank << 2) | ((((x ^ y) >> bit) & 1) << 1) | ((y >> bit) & 1);
  }
  return rank;
}

/** Black where the grey is below the limit of its column; the eight limits repeat. */
function compareRow(grey: usize, width: i32, limits: u64, row: usize): void {
  const order = i8x16(7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8);
  for (let x = 0; x < width; x += 16) {
    const black = i8x16.lt_u(v128.load(grey + x), i64x2.splat(limits));
    store<u16>(row + (x >> 3), i8x16.bitmask(i8x16.swizzle(black, order)));
  }
}

function limitsOf(method: Method, threshold: i32, y: i32): u64 {
  let limits: u64 = 0;
  for (let x = 7; x >= 0; x--) {
    limits = (limits << 8) | <u64>(method === Method.Ordered ? bayerRank(x, y) * 4 + 2 : threshold);
  }
  return limits;
}

/** Floyd and Steinberg's error diffusion. `errors` holds sixteenths, owed by the row above. */
function diffuseRow(grey: usize, width: i32, threshold: i32, errors: usize, row: usize): void {
  memory.fill(row, 0, strideOf(width));
  let last = 0;
  let beforeLast = 0;
  for (let x = 0; x < width; x++) {
    const owed = errors + x * 4;
    const value = <i32>load<u8>(grey + x) + ((load<i32>(owed) + 7 * last + 8) >> 4);
    const black = value < threshold;
    const error = black ? value : value - WHITE;
    store<u8>(row + (x >> 3), <i32>load<u8>(row + (x >> 3)) | (i32(black) << (~x & 7)));
    store<i32>(owed - 4, beforeLast + 5 * last + 3 * error);
    beforeLast = last;
    last = error;
  }
  store<i32>(errors + (width - 1) * 4, beforeLast + 5 * last);
}

/** Leaves the rows' padding bits undefined. `errors` has four bytes a column. */
export function halftone(
  grey: usize,
  width: i32,
  height: i32,
  method: Method,
  threshold: i32,
  target: usize,
  errors: usize,
): void {
  memory.fill(errors, 0, width * 4);
  for (let y = 0; y < height; y++) {
    const row = target + y * strideOf(width);
    if (method === Method.Diffusion) diffuseRow(grey + y * width, width, threshold, errors, row);
    else compareRow(grey + y * width, width, limitsOf(method, threshold, y), row);
  }
}
