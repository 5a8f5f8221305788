// What passes between the stages of reading: framing, converting and assembling the output.
import type { RecordError, RecordFault } from "../error.ts";

export interface RecordChunk {
  bytes: Uint8Array;
  /** A start in `bytes` and a length for each record. */
  spans: Uint32Array;
  /** Of `bytes` in the file. */
  offset: number;
  /** The number of the first record, from 1. */
  firstRecord: number;
  hasFirst: boolean;
  hasLast: boolean;
}

export interface ChunkReport {
  rows: number;
  /** The fields and views that faults made null, each with its first fault. */
  nulls: { field: string; isView: boolean; count: number; fault: RecordFault }[];
  rejects: { fault: RecordFault; bytes: Uint8Array }[];
  substitutions: number;
}

/** What another thread made of a chunk: the pieces before any fault, and the report or the fault. */
export interface ConvertedChunk {
  pieces: Uint8Array[];
  outcome: ChunkReport | RecordError;
}

/** `rows` is JSON for rows.ts to parse, and `batches` is Arrow's record batches. */
export type ChunkFormat = "ndjson" | "csv" | "rows" | "batches";
/** Takes bytes that are valid only until it returns. */
export type Sink = (bytes: Uint8Array) => void;

/** Takes the pieces that are converted from a file's chunks, in the order of the file. */
export interface Output {
  chunkFormat: ChunkFormat;
  write(piece: Uint8Array): void;
  end(): void;
}
