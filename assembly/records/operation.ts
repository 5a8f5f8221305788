// A layout, as the kernel runs it: one operation for each field, and a few that steer.
// sdk/records/kernel.ts lists the same codes and fields in the same order.

export enum Code {
  Packed,
  Text,
  Zoned,
  Binary,
  /** Mixed, double-byte or Unicode. */
  WideText,
  Bytes,
  Edited,
  Float,
  Moment,
  Indicator,
  /** Writes its prefix. */
  Open,
  /** Ends a JSON object or array with its suffix, in place of the last comma. */
  Close,
  /** Runs the operations up to `next` for each element. */
  Array,
  /** Runs the operations up to `next`, which overlay other fields. */
  View,
  /** Keeps the address of a count or a selector in a slot. */
  Mark,
  Clear,
  /** Sets `slot` and `partner` if the bytes at the address in `source` are those of `pattern`. */
  Test,
  TestFirst,
  TestLast,
  /** Faults unless its slot is set. */
  Require,
  /** Writes its null text and goes to `next`, unless its slot is as `count` says. */
  Guard,
  /** Notes that the record goes at least to the end of this field. */
  Reach,
}

export enum Flag {
  Signed = 1,
  Leading = 2,
  Separate = 4,
  LittleEndian = 8,
  BlankIsZero = 16,
  Graphic = 32,
  Justified = 64,
  /** In CSV, empty text is quoted to tell it from null. */
  QuoteEmpty = 128,
  /** A fault makes this field or view null. */
  NullOnFault = 256,
  /** An array takes its full room whatever its count. */
  Padded = 512,
  /** Trailing sign, in EBCDIC. */
  PlainZoned = 1024,
  HasPoint = 2048,
  DecimalComma = 4096,
  HasDate = 8192,
  HasTime = 16384,
  /** Graphic text in a mixed CCSID: it is read as if after a shift-out. */
  Shifted = 32768,
  /** Padded with the double-byte blank. */
  WideBlanks = 65536,
}

export enum Fault {
  None,
  BadDigit,
  BadSign,
  TooManyDigits,
  Blank,
  BadLength,
  BadText,
  BadMoment,
  EndOfDay,
  BadIndicator,
  BadCount,
  NoRecordType,
  ShortRecord,
  LongRecord,
}

/** Tables for one CCSID and one output format. */
@unmanaged
export class CodePage {
  /** A u16 for each pair of bytes: two bytes of output, of which any over 127 needs `entries`. */
  pairs: usize;
  /** A u64 for each byte: see text.ts. */
  entries: usize;
  /** The ASCII character of each byte, or 0. */
  characters: usize;
  /** The EBCDIC zoned digit that each byte stands for. */
  zones: usize;
  blank: u32;
  /** A Charset, and its table of shortcuts to UTF-8, if not single-byte. */
  charset: usize;
  shortcuts: usize;
}

@unmanaged
export class Operation {
  code: Code;
  flags: u32;
  /** From the record's start, with every array at its maximum and on its first element. */
  offset: usize;
  size: usize;
  prefix: usize;
  prefixLength: usize;
  /** Up to four bytes, held in place. */
  suffix: u32;
  suffixLength: usize;
  digits: i32;
  scale: i32;
  /** The size of the binary integer to write, or 0 for text. */
  width: usize;
  page: CodePage;
  /** The size of the length before a varying field. */
  varying: usize;
  /** The byte that is trimmed from fixed text, or -1. */
  pad: i32;
  /** A date's pattern, an edited number's picture, a test's bytes, or an array's absent element. */
  pattern: usize;
  patternLength: usize;
  nullText: usize;
  nullLength: usize;
  next: usize;
  /** These three are addresses of slots. */
  slot: usize;
  partner: usize;
  source: usize;
  count: i32;
  /** The operation that reads an array's count, or 0. */
  counter: usize;
  /** How often a fault has made this null, in the present chunk. */
  nulled: u32;

  @inline
  has(flag: Flag): bool {
    return (this.flags & flag) !== 0;
  }
}
