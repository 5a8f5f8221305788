// Decodes rows of T.4, T.6 or IBM MMR. The codings differ only in what stands between rows, and
// one reader takes them all: wherever a coding has an EOL, it may be left out or have fill.
import { EOL_ZEROS, RTC_EOLS, RUN_BITS } from "./codes";
import {
  atEol,
  decodeOneDimensional,
  decodeTwoDimensional,
  listEnd,
  measureOneDimensional,
  open,
  peek,
  position,
  seek,
} from "./decode-row";
import { closeChanges, findChanges, paintChanges, strideOf } from "./rows";
import { Coding, Outcome, Stream } from "./stream";

const enum Next {
  OneDimensional,
  TwoDimensional,
  EndMark,
  StrayEol,
  NoData,
}

const ZEROS_AT_A_TIME: i32 = 24;

/** The size of the data in bits. */
let limit: i32 = 0;
let isLastData = false;

/** Passes the fill and the EOL that start here. False if the data ends first. */
function skipEol(): bool {
  for (; position < limit; seek(position + ZEROS_AT_A_TIME)) {
    const zeros = ctz(peek(position));
    if (zeros < ZEROS_AT_A_TIME) {
      seek(position + zeros + 1);
      return true;
    }
  }
  return false;
}

function readTag(): Next {
  const tag = peek(position) & 1;
  seek(position + 1);
  return tag ? Next.OneDimensional : Next.TwoDimensional;
}

function isGroup3(stream: Stream): bool {
  return stream.coding <= Coding.G3TwoDimensional;
}

function untaggedRow(stream: Stream): Next {
  if (stream.coding === Coding.G3TwoDimensional) return readTag();
  const firstOfMmr = stream.coding === Coding.IbmMmr && stream.row === 0;
  return stream.coding === Coding.G3 || firstOfMmr ? Next.OneDimensional : Next.TwoDimensional;
}

/** Where only an end mark may start with an EOL. Zeroed bytes look like one, and must not pass. */
function readEndMark(): Next {
  if (!skipEol()) return Next.NoData;
  if (!atEol()) readTag();
  if (!atEol()) return Next.StrayEol;
  return skipEol() ? Next.EndMark : Next.NoData;
}

/** Reads EOLs and their tags. After the first row, a few too many stand for empty rows. */
function readEols(stream: Stream): Next {
  let next = Next.OneDimensional;
  let afterFirst = 0;
  for (let eols = 1; atEol(); eols++) {
    if (!skipEol()) return Next.NoData;
    if (eols === RTC_EOLS && stream.row > 0) return Next.EndMark;
    if (!atEol()) next = stream.tagged ? readTag() : untaggedRow(stream);
    if (eols === 1) afterFirst = position;
  }
  if (stream.row === 0) stream.hasEols = 1;
  else seek(afterFirst);
  return next;
}

/** Reads what comes before a row's codes. */
function startRow(stream: Stream): Next {
  // In T.4 the padding comes before the EOL, which then reads as a longer one.
  const padsEols = isGroup3(stream) && stream.hasEols !== 0;
  if (!padsEols) seek((position + stream.alignment - 1) & -stream.alignment);
  if (!atEol()) return untaggedRow(stream);
  const mayFollowEol = isGroup3(stream) || (stream.coding === Coding.IbmMmr && stream.row < 2);
  return mayFollowEol ? readEols(stream) : readEndMark();
}

/** Moves to the next EOL. False if there is none. */
function findEol(): bool {
  while (!atEol()) seek(position + ctz(peek(position)) + 1);
  const start = position;
  const found = skipEol();
  seek(start);
  return found;
}

function noteLoss(stream: Stream, outcome: Outcome): void {
  if (stream.lostRows++ > 0) return;
  stream.firstLostRow = stream.row;
  stream.firstLoss = outcome;
}

/** Where EOLs part the rows, damage costs only the rows up to the next one-dimensional one. */
function recover(stream: Stream, start: i32, outcome: Outcome): Outcome {
  const end = position;
  seek(start);
  if (findEol()) {
    noteLoss(stream, outcome === Outcome.RowsDone ? Outcome.BadLength : outcome);
    return Outcome.RowsDone;
  }
  if (!isLastData) return Outcome.Cut;
  seek(end);
  stream.hasEols = 0;
  return outcome;
}

function decodeRow(stream: Stream, next: Next, reference: usize, list: usize): Outcome {
  const start = position;
  let outcome = Outcome.BadCode;
  if (next === Next.OneDimensional) outcome = decodeOneDimensional(list, stream.width);
  else if (!stream.lost) outcome = decodeTwoDimensional(reference, list, stream.width);
  const good = outcome === Outcome.RowsDone;
  if (position + (good ? 0 : RUN_BITS) > limit) return Outcome.Cut;
  if (isGroup3(stream) && stream.hasEols && !(good && stream.row + 1 === stream.height)) {
    if (position + EOL_ZEROS > limit && !isLastData) return Outcome.Cut;
    if (!good || !atEol()) outcome = recover(stream, start, outcome);
  }
  if (outcome === Outcome.RowsDone) stream.lost = i32(!good);
  return outcome;
}

/** Names the data for the calls below. It is in the kernel's bit order, and zeros follow it. */
export function openData(data: usize, size: i32, isLast: bool): void {
  open(data);
  limit = size * 8;
  isLastData = isLast;
}

/**
 * Decodes up to `count` rows, after the row at `rows`, which is the last one so far.
 * `stream.position` only ever moves past whole rows, so a cut row can be tried again.
 */
export function decodeRows(
  stream: Stream,
  rows: usize,
  count: i32,
  reference: usize,
  list: usize,
): Outcome {
  const width = stream.width;
  findChanges(rows, width, reference);
  closeChanges(list, list, width); // Sets the guard before the list.
  seek(stream.position);
  for (let done = 1; done <= count; done++) {
    const next = startRow(stream);
    if (next === Next.EndMark) return Outcome.Ended;
    if (next === Next.StrayEol) return Outcome.BadCode;
    if (next === Next.NoData) return isLastData ? Outcome.Ended : Outcome.Cut;
    const outcome = decodeRow(stream, next, reference, list);
    if (outcome !== Outcome.RowsDone) return outcome;
    const end = closeChanges(list, stream.lost ? list : listEnd, width);
    paintChanges(list, end, width, rows + done * strideOf(width));
    stream.position = position;
    stream.row++;
    const spare = reference;
    reference = list;
    list = spare;
  }
  return Outcome.RowsDone;
}

/** The width that the first row spells out, or 0 if it does not. */
export function measureWidth(stream: Stream): i32 {
  seek(0);
  return startRow(stream) === Next.OneDimensional ? measureOneDimensional() : 0;
}
