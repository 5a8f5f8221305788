// Places given in character cells.
import { fail } from "../errors.ts";
import { type Box, boxOf } from "../geometry.ts";
import { cellOf, type Model } from "./models.ts";

/** Rows and columns count from 1 at the top left. */
export interface Cell {
  row: number;
  column: number;
}

export interface Cells extends Cell {
  rows: number;
  columns: number;
}

export function cellsOverlap(a: Cells, b: Cells): boolean {
  const inRows = a.row < b.row + b.rows && b.row < a.row + a.rows;
  return inRows && a.column < b.column + b.columns && b.column < a.column + a.columns;
}

export function checkWithin(what: string, cells: Cells, rows: number, columns: number): void {
  const isSound = cells.row >= 1 && cells.column >= 1 && cells.rows >= 1 && cells.columns >= 1;
  if (
    isSound &&
    cells.row + cells.rows - 1 <= rows &&
    cells.column + cells.columns - 1 <= columns
  ) {
    return;
  }
  const place = `${cells.rows} by ${cells.columns} at row ${cells.row}, column ${cells.column}`;
  fail("argument", `${what} of ${place} does not fit in ${rows} by ${columns}`);
}

export function boxOfCells(model: Model, { row, column, rows, columns }: Cells): Box {
  const { x, y } = cellOf(model);
  return boxOf((column - 1) * x, (row - 1) * y, columns * x, rows * y);
}
