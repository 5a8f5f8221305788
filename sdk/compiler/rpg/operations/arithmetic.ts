// The arithmetic operation codes. Unlike an expression, each works out its exact result, and by
// default drops the high digits that the result field has no room for.
import { Fault } from "../../../../assembly/rpg/abi.ts";
import type { Code, Emit } from "../../ir/code.ts";
import { f64, i64 } from "../../ir/expression.ts";
import { abandon, checkEach, refuse } from "../../report.ts";
import {
  arithmetic,
  combine,
  DEFAULT_RULES,
  divide,
  negation,
  remainder,
} from "../../semantics/arithmetic.ts";
import { assignment } from "../../semantics/assignment.ts";
import { valueFor } from "../../semantics/figuratives.ts";
import {
  emitExact,
  emitFloat,
  MAX_SCALED,
  rescale,
  scaled,
  ten,
  toWide,
  wide,
} from "../../semantics/numbers.ts";
import {
  type Exact,
  expectDecimal,
  expectNumeric,
  type Operand,
  type Value,
} from "../../semantics/operand.ts";
import { DOUBLE, isInteger, MAX_DIGITS, numeric, type Type } from "../../semantics/types.ts";
import { check } from "../expressions.ts";
import { asNumber } from "../literals.ts";
import type { ModuleState, Scope } from "../scope.ts";
import type { Calculation, Expression as Node } from "../syntax/ast.ts";
import { checkTarget, factor, type Operation, type Operations } from "./operation.ts";
import { ALL_RESULTING, hiddenField, inTurn, overElements, signIndicators } from "./results.ts";

/** The coefficient's last digits. */
export function lowDigits(code: Code, number: Exact, digits: number): Exact {
  const modulus = ten(digits);
  if (number.bound < modulus) return number;
  if (number.form === "scaled")
    return modulus > MAX_SCALED
      ? number
      : scaled(code.save(i64.remainder(number.value, modulus)), number.scale, modulus - 1n);
  const copy = wide(
    code,
    number.scale,
    modulus - 1n,
    "rescaleCopy",
    number.address,
    number.scale,
    0,
  );
  code.kernel("keepLowDigits", copy.address, digits);
  return copy;
}

/** An integer or float result overflows whatever TRUNCNBR says. */
export function truncating(
  target: Operand,
  value: Operand,
  halfAdjust: boolean,
  { control }: ModuleState,
): Emit {
  expectNumeric(target);
  const { type } = target;
  if (
    type.kind !== "number" ||
    isInteger(type) ||
    value.type.kind !== "number" ||
    !control.truncates
  )
    return assignment(target, value, { halfAdjust });
  const emit = (code: Code): Exact => {
    const exact = emitExact(code, value, type.decimals + Number(halfAdjust));
    return lowDigits(code, rescale(code, exact, type.decimals, halfAdjust), type.digits);
  };
  return assignment(target, { type, at: value.at, emit });
}

function numberFor(operand: Operand, target: Operand): Operand {
  expectNumeric(target);
  const number = valueFor(asNumber(operand), target.type as Type, "operatorTypes");
  expectNumeric(number);
  return number;
}

function exactly(
  operator: "+" | "-" | "*" | "/",
  a: Operand,
  b: Operand,
  target: Operand,
): Operand {
  const [left, right] = [numberFor(a, target), numberFor(b, target)];
  if ([left, right, target].some(({ type }) => type.kind === "float"))
    return arithmetic(operator, left, right, { ...DEFAULT_RULES, floatDivision: true }, a.at);
  const emit = (code: Code, decimals = 0): Exact => {
    const [x, y] = [emitExact(code, left), emitExact(code, right)];
    return operator === "/" ? divide(code, x, y, decimals) : combine(code, operator, x, y);
  };
  return { type: target.type, at: a.at, emit };
}

type Formula = (factors: Operand[], target: Operand) => Operand;

function calculating(
  calculation: Calculation,
  scope: Scope,
  nodes: Node[],
  formula: Formula,
): Emit {
  const [target, ...factors] = checkEach(
    [factor(calculation, "result"), ...nodes],
    (node, index) => (index === 0 ? checkTarget(node, scope) : check(node, scope)),
  );
  const halfAdjust = calculation.extenders.includes("H");
  return inTurn([
    overElements(target, factors, (to, from) =>
      truncating(to, formula(from, to), halfAdjust, scope.module),
    ),
    signIndicators(calculation.resulting, target, scope),
  ]);
}

function factorsOf(calculation: Calculation): Node[] {
  return [calculation.factor1 ?? factor(calculation, "result"), factor(calculation, "factor2")];
}

const ARITHMETIC: Omit<Operation, "check"> = {
  syntax: "factors",
  required: ["factor2", "result"],
  extenders: "H",
  resulting: ALL_RESULTING,
};

function binary(operator: "+" | "-" | "*" | "/"): Operation {
  return {
    ...ARITHMETIC,
    optional: ["factor1"],
    check: (calculation, scope) =>
      calculating(calculation, scope, factorsOf(calculation), ([a, b], target) =>
        exactly(operator, a, b, target),
      ),
  };
}

function unary(formula: (value: Operand, target: Operand) => Operand): Operation {
  return {
    ...ARITHMETIC,
    check: (calculation, scope) =>
      calculating(calculation, scope, [factor(calculation, "factor2")], ([value], target) =>
        formula(numberFor(value, target), target),
      ),
  };
}

/** Where each DIV that an MVR follows leaves its remainder. */
const remainders = new WeakMap<Calculation, Operand>();

function division(calculation: Calculation, scope: Scope): Emit {
  const quotient = binary("/").check(calculation, scope, undefined);
  if (!calculation.followers) return quotient;
  const { at, extenders } = calculation;
  if (extenders.includes("H"))
    refuse(at, "extender", "a DIV that MVR follows cannot be half-adjusted");
  const target = check(factor(calculation, "result"), scope);
  const places = expectDecimal(target).decimals;
  const factors = factorsOf(calculation).map((node) => numberFor(check(node, scope), target));
  const [dividend, divisor] = factors.map(expectDecimal);
  const decimals = Math.min(Math.max(dividend.decimals, divisor.decimals + places), MAX_DIGITS);
  const digits = Math.min(divisor.digits - divisor.decimals + decimals, MAX_DIGITS);
  const kept = hiddenField(numeric("packed", digits, decimals), at);
  remainders.set(calculation, kept);
  const emit = (code: Code): Exact => {
    const [a, b] = factors.map((operand) => emitExact(code, operand));
    if (places === 0) return remainder(code, a, b);
    return combine(code, "-", a, combine(code, "*", divide(code, a, b, places), b));
  };
  return inTurn([assignment(kept, { type: kept.type, at, emit }), quotient]);
}

function moveRemainder(calculation: Calculation, scope: Scope): Emit {
  const kept = remainders.get(calculation.leader as Calculation) ?? abandon();
  return calculating(calculation, scope, [], () => kept);
}

function squareRoot(value: Operand, target: Operand): Operand {
  if (value.type.kind === "number" && target.type.kind === "number") {
    const bound = ten(Math.ceil((value.type.digits - value.type.decimals) / 2));
    const emit = (code: Code, decimals = 0): Exact =>
      wide(
        code,
        decimals,
        bound * ten(decimals),
        "squareRoot",
        toWide(code, emitExact(code, value)).address,
        decimals,
      );
    return { type: target.type, at: value.at, emit };
  }
  const emit = (code: Code): Value => {
    const float = code.save(emitFloat(code, value));
    code.faultIf(f64.less(float, f64.constant(0)), Fault.NegativeRoot);
    return { form: "float", value: f64.squareRoot(float) };
  };
  return { type: DOUBLE, at: value.at, emit };
}

function crossFoot(calculation: Calculation, scope: Scope): Emit {
  const array = factor(calculation, "factor2");
  const sum: Node = { kind: "builtin", name: "%XFOOT", args: [array], at: array.at };
  return calculating(calculation, scope, [sum], ([value]) => value);
}

export const ARITHMETIC_OPERATIONS: Operations = {
  ADD: binary("+"),
  DIV: { ...binary("/"), check: division },
  MULT: binary("*"),
  MVR: {
    ...ARITHMETIC,
    required: ["result"],
    extenders: "",
    follows: ["DIV"],
    check: moveRemainder,
  },
  SQRT: { ...unary(squareRoot), resulting: [] },
  SUB: binary("-"),
  XFOOT: { ...ARITHMETIC, check: crossFoot },
  "Z-ADD": unary((value) => value),
  "Z-SUB": unary((value) => negation(value, value.at)),
};
