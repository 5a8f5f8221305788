// Some records of a file, with each field's value and the bytes that it came from.
import { decode } from "../../sdk/ccsid/convert.ts";
import { RecordError } from "../../sdk/records/error.ts";
import { recordLength } from "../../sdk/records/framing/framer.ts";
import { strideOf } from "../../sdk/records/layout.ts";
import { isFixed } from "../../sdk/records/options.ts";
import {
  hasVaryingCount,
  type Node,
  type Plan,
  visibleChildren,
} from "../../sdk/records/plan/node.ts";
import { loadTables, makePlan } from "../../sdk/records/plan/plan.ts";
import { ChunkConverter } from "../../sdk/records/read/chunk-converter.ts";
import { RecordsToRows } from "../../sdk/records/read/conversion.ts";
import type { Output, RecordChunk } from "../../sdk/records/read/pieces.ts";
import { type Row, rowParser } from "../../sdk/records/read/rows.ts";
import { type DescribedFile, layoutOf } from "./records.ts";

export interface Cell {
  /** As in a CSV heading: `LINE(2).PRICE`. */
  path: string;
  /** Null where the field is null, or its bytes are not valid for it. */
  text: string | null;
  type: string;
  isNumber: boolean;
  /** In the record. */
  start: number;
  size: number;
}

export interface PreviewRecord {
  number: number;
  /** In the file. */
  offset: number;
  bytes: Uint8Array;
  cells: Cell[];
  problem?: string;
}

export interface Preview {
  records: PreviewRecord[];
  hasMore: boolean;
  /** Of the records in the file, where that can be told without reading it all. */
  total?: number;
  /** What each byte is as text. */
  characters: string[];
  /** What is wrong with the file as a whole. */
  problem?: string;
}

const MOST_CELLS = 300;
const PIECE_SIZE = 1 << 20;
const NO_OUTPUT: Output = { chunkFormat: "rows", write() {}, end() {} };

class CellFinder {
  readonly cells: Cell[] = [];
  readonly #isPadded: boolean;
  /** Bytes by which the arrays so far fall short of their full size. */
  #shortfall = 0;

  constructor({ options }: Plan) {
    this.#isPadded = options.occurs === "padded";
  }

  /** `start` is where the group would be with every array full. */
  group(group: Node, row: Row | null, start: number, prefix: string): void {
    for (const node of visibleChildren(group)) {
      const value = row?.[node.name] ?? null;
      const at = start + node.offset - group.offset;
      const before = this.#shortfall;
      if (node.field.occurs) this.#array(node, (value ?? []) as unknown[], at, prefix + node.name);
      else this.#element(node, value, at, prefix + node.name);
      if (node.overlaid) this.#shortfall = before;
    }
  }

  #array(node: Node, values: unknown[], start: number, path: string): void {
    const stride = strideOf(node.field);
    for (const [index, value] of values.slice(0, MOST_CELLS).entries())
      this.#element(node, value, start + index * stride, `${path}(${index + 1})`);
    const missing = (node.field.occurs?.max ?? 0) - values.length;
    if (hasVaryingCount(node) && !this.#isPadded) this.#shortfall += missing * stride;
  }

  #element(node: Node, value: unknown, start: number, path: string): void {
    const { field } = node;
    if (this.cells.length >= MOST_CELLS) return;
    if (field.kind === "group") {
      this.group(node, value as Row | null, start, `${path}.`);
      return;
    }
    const type = "digits" in field ? `${field.kind}(${field.digits},${field.scale})` : field.kind;
    const isNumber = "digits" in field || field.kind === "float";
    this.cells.push({
      path,
      text: value === null ? null : String(value),
      type,
      isNumber,
      start: start - this.#shortfall,
      size: field.size,
    });
  }
}

function recordReader(plan: Plan): (chunk: RecordChunk, index: number) => PreviewRecord {
  const converter = new ChunkConverter(plan, "rows");
  const parse = rowParser(plan, () => undefined);
  return (chunk, index) => {
    const [start, length] = chunk.spans.subarray(index * 2);
    const bytes = chunk.bytes.slice(start, start + length);
    const [number, offset] = [chunk.firstRecord + index, chunk.offset + start];
    const hasLast = chunk.hasLast && index * 2 + 2 === chunk.spans.length;
    const one = {
      bytes,
      spans: Uint32Array.of(0, length),
      offset,
      firstRecord: number,
      hasFirst: chunk.hasFirst && index === 0,
      hasLast,
    };
    const finder = new CellFinder(plan);
    try {
      const { nulls } = converter.convert(one, (json) =>
        finder.group(plan.root, parse(json)[0], 0, ""),
      );
      return {
        number,
        offset,
        bytes,
        cells: finder.cells,
        problem: nulls.find(({ isView }) => !isView)?.fault.message,
      };
    } catch (error) {
      if (!(error instanceof RecordError)) throw error;
      return { number, offset, bytes, cells: [], problem: error.message };
    }
  };
}

async function problemOf(work: () => Promise<void>): Promise<string | undefined> {
  try {
    await work();
    return undefined;
  } catch (error) {
    if (error instanceof RecordError) return error.message;
    throw error;
  }
}

/** `first` counts from 1. A file that does not fit its layout is still shown, as far as it goes. */
export async function previewRecords({
  data,
  first,
  count,
  ...file
}: DescribedFile & { first: number; count: number }): Promise<Preview> {
  const layout = await layoutOf(file.layout);
  await loadTables(layout, file.options);
  const plan = makePlan(layout, { ...file.options, onError: "null" });
  const read = recordReader(plan);
  const records: PreviewRecord[] = [];
  const take = (chunk: RecordChunk): void => {
    const end = Math.min(chunk.spans.length / 2, first + count + 1 - chunk.firstRecord);
    for (let index = Math.max(first - chunk.firstRecord, 0); index < end; index++)
      records.push(read(chunk, index));
  };
  const piece = async (start: number) =>
    new Uint8Array(await data.slice(start, start + PIECE_SIZE).arrayBuffer());
  const sizeProblem = await problemOf(async () =>
    new RecordsToRows(plan, NO_OUTPUT, { size: data.size }, () => {}).write(await piece(0)),
  );
  const framingProblem = await problemOf(async () => {
    const conversion = new RecordsToRows(plan, NO_OUTPUT, {}, take);
    for (let at = 0; at < data.size && records.length <= count; at += PIECE_SIZE)
      conversion.write(await piece(at));
    if (records.length <= count) conversion.endInput();
  });
  const characterOf = (_: unknown, byte: number): string =>
    decode(Uint8Array.of(byte), plan.characters.ccsid, { substitute: true }).replace(
      /^$|[\p{C}\ufffd]/u,
      "·",
    );
  return {
    records: records.slice(0, count),
    hasMore: records.length > count,
    total: isFixed(plan.options) ? Math.floor(data.size / recordLength(plan)) : undefined,
    characters: Array.from({ length: 256 }, characterOf),
    problem: sizeProblem ?? framingProblem,
  };
}
