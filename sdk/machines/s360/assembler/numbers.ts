// The bytes of numeric constants. All the arithmetic is exact.

/** Big-endian two's complement, cut to `length`. */
export function integerBytes(value: bigint, length: number): number[] {
  return Array.from({ length }, (_, index) =>
    Number((value >> BigInt(8 * (length - 1 - index))) & 0xffn),
  );
}

/** A decimal number as a fraction. */
export interface Rational {
  negative: boolean;
  numerator: bigint;
  denominator: bigint;
}

export function rational(
  sign: string,
  whole: string,
  decimals: string,
  exponent: number,
): Rational {
  const power = exponent - decimals.length;
  return {
    negative: sign === "-",
    numerator: BigInt(whole + decimals) * 10n ** BigInt(Math.max(power, 0)),
    denominator: 10n ** BigInt(Math.max(-power, 0)),
  };
}

/** To the nearest, and a half away from zero. */
export function roundedMagnitude(numerator: bigint, denominator: bigint): bigint {
  return (2n * numerator + denominator) / (2n * denominator);
}

/** Normalised and rounded. Undefined if the exponent is out of range. */
export function floatBytes(
  { negative, numerator, denominator }: Rational,
  length: number,
): number[] | undefined {
  const sign = negative ? 0x80 : 0;
  if (numerator === 0n) return [sign, ...integerBytes(0n, length - 1)];
  let exponent = 64;
  for (; numerator >= denominator; exponent++) denominator *= 16n;
  for (; numerator * 16n < denominator; exponent--) numerator *= 16n;
  const one = 1n << BigInt(8 * (length - 1));
  let fraction = roundedMagnitude(numerator * one, denominator);
  if (fraction === one) {
    fraction /= 16n;
    exponent++;
  }
  if (exponent < 0 || exponent > 127) return undefined;
  return [sign | exponent, ...integerBytes(fraction, length - 1)];
}

export function packedBytes(digits: string, negative: boolean, length: number): number[] {
  return integerBytes(BigInt(`0x${digits}${negative ? "D" : "C"}`), length);
}

export function zonedBytes(digits: string, negative: boolean, length: number): number[] {
  return Array.from(digits.padStart(length, "0").slice(-length), (digit, index) => {
    const zone = index < length - 1 ? 0xf0 : negative ? 0xd0 : 0xc0;
    return zone | Number(digit);
  });
}
