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
