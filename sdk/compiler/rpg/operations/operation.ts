// What an operation code is to the parser and the checker, and what most operations need.
import type { Code, Emit } from "../../ir/code.ts";
import type { Label } from "../../ir/instruction.ts";
import { abandon, refuse } from "../../report.ts";
import { assignment } from "../../semantics/assignment.ts";
import { expectCondition, expectTarget, type Operand } from "../../semantics/operand.ts";
import { emitCondition } from "../../semantics/text.ts";
import { check } from "../expressions.ts";
import { indicator } from "../indicators.ts";
import type { Group, Scope } from "../scope.ts";
import type {
  Calculation,
  Expression,
  Factor,
  IndicatorTest,
  OperationSyntax,
} from "../syntax/ast.ts";

export type StatusRange = [low: number, high: number];

export const PROGRAM_STATUSES: StatusRange = [100, 999];
export const FILE_STATUSES: StatusRange = [1000, 9999];

export interface Operation extends OperationSyntax {
  /** The entries that must be there, and the others that may. */
  required?: Factor[];
  optional?: Factor[];
  /** The resulting indicators that it sets, besides an error indicator. */
  resulting?: ("high" | "low" | "equal")[];
  /** The statuses that the E extender, or an error indicator in the low position, takes. */
  errors?: StatusRange;
  /**
   * It opens, divides or closes a group. So it is checked even with a syntax error, and it is
   * given its conditioning indicators as `condition` and sees to them itself.
   */
  structural?: boolean;
  /** It does nothing where it stands, so it may stand anywhere. */
  declarative?: boolean;
  /** It takes no conditioning indicators, and a control level says only where it belongs. */
  unconditional?: boolean;
  /** The entry that applies instead, where the code means something else by its operand. */
  variant?(calculation: Calculation, scope: Scope): Operation | undefined;
  check(calculation: Calculation, scope: Scope, condition: Operand | undefined): Emit;
}

export type Operations = Record<string, Operation>;

/** An entry that the operation's table says is required. */
export function factor(calculation: Calculation, name: Factor): Expression {
  return calculation[name] as Expression;
}

/** An operand of an operation that takes expressions. A syntax error may have left it out. */
export function operandAt({ operands }: Calculation, index: number): Expression {
  return operands[index] ?? abandon();
}

export function checkTarget(expression: Expression, scope: Scope): Operand {
  const operand = check(expression, scope);
  expectTarget(operand);
  return operand;
}

export function checkCondition(expression: Expression, scope: Scope): Operand {
  const operand = check(expression, scope);
  expectCondition(operand);
  return operand;
}

export function skipUnless(code: Code, condition: Operand | undefined, label: Label): void {
  if (condition) code.jumpUnless(emitCondition(code, condition), label);
}

/** Sets a resulting indicator, if there is one. */
export function indicating(
  test: IndicatorTest | undefined,
  value: Operand,
  { module }: Scope,
): Emit {
  return test ? assignment(indicator(test.indicator, test.at, module), value) : () => {};
}

export function innermostLoop(
  { opcode, at }: Calculation,
  { routine }: Scope,
): NonNullable<Group["loop"]> {
  return (
    routine.groups.findLast((group) => group.loop)?.loop ??
    refuse(at, "misplaced", `${opcode} must be inside a loop`)
  );
}
