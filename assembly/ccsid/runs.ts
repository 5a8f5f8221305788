// Fast loops over runs of ordinary characters. Each stops at the first character that is not
// ordinary (a shift, a pair, an error, one cut by the chunk's end) and leaves it to the general path.
import { Form, isSingleCode, LAST_POINT, SHIFT_IN, SHIFT_OUT } from "./charset";
import { Conversion } from "./conversion";
import { runOfPlainBlocks, STRETCH } from "./plain-run";
import { ordered, writeUtf8 } from "./unicode";
import { runFromUtf8 } from "./utf8-runs";

function pairEntry(table: usize, input: usize): i64 {
  return load<i64>(table + ((<usize>load<u16>(input)) << 3));
}

function writePairEntry(output: usize, entry: i64): usize {
  store<i64>(output, entry);
  return output + <usize>(entry >>> 56);
}

/** Returns whether it went a whole stretch. */
function runOfBlocks(job: Conversion): bool {
  const table = job.bytePairs;
  const stretchEnd = job.input + STRETCH;
  const end = min(job.end, stretchEnd);
  let input = job.input;
  let output = job.output;
  for (; input + 8 <= end; input += 8) {
    const first = inline.always(pairEntry(table, input));
    const second = inline.always(pairEntry(table, input + 2));
    const third = inline.always(pairEntry(table, input + 4));
    const fourth = inline.always(pairEntry(table, input + 6));
    if ((first | second | third | fourth) < 0) break;
    output = inline.always(writePairEntry(output, first));
    output = inline.always(writePairEntry(output, second));
    output = inline.always(writePairEntry(output, third));
    output = inline.always(writePairEntry(output, fourth));
  }
  job.input = input;
  job.output = output;
  return input === stretchEnd;
}

function runOfBytes(job: Conversion): void {
  if (job.bytePairs !== 0) {
    do runOfPlainBlocks(job);
    while (runOfBlocks(job));
  }
  const table = job.bytes;
  const end = job.end;
  let input = job.input;
  let output = job.output;
  for (; input < end; input++) {
    const entry = load<i32>(table + ((<usize>load<u8>(input)) << 2));
    if (entry < 0) break;
    store<i32>(output, entry);
    output += <usize>(entry >> 24);
  }
  job.input = input;
  job.output = output;
}

function runOfUtf16(job: Conversion): void {
  const target = job.target;
  const bigEndian = job.source.form === Form.Utf16Big;
  const end = job.end;
  let input = job.input;
  let output = job.output;
  for (; input + 2 <= end; input += 2) {
    const entry = target.encode(inline.always(ordered(load<u16>(input), bigEndian)));
    if (!inline.always(isSingleCode(entry))) break;
    store<u8>(output++, entry);
  }
  job.input = input;
  job.output = output;
}

/** Shifts and half characters are unmapped as double-byte codes, so they end the inner loops. */
function runToUtf8(job: Conversion): void {
  const table = job.bytes;
  const source = job.source;
  const end = job.end;
  let input = job.input;
  let output = job.output;
  let shifted = job.sourceShifted !== 0 || source.form === Form.Double;
  while (true) {
    if (shifted) {
      for (; input + 2 <= end; input += 2) {
        const point = <u32>source.decodeDouble(input);
        if (point > <u32>LAST_POINT) break;
        output = inline.always(writeUtf8(output, point));
      }
    } else {
      for (; input < end; input++) {
        const entry = load<i32>(table + ((<usize>load<u8>(input)) << 2));
        if (entry < 0) break;
        store<i32>(output, entry);
        output += <usize>(entry >> 24);
      }
    }
    const shift = shifted ? SHIFT_IN : SHIFT_OUT;
    if (input === end || <u32>load<u8>(input) !== shift || source.form === Form.Double) break;
    shifted = !shifted;
    input++;
  }
  job.sourceShifted = i32(shifted);
  job.input = input;
  job.output = output;
}

/** Converts as much as the loop that suits the present state can. */
export function convertRun(job: Conversion): void {
  if (job.held !== 0) return;
  const source = job.source.form;
  const target = job.target.form;
  const hasDoubleCodes = source === Form.Mixed || source === Form.Double;
  if (source === Form.Utf8 && target < Form.Utf8) runFromUtf8(job);
  else if (hasDoubleCodes && target === Form.Utf8) runToUtf8(job);
  else if ((job.sourceShifted | job.targetShifted) !== 0) return;
  else if (source >= Form.Utf16Big) runOfUtf16(job);
  else runOfBytes(job);
}
