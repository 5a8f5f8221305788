// Gives a field the value that a document has for it, as an assignment of that text would.
import { Fault } from "../../../assembly/rpg/abi.ts";
import { encode } from "../../ccsid/index.ts";
import type { Conversion } from "../../compiler/rpg/operations/documents.ts";
import { magnitude, rangeOf, ten } from "../../compiler/semantics/numbers.ts";
import {
  HEX_CCSID,
  JOB_CCSID,
  type NumberType,
  type Type,
  widthOf,
} from "../../compiler/semantics/types.ts";
import { GreenbarError } from "../../core/error.ts";
import type { Area } from "../apis/area.ts";
import { faultException } from "../exception.ts";

const NUMBER = /^([+-]?)(\d*)(?:[.,](\d*))?(?:e([+-]?\d{1,3}))?([+-]?)$/i;

function decimalIn(
  text: string,
  type: NumberType,
  { halfAdjust, blankNumbers }: Conversion,
): string {
  const compact = text.replace(/\s/g, "");
  const [, before, whole = "", fraction = "", exponent = "0", after] =
    NUMBER.exec(compact === "" && blankNumbers ? "0" : compact) ?? [];
  if (whole + fraction === "" || (before && after)) throw faultException(Fault.NumberText);
  const places = type.decimals + Number(exponent) - fraction.length;
  const digits = BigInt((whole + fraction).slice(0, 1000)) * ten(Math.max(places, 0));
  const divisor = ten(Math.min(Math.max(-places, 0), 1000));
  const size = (digits + (halfAdjust ? divisor / 2n : 0n)) / divisor;
  const coefficient = before + after === "-" ? -size : size;
  const [least, greatest] = rangeOf(type);
  if (coefficient < least || coefficient > greatest) throw faultException(Fault.Overflow);
  const all = String(magnitude(coefficient)).padStart(type.decimals + 1, "0");
  return `${coefficient < 0n ? "-" : ""}${all.slice(0, all.length - type.decimals)}.${all.slice(all.length - type.decimals)}`;
}

/** Text that is too long is cut, and a character that the field's CCSID lacks is substituted. */
function setText(area: Area, type: Type & { kind: "text" }, text: string, jobCcsid: number): void {
  const ccsid = type.ccsid === JOB_CCSID || type.ccsid === HEX_CCSID ? jobCcsid : type.ccsid;
  area.write(
    type,
    encode(text.slice(0, type.length), ccsid, { substitute: true }).subarray(
      0,
      type.length * widthOf(type),
    ),
  );
}

/** Times and timestamps may also be written as XML Schema has them. */
function normalized(text: string, { kind }: Type): string {
  if (kind === "float") return text.replace(",", ".");
  return text.replace(/^(\d{4}-\d\d-\d\d)[T ]/, "$1-").replace(/:(\d\d):/, ".$1.");
}

function setFloatOrMoment(area: Area, type: Type, text: string): void {
  try {
    area.write(type, normalized(text, type));
  } catch (error) {
    if (!(error instanceof GreenbarError)) throw error;
    throw faultException(type.kind === "float" ? Fault.NumberText : Fault.BadMoment);
  }
}

export function setField(
  area: Area,
  type: Type,
  text: string,
  conversion: Conversion,
  jobCcsid: number,
): void {
  if (type.kind === "text") setText(area, type, text, jobCcsid);
  else if (type.kind === "number") area.write(type, decimalIn(text, type, conversion));
  else if (type.kind === "indicator") area.setText(text.trim().slice(0, 1), 1);
  else setFloatOrMoment(area, type, text.trim());
}
