// IEEE and hexadecimal floating point, to and from the shortest decimal that gives the same bits.
// A long hexadecimal float has three bits more than a JavaScript number, so it is done in BigInt.
import { badValue, quote } from "./error.ts";
import type { Field } from "./layout.ts";

export type FloatField = Extract<Field, { kind: "float" }>;

/** The value is fraction * 16^exponent. */
interface HexFloat {
  negative: boolean;
  fraction: bigint;
  exponent: number;
}

const NUMBER = /^([-+]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([-+]?\d+))?$/i;
const NOT_FINITE = /^(NaN|[-+]?Infinity)$/;
const EXPONENT_BIAS = 64;
/** Decimal exponents beyond this are outside the range of hexadecimal floats. */
const WIDEST_EXPONENT = 100;
const LONGEST_NUMBER = 400;

function fractionBits(size: number): bigint {
  return BigInt(size * 8 - 8);
}

function readBits(view: DataView, { size, littleEndian }: FloatField): bigint {
  return size === 4 ? BigInt(view.getUint32(0, littleEndian)) : view.getBigUint64(0, littleEndian);
}

function unpack(bits: bigint, size: number): HexFloat {
  const first = Number(bits >> fractionBits(size));
  const fraction = BigInt.asUintN(size * 8 - 8, bits);
  const exponent = (first & 0x7f) - EXPONENT_BIAS - (size - 1) * 2;
  return { negative: first > 0x7f, fraction, exponent };
}

/** The nearest normalised hexadecimal float, or undefined when out of range. */
function nearestHex(text: string, size: number): bigint | undefined {
  const [, sign, whole, decimals, power = "0"] = NUMBER.exec(text) ?? [];
  const signBit = sign === "-" ? 0x80n << fractionBits(size) : 0n;
  const digits = BigInt(whole + decimals);
  if (digits === 0n) return signBit;
  const scale = Number(power) - decimals.length;
  const magnitude = String(digits).length + scale;
  if (Math.abs(magnitude) > WIDEST_EXPONENT) return undefined;
  const numerator = (digits * 10n ** BigInt(Math.max(scale, 0))) << fractionBits(size);
  const denominator = 10n ** BigInt(Math.max(-scale, 0));
  for (let exponent = Math.floor((magnitude - 1) / Math.log10(16)); ; exponent++) {
    const shift = BigInt(exponent * 4);
    const [top, bottom] =
      shift < 0n ? [numerator << -shift, denominator] : [numerator, denominator << shift];
    const fraction = (top * 2n + bottom) / (bottom * 2n);
    if (fraction >> fractionBits(size) !== 0n) continue;
    if (exponent < -EXPONENT_BIAS || exponent >= EXPONENT_BIAS) return undefined;
    return signBit | (BigInt(exponent + EXPONENT_BIAS) << fractionBits(size)) | fraction;
  }
}

/** Eighteen digits tell any two 56-bit fractions apart. */
function eighteenDigits({ negative, fraction, exponent }: HexFloat): string {
  const places = Math.max(-exponent * 4, 0);
  const exact = String((fraction << BigInt(Math.max(exponent * 4, 0))) * 5n ** BigInt(places));
  const kept = String((BigInt(exact.padEnd(19, "0").slice(0, 19)) + 5n) / 10n);
  const power = exact.length - places - 1 + (kept.length - 18);
  return `${negative ? "-" : ""}${kept[0]}.${kept.slice(1)}e${power}`;
}

/** The nearest JavaScript number. */
export function floatValue(view: DataView, field: FloatField): number {
  const { size, littleEndian, format } = field;
  if (format === "ieee") {
    return size === 4 ? view.getFloat32(0, littleEndian) : view.getFloat64(0, littleEndian);
  }
  const { negative, fraction, exponent } = unpack(readBits(view, field), size);
  return (negative ? -1 : 1) * Number(fraction) * 2 ** (exponent * 4);
}

function shortestSingle(value: number, isSame: (text: string) => boolean): string {
  for (let precision = 6; precision <= 9; precision++) {
    const text = String(Number(value.toPrecision(precision)));
    if (isSame(text)) return text;
  }
  return String(value);
}

export function floatText(view: DataView, field: FloatField): string {
  const value = floatValue(view, field);
  const { size, format } = field;
  if (value === 0) return Object.is(value, -0) ? "-0" : "0";
  if (!Number.isFinite(value) || (format === "ieee" && size === 8)) return String(value);
  if (format === "ieee")
    return shortestSingle(value, (text) => Math.fround(Number(text)) === value);

  const bits = readBits(view, field);
  const isSame = (text: string): boolean => nearestHex(text, size) === bits;
  if (size === 4) return shortestSingle(value, isSame);
  return isSame(String(value)) ? String(value) : eighteenDigits(unpack(bits, size));
}

/** Rounds to the nearest, as floats do; but a value out of range is an error. */
export function encodeFloat(text: string, field: FloatField): Uint8Array {
  const { size, littleEndian, format } = field;
  const finite = text.length <= LONGEST_NUMBER && NUMBER.test(text);
  if (!finite && !NOT_FINITE.test(text)) throw badValue(`${quote(text)} is not a number`);
  const view = new DataView(new ArrayBuffer(size));
  const outOfRange = (): Error => badValue(`${text} is outside the range of this kind of float`);
  if (format === "hex") {
    const bits = finite ? nearestHex(text, size) : undefined;
    if (bits === undefined) throw outOfRange();
    if (size === 4) view.setUint32(0, Number(bits), littleEndian);
    else view.setBigUint64(0, bits, littleEndian);
  } else {
    if (size === 4) view.setFloat32(0, Number(text), littleEndian);
    else view.setFloat64(0, Number(text), littleEndian);
    const stored = floatValue(view, field);
    const vanished = stored === 0 && /^[^e]*[1-9]/i.test(text);
    if (finite && (!Number.isFinite(stored) || vanished)) throw outOfRange();
  }
  return new Uint8Array(view.buffer);
}
