// Converts a chunk from any CCSID to any other: fast runs, and one character at a time between them.
import { Form, LAST_POINT, UNMAPPED } from "./charset";
import { Conversion, Status } from "./conversion";
import { CUT_SHORT, readCharacter, SHIFT } from "./read";
import { convertRun } from "./runs";
import { finishWriting, SUB, writeCharacter } from "./write";

const REPLACEMENT: i32 = 0xfffd;

/** As in ICU, one bad byte of mixed text becomes SUB, and anything else U+FFFD. */
function replacement(job: Conversion): i32 {
  return job.source.form === Form.Mixed && job.length === 1 ? SUB : REPLACEMENT;
}

function writePair(job: Conversion, points: i32): bool {
  const wroteFirst = writeCharacter(job, points & 0xffff);
  if (!wroteFirst && !job.substitute) return false;
  return writeCharacter(job, points >> 16) && wroteFirst;
}

/** On a failure, `input` and `length` give the character at fault. */
export function convert(job: Conversion): Status {
  for (convertRun(job); job.input < job.end; convertRun(job)) {
    const point = inline.always(readCharacter(job));
    if (point === CUT_SHORT && !job.last) break;
    if (point >= 0) {
      if (!(point > LAST_POINT ? writePair(job, point) : writeCharacter(job, point))) {
        if (!job.substitute) return Status.UnmappedCharacter;
        job.substitutions++;
      }
    } else if (point !== SHIFT) {
      if (!job.substitute) return point === UNMAPPED ? Status.UnmappedCode : Status.Malformed;
      writeCharacter(job, replacement(job));
      job.substitutions++;
    }
    job.input += <usize>job.length;
  }
  if (job.last) finishWriting(job);
  return Status.Done;
}
