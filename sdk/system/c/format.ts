// The format strings of printf and its kin. The caller's prototype gives the arguments' types.
import type { ApiCall } from "../apis/api.ts";
import { CALLEE_FAILED, Exception } from "../exception.ts";
import { decodeText } from "../messages/descriptions.ts";
import { stringAt } from "./state.ts";

const CONVERSION = /%([-+ #0]*)(\*|\d+)?(?:\.(\*|\d*))?(hh|h|ll|l|L)?(D\([\d*]+,[\d*]+\)|.?)/gs;
const LONGEST_FIELD = 1 << 20;
/** No double has more places than this. */
const MOST_PLACES = 1100;
const RADIX: Record<string, number> = { d: 10, i: 10, u: 10, o: 8, x: 16, X: 16 };
const BITS: Record<string, number> = { hh: 8, h: 16, ll: 64 };

interface Conversion {
  flags: string;
  precision: number | undefined;
  letter: string;
}

/** Zeros that fill the width go between the two. */
type Parts = [prefix: string, body: string];

function refuse(text: string): never {
  throw new Exception("MCH3401", CALLEE_FAILED, text);
}

/** The exact magnitude times 10^places, rounded half to even. */
function scaled(value: number, places: number): bigint {
  let [whole, halvings] = [Math.abs(value), 0n];
  for (; !Number.isInteger(whole); halvings++) whole *= 2;
  const numerator = BigInt(whole) * 10n ** BigInt(Math.max(places, 0));
  const denominator = (10n ** BigInt(Math.max(-places, 0))) << halvings;
  const [quotient, twice] = [numerator / denominator, (numerator % denominator) * 2n];
  return quotient + BigInt(twice > denominator || (twice === denominator && quotient % 2n === 1n));
}

function withPoint(digits: bigint, places: number): string {
  const text = String(digits).padStart(places + 1, "0");
  return `${text.slice(0, text.length - places)}.${text.slice(text.length - places)}`;
}

/** The power of ten of the first digit, once the value is rounded to `places` after it. */
function exponentOf(value: number, places: number): number {
  if (value === 0) return 0;
  let exponent = Math.floor(Math.log10(Math.abs(value))) - 1;
  while (String(scaled(value, places - exponent)).length > places + 1) exponent++;
  return exponent;
}

function floatDigits(value: number, { flags, precision = 6, letter }: Conversion): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "NaN" : "INFINITY";
  if (precision > MOST_PLACES) refuse(`a precision of ${precision} is not supported`);
  const kind = letter.toLowerCase();
  const places = kind === "g" ? Math.max(precision - 1, 0) : precision;
  const exponent = kind === "f" ? 0 : exponentOf(value, places);
  const isFixed = kind === "f" || (kind === "g" && exponent >= -4 && exponent <= places);
  let digits = withPoint(scaled(value, places - exponent), isFixed ? places - exponent : places);
  if (!flags.includes("#")) digits = digits.replace(kind === "g" ? /\.?0*$/ : /\.$/, "");
  const power = `${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
  return isFixed ? digits : `${digits}${letter === kind ? "e" : "E"}${power}`;
}

function signOf(isNegative: boolean, flags: string): string {
  return isNegative ? "-" : (["+", " "].find((sign) => flags.includes(sign)) ?? "");
}

function integerParts(bits: bigint, size: number, conversion: Conversion): Parts {
  const { flags, precision = 1, letter } = conversion;
  const isSigned = letter === "d" || letter === "i";
  const value = isSigned ? BigInt.asIntN(size, bits) : BigInt.asUintN(size, bits);
  const plain = value === 0n ? "" : (value < 0n ? -value : value).toString(RADIX[letter]);
  const digits = (letter === "X" ? plain.toUpperCase() : plain).padStart(precision, "0");
  if (isSigned) return [signOf(value < 0n, flags), digits];
  if (!flags.includes("#") || letter === "u") return ["", digits];
  if (letter === "o") return [digits.startsWith("0") ? "" : "0", digits];
  return [value === 0n ? "" : `0${letter}`, digits];
}

/** %D(n,p): a packed decimal by value. A precision cuts its places. */
function decimalParts(call: ApiCall, index: number, { flags, precision }: Conversion): Parts {
  const { type } = call.signature?.parameters[index] ?? {};
  if (type?.kind !== "number") refuse("%D needs a decimal argument");
  const [, sign, whole, fraction = ""] = /^(-?)(\d*)(?:\.(\d*))?$/.exec(
    String(call.value(index)),
  ) as RegExpExecArray;
  const places = precision ?? type.decimals;
  const point = places > 0 ? `.${fraction.padEnd(places, "0").slice(0, places)}` : "";
  return [signOf(sign === "-", flags), (whole || "0") + point];
}

function converted(call: ApiCall, index: number, size: number, conversion: Conversion): Parts {
  const { flags, precision, letter } = conversion;
  const { ccsid } = call.job.runtime;
  if (letter in RADIX) return integerParts(call.args[index], size, conversion);
  if (letter === "s") return ["", decodeText(stringAt(call, index, precision), ccsid)];
  if (letter === "c") return ["", decodeText(Uint8Array.of(call.integer(index)), ccsid)];
  if (letter.startsWith("D(")) return decimalParts(call, index, conversion);
  const value = call.float(index);
  return [signOf(value < 0 || Object.is(value, -0), flags), floatDigits(value, conversion)];
}

/** The text that the format string at `first` makes of the arguments after it. */
export function formatted(call: ApiCall, first: number): string {
  let last = first;
  const next = (): number =>
    ++last < call.args.length ? last : refuse("the format string needs more arguments");
  const count = (written: string | undefined): number | undefined => {
    const value = written === "*" ? call.integer(next()) : Number(written);
    if (Math.abs(value) > LONGEST_FIELD) refuse(`a field of ${value} characters is not supported`);
    return written === undefined ? undefined : value;
  };
  const format = call.at(first).string();
  return format.replace(CONVERSION, (whole, given, widthText, precisionText, length, letter) => {
    if (letter === "%") return "%";
    if (!/^([diuoxXscfFeEgG]$|D\()/.test(letter))
      refuse(`the conversion ${whole} is not supported`);
    const [width = 0, places] = [count(widthText), count(precisionText)];
    const precision = places !== undefined && places >= 0 ? places : undefined;
    const flags: string = width < 0 ? `${given}-` : given;
    last += letter.split("*").length - 1;
    const [prefix, body] = converted(call, next(), BITS[length] ?? 32, {
      flags,
      precision,
      letter,
    });
    if (flags.includes("-")) return (prefix + body).padEnd(Math.abs(width));
    const takesZeros = letter in RADIX ? precision === undefined : !"sc".includes(letter);
    return flags.includes("0") && takesZeros
      ? prefix + body.padStart(width - prefix.length, "0")
      : (prefix + body).padStart(width);
  });
}
