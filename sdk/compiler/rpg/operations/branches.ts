// IF and SELECT: a chain of tests, of which the first that passes runs its calculations.
import type { Emit } from "../../ir/code.ts";
import type { Label } from "../../ir/instruction.ts";
import { notBuilt, refuse } from "../../report.ts";
import type { Operand } from "../../semantics/operand.ts";
import type { Scope } from "../scope.ts";
import type { Calculation } from "../syntax/ast.ts";
import { openGroup } from "./groups.ts";
import { checkCondition, type Operations, operandAt, skipUnless } from "./operation.ts";

interface Chain {
  ender: string;
  /** The operation that starts a branch with a test, and the one that starts the last without. */
  tested: string;
  otherwise: string;
}

const IF: Chain = { ender: "ENDIF", tested: "ELSEIF", otherwise: "ELSE" };
const SELECT: Chain = { ender: "ENDSL", tested: "WHEN", otherwise: "OTHER" };

function openChain(
  { ender, tested, otherwise }: Chain,
  opener: Calculation,
  scope: Scope,
): { end: Label; branch(calculation: Calculation): Emit } {
  const end = scope.routine.code.label();
  /** Where the last test goes when it fails. */
  let next: Label | undefined;
  let last: Calculation | undefined;

  const branch = (calculation: Calculation): Emit => {
    if (last?.opcode === otherwise)
      refuse(calculation.at, "misplaced", `${calculation.opcode} cannot follow ${otherwise}`);
    const [previous, own] = [next, scope.routine.code.label()];
    [next, last] = [own, calculation];
    const test: Operand | undefined =
      calculation.opcode === otherwise
        ? undefined
        : checkCondition(operandAt(calculation, 0), scope);
    return (code) => {
      if (previous) {
        code.jump(end);
        code.place(previous);
        if (test) code.statement(calculation.at);
      }
      skipUnless(code, test, own);
    };
  };
  const close = (): Emit => (code) => {
    if (next) code.place(next);
    code.place(end);
  };
  const divide = (calculation: Calculation): Emit | undefined =>
    calculation.opcode === tested || calculation.opcode === otherwise
      ? branch(calculation)
      : undefined;
  openGroup(scope, {
    opener,
    ender,
    divide,
    close,
    awaitsDivider: () => ender === SELECT.ender && !last,
  });
  return { end, branch };
}

export const BRANCH_OPERATIONS: Operations = {
  IF: {
    syntax: "expression",
    extenders: "MR",
    structural: true,
    check(calculation, scope, condition) {
      const { end, branch } = openChain(IF, calculation, scope);
      const test = branch(calculation);
      return (code) => {
        skipUnless(code, condition, end);
        test(code);
      };
    },
  },
  SELECT: {
    syntax: "optional",
    structural: true,
    check(calculation, scope, condition) {
      const { end } = openChain(SELECT, calculation, scope);
      if (calculation.operands[0]) notBuilt(calculation.operands[0].at, "SELECT with an operand");
      return (code) => skipUnless(code, condition, end);
    },
  },
};
