// What DDS says, before any meaning is given to it. One shape serves physical, logical, display
// and printer files. Names and bare words are in capitals; quoted text is as written.
import type { Place, SourceLines } from "../records/source-lines.ts";

export type { Place };

export type Argument = Place &
  (
    | { kind: "word"; text: string }
    | { kind: "string"; text: string }
    /** `X'C1C2'`: `text` holds the digits. */
    | { kind: "hex"; text: string }
    /** A nested list, as in `WDWBORDER((*COLOR BLU))`: `text` is empty. */
    | { kind: "list"; text: ""; items: Argument[] }
  );

export interface IndicatorTest {
  /** 1 to 99. */
  indicator: number;
  negated: boolean;
}

export interface Conditioning {
  /** Holds when all the tests of any one entry hold. Empty when only `displaySize` is given. */
  anyOf: IndicatorTest[][];
  /** A display size condition name such as `*DS4`, with its star. */
  displaySize?: string;
}

/** The bare text of a constant is given as the keyword it stands for, `DFT`. */
export interface Keyword extends Place {
  name: string;
  args: Argument[];
  condition?: Conditioning;
}

/** A number in a column. With a sign it is `relative`: to a referenced field, or the field before. */
export interface Amount {
  value: number;
  relative: boolean;
}

/** Columns 39 to 44. A printer file may leave the row out. */
export interface Location {
  row?: number;
  position?: Amount;
  /** Set on the further locations that a display field has for other screen sizes. */
  displaySize?: string;
}

export interface Entry extends Place {
  /** Empty for a constant, a join, a help entry, and a select or omit entry with ALL. */
  name: string;
  keywords: Keyword[];
}

export interface FieldEntry extends Entry {
  kind: "field" | "constant";
  condition?: Conditioning;
  /** R in column 29. */
  reference: boolean;
  /** Columns 30 to 34. */
  size?: Amount;
  /** Column 35: the data type or keyboard shift. */
  type?: string;
  decimals?: Amount;
  /** Column 38. */
  usage?: string;
  locations: Location[];
}

/** One select or omit rule. It applies when all its tests hold. */
export interface Selection {
  kind: "select" | "omit";
  tests: Entry[];
}

export interface RecordEntry extends Entry {
  fields: FieldEntry[];
  /** A key's name may be `*NONE`. */
  keys: Entry[];
  selections: Selection[];
  joins: Entry[];
  help: Entry[];
}

export interface Dds {
  /** Those of the file level. */
  keywords: Keyword[];
  records: RecordEntry[];
  /** Holds the diagnostics, and takes those of later stages. */
  source: SourceLines;
}

export function findKeyword(
  entry: { keywords: readonly Keyword[] },
  name: string,
): Keyword | undefined {
  return entry.keywords.find((keyword) => keyword.name === name);
}

/** The text of the first argument of a keyword, if the entry has that keyword. */
export function firstArgument(
  entry: { keywords: readonly Keyword[] },
  name: string,
): string | undefined {
  return findKeyword(entry, name)?.args[0]?.text;
}
