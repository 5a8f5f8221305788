// The fastest loop, for text in which each byte gives one byte, as English does.
import { Conversion } from "./conversion";
import { PLAIN_PAIRS } from "./shortcuts";

/** How far a slower loop goes before this one is tried again. A failed try costs a wrong branch. */
export const STRETCH: usize = 2048;

function entryAddress(table: usize, input: usize): usize {
  return table + ((<usize>load<u16>(input)) << 1);
}

export function runOfPlainBlocks(job: Conversion): void {
  const table = job.bytePairs + PLAIN_PAIRS;
  const end = job.end;
  let input = job.input;
  let output = job.output;
  for (; input + 16 <= end; input += 16, output += 16) {
    let block = v128.load_splat<u16>(inline.always(entryAddress(table, input)));
    block = v128.load_lane<u16>(inline.always(entryAddress(table, input + 2)), block, 1);
    block = v128.load_lane<u16>(inline.always(entryAddress(table, input + 4)), block, 2);
    block = v128.load_lane<u16>(inline.always(entryAddress(table, input + 6)), block, 3);
    block = v128.load_lane<u16>(inline.always(entryAddress(table, input + 8)), block, 4);
    block = v128.load_lane<u16>(inline.always(entryAddress(table, input + 10)), block, 5);
    block = v128.load_lane<u16>(inline.always(entryAddress(table, input + 12)), block, 6);
    block = v128.load_lane<u16>(inline.always(entryAddress(table, input + 14)), block, 7);
    if (!i16x8.all_true(block)) break;
    v128.store(output, block);
  }
  job.input = input;
  job.output = output;
}
