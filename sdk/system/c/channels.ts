// What a file descriptor stands for: an open stream file, or one of the standard streams.

import { type Converter, createConverter, encode, loadCcsid } from "../../ccsid/index.ts";
import { joined } from "../../core/bytes.ts";
import type { Job, StandardStreams } from "../job.ts";
import { decodeText, encodeText } from "../messages/descriptions.ts";
import { ErrnoError } from "../streams/errors.ts";
import type { Stream } from "../streams/file-system.ts";
import { isStreamError } from "../streams/messages.ts";
import { BINARY } from "../streams/tree.ts";

export const LINE_FEED = 0x25;
const MOST_DESCRIPTORS = 200;
const LINE_CHUNK = 512;
const LONGEST_OUTPUT_LINE = 1 << 20;
const NOTHING = new Uint8Array(0);

export interface Channel {
  /** At most `length` bytes, and none at the end. With `toLineEnd`, none after a line feed. */
  read(length: number, toLineEnd?: boolean): Uint8Array | Promise<Uint8Array>;
  write(bytes: Uint8Array): void | Promise<void>;
  close(): void | Promise<void>;
}

export async function loadForFile(ccsid: number): Promise<void> {
  await loadCcsid(ccsid).catch((error) => {
    throw isStreamError(error) ? new ErrnoError("ECONVERT") : error;
  });
}

/** The bytes up to a length, and with a line end up to that too. */
function leading(bytes: Uint8Array, length: number, lineEnd?: number): Uint8Array {
  const start = bytes.subarray(0, length);
  const end = lineEnd === undefined ? -1 : start.indexOf(lineEnd);
  return end < 0 ? start : start.subarray(0, end + 1);
}

export interface Access {
  reads: boolean;
  writes: boolean;
  appends: boolean;
  /** The CCSIDs of the file and of the program's data, if it is opened as text. */
  text?: { file: number; local: number };
}

export class FileChannel implements Channel {
  position = 0;
  /** Converted, but not yet taken. */
  private pending: Uint8Array = NOTHING;
  private reader: Converter | undefined;
  private writer: Converter | undefined;
  private readonly conversion: Access["text"];
  private readonly fileLineEnd: number = LINE_FEED;

  constructor(
    readonly stream: Stream,
    readonly path: string,
    readonly access: Access,
  ) {
    const { text } = access;
    if (!text || text.file === text.local || [text.file, text.local].includes(BINARY)) return;
    this.conversion = text;
    this.fileLineEnd = encode("\n", text.file, { substitute: true }).reduce((a, b) => a | b);
  }

  /** No more of the file is taken than is given, so that the position stays true. */
  read(length: number, toLineEnd = false): Uint8Array {
    if (!this.access.reads) throw new ErrnoError("EBADF");
    const parts: Uint8Array[] = [];
    for (let left = length; left > 0; ) {
      if (this.pending.length === 0 && !this.fill(left, toLineEnd)) break;
      const part = leading(this.pending, left, toLineEnd ? LINE_FEED : undefined);
      this.pending = this.pending.subarray(part.length);
      parts.push(part);
      left -= part.length;
      if (toLineEnd && part.at(-1) === LINE_FEED) break;
    }
    return joined(parts);
  }

  write(bytes: Uint8Array): void {
    if (!this.access.writes) throw new ErrnoError("EBADF");
    const { conversion } = this;
    if (conversion)
      this.writer ??= createConverter(conversion.local, conversion.file, { substitute: true });
    this.put(this.writer?.write(bytes) ?? bytes);
  }

  seek(position: number): void {
    if (position < 0) throw new ErrnoError("EINVAL");
    this.finishWriting();
    Object.assign(this, { position, pending: NOTHING, reader: undefined });
  }

  close(): void {
    try {
      this.finishWriting();
    } finally {
      this.stream.close();
    }
  }

  private fill(length: number, toLineEnd: boolean): boolean {
    const chunk = this.stream.read(
      this.position,
      toLineEnd ? Math.min(length, LINE_CHUNK) : length,
    );
    const raw = leading(chunk, length, toLineEnd ? this.fileLineEnd : undefined);
    const { conversion } = this;
    this.position += raw.length;
    if (conversion && raw.length > 0) {
      this.reader ??= createConverter(conversion.file, conversion.local, { substitute: true });
      this.pending = this.reader.write(raw);
    } else if (conversion) {
      this.pending = this.reader?.end() ?? NOTHING;
      this.reader = undefined;
    } else this.pending = raw;
    return raw.length > 0 || this.pending.length > 0;
  }

  private put(bytes: Uint8Array): void {
    if (this.access.appends) this.position = this.stream.size;
    this.stream.write(this.position, bytes);
    this.position += bytes.length;
  }

  private finishWriting(): void {
    const rest = this.writer?.end();
    this.writer = undefined;
    if (rest?.length) this.put(rest);
  }
}

/** The lines that DSPLY shows, and the replies that it gets. */
class StandardChannel implements Channel {
  private input: Uint8Array = NOTHING;
  private line = "";

  constructor(private readonly job: Job) {}

  async read(length: number): Promise<Uint8Array> {
    const { requester, scheduler, runtime } = this.job;
    if (this.input.length === 0) {
      await this.close();
      const reply = await scheduler.outside(Promise.resolve(requester.reply("")));
      if (reply !== undefined) this.input = encodeText(`${reply}\n`, runtime.ccsid);
    }
    const taken = this.input.subarray(0, length);
    this.input = this.input.subarray(length);
    return taken;
  }

  /** Both X'15' and X'25' end a line. */
  async write(bytes: Uint8Array): Promise<void> {
    const [first, ...others] = decodeText(bytes, this.job.runtime.ccsid).split(/[\n\x85]/);
    this.line += first;
    for (const start of others) {
      await this.show();
      this.line = start;
    }
    if (this.line.length > LONGEST_OUTPUT_LINE) await this.show();
  }

  /** Shows a line that has not been ended. */
  async close(): Promise<void> {
    if (this.line !== "") await this.show();
  }

  private async show(): Promise<void> {
    const shown = this.job.requester.display(this.line.replace(/\r$/, ""));
    this.line = "";
    if (shown) await this.job.scheduler.outside(shown);
  }
}

/** The caller's own standard input or output. It stays open, since the next call needs it. */
class CallersChannel implements Channel {
  constructor(private readonly streams: StandardStreams) {}

  read(length: number, toLineEnd = false): Uint8Array {
    if (!toLineEnd) return this.streams.read(length);
    const line: number[] = [];
    while (line.length < length && line.at(-1) !== LINE_FEED) {
      const [byte] = this.streams.read(1);
      if (byte === undefined) break;
      line.push(byte);
    }
    return Uint8Array.from(line);
  }

  write(bytes: Uint8Array): void | Promise<void> {
    return this.streams.write(bytes);
  }

  close(): void {}
}

/** A job's descriptors. 0, 1 and 2 start as the standard streams. */
export class Descriptors {
  private readonly open: (Channel | undefined)[];

  constructor(job: Job) {
    const { streams } = job.requester;
    this.open = Array(3).fill(new StandardChannel(job));
    if (streams) this.open.fill(new CallersChannel(streams), 0, 2);
  }

  /** The lowest that is free. */
  nextFree(): number {
    const gap = this.open.indexOf(undefined);
    if (gap < 0 && this.open.length >= MOST_DESCRIPTORS) throw new ErrnoError("EMFILE");
    return gap < 0 ? this.open.length : gap;
  }

  add(channel: Channel): number {
    const descriptor = this.nextFree();
    this.open[descriptor] = channel;
    return descriptor;
  }

  get(descriptor: number): Channel {
    const channel = this.open[descriptor];
    if (!channel) throw new ErrnoError("EBADF");
    return channel;
  }

  file(descriptor: number): FileChannel {
    const channel = this.get(descriptor);
    if (!(channel instanceof FileChannel)) throw new ErrnoError("ESPIPE");
    return channel;
  }

  close(descriptor: number): void | Promise<void> {
    const channel = this.get(descriptor);
    if (channel instanceof CallersChannel) return;
    this.open[descriptor] = undefined;
    if (!this.open.includes(channel)) return channel.close();
  }

  async end(): Promise<void> {
    for (const [descriptor, channel] of [...this.open.entries()].reverse())
      if (channel) await this.close(descriptor);
  }
}
