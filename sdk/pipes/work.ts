// The three kinds of job: a program, a TypeScript function, and a plain copy.
import { checkBytes } from "../core/bytes.ts";
import { GreenbarError } from "../core/error.ts";
import type { PipeBinding } from "../system/files/pipe-binding.ts";
import type { CallResult, System } from "../system/system.ts";
import type { JobContext } from "./definitions.ts";
import { Input, type Output, openInput, openOutput } from "./ends.ts";
import { formatOf, recordsInBlock } from "./format.ts";
import type { PipeJob } from "./job.ts";

/** A system, or a system on a pool. */
export type Executor = Pick<System, "call">;

async function closeOutput(job: PipeJob, output: Output): Promise<void> {
  await output.close();
  job.unclosed.delete(output);
}

function bindingOf(job: PipeJob, name: string): PipeBinding {
  const openings: { end: Input | Output; length: number }[] = [];
  return {
    openEnd: ({ direction, length, isPrinted }) =>
      job.guard(async () => {
        const end = await (direction === "read"
          ? openInput(job, name, length)
          : openOutput(job, name, formatOf({ recfm: isPrinted ? "FBA" : "FB" }, length)));
        const size = recordsInBlock(end.stored, length) * length;
        return { opening: openings.push({ end, length }) - 1, size };
      }),
    readBlock: (at, used) =>
      job.guard(() => (openings[at].end as Input).readFixed(openings[at].length, used)),
    writeBlock: (at, bytes) =>
      job.guard(() => (openings[at].end as Output).writeFixed(bytes, openings[at].length)),
    closeEnd(at, unread, last) {
      const { end } = openings[at];
      return job.guard(() =>
        end instanceof Input ? end.close(unread, last) : closeOutput(job, end),
      );
    },
    async abortEnd() {
      job.unclosed.set({}, name);
      job.breakPipes(undefined);
    },
  };
}

function callProgram(job: PipeJob, program: string, system: Executor): Promise<CallResult> {
  const { files, params, options } = job.definition;
  const bindings = [...files.keys()].map((name) => [name, bindingOf(job, name)]);
  return system.call(program, params, {
    ...options,
    signal: job.signal,
    files: Object.fromEntries(bindings),
  });
}

/** `closers` holds, for each reader that is open, the function that closes it. */
function readable(
  job: PipeJob,
  input: Input,
  closers: Set<() => Promise<void>>,
): ReadableStream<Uint8Array> {
  let records: Uint8Array[] = [];
  let next = 0;
  const close = async (): Promise<void> => {
    if (closers.delete(close)) await job.guard(() => input.close(records.length - next));
  };
  const pull = async (stream: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    if (next === records.length) [records, next] = [(await job.guard(() => input.read())) ?? [], 0];
    if (next < records.length) return stream.enqueue(records[next++]);
    await close();
    stream.close();
  };
  closers.add(close);
  return new ReadableStream({ pull, cancel: close }, { highWaterMark: 0 });
}

function writable(job: PipeJob, output: Output): WritableStream<Uint8Array> {
  return new WritableStream({
    write: (record) =>
      job.guard(() => {
        checkBytes(record);
        return output.write([record]);
      }),
    close: () => job.guard(() => closeOutput(job, output)),
    abort: (reason) => job.fail(reason ?? new GreenbarError("ABORTED", "its stream was aborted")),
  });
}

async function runFunction(job: PipeJob, run: (context: JobContext) => unknown): Promise<void> {
  const closers = new Set<() => Promise<void>>();
  await run({
    signal: job.signal,
    openReader: (name) => job.guard(async () => readable(job, await openInput(job, name), closers)),
    openWriter: (name) => job.guard(async () => writable(job, await openOutput(job, name))),
  });
  for (const close of closers) await close();
}

async function copy(job: PipeJob): Promise<void> {
  const input = await openInput(job, "IN");
  const output = await openOutput(job, "OUT", input.format);
  for (let records = await input.read(); records; records = await input.read()) {
    await job.guard(() => output.write(records));
    await output.flush();
  }
  await job.guard(() => Promise.all([input.close(0), closeOutput(job, output)]));
}

/** A function cannot be stopped, so a job that is cancelled ends without it. */
function untilCancelled(work: Promise<void>, signal: AbortSignal): Promise<undefined> {
  return new Promise((resolve, reject) => {
    signal.addEventListener("abort", () => reject(signal.reason), { once: true });
    work.then(() => resolve(undefined), reject);
  });
}

export async function doWork(
  job: PipeJob,
  system: Executor | undefined,
): Promise<CallResult | undefined> {
  const { program, run } = job.definition;
  const result = await (program !== undefined && system
    ? callProgram(job, program, system)
    : untilCancelled(run ? runFunction(job, run) : copy(job), job.signal));
  if (job.failure) throw job.failure.error;
  for (const name of job.unclosed.values())
    throw new GreenbarError("NOT_CLOSED", `it ended without closing the file ${name} normally`);
  return result;
}
