// Describes one elementary field to the kernel.
import { Code, Flag } from "../../../assembly/records/codes.ts";
import { formOf } from "../../ccsid/catalog.ts";
import { charactersOf } from "../characters.ts";
import type { Field } from "../layout.ts";
import type { Plan } from "../plan/node.ts";
import type { FieldsOf, OPERATION } from "./kernel.ts";

export type Operation = FieldsOf<typeof OPERATION>;

export interface FieldOperation extends Operation {
  code: Code;
  flags: number;
  ccsid?: number;
  /** The text that `pattern` is to point to. */
  shape?: string;
}

const NO_TRIMMING = -1;
const SPACE = 0x20;

function flagIf(condition: unknown, flag: Flag): number {
  return condition ? flag : 0;
}

function textOperation(field: Extract<Field, { kind: "text" }>, plan: Plan): FieldOperation {
  const { ccsid = plan.characters.ccsid, varying, graphic, justified } = field;
  const form = formOf(ccsid);
  const narrow = form === "single-byte";
  const trims = !varying && plan.options.trim !== "none";
  const blank = narrow ? charactersOf(ccsid).blank : SPACE;
  const pad = narrow && typeof field.pad === "number" ? field.pad : blank;
  const shifted = graphic && form === "mixed";
  const flags =
    flagIf(graphic, Flag.Graphic) |
    flagIf(shifted, Flag.Shifted) |
    flagIf(trims && justified, Flag.Justified) |
    flagIf(trims && (shifted || form === "double-byte"), Flag.WideBlanks);
  const code = narrow ? Code.Text : Code.WideText;
  return { code, flags, ccsid, varying, pad: trims ? pad : NO_TRIMMING };
}

function zonedFlags(field: Extract<Field, { kind: "zoned" }>, { characters }: Plan): number {
  const { sign, blankWhenZero } = field;
  return (
    flagIf(sign.startsWith("leading"), Flag.Leading) |
    flagIf(sign.endsWith("Separate"), Flag.Separate) |
    flagIf(blankWhenZero, Flag.BlankIsZero) |
    flagIf(characters.ebcdic && (sign === "none" || sign === "trailing"), Flag.PlainZoned)
  );
}

function editedOperation(field: Extract<Field, { kind: "edited" }>): FieldOperation {
  const { picture, decimalComma, blankWhenZero } = field;
  const flags =
    flagIf(picture.includes("S"), Flag.Signed) |
    flagIf(decimalComma, Flag.DecimalComma) |
    flagIf(picture.includes(decimalComma ? "," : "."), Flag.HasPoint) |
    flagIf(blankWhenZero || !picture.includes("9"), Flag.BlankIsZero);
  return { code: Code.Edited, flags, shape: picture.replace(/[SVP]/g, "").replace(/[£€¥]/g, "$") };
}

export function fieldOperation(field: Field, plan: Plan): FieldOperation {
  switch (field.kind) {
    case "text":
      return textOperation(field, plan);
    case "bytes":
      return { code: Code.Bytes, flags: 0, varying: field.varying };
    case "packed":
      return { code: Code.Packed, flags: 0 };
    case "zoned":
      return { code: Code.Zoned, flags: zonedFlags(field, plan) };
    case "binary": {
      const flags =
        flagIf(field.signed, Flag.Signed) | flagIf(field.littleEndian, Flag.LittleEndian);
      return { code: Code.Binary, flags };
    }
    case "edited":
      return editedOperation(field);
    case "float":
      return { code: Code.Float, flags: 0 };
    case "date":
    case "time":
    case "timestamp": {
      const { kind, pattern } = field;
      const flags = flagIf(kind !== "time", Flag.HasDate) | flagIf(kind !== "date", Flag.HasTime);
      return { code: Code.Moment, flags, shape: pattern };
    }
    default:
      return { code: Code.Indicator, flags: 0 };
  }
}

/** The most bytes that the field's value takes in any format. */
export function longestOutput(field: Field): number {
  const escapedByte = 6;
  const anyOther = 40;
  if ("digits" in field) return anyOther + field.size * 3 + Math.abs(field.scale);
  return anyOther + field.size * escapedByte;
}
