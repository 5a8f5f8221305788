// The eight numbers with which calls give a transform, and the three ways of combining one.
import { fail, inRange } from "../errors.ts";
import { compose, type Matrix, type Point, rotation, scaling, translation } from "../geometry.ts";

export type Geometric = [
  scaleX: number,
  scaleY: number,
  shearX: number,
  shearY: number,
  rotateX: number,
  rotateY: number,
  moveX: number,
  moveY: number,
];

const NAMES = [
  "scaleX",
  "scaleY",
  "shearX",
  "shearY",
  "rotateX",
  "rotateY",
  "moveX",
  "moveY",
] as const;
export const GEOMETRIC = NAMES.map((name) => `${name}:real`).join(" ");
export const GEOMETRIC_RESULTS = NAMES.map((name) => `>${name}:real`).join(" ");

/** Scales, shears, rotates and moves, in that order. */
export function matrixOf(numbers: readonly number[]): Matrix {
  const [scaleX, scaleY, shearX, shearY, rotateX, rotateY, moveX, moveY] = numbers;
  if (shearY === 0 && shearX !== 0) fail("argument", "a shear cannot lay the y axis flat");
  const shear: Matrix = [1, 0, shearX === 0 ? 0 : shearX / shearY, 1, 0, 0];
  const move = translation(moveX, moveY);
  return compose(scaling(scaleX, scaleY), shear, rotation(rotateX, rotateY), move);
}

export function geometricOf([a, b, c, d, moveX, moveY]: Matrix): Record<
  (typeof NAMES)[number],
  number
> {
  const [rotateX, rotateY] = rotation(a, b);
  const scaleY = d * rotateX - c * rotateY;
  const shearX = scaleY === 0 ? 0 : (c * rotateX + d * rotateY) / scaleY;
  return { scaleX: Math.hypot(a, b), scaleY, shearX, shearY: 1, rotateX, rotateY, moveX, moveY };
}

/** Mode 0 replaces the old transform, 1 applies the new one after it, and 2 before it. */
export function combined(old: Matrix, given: Matrix, mode: number): Matrix {
  const steps = [[given], [old, given], [given, old]][inRange("the type of transform", mode, 0, 2)];
  const matrix = compose(...steps);
  return matrix.every(Number.isFinite) ? matrix : fail("overflow", "the transform is too large");
}

export function about({ x, y }: Point, matrix: Matrix): Matrix {
  return compose(translation(-x, -y), matrix, translation(x, y));
}
