// What a built-in function is to the checker.
import type { Position } from "../../position.ts";
import type { PrecisionRules } from "../../semantics/arithmetic.ts";
import type { Operand } from "../../semantics/operand.ts";
import type { ModuleState, Scope } from "../scope.ts";
import type { Expression } from "../syntax/ast.ts";

/** How an expression is to be checked. */
export interface Mode {
  /** Only its type or constant value is wanted, as by LIKE and %SIZE. It is never emitted. */
  describing?: boolean;
  /** Set under the Result Decimal Position rule. */
  minimumDecimals?: number;
}

export interface BuiltinSite {
  node: Extract<Expression, { kind: "builtin" }>;
  scope: Scope;
  mode: Mode;
  rules: PrecisionRules;
  /** In the call's own mode, unless another is given. */
  check(expression: Expression, mode?: Mode): Operand;
}

export interface BuiltinCall extends BuiltinSite {
  at: Position;
  module: ModuleState;
}

export type Builtin = { args: [least: number, most: number] } & (
  | {
      /** Applies to each element of any argument that is an array. It may be run again while code is emitted. */
      scalar(args: Operand[], call: BuiltinCall): Operand;
    }
  | { whole(args: Operand[], call: BuiltinCall): Operand }
  /** Takes its arguments unchecked, as they may be no values at all. */
  | { syntax(args: Expression[], call: BuiltinCall): Operand }
);

export type Builtins = Record<string, Builtin>;

export const MANY = Number.POSITIVE_INFINITY;
