// Symbol sets: fonts, markers and patterns. The layout of IBM's symbol-set files is not in the
// books that we have, so a set is JSON of our own (docs/gddm.md).
import { savedText } from "../../ccsid/saved-text.ts";
import { type Bitmap, createBitmap, strideOf } from "../../image/bitmap.ts";
import type { CodePage } from "../code-page.ts";
import { fail } from "../errors.ts";
import { cornersOf, mapPoints } from "../geometry.ts";
import { runsOf } from "../picture.ts";

export const enum SetType {
  Image = 1,
  Vector = 2,
  Patterns = 3,
  Markers = 4,
  PrinterFont = 5,
}

/** In the unit square, y upwards. */
export interface Shape {
  figures: number[][];
  filled?: boolean;
  /** The part of the character box that a proportional character takes. */
  advance?: number;
  tile?: Bitmap;
}

export interface SymbolSet {
  type: SetType;
  name: string;
  id: number;
  width: number;
  height: number;
  /** By character, or by the number of a marker or pattern. */
  symbols: Map<string, Shape>;
}

/** Fonts go by their ids. One set of patterns and one of markers can be loaded. */
export type SymbolSets = Map<number | "patterns" | "markers", SymbolSet>;

export function slotOf(type: SetType, id: number): number | "patterns" | "markers" {
  if (type === SetType.Patterns) return "patterns";
  return type === SetType.Markers ? "markers" : id;
}

const VERSION = 1;
const LARGEST_SIDE = 1024;

interface StoredSymbol {
  strokes?: unknown;
  rows?: unknown;
  filled?: unknown;
  width?: unknown;
}

function isStroke(value: unknown): value is number[] {
  return Array.isArray(value) && value.length % 2 === 0 && value.every(Number.isFinite);
}

function tileFrom(rows: unknown[], width: number, height: number): Bitmap {
  const tile = createBitmap(width, height);
  for (const [y, row] of rows.slice(0, height).entries()) {
    for (const [x, pixel] of Array.from(String(row).slice(0, width)).entries()) {
      if (pixel === "#") tile.data[y * strideOf(width) + (x >> 3)] |= 0x80 >> (x & 7);
    }
  }
  return tile;
}

function shapeFrom(stored: StoredSymbol | null, width: number, height: number): Shape | undefined {
  const advance = typeof stored?.width === "number" ? stored.width / width : undefined;
  if (Array.isArray(stored?.rows)) {
    const tile = tileFrom(stored.rows, width, height);
    const figures = runsOf(tile).map((run) =>
      mapPoints([1 / width, 0, 0, -1 / height, 0, 1], cornersOf(run)),
    );
    return { figures, filled: true, advance, tile };
  }
  if (!Array.isArray(stored?.strokes) || !stored.strokes.every(isStroke)) return undefined;
  const figures = stored.strokes
    .filter((points) => points.length >= 4)
    .map((points) => mapPoints([1 / width, 0, 0, 1 / height, 0, 0], points));
  return { figures, filled: stored.filled === true, advance };
}

/** A program's buffer may have padding after the JSON. */
function parseJson(name: string, data: Uint8Array, { ccsid }: CodePage): Record<string, unknown> {
  try {
    const text = savedText(data, { ccsid });
    return JSON.parse(text.slice(0, text.lastIndexOf("}") + 1));
  } catch (error) {
    const problem = `is not JSON (${(error as Error).message}), and IBM's layout is not supported`;
    return fail("fileFormat", `symbol set ${name} ${problem}`);
  }
}

export function parseSymbolSet(
  name: string,
  data: Uint8Array,
  codePage: CodePage,
): Pick<SymbolSet, "width" | "height" | "symbols"> {
  const refuse = (problem: string): never => fail("fileFormat", `symbol set ${name} ${problem}`);
  const stored = parseJson(name, data, codePage);
  if (stored.version !== VERSION)
    refuse(`has version ${JSON.stringify(stored.version)}, and only 1 is known`);
  const [width, height] = [stored.width, stored.height].map((side) =>
    typeof side === "number" && Number.isInteger(side) && side >= 1 && side <= LARGEST_SIDE
      ? side
      : refuse(`needs a width and a height from 1 to ${LARGEST_SIDE}`),
  );
  const entries = Object.entries(stored.symbols ?? {}).map(([key, symbol]): [string, Shape] => [
    key,
    shapeFrom(symbol, width, height) ?? refuse(`has neither strokes nor rows for '${key}'`),
  ]);
  return { width, height, symbols: new Map(entries) };
}
