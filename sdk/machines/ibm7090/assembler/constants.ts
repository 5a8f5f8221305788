// Data: the items of DEC and OCT, BCD text, and literals.
import type { Scanner } from "../../assembler/scanner.ts";
import { SIGN } from "../architecture.ts";
import { BLANK, CHARACTERS_PER_WORD, codeOf, packCharacters } from "../bcd.ts";

const DECIMAL =
  /([+-]?)(?=\.?\d)(\d{0,40})(?:(\.)(\d{0,40}))?(?:E([+-]?\d{1,3}))?(?:B([+-]?\d{1,3}))?/iy;
const FRACTION_BITS = 27;
const BIAS = 128;

/** numerator / denominator * 2 ** shift, rounded to the nearest whole number. */
function scaled(numerator: bigint, denominator: bigint, shift: number): bigint {
  const [top, bottom] =
    shift < 0
      ? [numerator, denominator << BigInt(-shift)]
      : [numerator << BigInt(shift), denominator];
  return (2n * top + bottom) / (2n * bottom);
}

/** `undefined` outside the range of the characteristic. */
function floatingMagnitude(numerator: bigint, denominator: bigint): number | undefined {
  if (numerator === 0n) return 0;
  let exponent = numerator.toString(2).length - denominator.toString(2).length;
  const fraction = (): number => Number(scaled(numerator, denominator, FRACTION_BITS - exponent));
  while (fraction() >= 2 ** FRACTION_BITS) exponent++;
  if (exponent < -BIAS || exponent >= BIAS) return undefined;
  return (exponent + BIAS) * 2 ** FRACTION_BITS + fraction();
}

/** An integer; floating point, with a point or E; or fixed point, with B and the point's place. */
export function readDecimal(scanner: Scanner): number {
  const start = scanner.at;
  const [, sign, whole, point, decimals = "", power, place] =
    scanner.match(DECIMAL) ?? scanner.unexpected("a decimal number");
  const exponent = Number(power ?? 0) - decimals.length;
  const numerator = BigInt(whole + decimals) * 10n ** BigInt(Math.max(exponent, 0));
  const denominator = 10n ** BigInt(Math.max(-exponent, 0));
  const isFloating = place === undefined && (point ?? power) !== undefined;
  const magnitude = isFloating
    ? floatingMagnitude(numerator, denominator)
    : Number(scaled(numerator, denominator, 35 - Number(place ?? 35)));
  if (magnitude === undefined || magnitude >= SIGN)
    scanner.fail("RANGE", "the number does not fit a word", start);
  return (sign === "-" ? SIGN : 0) + magnitude;
}

export function readOctal(scanner: Scanner): number {
  const start = scanner.at;
  const [, sign, digits] = scanner.match(/([+-]?)(\d+)/y) ?? scanner.unexpected("an octal number");
  if (/[89]/.test(digits)) scanner.fail("SYNTAX", "an octal number has no 8 or 9", start);
  if (digits.length > 12) scanner.fail("RANGE", "a word has 12 octal digits", start);
  const word = Number.parseInt(digits, 8);
  return sign === "-" && word < SIGN ? word + SIGN : word;
}

/** The next characters, blanks and commas among them. Past the end of the line they are blanks. */
export function readText(scanner: Scanner, words: number): number[] {
  const codes = Array.from({ length: words * CHARACTERS_PER_WORD }, () => {
    const character = scanner.match(/./suy)?.[0];
    const code = character === undefined ? BLANK : codeOf(character);
    return code ?? scanner.fail("SYNTAX", `'${character}' has no BCD code`, scanner.at - 1);
  });
  return packCharacters(codes, BLANK);
}

/** What follows the equals sign: O and octal digits, H and six characters, or a decimal number. */
export function readLiteral(scanner: Scanner): number {
  if (scanner.match(/O/iy)) return readOctal(scanner);
  return scanner.match(/H/iy) ? readText(scanner, 1)[0] : readDecimal(scanner);
}
