// Where the unseen text of SVG and PDF goes, so that a monospaced font covers the strokes.
import { BASELINE } from "../display/font.ts";
import { compose, type Matrix, scaling, translation } from "../geometry.ts";
import type { TextItem } from "../picture.ts";

export const FONT_SIZE = 10;
/** Of Courier, and of most monospaced fonts. */
const ADVANCE = 0.6;

/** From text of FONT_SIZE, y upwards from its baseline, to the picture; and that text's length. */
export function textMatrix({ text, matrix }: TextItem): { matrix: Matrix; length: number } {
  const length = Array.from(text).length * ADVANCE * FONT_SIZE;
  return {
    matrix: compose(scaling(1 / length, 1 / FONT_SIZE), translation(0, BASELINE), matrix),
    length,
  };
}
