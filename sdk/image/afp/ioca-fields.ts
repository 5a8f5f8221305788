// The self-defining fields of an IOCA image segment (AFPC-0003, chapter 5).
import { viewOf } from "../../core/bytes.ts";
import { type Resolution, resolutionOf } from "../bitmap.ts";

export const Code = {
  BeginSegment: 0x70,
  EndSegment: 0x71,
  BeginTile: 0x8c,
  BeginMask: 0x8e,
  BeginContent: 0x91,
  EndContent: 0x93,
  Size: 0x94,
  Encoding: 0x95,
  PixelSize: 0x96,
  Bands: 0x98,
  PixelStructure: 0x9b,
  Data: 0xfe92,
} as const;

export const Recording = { Padded: 0x01, BottomUp: 0x03, Unpadded: 0x04 } as const;
export const PER_TEN_INCHES = 0;
const PER_TEN_CENTIMETRES = 1;
const EXTENDED = 0xfe;

/** The parameters of Image Size, which MO:DCA's Image Data Descriptor repeats. 0 is not known. */
export interface ImageSize {
  resolution: Resolution | undefined;
  width: number;
  height: number;
}

export function readSize(data: Uint8Array | undefined): ImageSize | undefined {
  if (data === undefined || data.length < 9) return undefined;
  const [x, y, width, height] = [1, 3, 5, 7].map((at) => viewOf(data).getUint16(at));
  const inches =
    data[0] === PER_TEN_INCHES ? 10 : data[0] === PER_TEN_CENTIMETRES ? 10 / 2.54 : Infinity;
  return { resolution: resolutionOf(x / inches, y / inches), width, height };
}

/** One image content: its first field of each kind, and its data. */
export interface Content {
  fields: Map<number, Uint8Array>;
  data: Uint8Array[];
}

const CLOSING = [Code.EndContent, 0, Code.EndSegment, 0];

/** Some writers give Image Data a length of 0, and let it run to the fields that end the segment. */
function unmeasuredEnd(bytes: Uint8Array, start: number): number {
  const closing = bytes.length - CLOSING.length;
  const isClosed = CLOSING.every((byte, index) => bytes[closing + index] === byte);
  return isClosed && closing >= start ? closing : bytes.length;
}

function startsField(bytes: Uint8Array, at: number): boolean {
  if (bytes[at] === EXTENDED) return bytes[at + 1] === (Code.Data & 0xff);
  return bytes[at] === Code.EndContent && bytes[at + 1] === 0;
}

/** The image contents of one or more segments. `isClosed`: the last of them has its end. */
export function readContents(bytes: Uint8Array): { contents: Content[]; isClosed: boolean } {
  const contents: Content[] = [];
  let open: Content | undefined;
  for (let at = 0; at + 2 <= bytes.length; ) {
    const extended = bytes[at] === EXTENDED;
    const code = extended ? (EXTENDED << 8) | bytes[at + 1] : bytes[at];
    const start = at + (extended ? 4 : 2);
    at = start + (extended ? (bytes[at + 2] << 8) | bytes[at + 3] : bytes[at + 1]);
    if (code === Code.Data && at === start && !startsField(bytes, at))
      at = Math.max(start, unmeasuredEnd(bytes, start));
    const data = bytes.subarray(start, at);
    if (code === Code.BeginContent) {
      open = { fields: new Map(), data: [] };
      contents.push(open);
    } else if (code === Code.EndContent) open = undefined;
    else if (code === Code.Data) open?.data.push(data);
    else if (!open?.fields.has(code)) open?.fields.set(code, data);
  }
  return { contents, isClosed: open === undefined };
}
