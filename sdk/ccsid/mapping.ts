// The format of the files in tables/, which scripts/ccsid/generate.js writes from ICU.
// A code up to X'FF' is single-byte; a larger one is double-byte.
import { decodeBase64 } from "../core/kernel.ts";

export interface TableEntry {
  /** The character of each byte, U+FFFD for none. Absent when all codes are double-byte. */
  single?: string;
  /** Codes whose character is encoded as another code. */
  decodeOnly?: number[];
  /** Characters whose code is decoded as another character. */
  encodeOnly?: Record<string, number>;
  /** Unmapped characters whose substitute in mixed text is X'3F', not X'FEFE'. */
  singleSubstitutes?: string;
}

export interface DoubleByteFile {
  ccsids: Record<number, TableEntry>;
  /** Codes that stand for two code points. */
  pairs: Record<string, number>;
  /**
   * Base64 of LEB128 numbers, one for each code in turn. An even number is twice the rise from the
   * last code point; an odd one is twice the fall, plus one. After a 0 comes a count of unused codes.
   */
  codes: string;
}

export function forEachDoubleByteCode(
  file: DoubleByteFile,
  visit: (code: number, point: number) => void,
): void {
  const bytes = decodeBase64(file.codes);
  let position = 0;
  const next = (): number => {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = bytes[position++];
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
  };
  for (let code = 0, point = 0; position < bytes.length; ) {
    const step = next();
    if (step === 0) {
      code += next();
    } else {
      point += step & 1 ? -(step >> 1) : step >> 1;
      visit(code++, point);
    }
  }
}
