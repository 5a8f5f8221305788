// The structured fields of MO:DCA (AFPC-0004, chapter 3), and the ways that files hold them:
// with or without the X'5A' carriage control, and with what a transfer puts between records.
import { concatenate } from "../../core/bytes.ts";
import { bigEndian } from "../bytes.ts";

/** The last two bytes of each identifier. The first is always X'D3'. */
export const Id = {
  BeginDocument: 0xa8a8,
  EndDocument: 0xa9a8,
  BeginPage: 0xa8af,
  EndPage: 0xa9af,
  BeginActiveEnvironment: 0xa8c9,
  EndActiveEnvironment: 0xa9c9,
  PageDescriptor: 0xa6af,
  BeginImage: 0xa8fb,
  EndImage: 0xa9fb,
  BeginObjectEnvironment: 0xa8c7,
  EndObjectEnvironment: 0xa9c7,
  AreaDescriptor: 0xa66b,
  AreaPosition: 0xac6b,
  MapImage: 0xabfb,
  ImageDescriptor: 0xa6fb,
  ImageData: 0xeefb,
  BeginImImage: 0xa87b,
  TextData: 0xee9b,
  GraphicsData: 0xeebb,
  BarCodeData: 0xeeeb,
  ContainerData: 0xee92,
} as const;

export interface StructuredField {
  id: number;
  data: Uint8Array;
}

const CARRIAGE_CONTROL = 0x5a;
const CLASS = 0xd3;
const INTRODUCER_SIZE = 8;
const MAX_LENGTH = 0x7fff;
const HAS_EXTENSION = 0x80;
const HAS_PADDING = 0x08;
/** Field types run from X'A0' to X'B4', and then there is data. */
const isType = (type: number): boolean =>
  (type >= 0xa0 && type <= 0xb4) || type === 0xee || type === 0x8c;
/** Line ends, blanks and end-of-file marks, in ASCII and EBCDIC. */
const FILLER = [0x00, 0x0a, 0x0d, 0x15, 0x1a, 0x20, 0x25, 0x40];
const DESCRIPTOR_SIZE = 4;

function lengthAt(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 8) | bytes[at + 1];
}

function isIntroducer(bytes: Uint8Array, at: number): boolean {
  const length = lengthAt(bytes, at);
  return (
    bytes[at + 2] === CLASS &&
    isType(bytes[at + 3]) &&
    length >= INTRODUCER_SIZE &&
    length <= MAX_LENGTH
  );
}

/** The introducer of a record that starts here, after its block and record descriptors if any. */
function introducerFrom(bytes: Uint8Array, at: number): number | undefined {
  for (let descriptors = 0; descriptors <= 2; descriptors++, at += DESCRIPTOR_SIZE) {
    if (bytes[at] === CARRIAGE_CONTROL && isIntroducer(bytes, at + 1)) return at + 1;
    if (isIntroducer(bytes, at)) return at;
    if (lengthAt(bytes, at) < INTRODUCER_SIZE || lengthAt(bytes, at + 2) !== 0) break;
  }
  return undefined;
}

export function isModca(bytes: Uint8Array): boolean {
  return introducerFrom(bytes, 0) !== undefined;
}

function dataOf(field: Uint8Array): Uint8Array {
  const flags = field[5];
  const start = INTRODUCER_SIZE + (flags & HAS_EXTENSION ? field[INTRODUCER_SIZE] : 0);
  // The last byte counts the padding. If it is 0, the two before it do.
  const padding =
    flags & HAS_PADDING ? field[field.length - 1] || lengthAt(field, field.length - 3) : 0;
  return field.subarray(start, Math.max(start, field.length - padding));
}

/** Every field that can be found. `damage` gets the first place where bytes belong to none. */
export function* structuredFields(bytes: Uint8Array, damage: string[]): Generator<StructuredField> {
  let stray: number | undefined;
  for (let at = 0; at < bytes.length; ) {
    const start = introducerFrom(bytes, at);
    if (start === undefined) {
      if (!FILLER.includes(bytes[at])) stray ??= at;
      at++;
      continue;
    }
    at = start + lengthAt(bytes, start);
    if (at > bytes.length)
      damage.push(`the file ends inside the structured field at byte ${start}`);
    yield { id: lengthAt(bytes, start + 3), data: dataOf(bytes.subarray(start, at)) };
  }
  if (stray !== undefined)
    damage.push(`byte ${stray} belongs to no structured field: the file is damaged`);
}

export function structuredField(id: number, data: ArrayLike<number> = []): Uint8Array {
  const length = bigEndian(INTRODUCER_SIZE + data.length, 2);
  return concatenate([[CARRIAGE_CONTROL, ...length, CLASS, ...bigEndian(id, 2), 0, 0, 0], data]);
}
