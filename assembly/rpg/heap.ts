// The allocator behind every space. Blocks come in sizes a quarter of a power of two apart, and
// a freed block waits in the list of its size. Callers remember sizes, so blocks have no header.
import { Cell, Fault, Limit, Space } from "./abi";
import { fault } from "./host";

const SMALLEST: usize = 64;
const CLASSES = 128;
const FREE_LISTS = memory.data(CLASSES * 4, 4);
const PAGE_BITS: usize = 16;

let top: usize = <usize>Cell.SpaceTable + <usize>Limit.Spaces * <usize>Space.EntrySize;

/** The power of two by which the sizes around this one step. */
function stepBits(size: usize): usize {
  return 29 - clz(max(size, SMALLEST + 1) - 1);
}

export function blockSize(size: usize): usize {
  const step = (<usize>1) << stepBits(size);
  return (max(size, <usize>1) + step - 1) & ~(step - 1);
}

function freeList(size: usize): usize {
  const bits = stepBits(size);
  return FREE_LISTS + (((bits - 4) * 4 + (blockSize(size) >> bits)) << 2);
}

/** Zeroed storage on a 16-byte boundary, for sizes below 2 GiB. */
export function allocate(size: usize): usize {
  const list = freeList(size);
  const reused = load<usize>(list);
  if (reused !== 0) {
    store<usize>(list, load<usize>(reused));
    memory.fill(reused, 0, size);
    return reused;
  }
  const address = top;
  const end = address + blockSize(size);
  // The page to spare lets word-wide loads run past the last block.
  const missing = <i32>(end >> PAGE_BITS) + 2 - memory.size();
  if (
    missing > 0 &&
    memory.grow(max(missing, memory.size() >> 2)) < 0 &&
    memory.grow(missing) < 0
  ) {
    fault(Fault.OutOfStorage);
  }
  top = end;
  return address;
}

export function release(address: usize, size: usize): void {
  const list = freeList(size);
  store<usize>(address, load<usize>(list));
  store<usize>(list, address);
}
