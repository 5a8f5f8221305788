// iconv. A conversion descriptor holds its two CCSIDs, so nothing is kept between calls.

import { formOf, resolveCcsid } from "../../ccsid/catalog.ts";
import { convert, createConverter } from "../../ccsid/index.ts";
import { joined } from "../../core/bytes.ts";
import type { ApiCall, ApiFamily } from "../apis/api.ts";
import type { Area } from "../apis/area.ts";
import { ErrnoError, type ErrorName } from "../streams/errors.ts";
import { loadForFile } from "./channels.ts";
import { fallible, setErrno } from "./state.ts";

/** iconv_t */
enum Descriptor {
  Outcome = 0,
  Mark = 4,
  From = 8,
  To = 12,
  EndsAtZero = 16,
  Size = 52,
}

const MARK = 0x1c0117;
/** Where QtqCode_T, and the string of `iconv_open`, say that the input ends at a zero. */
const LENGTH_OPTION = { structure: 16, string: 18 };
const [SHIFT_OUT, SHIFT_IN] = [0x0e, 0x0f];
/** A byte of output takes no more input than this. */
const MOST_SHRINKING = 4;
const OPTIONS = { substitute: true };

interface Code {
  ccsid: number;
  endsAtZero: boolean;
}

function structureCode(area: Area): Code {
  return { ccsid: area.int(), endsAtZero: area.int(LENGTH_OPTION.structure) === 1 };
}

/** `IBMCCSID` and five digits. */
function stringCode(area: Area): Code {
  const text = area.text(Math.min(area.extent, LENGTH_OPTION.string + 1));
  const ccsid = Number(/^IBMCCSID(\d{5})/.exec(text)?.[1] ?? -1);
  return { ccsid, endsAtZero: text[LENGTH_OPTION.string] === "1" };
}

async function open(call: ApiCall, codeAt: (area: Area) => Code): Promise<void> {
  const [to, from] = [codeAt(call.at(0)), codeAt(call.at(1))];
  const ccsids = [from, to].map(({ ccsid }) => ccsid || call.job.runtime.ccsid);
  const isKnown = await Promise.all(ccsids.map(loadForFile)).then(Boolean, () => false);
  const descriptor = call.resultArea;
  descriptor.view(Descriptor.Size).fill(0);
  if (!isKnown) {
    descriptor.setInt(-1, Descriptor.Outcome);
    return setErrno(call.job, "EINVAL");
  }
  descriptor.setInt(MARK, Descriptor.Mark);
  descriptor.setInt(resolveCcsid(ccsids[0]), Descriptor.From);
  descriptor.setInt(resolveCcsid(ccsids[1]), Descriptor.To);
  descriptor.setInt(Number(from.endsAtZero), Descriptor.EndsAtZero);
}

function descriptorAt(call: ApiCall): Area {
  if (call.at(0).int(Descriptor.Mark) !== MARK) throw new ErrnoError("EBADF");
  return call.at(0);
}

/** The lengths of input after which a conversion can stop and start afresh. */
function boundaries(input: Uint8Array, from: number): number[] {
  const converter = createConverter(from, 1200, OPTIONS);
  const isMixed = formOf(from) === "mixed";
  const ends = [0];
  let isShifted = false;
  for (const [at, byte] of input.entries()) {
    const isShift = isMixed && (byte === SHIFT_OUT || byte === SHIFT_IN);
    if (isShift) isShifted = byte === SHIFT_OUT;
    const isWhole = converter.write(input.subarray(at, at + 1)).length > 0 || isShift;
    if (isWhole && !isShifted) ends.push(at + 1);
  }
  return ends;
}

type Progress = [taken: number, output: Uint8Array, failure?: ErrorName];

/** As many whole characters as `room` has place for. */
function convertSome(whole: Uint8Array, from: number, to: number, room: number): Progress {
  const input = whole.subarray(0, (room + 2) * MOST_SHRINKING);
  const converter = createConverter(from, to, OPTIONS);
  const [start, { substitutions }] = [converter.write(input), converter];
  const all = joined([start, converter.end()]);
  const isComplete = input.length === whole.length && converter.substitutions === substitutions;
  if (isComplete && all.length <= room) return [input.length, all];
  const ends = boundaries(input, from);
  const output = (end: number): Uint8Array => convert(input.subarray(0, end), from, to, OPTIONS);
  let [low, high] = [0, ends.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (output(ends[middle]).length <= room) low = middle;
    else high = middle - 1;
  }
  const isCutShort = low === ends.length - 1 && input.length === whole.length;
  return [ends[low], output(ends[low]), isCutShort ? "EINVAL" : "E2BIG"];
}

/** With the zero character that ends it. */
function lengthToZero(source: Area, from: number): number {
  const bytes = source.view(source.extent);
  const width = convert(Uint8Array.of(0), 819, from, OPTIONS).length;
  let end = 0;
  while (end < bytes.length && (bytes[end] !== 0 || bytes[end + width - 1] !== 0)) end += width;
  return end + width;
}

function iconv(call: ApiCall): void {
  const descriptor = descriptorAt(call);
  if (!call.has(1) || call.at(1).storedPointer() === 0n) return;
  const [from, to] = [descriptor.int(Descriptor.From), descriptor.int(Descriptor.To)];
  const [source, target] = [call.at(1).followed(), call.at(3).followed()];
  const endsAtZero = descriptor.int(Descriptor.EndsAtZero) === 1;
  const [length, room] = [
    endsAtZero ? lengthToZero(source, from) : call.at(2).int(),
    call.at(4).int(),
  ];
  if (length < 0 || room < 0) throw new ErrnoError("EINVAL");
  const [taken, output, failure] = convertSome(source.view(length), from, to, room);
  target.setBytes(output);
  call.at(1).setPointer(source.at(taken).pointer);
  call.at(2).setInt(length - taken);
  call.at(3).setPointer(target.at(output.length).pointer);
  call.at(4).setInt(room - output.length);
  if (failure) throw new ErrnoError(failure);
}

export const ICONV_PROCEDURES: ApiFamily = {
  QtqIconvOpen: { run: (call) => open(call, structureCode) },
  iconv: fallible(-1, iconv),
  iconv_close: fallible(-1, (call) => void descriptorAt(call)),
  iconv_open: { run: (call) => open(call, stringCode) },
};
