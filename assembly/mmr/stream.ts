// What the fax coder and decoder know of a stream. All of it lives in this record and in the last
// row of pixels, so a stream can stop after any row and many can share one instance.
// sdk/image/fax/stream.ts has the same layout.

export const enum Coding {
  G3 = 0,
  G3TwoDimensional = 1,
  G4 = 2,
  IbmMmr = 3,
}

export const enum Outcome {
  RowsDone = 0,
  /** An end mark, or nothing but zeros to the end of the data. */
  Ended = 1,
  /** The data stops inside a row. */
  Cut = 2,
  BadCode = 3,
  BadLength = 4,
  UncompressedMode = 5,
}

@unmanaged
export class Stream {
  coding: Coding;
  width: i32;
  /** 0 if it is not known. */
  height: i32;
  /** Rows start at a multiple of this many bits: 1, 8 or 16. */
  alignment: i32;
  /** Whether a bit after each EOL tells the coding of the next row. */
  tagged: i32;
  /** T.4's K: one row in this many is coded one-dimensionally. */
  k: i32;
  /** Rows done. */
  row: i32;
  /** In bits from the start of the buffer. */
  position: i32;
  /** Whether the first row came after an EOL. */
  hasEols: i32;
  /** Whether the last row was lost, so that none can be decoded against it. */
  lost: i32;
  lostRows: i32;
  firstLostRow: i32;
  firstLoss: Outcome;
}
