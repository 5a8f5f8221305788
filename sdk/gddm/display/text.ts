// Lays out graphics text. Places are worked out in character boxes, y upwards, from the string's
// starting point; one matrix then takes them to the page.
import {
  compose,
  type Matrix,
  type Point,
  rotation,
  scaling,
  translation,
  withoutShift,
} from "../geometry.ts";
import type { AttributeName } from "./attributes.ts";
import { BASELINE, CAP_LINE, strokesOf } from "./font.ts";
import type { Shape, SymbolSet } from "./symbols.ts";

export const enum Mode {
  String = 1,
  Character = 2,
  Stroke = 3,
}

const enum Direction {
  Down = 2,
  Left = 3,
  Up = 4,
}

export interface TextStyle {
  mode: Mode;
  attribute(name: AttributeName): readonly number[];
  font: SymbolSet | undefined;
  /** The device's character cell, on the page. */
  cell: Point;
  frame: Matrix;
  flip: Point;
}

/** A rectangle in character boxes, by its bottom left corner. */
export interface Extent extends Point {
  width: number;
  height: number;
}

export interface TextLayout {
  /** From character boxes to distances on the page. */
  matrix: Matrix;
  glyphs: (Point & { shape: Shape })[];
  lines: (Extent & { text: string })[];
  box: Extent;
  /** Where the next character would start. */
  next: Point;
}

export function shapeOf(character: string, font: SymbolSet | undefined): Shape {
  return font?.symbols.get(character) ?? { figures: strokesOf(character) };
}

/** Angles are laid on the page before the box is turned, so a window's shape skews no letter. */
function boxMatrix({ mode, attribute, cell, frame, flip }: TextStyle): Matrix {
  if (mode === Mode.String) return scaling(cell.x, -cell.y);
  const onPage = (name: AttributeName): number[] => {
    const [x, y] = attribute(name);
    return [x * Math.abs(frame[0]), y * Math.abs(frame[3])];
  };
  const [width, height] = onPage("characterBox");
  const [angleX, angleY] = onPage("characterAngle");
  const [shearX, shearY] = onPage("characterShear");
  return compose(
    scaling(Math.abs(width) || cell.x, Math.abs(height) || cell.y),
    [1, 0, shearX / shearY, 1, 0, 0],
    scaling(Math.sign(width) || 1, Math.sign(height) || 1),
    rotation(angleX, angleY),
    scaling(Math.sign(frame[0]) * flip.x, Math.sign(frame[3]) * flip.y),
  );
}

function enclosing(lines: Extent[]): Extent {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width, height } of lines) {
    [left, right] = [Math.min(left, x), Math.max(right, x + width)];
    [bottom, top] = [Math.min(bottom, y), Math.max(top, y + height)];
  }
  return { x: left, y: bottom, width: right - left, height: top - bottom };
}

/** The point of the text box that GSTA puts on the starting point. */
function anchorOf(box: Extent, [horizontal, vertical]: readonly number[]): Point {
  const top = box.y + box.height;
  const across: Record<number, number> = { 2: 0, 3: 0.5, 4: 1 };
  const heights: Record<number, number> = {
    2: top,
    3: top - 1 + CAP_LINE,
    4: box.y + (box.height - 1 + BASELINE + CAP_LINE) / 2,
    5: box.y + BASELINE,
    6: box.y,
  };
  const x = horizontal in across ? box.x + box.width * across[horizontal] : 0;
  return { x, y: heights[vertical] ?? 0 };
}

export function layOutText(text: string, style: TextStyle): TextLayout {
  const isPlain = style.mode === Mode.String;
  const [direction] = isPlain ? [0] : style.attribute("characterDirection");
  const [gapX, gapY] = isPlain ? [0, 0] : style.attribute("characterSpacing");
  const isColumn = direction === Direction.Down || direction === Direction.Up;
  const isBackward = direction === Direction.Down || direction === Direction.Left;
  const [gap, lineGap] = isColumn ? [gapY, gapX] : [gapX, gapY];
  const corner = (along: number, size: number, across: number): Point => {
    const start = isBackward ? -along - size : along;
    return isColumn ? { x: across, y: start } : { x: start, y: across };
  };
  const glyphs: TextLayout["glyphs"] = [];
  let next: Point = { x: 0, y: 0 };
  const lines = text.split("\n").map((line, index) => {
    const across = -index * (1 + lineGap);
    let along = 0;
    for (const character of line) {
      const shape = shapeOf(character, style.font);
      const size = isColumn || isPlain ? 1 : (shape.advance ?? 1);
      glyphs.push({ ...corner(along, size, across), shape });
      along += size + gap;
    }
    next = corner(along, 0, across);
    const length = line === "" ? 0 : along - gap;
    const [width, height] = isColumn ? [1, length] : [length, 1];
    return { ...corner(0, length, across), width, height, text: line };
  });
  const box = enclosing(lines);
  const anchor = anchorOf(box, style.attribute("alignment"));
  const matrix = compose(translation(-anchor.x, -anchor.y), withoutShift(boxMatrix(style)));
  return { matrix, glyphs, lines, box, next };
}
