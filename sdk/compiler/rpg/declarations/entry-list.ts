// *ENTRY PLIST. Its fields are defined elsewhere, and lie in the caller's storage all the same.
import type { Emit } from "../../ir/code.ts";
import { i32, i64 } from "../../ir/expression.ts";
import { abandon, checkEach, refuse } from "../../report.ts";
import { assignment } from "../../semantics/assignment.ts";
import { argumentSlot } from "../../semantics/calls.ts";
import { expectData } from "../../semantics/operand.ts";
import { expectPlace, viewAs } from "../../semantics/places.ts";
import { basedOperand } from "../../semantics/temporaries.ts";
import { char, type Parameter, type Signature, sizeOf } from "../../semantics/types.ts";
import { describeExpression } from "../expressions.ts";
import { listedParameter } from "../operations/lists.ts";
import { factor } from "../operations/operation.ts";
import { inTurn } from "../operations/results.ts";
import { nameIn, type Scope } from "../scope.ts";
import type { Body, Calculation } from "../syntax/ast.ts";

/** The PARM lines of a body's *ENTRY PLIST. */
export function entryListOf({ calculations }: Body): Calculation[] | undefined {
  return calculations.find(
    ({ opcode, factor1 }) =>
      opcode === "PLIST" && factor1?.kind === "special" && factor1.name === "*ENTRY",
  )?.followers;
}

/** Gives each field of the list a slot for its pointer. A definition of that name is then based on it. */
export function reserveEntryFields(items: Calculation[], { module }: Scope): void {
  for (const { result } of items) {
    if (result?.kind !== "name") continue;
    if (module.entryFields.has(result.name))
      module.report.error(result.at, "duplicate", `${result.name} is already a parameter`);
    module.entryFields.set(result.name, module.code.slot());
  }
}

export function entrySignature(items: Calculation[], scope: Scope): Signature {
  const parameters = checkEach(items, ({ result }): Parameter => {
    const node = result ?? abandon();
    if (node.kind !== "name")
      refuse(node.at, "operand", "the name of a field, data structure or array is needed here");
    const field = describeExpression(node, scope);
    const type = expectData(field.occurrences?.all ?? field);
    return { name: node.name, spelling: node.spelling, type, passing: "reference", options: [] };
  });
  return { parameters };
}

export interface EntryMoves {
  receive: Emit;
  /** Once the variables have their initial values, and when the program returns normally. */
  enter: Emit;
  leave: Emit;
}

/** A parameter that is a subfield cannot be moved from its structure, so it is copied in and out. */
export function entryMoves(items: Calculation[], scope: Scope): EntryMoves {
  const moves = checkEach(items, (item, index): EntryMoves => {
    const { field, fill, read } = listedParameter(item, scope);
    const name = nameIn(factor(item, "result"), "a field");
    const slot = scope.module.entryFields.get(name) ?? abandon();
    const { variable } = expectPlace(field);
    const isCopied = variable.name !== name || variable.storage.kind !== "based";
    const bytes = char(sizeOf(expectData(field)));
    const given = basedOperand(bytes, (code) => code.save(i64.load(slot)), item.at);
    const copy = isCopied ? viewAs(field, bytes) : undefined;
    const ifPassed =
      (steps: (Emit | undefined)[]): Emit =>
      (code) => {
        if (!steps.some(Boolean)) return;
        code.statement(item.at);
        code.when(i32.not(i64.isZero(i64.load(slot))), () => inTurn(steps)(code));
      };
    return {
      receive: (code) => code.store(slot, i64.load(argumentSlot({ parameters: [] }, index))),
      enter: ifPassed([copy && assignment(copy, given), read]),
      leave: ifPassed([fill, copy && assignment(given, copy)]),
    };
  });
  const all = (time: keyof EntryMoves): Emit => inTurn(moves.map((move) => move[time]));
  return { receive: all("receive"), enter: all("enter"), leave: all("leave") };
}
