// Refuses a layout that is not sound or is past the limits, before anything is built from it.
// Layouts are plain data, so one may come from anywhere.
import { GreenbarError } from "../../core/error.ts";
import { extentOf, type Field, type Layout, LIMITS, packedSize, strideOf } from "../layout.ts";

const WIDEST_BINARY = 27;
const WIDEST_EDITED = 255;
const MOMENT_PATTERNS = {
  date: /^(?=.*YY)(?=.*JJJ|.*MM.*DD|.*DD.*MM)([^Yhmsfp]*)(YY|YYYY)([^Yhmsfp]*)$/,
  time: /^hh.?mm(.?ss| ?pp)?$/,
  timestamp: /^YYYY.?MM.?DD.?hh.?mm.?ss(.?f{1,12})?$/,
};

export function badLayout(message: string): GreenbarError {
  return new GreenbarError("BAD_LAYOUT", message);
}

function isWithin(value: number, least: number, most: number): boolean {
  return Number.isInteger(value) && value >= least && value <= most;
}

function sizeSuitsType(field: Field): boolean {
  const { size } = field;
  switch (field.kind) {
    case "text":
    case "bytes": {
      const content = size - (field.varying ?? 0);
      const graphic = field.kind === "text" && field.graphic;
      const longest = field.varying === 2 ? 0xffff * (graphic ? 2 : 1) : size;
      const prefixed = [undefined, 2, 4].includes(field.varying);
      return prefixed && isWithin(content, 1, longest) && (!graphic || content % 2 === 0);
    }
    case "packed":
      return size === packedSize(field.digits);
    case "zoned":
      return size === field.digits + (field.sign.endsWith("Separate") ? 1 : 0);
    case "binary":
      return size <= WIDEST_BINARY;
    case "edited":
      return size <= WIDEST_EDITED && size === field.picture.replace(/[SVP]/g, "").length;
    case "float":
      return size === 4 || size === 8;
    case "date":
    case "time":
    case "timestamp":
      return size === field.pattern.length && MOMENT_PATTERNS[field.kind].test(field.pattern);
    case "indicator":
      return size === 1;
    default:
      return field.kind === "group" && field.fields.length > 0;
  }
}

function faultOf(field: Field, room: number): string | undefined {
  if (field.occurs && !isWithin(field.occurs.max, 1, LIMITS.occurs)) {
    return `must occur from 1 to ${LIMITS.occurs} times`;
  }
  if ("digits" in field) {
    const { digits, scale } = field;
    const fits = isWithin(digits, 1, LIMITS.digits);
    if (!fits || !isWithin(scale, digits - LIMITS.digits, LIMITS.digits)) {
      return `must have from 1 to ${LIMITS.digits} digits`;
    }
  }
  if (!isWithin(field.size, 1, LIMITS.recordLength) || !sizeSuitsType(field)) {
    return `cannot be a ${field.kind} field of ${field.size} bytes`;
  }
  const spaced = isWithin(strideOf(field), field.size, LIMITS.recordLength);
  const inside = spaced && isWithin(field.offset, 0, room - extentOf(field));
  return inside ? undefined : "does not lie inside its group";
}

/** Returns how many values the fields hold. */
function checkFields(fields: Field[], room: number, depth: number): number {
  if (depth > LIMITS.nesting) throw badLayout(`groups are nested over ${LIMITS.nesting} deep`);
  let values = 0;
  for (const field of fields) {
    const fault = faultOf(field, room);
    if (fault) throw badLayout(`${field.name} ${fault}`);
    const each = field.kind === "group" ? checkFields(field.fields, field.size, depth + 1) : 1;
    values += each * (field.occurs?.max ?? 1);
    if (values > LIMITS.values) {
      throw badLayout(`with ${field.name}, a record has over ${LIMITS.values} values`);
    }
  }
  return values;
}

export function checkLayout(layout: Layout<unknown>): void {
  if (!Array.isArray(layout?.fields)) throw badLayout("a layout is needed");
  if (!isWithin(layout.size, 1, LIMITS.recordLength)) {
    throw badLayout(`a record has from 1 to ${LIMITS.recordLength} bytes, not ${layout.size}`);
  }
  checkFields(layout.fields, layout.size, 1);
}
