// Reads the text of a number into a Decimal in the kernel's memory.
import { printable } from "../core/diagnostic.ts";
import { GreenbarError } from "../core/error.ts";
import { tooManyDigits } from "./arguments.ts";
import { decimalKernel, MAX_DIGITS, Word } from "./kernel.ts";

const NUMBER = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
const LIMB_DIGITS = 9;
const ZERO = 0x30;
const LONGEST_QUOTE = 80;

function quote(text: string): string {
  return `'${printable(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text)}'`;
}

function notANumber(text: string): GreenbarError {
  const hint = text.includes(",") ? ": write it with a point and no commas, as in 1234.50" : "";
  return new GreenbarError("BAD_NUMBER", `${quote(text)} is not a decimal number${hint}`);
}

/** Writes digits that have no leading zero. */
function storeLimbs(words: Int32Array, start: number, digits: string): void {
  let used = 0;
  for (let end = digits.length; end > 0; end -= LIMB_DIGITS) {
    let limb = 0;
    for (let index = Math.max(end - LIMB_DIGITS, 0); index < end; index++) {
      limb = limb * 10 + digits.charCodeAt(index) - ZERO;
    }
    words[start + Word.Limbs + used++] = limb;
  }
  words[start + Word.Used] = used;
}

/** Nothing is rounded: of the digits given, only zeros after the point are dropped to make it fit. */
export function parseInto(address: number, text: string): void {
  const match = NUMBER.exec(text) ?? NUMBER.exec(text.trim());
  if (!match) throw notANumber(text);
  const fraction = match[3] ?? "";
  const given = match[2] + fraction;
  let scale = fraction.length - Number(match[4] ?? 0);
  let first = 0;
  let end = given.length;
  while (first < end && given.charCodeAt(first) === ZERO) first++;
  if (first === end) scale = Math.min(Math.max(scale, 0), MAX_DIGITS);
  while (scale > 0 && Math.max(end - first, scale) > MAX_DIGITS && given[end - 1] === "0") {
    end--;
    scale--;
  }
  if (Math.max(end - first, scale, end - first - scale) > MAX_DIGITS) {
    throw tooManyDigits(quote(text));
  }
  const { words } = decimalKernel();
  const digits = given.slice(first, end);
  storeLimbs(words, address >> 2, scale < 0 ? digits + "0".repeat(-scale) : digits);
  words[(address >> 2) + Word.Negative] = Number(match[1] === "-" && first < end);
  words[(address >> 2) + Word.Scale] = Math.max(scale, 0);
}
