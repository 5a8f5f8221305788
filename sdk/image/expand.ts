// The general-purpose compressions that image files use. Each gives at most `size` bytes, and
// fewer if the data is cut or damaged.

import { Unzlib } from "fflate";
import { concatenate } from "../core/bytes.ts";
import { slices } from "./bytes.ts";
import { Workspace } from "./kernel.ts";

export type Expander = (data: Uint8Array, size: number) => Uint8Array;

function inKernel(name: "expandLzw" | "expandPackBits"): Expander {
  return (data, size) => {
    const space = new Workspace();
    const from = space.put(data);
    const to = space.reserve(size);
    return space.take(to, space.kernel[name](from, data.length, to, size));
  };
}

export const expandLzw: Expander = inKernel("expandLzw");
export const expandPackBits: Expander = inKernel("expandPackBits");

/** Deflate can grow a thousandfold, so it is fed in pieces, and no further than is needed. */
const DEFLATE_PIECE = 1 << 14;

export function expandDeflate(data: Uint8Array, size: number): Uint8Array {
  const parts: Uint8Array[] = [];
  let made = 0;
  const stream = new Unzlib((part) => {
    parts.push(part);
    made += part.length;
  });
  try {
    for (const piece of slices(data, DEFLATE_PIECE)) if (made < size) stream.push(piece);
    if (made < size) stream.push(new Uint8Array(0), true);
  } catch {
    // The caller sees that bytes are missing, and reports the row.
  }
  return concatenate(parts).subarray(0, size);
}
