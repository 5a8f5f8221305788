// One conversion under way. The host keeps its state between chunks, so one instance serves many.
import { Charset } from "./charset";

export enum Status {
  /** All the input is used, but for the start of a character that the next chunk may finish. */
  Done,
  UnmappedCode,
  Malformed,
  UnmappedCharacter,
}

/** Every field is 32 bits wide; sdk/ccsid/kernel.ts lists them in the same order. */
@unmanaged
export class Conversion {
  source: Charset;
  target: Charset;
  /** See shortcuts.ts. `bytePairs` is 0 when it is not worth building. */
  bytes: usize;
  bytePairs: usize;
  substitute: i32;
  /** Whether nothing follows this chunk. */
  last: i32;
  input: usize;
  end: usize;
  /** Needs room for four bytes for each byte of input, and sixteen more. */
  output: usize;
  sourceShifted: i32;
  targetShifted: i32;
  /** The table entry of a character held back because it may start a pair, or 0. */
  held: u32;
  substitutions: i32;
  /** The length of the character last read, and the code point that could not be written. */
  length: i32;
  point: i32;
}
