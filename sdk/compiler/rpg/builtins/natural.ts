// CHARCOUNT NATURAL: string built-in functions that count characters, and not bytes.
import { notBuilt } from "../../report.ts";
import { elementwise, sampleOf } from "../../semantics/arrays.ts";
import { evenCharacters, hasUnevenCharacters } from "../../semantics/natural.ts";
import { countOperand } from "../../semantics/numbers.ts";
import { asTextType, expectText, type Operand, wordOf } from "../../semantics/operand.ts";
import { convertText, emitSpan, inCharacters } from "../../semantics/text.ts";
import { countsNaturally } from "../defaults.ts";
import type { BuiltinCall, Builtins } from "./builtin.ts";

/** Which argument of each is the string that it works on. */
const SUBJECTS: Record<string, number | undefined> = {
  "%CHECK": 1,
  "%CHECKR": 1,
  "%LEFT": 0,
  "%LOWER": 0,
  "%REPLACE": 1,
  "%RIGHT": 0,
  "%SCAN": 1,
  "%SCANR": 1,
  "%SCANRPL": 2,
  "%SPLIT": 0,
  "%SUBST": 0,
  "%TRIM": 0,
  "%TRIML": 0,
  "%TRIMR": 0,
  "%UPPER": 0,
  "%XLATE": 2,
};

/** Builds a call in the mode that its last argument, or else its statement, asks for. */
export function inCountingMode(
  given: Operand[],
  call: BuiltinCall,
  build: (args: Operand[]) => Operand,
): Operand {
  const { node, at, module } = call;
  const position = SUBJECTS[node.name];
  if (position === undefined) return build(given);
  const word = wordOf(given.at(-1));
  const explicit = word === "*NATURAL" || word === "*STDCHARSIZE";
  const args = explicit ? given.slice(0, -1) : given;
  const type = args[position] && asTextType(sampleOf(args[position]).type);
  const trimsBlanks = node.name.startsWith("%TRIM") && args.length === 1;
  if (
    !hasUnevenCharacters(type) ||
    trimsBlanks ||
    !(explicit ? word === "*NATURAL" : countsNaturally(type, at, module))
  )
    return build(args);

  const result = build(
    args.map((operand) => elementwise([operand], ([one]) => evenCharacters(one))),
  );
  const back = elementwise([result], ([one]) =>
    one.type.kind === "text" ? convertText(one, type) : one,
  );
  return result.assign
    ? { ...back, assign: () => notBuilt(at, "%SUBST as a target with CHARCOUNT NATURAL") }
    : back;
}

export const NATURAL_BUILTINS: Builtins = {
  "%CHARCOUNT": {
    args: [1, 1],
    scalar([operand], { at }) {
      const text = hasUnevenCharacters(expectText(operand)) ? evenCharacters(operand) : operand;
      return countOperand(at, (code) =>
        inCharacters(emitSpan(code, text).length, expectText(text)),
      );
    },
  },
};
