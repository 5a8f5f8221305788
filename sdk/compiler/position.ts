// Places in source text, as every front end records them.

export interface SourceLine {
  file: string;
  /** From 1. */
  number: number;
  text: string;
  /** For a line that a front end has rewritten: the line as its author has it. */
  origin?: { line: SourceLine; pieces: Piece[] };
}

/** A part of a rewritten line, and what it stands for. */
export interface Piece {
  column: number;
  length: number;
  original: Position;
}

export interface Position {
  line: SourceLine;
  /** From 1. */
  column: number;
  length: number;
}

/** From the start of `first` to the end of `last`, or of its line if they are on different ones. */
export function spanning(first: Position, last: Position): Position {
  const end =
    last.line === first.line ? last.column + last.length : first.line.text.trimEnd().length + 1;
  return { line: first.line, column: first.column, length: end - first.column };
}

/** The place in the source as its author has it. */
export function originalPosition(at: Position): Position {
  const { origin } = at.line;
  if (!origin) return at;
  const overlaps = ({ column, length }: Piece): boolean =>
    at.column < column + length && column < at.column + at.length;
  const piece = origin.pieces.find(overlaps);
  if (!piece) return { line: origin.line, column: 6, length: 1 };
  const { original } = piece;
  const offset = at.column - piece.column;
  const isInside =
    offset >= 0 && offset + at.length <= original.length && piece.length <= original.length + 1;
  return isInside ? { ...original, column: original.column + offset, length: at.length } : original;
}
