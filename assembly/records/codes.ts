// The codes that the kernel and its host share. Both import this file.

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

export enum Format {
  Json,
  Csv,
  /** Entries for columns.ts. */
  Tape,
}

export enum Blanks {
  Fault,
  Null,
  Zero,
}

export enum Shape {
  Fixed,
  Variable,
  Bit,
  List,
  Struct,
}
