// An independent model of decimal arithmetic on BigInt, and generators of awkward operands.
import fc from "fast-check";

export const ROUNDINGS = ["down", "half-up", "half-even", "half-down", "up", "ceiling", "floor"];

export const ten = (exponent) => 10n ** BigInt(exponent);
export const magnitude = (value) => (value < 0n ? -value : value);

/** numerator / denominator as a whole number. */
export function divideRounded(numerator, denominator, rounding = "down") {
  const quotient = numerator / denominator;
  const twice = 2n * magnitude(numerator % denominator);
  if (twice === 0n) return quotient;
  const negative = numerator < 0n !== denominator < 0n;
  const whole = magnitude(denominator);
  const away = {
    down: false,
    up: true,
    ceiling: !negative,
    floor: negative,
    "half-up": twice >= whole,
    "half-down": twice > whole,
    "half-even": twice > whole || (twice === whole && quotient % 2n !== 0n),
  }[rounding];
  return away ? quotient + (negative ? -1n : 1n) : quotient;
}

export function rescaled({ coefficient, scale }, places, rounding = "down") {
  return divideRounded(coefficient * ten(places), ten(scale), rounding);
}

/** Coefficients of up to `digits` digits, rich in the runs of 0, 5 and 9 that stress carries. */
export function coefficients(digits) {
  const run = fc.tuple(
    fc.constantFrom(..."0099951234678"),
    fc.constantFrom(1, 1, 1, 1, 2, 8, 9, 18),
  );
  const runs = fc.array(run, { minLength: 1, maxLength: digits, size: "max" });
  return fc
    .tuple(runs, fc.integer({ min: 1, max: digits * 2 }), fc.boolean())
    .map(([parts, length, negative]) => {
      const text = parts.map(([digit, count]) => digit.repeat(count)).join("");
      return BigInt(text.slice(0, Math.min(length, digits))) * (negative ? -1n : 1n);
    });
}

export function packedHex(coefficient, digits) {
  const text = String(magnitude(coefficient)).padStart(digits | 1, "0");
  return text + (coefficient < 0n ? "d" : "f");
}

export function zonedHex(coefficient, digits) {
  const text = [...String(magnitude(coefficient)).padStart(digits, "0")];
  return text
    .map((digit, at) => (coefficient < 0n && at === digits - 1 ? "d" : "f") + digit)
    .join("");
}

export function textOf({ coefficient, scale }) {
  const digits = String(magnitude(coefficient)).padStart(scale + 1, "0");
  const fraction = scale > 0 ? `.${digits.slice(-scale)}` : "";
  return (coefficient < 0n ? "-" : "") + digits.slice(0, digits.length - scale) + fraction;
}

/** The exact result of each operation, as a fraction, and the scale that it has by itself. */
export function exactly(operation, a, b) {
  const scale = Math.max(a.scale, b.scale);
  const [x, y] = [rescaled(a, scale), rescaled(b, scale)];
  if (operation === "divide") return { top: x, bottom: y, scale: Math.max(a.scale - b.scale, 0) };
  if (operation === "multiply") {
    const places = a.scale + b.scale;
    return { top: a.coefficient * b.coefficient, bottom: ten(places), scale: places };
  }
  if (operation === "remainder") return { top: y && x % y, bottom: y && ten(scale), scale };
  return { top: operation === "add" ? x + y : x - y, bottom: ten(scale), scale };
}

/** The text of a fraction at `scale` places, or the code of the error. */
export function atScale({ top, bottom }, scale, rounding) {
  if (bottom === 0n) return "MCH1211";
  const coefficient = divideRounded(top * ten(scale), bottom, rounding);
  return magnitude(coefficient) < ten(63) ? textOf({ coefficient, scale }) : "MCH1210";
}

export function outcome(action) {
  try {
    return String(action());
  } catch (error) {
    return error.code ?? error;
  }
}
