// What the fixed-form operations share: subfactors, resulting indicators and whole-array results.
import type { Code, Emit } from "../../ir/code.ts";
import { type Argument, i32, smaller } from "../../ir/expression.ts";
import type { Position } from "../../position.ts";
import { refuse } from "../../report.ts";
import { emitArray, forEachIndex, isArray, sampleOf } from "../../semantics/arrays.ts";
import { assignment } from "../../semantics/assignment.ts";
import { comparison, type Relation } from "../../semantics/comparison.ts";
import { blanks, zeros } from "../../semantics/figuratives.ts";
import { asTextType, describe, isNumeric, type Operand, once } from "../../semantics/operand.ts";
import { variableOperand } from "../../semantics/places.ts";
import { conditionOperand, emitCondition } from "../../semantics/text.ts";
import type { Type } from "../../semantics/types.ts";
import { Variable } from "../../semantics/variable.ts";
import { indicator } from "../indicators.ts";
import type { Scope } from "../scope.ts";
import type { Calculation, IndicatorTest, Expression as Node } from "../syntax/ast.ts";
import type { Operation } from "./operation.ts";

export const ALL_RESULTING: Operation["resulting"] = ["high", "low", "equal"];

/** The parts of an entry such as `text:start`. */
export function subfactors(node: Node | undefined, least: number, most = least): Node[] {
  if (!node) return [];
  const parts = node.kind === "list" ? node.items : [node];
  if (parts.length < least)
    refuse(node.at, "operand", `this needs ${least} parts, with a colon between them`);
  if (parts.length > most) refuse(parts[most].at, "operand", "this entry has too many parts");
  return parts;
}

/** A variable of the compiler's own, which lasts as long as the call and starts with no set value. */
export function hiddenField(type: Type, at: Position): Operand {
  return variableOperand(new Variable("", type, { kind: "automatic" }, at), at);
}

export function needIndicator({ resulting, opcode, at }: Calculation): void {
  if (!resulting.some(Boolean)) refuse(at, "operand", `${opcode} needs a resulting indicator`);
}

/**
 * Sets each indicator to the outcome in its position. One that stands in several positions is on
 * if any of those holds.
 */
export function settingIndicators(
  tests: (IndicatorTest | undefined)[],
  scope: Scope,
): (code: Code, outcome: (position: number) => Argument) => void {
  const names = [...new Set(tests.flatMap((test) => (test ? [test.indicator] : [])))];
  const targets = names.map((name) => {
    const positions = [...tests.keys()].filter((index) => tests[index]?.indicator === name);
    const { at } = tests[positions[0]] as IndicatorTest;
    return { positions, target: indicator(name, at, scope.module) };
  });
  return (code, outcome) => {
    const values = targets.map(({ positions }) =>
      code.save(positions.map(outcome).reduce((a, b) => i32.or(a, b))),
    );
    for (const [index, { target }] of targets.entries())
      assignment(
        target,
        conditionOperand(target.at, () => values[index]),
      )(code);
  };
}

/** Plus, minus, and zero or blank. */
export function signIndicators(
  tests: (IndicatorTest | undefined)[],
  field: Operand,
  scope: Scope,
): Emit {
  const first = tests.find(Boolean);
  if (!first) return () => {};
  const { at } = first;
  if (!isNumeric(field) && (!asTextType(field.type) || tests[0] || tests[1]))
    refuse(at, "operand", `this indicator cannot tell of ${describe(field)}`);
  const neutral = isNumeric(field) ? zeros(at) : blanks(at);
  const relations: Relation[] = [">", "<", "="];
  const set = settingIndicators(tests, scope);
  return (code) => {
    const value = once(code, field);
    set(code, (position) =>
      emitCondition(code, comparison(relations[position], value, neutral, at)),
    );
  };
}

/** With an array for its result, an operation is done for as many elements as the shortest array has. */
export function overElements(
  target: Operand,
  sources: Operand[],
  build: (target: Operand, sources: Operand[]) => Emit,
): Emit {
  if (!isArray(target)) {
    const array = sources.find(isArray);
    if (array)
      refuse(
        array.at,
        "operand",
        "this is an array, so it needs an index, or an array as the result",
      );
    return build(target, sources);
  }
  build(sampleOf(target), sources.map(sampleOf));
  return (code) => {
    const to = emitArray(code, target);
    const from = sources.map((source) => (isArray(source) ? emitArray(code, source) : undefined));
    const count = from.reduce(
      (least, array) => (array ? code.save(smaller(least, array.count)) : least),
      to.count,
    );
    forEachIndex(code, count, (index) => {
      const elements = sources.map((source, position) => from[position]?.element(index) ?? source);
      build(to.element(index), elements)(code);
    });
  };
}

export function inTurn(steps: (Emit | undefined)[]): Emit {
  return (code) => {
    for (const step of steps) step?.(code);
  };
}
