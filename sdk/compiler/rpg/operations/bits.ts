// The operations on the bits and zones of characters.
import { Fault, Figures } from "../../../../assembly/rpg/abi.ts";
import type { Code, Emit } from "../../ir/code.ts";
import { type Argument, type Expression, i32, select, ValueType } from "../../ir/expression.ts";
import { refuse } from "../../report.ts";
import { expectText, isNumeric, type Operand, unexpected } from "../../semantics/operand.ts";
import { type Bytes, emitBytes } from "../../semantics/text.ts";
import { sizeOf } from "../../semantics/types.ts";
import { check } from "../expressions.ts";
import type { Scope } from "../scope.ts";
import type { Calculation, Factor, Expression as Node } from "../syntax/ast.ts";
import { digitsOf, emitWindow, storingDigits } from "./moves.ts";
import { checkTarget, factor, type Operation, type Operations } from "./operation.ts";
import { ALL_RESULTING, needIndicator, overElements, settingIndicators } from "./results.ts";

const ZONE = 0xf0;
const DIGIT = 0x0f;
const PLUS_ZONE = 0xc0;
const MINUS_ZONE = 0xd0;
const AMPERSAND = 0x50;
const HYPHEN = 0x60;

function expectByte(operand: Operand): void {
  const type = expectText(operand);
  if (sizeOf(type) !== 1) unexpected(operand, "one character");
}

/** A character literal numbers its bits from the left; anything else is the byte itself. */
function maskOf(node: Node, scope: Scope): (code: Code) => Argument {
  const operand = check(node, scope);
  const numbers = operand.constant?.kind === "text" ? operand.constant.text : undefined;
  if (numbers === undefined) {
    expectByte(operand);
    return (code) => code.save(i32.loadByte(emitBytes(code, operand).address));
  }
  if (!/^[0-7]{1,8}$/.test(numbers)) refuse(node.at, "operand", "bits are numbered 0 to 7");
  return () => [...numbers].reduce((mask, bit) => mask | (0x80 >> Number(bit)), 0);
}

function changingBits(change: (byte: Expression, mask: Argument) => Expression): Operation {
  const checkChange = (calculation: Calculation, scope: Scope): Emit => {
    const mask = maskOf(factor(calculation, "factor2"), scope);
    return overElements(checkTarget(factor(calculation, "result"), scope), [], (target) => {
      expectByte(target);
      return (code) => {
        const bits = mask(code);
        const { address } = emitWindow(code, target);
        code.storeByte(address, change(i32.loadByte(address), bits));
      };
    });
  };
  return { syntax: "factors", required: ["factor2", "result"], check: checkChange };
}

/** An operation whose only effect is its three indicators. */
function testing(
  required: Factor[],
  prepare: (
    field: Operand,
    calculation: Calculation,
    scope: Scope,
  ) => (code: Code, text: Bytes) => Argument[],
): Operation {
  const checkTest = (calculation: Calculation, scope: Scope): Emit => {
    needIndicator(calculation);
    const field = check(factor(calculation, "result"), scope);
    expectText(field);
    const outcomes = prepare(field, calculation, scope);
    const set = settingIndicators(calculation.resulting, scope);
    return (code) => {
      const found = outcomes(code, emitBytes(code, field));
      set(code, (position) => found[position]);
    };
  };
  return { syntax: "factors", required, resulting: ALL_RESULTING, check: checkTest };
}

const testBits = testing(["factor2", "result"], (field, calculation, scope) => {
  expectByte(field);
  const maskFor = maskOf(factor(calculation, "factor2"), scope);
  return (code, { address }) => {
    const mask = maskFor(code);
    const bits = code.save(i32.and(i32.loadByte(address), mask));
    const [some, notAll] = [i32.notEqual(bits, 0), i32.notEqual(bits, mask)];
    return [i32.and(i32.not(some), notAll), i32.and(some, notAll), i32.and(some, i32.not(notAll))];
  };
});

const testNumeric = testing(["result"], () => (code, { address, length }) => {
  const found = code.kernelValue(ValueType.I32, "classifyFigures", address, length);
  return [Figures.Digits, Figures.BlanksAndDigits, Figures.Blank].map((kind) =>
    i32.equal(found, kind),
  );
});

/** On a punched card, & and - have the zone punches of A and J. */
export function zoneOf(byte: Expression): Expression {
  return select(
    i32.equal(byte, AMPERSAND),
    PLUS_ZONE,
    select(i32.equal(byte, HYPHEN), MINUS_ZONE, i32.and(byte, ZONE)),
  );
}

const testZone = testing(["result"], () => (code, { address }) => {
  const zone = code.save(zoneOf(code.save(i32.loadByte(address))));
  const [plus, minus] = [i32.equal(zone, PLUS_ZONE), i32.equal(zone, MINUS_ZONE)];
  return [plus, minus, i32.not(i32.or(plus, minus))];
});

type End = "high" | "low";

/** The zone of a number is its sign, which lies at its low end. */
function movingZone(from: End, to: End): Operation {
  const byteAt = (code: Code, { address, length }: Bytes, end: End): Expression => {
    code.faultIf(i32.not(length), Fault.StringRange);
    return code.save(end === "high" ? address : i32.add(address, i32.subtract(length, 1)));
  };
  const characters = (operand: Operand, end: End): Operand => {
    const text =
      operand.pattern ?? (isNumeric(operand) && end === "low" ? digitsOf(operand) : operand);
    expectText(text);
    return text;
  };
  const build = (target: Operand, [source]: Operand[]): Emit => {
    const [given, old] = [characters(source, from), characters(target, to)];
    const store = isNumeric(target) ? storingDigits(target) : undefined;
    return (code) => {
      const zone = code.save(
        i32.and(i32.loadByte(byteAt(code, emitBytes(code, given), from)), ZONE),
      );
      const bytes = store ? emitBytes(code, old) : emitWindow(code, target);
      const address = byteAt(code, bytes, to);
      code.storeByte(address, i32.or(i32.and(i32.loadByte(address), DIGIT), zone));
      if (store) code.kernel("settleDigits", bytes.address, bytes.length, zone);
      store?.(code, bytes.address);
    };
  };
  return {
    syntax: "factors",
    required: ["factor2", "result"],
    check: (calculation, scope) =>
      overElements(
        checkTarget(factor(calculation, "result"), scope),
        [check(factor(calculation, "factor2"), scope)],
        build,
      ),
  };
}

export const BIT_OPERATIONS: Operations = {
  BITOFF: changingBits((byte, mask) => i32.and(byte, i32.subtract(0xff, mask))),
  BITON: changingBits(i32.or),
  MHHZO: movingZone("high", "high"),
  MHLZO: movingZone("high", "low"),
  MLHZO: movingZone("low", "high"),
  MLLZO: movingZone("low", "low"),
  TESTB: testBits,
  TESTN: testNumeric,
  TESTZ: testZone,
};
