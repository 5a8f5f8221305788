// Coordinates in GDF: integers of 1, 2 or 4 bytes, or short System/370 floats. sdk/records reads
// such floats too, but by way of BigInt and decimal text, which is too slow for a picture.
import { oneOf } from "../errors.ts";

export const enum Format {
  Byte = 1,
  Halfword,
  Fullword,
  Float,
}

const FRACTION = 2 ** 24;
const BIAS = 64;
const LARGEST_FLOAT = 0x7fffffff;
const SIGN = 0x80000000;

export function checkFormat(format: number): Format {
  return oneOf("the coordinate format", format, [1, 2, 3, 4]);
}

export function sizeOf(format: Format): number {
  return format <= Format.Halfword ? format : 4;
}

export function readCoordinate(view: DataView, at: number, format: Format): number {
  if (format === Format.Byte) return view.getInt8(at);
  if (format === Format.Halfword) return view.getInt16(at);
  const bits = view.getInt32(at);
  return format === Format.Fullword ? bits : floatValue(bits);
}

export function floatValue(bits: number): number {
  const value = ((bits & (FRACTION - 1)) / FRACTION) * 16 ** (((bits >> 24) & 0x7f) - BIAS);
  return bits & SIGN ? -value : value;
}

export function floatBits(value: number): number {
  const size = Math.abs(value);
  let exponent = Math.floor(Math.log2(size) / 4);
  while (Math.round((size / 16 ** exponent) * FRACTION) >= FRACTION && exponent < BIAS) exponent++;
  if (!(exponent >= -BIAS)) return 0;
  const fraction = Math.round((size / 16 ** exponent) * FRACTION);
  const bits = exponent < BIAS ? (exponent + BIAS) * FRACTION + fraction : LARGEST_FLOAT;
  return value < 0 ? bits + SIGN : bits;
}

const LARGEST_HALFWORD = 32767;

export function halfword(value: number): number {
  return Math.min(Math.max(Math.round(value), -LARGEST_HALFWORD), LARGEST_HALFWORD);
}

export function fitsHalfwords(points: readonly number[]): boolean {
  return points.every((value) => Math.abs(value) <= LARGEST_HALFWORD);
}

/**
 * Adds a point wherever a line crosses the edge of the halfword range. What is beyond then falls
 * on that edge, far outside the picture, and what is within keeps its slope.
 */
export function splitAtRange(points: readonly number[]): number[] {
  const split = points.slice(0, 2);
  for (let at = 2; at < points.length; at += 2) {
    const [x, y] = [points[at - 2], points[at - 1]];
    const [dx, dy] = [points[at] - x, points[at + 1] - y];
    const edges = [-LARGEST_HALFWORD, LARGEST_HALFWORD];
    const crossings = edges.flatMap((edge) => [(edge - x) / dx, (edge - y) / dy]);
    for (const part of crossings.filter((t) => t > 0 && t < 1).sort((a, b) => a - b)) {
      split.push(x + dx * part, y + dy * part);
    }
    split.push(points[at], points[at + 1]);
  }
  return split;
}
