import code from "kernel:decimal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ensureMemory, instantiateKernel } from "../../sdk/core/kernel.ts";
import {
  coefficients,
  divideRounded,
  magnitude,
  packedHex,
  ROUNDINGS,
  rescaled,
  ten,
  zonedHex,
} from "./model.ts";

const kernel = instantiateKernel(code);
const [A, B, RESULT, FIELD] = [0, 1, 2, 3].map(
  (slot) => ((kernel.heapBase() + 15) & ~15) + slot * 256,
);
ensureMemory(kernel.memory, FIELD + 256);
const memory = Buffer.from(kernel.memory.buffer);
const [BAD_DIGIT, BAD_SIGN, ZERO_DIVIDE] = [1, 2, 4];
const INVALID = -(2n ** 63n);

function put(address, { coefficient, scale }) {
  let used = 0;
  for (let rest = magnitude(coefficient); rest > 0n; rest /= ten(9)) {
    memory.writeUInt32LE(Number(rest % ten(9)), address + 12 + 4 * used++);
  }
  memory[address] = coefficient < 0n ? 1 : 0;
  memory.writeInt32LE(scale, address + 4);
  memory.writeInt32LE(used, address + 8);
  return address;
}

function get(address) {
  const limbs = Array.from({ length: memory.readInt32LE(address + 8) }, (_, index) =>
    BigInt(memory.readUInt32LE(address + 12 + 4 * index)),
  );
  expect(limbs.at(-1)).not.toBe(0n);
  if (limbs.length === 0) expect(memory[address]).toBe(0);
  const size = limbs.reduceRight((sum, limb) => sum * ten(9) + limb, 0n);
  return { coefficient: memory[address] ? -size : size, scale: memory.readInt32LE(address + 4) };
}

const scales = fc.integer({ min: 0, max: 63 });
const numbers = fc.record({ coefficient: coefficients(63), scale: scales });
const roundings = fc.integer({ min: 0, max: ROUNDINGS.length - 1 });
const results = fc.constantFrom(A, B, RESULT);
const fields = (most) =>
  fc
    .integer({ min: 1, max: most })
    .chain((digits) => fc.tuple(fc.constant(digits), coefficients(digits)));
const holds = (...property) => fc.assert(fc.property(...property), { seed: 360, numRuns: 2000 });

test("adds, subtracts, multiplies and compares exactly, also in place", () => {
  holds(numbers, numbers, results, (a, b, result) => {
    const scale = Math.max(a.scale, b.scale);
    const [x, y] = [rescaled(a, scale), rescaled(b, scale)];
    expect(kernel.compare(put(A, a), put(B, b))).toBe(Math.sign(Number(x - y)));
    kernel.add(result, put(A, a), put(B, b));
    expect(get(result)).toEqual({ coefficient: x + y, scale });
    kernel.subtract(result, put(A, a), put(B, b));
    expect(get(result)).toEqual({ coefficient: x - y, scale });
    kernel.multiply(result, put(A, a), put(B, b));
    expect(get(result)).toEqual({
      coefficient: a.coefficient * b.coefficient,
      scale: a.scale + b.scale,
    });
  });
});

test("divides to any scale with every rounding, and finds the remainder", () => {
  holds(numbers, numbers, scales, roundings, results, (a, b, scale, rounding, result) => {
    const status = kernel.divide(result, put(A, a), put(B, b), scale, rounding);
    expect(status).toBe(b.coefficient === 0n ? ZERO_DIVIDE : 0);
    if (status !== 0) return;
    const numerator = a.coefficient * ten(scale + b.scale);
    const coefficient = divideRounded(numerator, b.coefficient * ten(a.scale), ROUNDINGS[rounding]);
    expect(get(result)).toEqual({ coefficient, scale });

    const common = Math.max(a.scale, b.scale);
    kernel.remainder(result, put(A, a), put(B, b));
    expect(get(result)).toEqual({
      coefficient: rescaled(a, common) % rescaled(b, common),
      scale: common,
    });
  });
});

test("corrects a quotient limb that was estimated too large", () => {
  const divisor = 5n * ten(26) + 1n;
  const dividend = 7n * divisor - 1n;
  kernel.divide(
    RESULT,
    put(A, { coefficient: dividend, scale: 0 }),
    put(B, { coefficient: divisor, scale: 0 }),
    0,
    0,
  );
  expect(get(RESULT).coefficient).toBe(6n);
  kernel.remainder(RESULT, A, B);
  expect(get(RESULT).coefficient).toBe(divisor - 1n);
});

test("rounds, counts digits and drops high digits", () => {
  holds(numbers, scales, roundings, (a, scale, rounding) => {
    expect(kernel.digitCount(put(A, a))).toBe(
      a.coefficient ? String(magnitude(a.coefficient)).length : 0,
    );
    kernel.rescale(A, scale, rounding);
    expect(get(A)).toEqual({ coefficient: rescaled(a, scale, ROUNDINGS[rounding]), scale });
    kernel.keepLowDigits(put(A, a), scale);
    expect(get(A).coefficient).toBe(a.coefficient % ten(scale));
  });
});

test("converts 64-bit integers, and knows which values fit", () => {
  holds(fc.bigInt({ min: -(2n ** 63n) - 9n, max: 2n ** 63n + 9n }), (coefficient) => {
    const fits = BigInt.asIntN(64, coefficient) === coefficient;
    expect(kernel.fitsInteger(put(A, { coefficient, scale: 0 }))).toBe(Number(fits));
    if (!fits) return;
    expect(kernel.toInteger(A)).toBe(coefficient);
    kernel.fromInteger(B, coefficient, 2);
    expect(get(B)).toEqual({ coefficient, scale: 2 });
  });
});

test.each([
  ["Packed", packedHex],
  ["Zoned", zonedHex],
])("writes and reads %s fields without touching their neighbours", (format, toHex) => {
  const expectWritten = (hex, write) => {
    memory.fill(0xaa, FIELD - 8, FIELD + 80);
    write();
    expect(memory.toString("hex", FIELD - 8, FIELD + hex.length / 2 + 1)).toBe(
      `${"aa".repeat(8)}${hex}aa`,
    );
  };
  holds(fields(63), ([digits, coefficient]) => {
    const value = { coefficient, scale: 3 };
    expectWritten(toHex(coefficient, digits), () =>
      kernel[`write${format}`](FIELD, digits, put(A, value), 0xf),
    );
    expect(kernel[`read${format}`](B, FIELD, digits, 3)).toBe(0);
    expect(get(B)).toEqual(value);
  });
  holds(fields(18), ([digits, coefficient]) => {
    expectWritten(toHex(coefficient, digits), () =>
      kernel[`write${format}Integer`](FIELD, digits, coefficient, 0xf),
    );
    expect(kernel[`read${format}Integer`](FIELD, digits)).toBe(coefficient);
  });
});

test.each([
  ["Packed", "123a", 123n],
  ["Packed", "123b", -123n],
  ["Packed", "123c", 123n],
  ["Packed", "123e", 123n],
  ["Packed", "000d", 0n],
  ["Packed", "1a3f", BAD_DIGIT],
  ["Packed", "4040", BAD_SIGN],
  ["Zoned", "f1f2b3", -123n],
  ["Zoned", "f1fbf3", BAD_DIGIT],
  ["Zoned", "404040", BAD_SIGN],
])("reads %s %s", (format, hex, expected) => {
  memory.write(hex, FIELD, "hex");
  const valid = typeof expected === "bigint";
  expect(kernel[`read${format}Integer`](FIELD, 3)).toBe(valid ? expected : INVALID);
  const status = kernel[`read${format}`](A, FIELD, 3, 0);
  expect(valid ? get(A).coefficient : status).toBe(expected);
});
