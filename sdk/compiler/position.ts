// Places in source text, as every front end records them.

export interface SourceLine {
  file: string;
  /** From 1. */
  number: number;
  text: string;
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
