// Checks a procedure's calculations, and sees to what all operations share: which entries they
// take, conditioning indicators, and the E extender.

import type { Emit } from "../ir/code.ts";
import { abandon, notBuilt, refuse } from "../report.ts";
import { withFileErrors } from "./error-subroutines.ts";
import { conditioning } from "./indicators.ts";
import { declareLabels } from "./operations/comparisons.ts";
import { tolerating } from "./operations/exceptions.ts";
import { dropGroups } from "./operations/groups.ts";
import { FILE_STATUSES, type Operation, skipUnless } from "./operations/operation.ts";
import { declareSubroutines } from "./operations/subroutines.ts";
import { OPERATIONS } from "./operations/table.ts";
import type { Scope } from "./scope.ts";
import type { Calculation, Factor } from "./syntax/ast.ts";

export interface Calculations {
  /** Up to the first subroutine or ON-EXIT. */
  main: Emit;
  /** The subroutines and the ON-EXIT section, which control must not fall into. */
  rest: Emit;
}

const FACTOR_NAMES: Record<Factor, string> = {
  factor1: "factor 1",
  factor2: "factor 2",
  result: "result field",
};
const RESULTING = ["high", "low", "equal"] as const;

function checkEntries(calculation: Calculation, operation: Operation): void {
  const { opcode, extenders, at, free } = calculation;
  const { required = [], optional = [], resulting = [], errors } = operation;
  const unknown = [...extenders].find((letter) => !operation.extenders?.includes(letter));
  if (unknown) refuse(at, "extender", `${opcode} has no extender ${unknown}`);
  for (const name of Object.keys(FACTOR_NAMES) as Factor[]) {
    const entry = calculation[name];
    if (!entry && required.includes(name))
      refuse(
        at,
        "operand",
        `${opcode} needs ${free ? "another operand" : `a ${FACTOR_NAMES[name]}`}`,
      );
    if (entry && !required.includes(name) && !optional.includes(name))
      refuse(entry.at, "operand", `${opcode} takes no ${FACTOR_NAMES[name]}`);
  }
  for (const [index, test] of calculation.resulting.entries()) {
    const isError = errors !== undefined && RESULTING[index] === "low";
    if (test && !isError && !resulting.includes(RESULTING[index]))
      refuse(test.at, "operand", `${opcode} sets no indicator in this position`);
    if (test && isError && extenders.includes("E"))
      refuse(test.at, "extender", "an error indicator cannot be given with the E extender");
  }
}

function checkCalculation(calculation: Calculation, scope: Scope): Emit {
  const { at, conditions, extenders, resulting } = calculation;
  const { module, routine } = scope;
  const operation = OPERATIONS.get(calculation.opcode) as Operation;
  const condition = conditions && conditioning(conditions, module);
  const checkShared = (): void => {
    if (calculation.broken) abandon();
    if (calculation.level && !operation.declarative) notBuilt(at, "a total calculation");
    if (operation.follows && !calculation.leader)
      refuse(
        at,
        "misplaced",
        `${calculation.opcode} must come right after ${operation.follows.slice(0, 3).join(", ")}${operation.follows.length > 3 ? " or their kin" : ""}`,
      );
    if (condition && (operation.declarative || operation.unconditional))
      refuse(condition.at, "misplaced", `${calculation.opcode} cannot be conditioned`);
    checkEntries(calculation, operation);
  };
  if (operation.structural) {
    module.report.attempt(checkShared);
    return operation.check(calculation, scope, condition);
  }
  checkShared();
  const group = routine.groups.at(-1);
  if (group?.awaitsDivider?.() && !operation.declarative)
    refuse(
      at,
      "misplaced",
      group.ender === "ENDCS"
        ? "a CAS group holds only CASxx, up to its ENDCS"
        : "WHEN or OTHER must come first in a SELECT group",
    );
  const checked = operation.check(calculation, scope, undefined);
  const isOnFile = operation.errors?.[0] === FILE_STATUSES[0];
  const plain = isOnFile ? withFileErrors(checked, calculation, scope) : checked;
  const tolerant = operation.errors && (extenders.includes("E") || resulting[1]);
  const emit =
    operation.errors && tolerant ? tolerating(operation.errors, plain, calculation, scope) : plain;
  if (!condition) return emit;
  return (code) => {
    const skip = code.label();
    skipUnless(code, condition, skip);
    emit(code);
    code.place(skip);
  };
}

export function checkCalculations(calculations: Calculation[], scope: Scope): Calculations {
  const { routine, module } = scope;
  declareSubroutines(calculations, scope);
  declareLabels(calculations, scope);
  const parts: Record<keyof Calculations, [Calculation, Emit][]> = { main: [], rest: [] };
  let part = parts.main;
  for (const calculation of calculations) {
    if (module.report.full) break;
    const begins = calculation.opcode === "BEGSR" || calculation.opcode === "ON-EXIT";
    if (begins) part = parts.rest;
    const stranded =
      part === parts.rest && !begins && routine.groups.length === 0 && !routine.exiting;
    if (stranded && !OPERATIONS.get(calculation.opcode)?.declarative)
      module.report.error(
        calculation.at,
        "misplaced",
        "this stands after a subroutine, but is in none",
      );
    if (routine.exiting && calculation.opcode === "BEGSR")
      module.report.error(calculation.at, "misplaced", "subroutines must come before ON-EXIT");
    const emit = module.report.attempt(() => checkCalculation(calculation, scope));
    if (emit) part.push([calculation, emit]);
  }
  dropGroups(scope);
  const inTurn =
    (steps: [Calculation, Emit][]): Emit =>
    (code) => {
      for (const [{ at }, emit] of steps) {
        code.statement(at);
        emit(code);
      }
    };
  return { main: inTurn(parts.main), rest: inTurn(parts.rest) };
}
