// The file information data structure. Positions count from 1, as in IBM's tables, and whatever
// lies past the end of the program's structure is left out.
import type { Runtime } from "../runtime.ts";

type Entry = readonly [position: number, length: number];

/** SC09-2508, "File Information Data Structure". Displays and printers add their own from 367 on. */
export const INFDS = {
  file: [1, 8],
  isOpen: [9, 1],
  atEnd: [10, 1],
  status: [11, 5],
  operation: [16, 6],
  routine: [22, 8],
  statement: [30, 8],
  record: [38, 8],
  messageId: [46, 7],
  // Open feedback
  pathType: [81, 2],
  fileName: [83, 10],
  library: [93, 10],
  recordLength: [125, 2],
  keyLength: [127, 2],
  member: [129, 10],
  recordCount: [156, 4],
  accessType: [160, 2],
  duplicates: [162, 1],
  // Input and output feedback
  writeCount: [243, 4],
  readCount: [247, 4],
  exchangeCount: [251, 4],
  otherCount: [255, 4],
  format: [261, 10],
  transferLength: [283, 4],
  // Database feedback
  lockedRecords: [377, 2],
  keyFields: [387, 2],
  currentKeyLength: [393, 2],
  recordNumber: [397, 4],
  key: [401, 2000],
} as const satisfies Record<string, Entry>;

export class Feedback {
  constructor(
    private readonly runtime: Runtime,
    private readonly area: Uint8Array,
  ) {}

  text([position, length]: Entry, value: string): void {
    const room = Math.min(length, this.area.length - position + 1);
    if (room > 0) this.runtime.writeText(this.area.byteOffset + position - 1, value, room);
  }

  binary([position, length]: Entry, value: number): void {
    for (let index = 0; index < length; index++)
      this.area[position - 2 + length - index] = value >> (8 * index);
  }

  bytes([position, length]: Entry, value: Uint8Array): void {
    const room = Math.min(length, this.area.length - position + 1);
    if (room > 0) this.area.set(value.subarray(0, room), position - 1);
  }
}
