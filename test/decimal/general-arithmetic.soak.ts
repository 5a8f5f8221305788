// Mike Cowlishaw's General Decimal Arithmetic test cases, as Python ships them. They are found in
// Debian's libpython3.11-testsuite, or in the folder that DECIMAL_TEST_DATA names.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Decimal, DecimalColumn } from "../../sdk/decimal/index.ts";
import { ROUNDINGS } from "./model.ts";

const FOLDER = process.env.DECIMAL_TEST_DATA ?? "/usr/lib/python3.11/test/decimaltestdata";
/** Their formats have a bounded exponent, and clamp or overflow there. Ours has no exponent. */
const EXPONENT_LIMITS = /overflow|underflow|subnormal|clamped/;

/** Where the digits of a finite number lie, worked out apart from our parser. */
function shapeOf(text) {
  const match = /^[+-]?(?=\.?\d)0*(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text);
  if (!match) return undefined;
  const [, whole, fraction = "", exponent = 0] = match;
  const scale = fraction.length - Number(exponent);
  const digits = (whole + fraction).replace(/^0+/, "").length;
  return { scale, whole: Math.max(digits - scale, 0), places: Math.max(scale, 0) };
}

function fits(...texts) {
  const shapes = texts.map(shapeOf);
  if (shapes.includes(undefined)) return false;
  const most = (part) => Math.max(...shapes.map((shape) => shape[part]));
  return most("whole") + most("places") <= 63;
}

function* casesOf(file) {
  const settings = {};
  for (const line of readFileSync(join(FOLDER, file), "latin1").split(/\r?\n/)) {
    const quoted = line.match(/'(?:[^']|'')*'|"[^"]*"|--.*|\S+/g) ?? [];
    const words = quoted
      .filter((word) => !word.startsWith("--"))
      .map((word) => word.replace(/^(['"])(.*)\1$/, "$2"));
    if (words[0]?.endsWith(":")) settings[words[0].toLowerCase()] = words[1].toLowerCase();
    const arrow = words.indexOf("->");
    if (arrow < 0 || settings["extended:"] === "0") continue;
    yield {
      line,
      operation: words[1].toLowerCase(),
      operands: words.slice(2, arrow),
      expected: words[arrow + 1],
      conditions: words
        .slice(arrow + 2)
        .join(" ")
        .toLowerCase(),
      rounding: settings["rounding:"].replace("_", "-"),
    };
  }
}

/** `scale` is given when the case rounds to its precision; `a` is a Decimal or a column. */
const rounded = (value, scale, rounding) =>
  scale === undefined ? value : value.round(scale, rounding);
const OPERATIONS = {
  add: (a, b, ...how) => rounded(a.add(b), ...how),
  subtract: (a, b, ...how) => rounded(a.subtract(b), ...how),
  multiply: (a, b, scale, mode) =>
    scale === undefined ? a.multiply(b) : a.multiply(b, scale, mode),
  divide: (a, b, scale, mode) => (scale === undefined ? a.divide(b) : a.divide(b, scale, mode)),
  divideint: (a, b) => a.divide(b, 0, "down"),
  remainder: (a, b, ...how) => rounded(a.remainder(b), ...how),
  compare: (a, b) => a.compare(b),
  quantize: (a, b, _, rounding) => a.round(shapeOf(b).scale, rounding),
  rescale: (a, b, _, rounding) => a.round(-Number(b), rounding),
  tointegral: (a, _b, _, rounding) => a.round(0, rounding),
  tointegralx: (a, _b, _, rounding) => a.round(0, rounding),
  abs: (a, _, ...how) => rounded(a.abs(), ...how),
  minus: (a, _, ...how) => rounded(a.negate(), ...how),
  plus: (a, _, ...how) => rounded(a, ...how),
  tosci: (a, _, ...how) => rounded(a, ...how),
  reduce: (a, _, ...how) => rounded(a, ...how).reduce(),
};
const IN_COLUMNS = ["add", "subtract", "multiply", "divide", "remainder", "compare", "quantize"];

function applies({ operation, operands, expected, conditions, rounding }) {
  if (!ROUNDINGS.includes(rounding) || EXPONENT_LIMITS.test(conditions)) return false;
  if (![...operands, expected].every((text) => fits(text))) return false;
  // A sum is exact before it is rounded, so it must fit too.
  return !["add", "subtract"].includes(operation) || fits(...operands);
}

function check({ line, operation, operands, expected, conditions, rounding }) {
  const [a, b] = operands;
  const shape = shapeOf(expected);
  const scale = conditions.includes("rounded") ? shape.scale : undefined;
  const calculate = OPERATIONS[operation];
  const result = Decimal.from(calculate(Decimal.from(a), b, scale, rounding));
  const wanted = Decimal.from(expected);
  expect(`${result.reduce()}`, line).toBe(`${wanted.reduce()}`);
  // 1E+3 is 1000 here, so its exponent cannot be carried into a result.
  if (operands.every((text) => shapeOf(text).scale >= 0))
    expect(result.scale, line).toBe(shape.places);

  if (!IN_COLUMNS.includes(operation) || shape.scale < 0) return;
  const column = calculate(DecimalColumn.from([a]), b, shape.scale, rounding);
  expect(`${column.at(0).reduce()}`, line).toBe(`${wanted.reduce()}`);
}

test.runIf(existsSync(FOLDER))("every case whose values are finite and fit 63 digits", () => {
  const files = readdirSync(FOLDER).filter((file) => file.endsWith(".decTest"));
  const cases = files.flatMap((file) => [...casesOf(file)]);
  const counts = { results: 0, zeroDivides: 0, badSyntax: 0 };
  for (const each of cases.filter(({ operation }) => operation in OPERATIONS)) {
    const { line, operation, operands, conditions } = each;
    if (applies(each)) {
      check(each);
      counts.results++;
    } else if (/division_(by_zero|undefined)/.test(conditions) && fits(...operands)) {
      const [a, b] = operands;
      expect(() => OPERATIONS[operation](Decimal.from(a), b), line).toThrow("division by zero");
      counts.zeroDivides++;
    } else if (conditions.includes("conversion_syntax") && operands[0] === operands[0].trim()) {
      expect(() => Decimal.from(operands[0]), line).toThrow("not a decimal number");
      counts.badSyntax++;
    }
  }
  console.log(counts);
  expect(counts.results).toBeGreaterThan(10_000);
});
