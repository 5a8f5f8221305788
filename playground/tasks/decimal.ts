// The Decimal page's arithmetic.
import { Decimal, type Rounding } from "../../sdk/decimal/index.ts";

export type Operator = "+" | "−" | "×" | "÷" | "remainder";

export interface Calculation {
  a: string;
  operator: Operator;
  b: string;
  scale: number | undefined;
  rounding: Rounding;
  editWord: string;
}

export interface Calculated {
  exact: string;
  /** What JavaScript's numbers give. */
  float: string;
  digits: number;
  scale: number;
  packed: Uint8Array;
  zoned: Uint8Array;
  edited: [code: string, text: string][];
  worded: { text: string } | { error: unknown };
}

const EDIT_CODES = "1234ABCDJKLMNOPQXZ";

function exactly({ a, operator, b, scale, rounding }: Calculation): Decimal {
  const [left, right] = [Decimal.from(a.trim()), Decimal.from(b.trim())];
  const mode = scale === undefined ? undefined : rounding;
  if (operator === "×") return left.multiply(right, scale, mode);
  if (operator === "÷") return left.divide(right, scale, mode);
  const result =
    operator === "+"
      ? left.add(right)
      : operator === "−"
        ? left.subtract(right)
        : left.remainder(right);
  return scale === undefined ? result : result.round(scale, rounding);
}

function worded(value: Decimal, word: string): Calculated["worded"] {
  try {
    return { text: word === "" ? "" : value.editWord(word) };
  } catch (error) {
    return { error };
  }
}

export function calculate(calculation: Calculation): Calculated {
  const result = exactly(calculation);
  const [a, b] = [Number(calculation.a), Number(calculation.b)];
  return {
    exact: result.toString(),
    float: String(
      { "+": a + b, "−": a - b, "×": a * b, "÷": a / b, remainder: a % b }[calculation.operator],
    ),
    digits: result.digits,
    scale: result.scale,
    packed: result.toPacked(),
    zoned: result.toZoned(),
    edited: [...EDIT_CODES].map((code) => [code, result.editCode(code)]),
    worded: worded(result, calculation.editWord),
  };
}

export function readField({
  bytes,
  type,
  scale,
}: {
  bytes: Uint8Array;
  type: string;
  scale: number;
}): string {
  return String(
    type === "packed" ? Decimal.fromPacked(bytes, scale) : Decimal.fromZoned(bytes, scale),
  );
}
