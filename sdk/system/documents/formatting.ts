// The XML attributes `fmt` and `adjust`, which say how an element's text goes into its field.
import { Fault } from "../../../assembly/rpg/abi.ts";
import { momentType } from "../../compiler/semantics/moments.ts";
import { isMoment } from "../../compiler/semantics/operand.ts";
import type { MomentType, Type } from "../../compiler/semantics/types.ts";
import { faultException } from "../exception.ts";
import type { SystemState } from "../job.ts";
import type { Item } from "./tree.ts";

function formatNamed(
  word: string,
  { kind, fraction }: MomentType,
  text: string,
): MomentType | undefined {
  const name = `*${word.trim().toUpperCase().replace(/^\*/, "")}`;
  // IBM's own example has periods in a date whose fmt names no separator.
  const separator = /[-/.,]/.exec(text)?.[0] ?? "";
  return momentType(kind, name + separator, fraction) ?? momentType(kind, name, fraction);
}

/** The text as its field takes it. Undefined if the item is no attribute that formats this type. */
export function formatted(
  text: string,
  type: Type,
  item: Item,
  { values }: SystemState,
): string | undefined {
  const { kind, name, text: word = "" } = item;
  if (kind !== "attribute") return undefined;
  if (name === "adjust" && type.kind === "text" && type.prefix === 0) {
    if (word === "right") return text.slice(-type.length).padStart(type.length);
    return word === "left" ? text : undefined;
  }
  const format = name === "fmt" && isMoment(type) && formatNamed(word, type, text);
  if (!format) return undefined;
  const iso = values.isoMoment(text.trim(), format);
  if (iso === undefined) throw faultException(Fault.BadMoment);
  return iso;
}
