// The Dynamic Screen Manager's procedures for reading what is on the display.
import type { ApiCall, ApiFamily } from "../apis/api.ts";
import { Area } from "../apis/area.ts";
import { escapeMessage } from "../exception.ts";
import type { Job } from "../job.ts";
import { Canvas } from "./canvas.ts";
import { Station } from "./station.ts";

interface InputBuffer {
  /** A space with room for the largest screen, of which the buffer may use `limit` bytes. */
  pointer: bigint;
  limit: number;
  length: number;
}

const LARGEST_SCREEN = 27 * 132;

class InputBuffers {
  readonly byHandle = new Map<number, InputBuffer>();
  private lastHandle = 0;

  constructor(private readonly job: Job) {}

  create(limit: number): number {
    const pointer = this.job.runtime.kernel.createSpace(LARGEST_SCREEN, 0);
    this.byHandle.set(++this.lastHandle, { pointer, limit, length: 0 });
    return this.lastHandle;
  }

  delete(handle: number): void {
    const buffer = this.byHandle.get(handle);
    if (buffer) this.job.runtime.kernel.destroySpace(buffer.pointer);
    this.byHandle.delete(handle);
  }

  end(): void {
    for (const handle of this.byHandle.keys()) this.delete(handle);
  }
}

function bufferAt(call: ApiCall, index: number): InputBuffer {
  const buffer = call.job.parts.get(InputBuffers).byHandle.get(call.at(index).int());
  if (!buffer) throw escapeMessage("CPFA331");
  return buffer;
}

function needDisplay({ attributes, requester }: Job): void {
  if (attributes.type === "batch" || !requester.screen) throw escapeMessage("CPFA303");
}

/** Each procedure gives its result twice: as its value, and in a parameter that may be omitted. */
function giving(call: ApiCall, index: number, value: number): number {
  call.optional(index)?.setInt(value);
  return value;
}

/** Without an increment a buffer cannot grow, and with one it grows up to its maximum, if it has one. */
function createBuffer(call: ApiCall): number {
  needDisplay(call.job);
  const [size, increment, maximum] = [0, 1, 2].map((index) => call.optional(index)?.int() ?? 0);
  if (size < 1 || increment < 0 || maximum < 0) throw escapeMessage("CPFA312");
  const limit = increment > 0 ? maximum || LARGEST_SCREEN : size;
  return giving(call, 3, call.job.parts.get(InputBuffers).create(limit));
}

function readScreen(call: ApiCall): number {
  const { job } = call;
  needDisplay(job);
  if (call.optional(2)?.int()) throw escapeMessage("CPFA331");
  const image = (job.parts.get(Station).canvas() ?? new Canvas(24, 80, job.runtime.ccsid)).image();
  if (call.optional(1)?.int()) {
    const buffer = bufferAt(call, 1);
    if (image.length > buffer.limit) throw escapeMessage("CPFA301");
    new Area(job.system, buffer.pointer).setBytes(image);
    buffer.length = image.length;
  }
  return giving(call, 0, image.length);
}

export const SCREEN_PROCEDURES: ApiFamily = {
  QsnCrtInpBuf: { errorCode: 4, run: createBuffer },
  QsnReadScr: { errorCode: 4, run: readScreen },
  QsnRtvDta: {
    errorCode: 2,
    run(call) {
      const { pointer } = bufferAt(call, 0);
      call.optional(1)?.setPointer(pointer);
      return pointer;
    },
  },
  QsnRtvDtaLen: { errorCode: 2, run: (call) => giving(call, 1, bufferAt(call, 0).length) },
  QsnClrBuf: {
    errorCode: 1,
    run(call) {
      bufferAt(call, 0).length = 0;
      return 0;
    },
  },
  QsnDltBuf: {
    errorCode: 1,
    run(call) {
      bufferAt(call, 0);
      call.job.parts.get(InputBuffers).delete(call.at(0).int());
      return 0;
    },
  },
  QsnRtvScrDim: {
    errorCode: 3,
    run(call) {
      needDisplay(call.job);
      const { rows = 24, columns = 80 } = call.job.parts.get(Station).canvas() ?? {};
      giving(call, 0, rows);
      giving(call, 1, columns);
      return 0;
    },
  },
};
