// What the descriptions of display and printer files hold for their devices. Keywords stay as
// they were written, checked, since option indicators decide at each write which of them apply.
import { type Argument, type Conditioning, findKeyword, type Keyword } from "../../dds/syntax.ts";
import {
  type EditCodeOptions,
  type EditMask,
  editCodeMask,
  editWordMask,
} from "../../decimal/edit-mask.ts";
import type { NumberType, Type } from "../semantics/types.ts";

export interface DeviceField {
  /** Empty for a constant. */
  name: string;
  /** Output, input, both, hidden, message or program-to-system. */
  usage: "O" | "I" | "B" | "H" | "M" | "P";
  /** The keyboard shift, as in column 35. */
  shift: string;
  /** DATE, TIME and PAGNBR are numbers. */
  type: Type;
  /** The positions that it takes when it is shown. */
  width: number;
  /** 0 where none is given. */
  row: number;
  column: number;
  /** Its place on a display of another size, by that size's name. */
  elsewhere?: Record<string, { row: number; column: number } | undefined>;
  condition?: Conditioning;
  keywords: Keyword[];
}

export interface DeviceRecord {
  name: string;
  keywords: Keyword[];
  fields: DeviceField[];
  /** Those that the file's, the record's and its fields' keywords hand back. */
  responses: number[];
}

export interface DisplaySize {
  /** `*DS3`, `*DS4`, and the name that DSPSIZ gives it. */
  names: string[];
  rows: number;
  columns: number;
}

/** The `details` of a display or printer file's description. */
export interface DeviceDetails {
  keywords: Keyword[];
  records: DeviceRecord[];
  /** Of a display file. The first is the one that it uses without DSPMOD. */
  sizes: DisplaySize[];
  /** What CRTPRTF gave, by keyword, as an override would. */
  attributes?: Record<string, string | undefined>;
}

/** From the second value of EDTCDE. */
function editOptions(symbol: Argument | undefined): EditCodeOptions {
  return symbol?.text === "*" ? { fill: "asterisk" } : { currency: symbol?.text };
}

/** Throws a GreenbarError for a code or word that does not suit the field. */
export function editMaskOf(
  field: { keywords: readonly Keyword[] },
  { digits, decimals }: NumberType,
): EditMask | undefined {
  const [word] = findKeyword(field, "EDTWRD")?.args ?? [];
  if (word) return editWordMask(word.text, digits);
  const [code, symbol] = findKeyword(field, "EDTCDE")?.args ?? [];
  if (!code) return undefined;
  return editCodeMask(code.text, digits, decimals, editOptions(symbol));
}

export function isInputCapable({ usage }: DeviceField): boolean {
  return usage === "I" || usage === "B";
}

export function isShown({ usage }: DeviceField): boolean {
  return usage === "O" || usage === "I" || usage === "B";
}
