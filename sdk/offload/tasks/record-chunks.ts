// One chunk of a file whose conversion several workers share.
import { RecordError } from "../../records/error.ts";
import type { Layout } from "../../records/layout.ts";
import type { RecordOptions } from "../../records/options.ts";
import { loadTables, makePlan } from "../../records/plan/plan.ts";
import { ChunkConverter } from "../../records/read/chunk-converter.ts";
import type { ChunkFormat, ConvertedChunk, RecordChunk } from "../../records/read/pieces.ts";
import { BUFFER_SIZE } from "../buffers.ts";
import { prepareOnce, type Setup } from "../setup.ts";

export interface ChunkSetup {
  layout: Layout<unknown>;
  options: RecordOptions;
  format: ChunkFormat;
}

export interface ChunkOrder {
  setup: Setup<ChunkSetup>;
  chunk: RecordChunk;
  /** Buffers that the caller has finished with. Filling one costs less than touching new memory. */
  spares: Uint8Array[];
}

export interface ChunkResult extends Omit<ConvertedChunk, "pieces"> {
  /** The pieces lie one after another, and `ends` says where. The rest of a buffer is unused. */
  filled: { bytes: Uint8Array; ends: number[] }[];
  /** The input's buffer and the spares that were not needed, to be used again. */
  spares: Uint8Array[];
}

const converterFor = prepareOnce(async ({ layout, options, format }: ChunkSetup) => {
  await loadTables(layout, options);
  return new ChunkConverter(makePlan(layout, options), format);
});

export async function convertRecordChunk({
  setup,
  chunk,
  spares,
}: ChunkOrder): Promise<ChunkResult> {
  const converter = await converterFor(setup);
  const filled: ChunkResult["filled"] = [];
  const sink = (piece: Uint8Array): void => {
    const used = filled.at(-1)?.ends.at(-1) ?? 0;
    const fits = used + piece.length <= (filled.at(-1)?.bytes.length ?? -1);
    if (!fits) {
      const spare = piece.length <= BUFFER_SIZE ? spares.pop() : undefined;
      filled.push({
        bytes: spare ?? new Uint8Array(Math.max(piece.length, BUFFER_SIZE)),
        ends: [],
      });
    }
    const [{ bytes, ends }, start] = [filled[filled.length - 1], fits ? used : 0];
    bytes.set(piece, start);
    ends.push(start + piece.length);
  };
  const returned = (): Uint8Array[] => [...spares, chunk.bytes];
  try {
    const outcome = converter.convert({ ...chunk, bytes: usedPart(chunk) }, sink);
    return { filled, outcome, spares: returned() };
  } catch (error) {
    if (!(error instanceof RecordError)) throw error;
    return { filled, outcome: error, spares: returned() };
  }
}

function usedPart({ bytes, spans }: RecordChunk): Uint8Array {
  return bytes.subarray(0, spans[spans.length - 2] + spans[spans.length - 1]);
}
