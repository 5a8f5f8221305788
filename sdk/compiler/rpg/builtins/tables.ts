// Built-in functions of tables and multiple-occurrence data structures.
import { i32 } from "../../ir/expression.ts";
import { emitIndex } from "../../semantics/numbers.ts";
import { type Operand, once } from "../../semantics/operand.ts";
import { conditionOperand } from "../../semantics/text.ts";
import { currentNumber, expectOccurrences, selecting } from "../occurrences.ts";
import { ARRAY_BUILTINS } from "./arrays.ts";
import type { Builtin, BuiltinCall, Builtins } from "./builtin.ts";

function tableLookup(suffix: string): Builtin {
  const whole = ([sought, ...named]: Operand[], call: BuiltinCall): Operand => {
    const tables = named.map(expectOccurrences);
    const search = ARRAY_BUILTINS[`%LOOKUP${suffix}`] as Extract<Builtin, { whole: unknown }>;
    const position = search.whole([sought, tables[0].all], call);
    return conditionOperand(call.at, (code) => {
      const number = once(code, position);
      const found = code.save(i32.notEqual(emitIndex(code, number), 0));
      code.when(found, () => {
        for (const table of tables) selecting(table, number)(code);
      });
      return found;
    });
  };
  return { args: [2, 3], whole };
}

export const TABLE_BUILTINS: Builtins = {
  "%OCCUR": {
    args: [1, 1],
    whole: ([structure], { at }) => currentNumber(expectOccurrences(structure), at),
  },
  "%TLOOKUP": tableLookup(""),
  "%TLOOKUPGE": tableLookup("GE"),
  "%TLOOKUPGT": tableLookup("GT"),
  "%TLOOKUPLE": tableLookup("LE"),
  "%TLOOKUPLT": tableLookup("LT"),
};
