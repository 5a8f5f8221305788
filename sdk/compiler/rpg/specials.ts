// Words that start with an asterisk.

import type { Position } from "../position.ts";
import { refuse } from "../report.ts";
import { blanks, extreme, nullPointer, repeated, truth, zeros } from "../semantics/figuratives.ts";
import { integerConstant } from "../semantics/numbers.ts";
import { inert, type Operand } from "../semantics/operand.ts";
import { indicator } from "./indicators.ts";
import { jobDate } from "./job-date.ts";
import type { ModuleState } from "./scope.ts";
import { isIndicator } from "./syntax/columns.ts";
import { XmlEvent } from "./xml-events.ts";

const FIGURATIVES: Record<string, ((at: Position) => Operand) | undefined> = {
  "*BLANK": blanks,
  "*BLANKS": blanks,
  "*ZERO": zeros,
  "*ZEROS": zeros,
  "*LOVAL": (at) => extreme("*LOVAL", at),
  "*HIVAL": (at) => extreme("*HIVAL", at),
  "*ON": (at) => truth(true, at),
  "*OFF": (at) => truth(false, at),
  "*NULL": nullPointer,
};

/** `pattern` is the literal after *ALL. Any other word is left for its user to make sense of. */
export function special(
  name: string,
  pattern: Operand | undefined,
  at: Position,
  module: ModuleState,
): Operand {
  if (pattern?.type.kind === "text" && pattern.type.length === 0)
    refuse(at, "literal", "*ALL needs something to repeat");
  if (pattern) return repeated(pattern);
  if (name === "*IN" || (name.startsWith("*IN") && isIndicator(name.slice(3))))
    return indicator(name.slice(3), at, module);
  const event = name.startsWith("*XML_")
    ? XmlEvent[name.slice(5) as keyof typeof XmlEvent]
    : undefined;
  if (typeof event === "number") return integerConstant(event, at);
  return FIGURATIVES[name]?.(at) ?? jobDate(name, at, module) ?? inert({ kind: "word", name }, at);
}
