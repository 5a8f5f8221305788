// Files of fixed-length records that the embedder hands over, and their buffers in linear memory.
import { FileBlock } from "../../assembly/rpg/abi.ts";
import type { FileDescription } from "../compiler/rpg/scope.ts";
import { Exception } from "./exception.ts";
import type { Runtime } from "./runtime.ts";
import type { Scheduler } from "./scheduler.ts";

/** Takes the bytes that a program writes. A `WritableStream`'s writer is one. */
export interface FileWriter {
  write(bytes: Uint8Array): void | Promise<void>;
  close(): void | Promise<void>;
  /** Called instead of `close` when the program has failed. */
  abort(): void | Promise<void>;
}

/** A file that can be opened any number of times. */
export interface FileOpener {
  /** In bytes, if that is known: a size that is no multiple of the record length is then refused at once. */
  size?: number;
  /** The file's bytes, in chunks of any size. A chunk may be reused once the next is asked for. */
  read?(): Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
  write?(): FileWriter;
}

/** What a program-described file can be bound to. A stream can be opened only once. */
export type FileBinding =
  Uint8Array | Blob | ReadableStream<Uint8Array> | WritableStream<Uint8Array> | FileOpener;

const BUFFER_SIZE = 256 << 10;
const IO_ERROR = 1299;

async function* chunksOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel();
  }
}

export function openerOf(binding: FileBinding): FileOpener {
  if (binding instanceof Uint8Array) return { size: binding.length, read: () => [binding] };
  if ("getReader" in binding) return { read: () => chunksOf(binding) };
  if ("getWriter" in binding) return { write: () => binding.getWriter() };
  return "stream" in binding
    ? { size: binding.size, read: () => chunksOf(binding.stream()) }
    : binding;
}

function partialRecord({ name, recordLength }: FileDescription, size: number): Exception {
  const text = `the data of ${name} has ${size} bytes, which is no multiple of its record length, ${recordLength}`;
  return new Exception("RNX1299", IO_ERROR, text);
}

export class FlatFile {
  private readonly capacity: number;
  /** The input buffer, and the output buffer after it. */
  private readonly buffer: number;
  private readonly chunks: Iterator<Uint8Array> | AsyncIterator<Uint8Array> | undefined;
  private readonly writer: FileWriter | undefined;
  /** What is left of the last chunk. */
  private rest: Uint8Array = new Uint8Array(0);
  private bytesRead = 0;
  private ended = false;

  constructor(
    private readonly runtime: Runtime,
    private readonly scheduler: Scheduler,
    private readonly block: number,
    private readonly description: FileDescription,
    opener: FileOpener,
  ) {
    const { recordLength, input, output } = description;
    if (input && opener.size !== undefined && opener.size % recordLength !== 0)
      throw partialRecord(description, opener.size);
    const source = input ? opener.read?.() : undefined;
    this.chunks =
      source &&
      (Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]());
    this.writer = output ? opener.write?.() : undefined;
    this.capacity = Math.floor(BUFFER_SIZE / recordLength) * recordLength;
    this.buffer = runtime.kernel.allocate(this.capacity * 2);
    runtime.bytes.fill(0, block, block + FileBlock.Size);
    runtime.bytes[block + FileBlock.Open] = 1;
    if (output) this.setCursors(FileBlock.WriteCursor, this.buffer + this.capacity, this.capacity);
  }

  /** Puts whole records in the input buffer; none at the end of the file. It waits only while it has none. */
  async fill(): Promise<void> {
    const { recordLength } = this.description;
    let filled = 0;
    while (!this.ended && (filled === 0 || filled % recordLength !== 0)) {
      if (this.rest.length === 0) await this.nextChunk();
      const available = Math.min(filled + this.rest.length, this.capacity);
      const count =
        (available < recordLength ? available : available - (available % recordLength)) - filled;
      this.runtime.bytes.set(this.rest.subarray(0, count), this.buffer + filled);
      this.rest = this.rest.subarray(count);
      filled += count;
    }
    if (filled % recordLength !== 0) throw partialRecord(this.description, this.bytesRead);
    this.setCursors(FileBlock.ReadCursor, this.buffer, filled);
  }

  async drain(): Promise<void> {
    const start = this.buffer + this.capacity;
    const length = this.runtime.word(this.block + FileBlock.WriteCursor) - start;
    if (!this.writer || length <= 0) return;
    const bytes = this.runtime.slice(start, length).slice();
    this.setCursors(FileBlock.WriteCursor, start, this.capacity);
    await this.scheduler.outside(Promise.resolve(this.writer.write(bytes)));
  }

  /** After FEOD, reading gives the end of the file. */
  async endData(): Promise<void> {
    this.ended = true;
    this.setCursors(FileBlock.ReadCursor, this.buffer, 0);
    await this.drain();
  }

  async close(failed: boolean): Promise<void> {
    let complete = false;
    try {
      if (!failed) await this.drain();
      complete = !failed;
    } finally {
      this.runtime.bytes.fill(0, this.block, this.block + FileBlock.Status);
      this.runtime.bytes[this.block + FileBlock.Open] = 0;
      this.runtime.kernel.release(this.buffer, this.capacity * 2);
      // A source that is still waiting for its next chunk would never answer.
      Promise.resolve(this.chunks?.return?.()).catch(() => {});
      await (complete ? this.writer?.close() : this.writer?.abort());
    }
  }

  private async nextChunk(): Promise<void> {
    const next = await this.scheduler.outside(Promise.resolve(this.chunks?.next()));
    this.ended = next?.done ?? false;
    this.rest = next?.value ?? this.rest;
    this.bytesRead += this.rest.length;
  }

  private setCursors(
    cursor: FileBlock.ReadCursor | FileBlock.WriteCursor,
    start: number,
    length: number,
  ): void {
    this.runtime.setWord(this.block + cursor, start);
    this.runtime.setWord(
      this.block + (cursor === FileBlock.ReadCursor ? FileBlock.ReadEnd : FileBlock.WriteEnd),
      start + length,
    );
  }
}
