// Edits a number by a COBOL picture: zero suppression, floating signs and insertion characters.
import type { Field } from "../layout.ts";

type EditedField = Extract<Field, { kind: "edited" }>;

const SIGNS_AND_CURRENCY = /[-+$£€¥]/;

/** A sign or currency symbol floats when the picture has more than one of it. */
function floatingSymbol(symbols: string[]): string | undefined {
  const repeated = symbols.filter((symbol, index) => symbols.indexOf(symbol) < index);
  return repeated.find((symbol) => SIGNS_AND_CURRENCY.test(symbol));
}

/** What stands for a symbol that is no digit. */
function shown(symbol: string, negative: boolean): string {
  if (symbol === "+") return negative ? "-" : "+";
  if (symbol === "-" || symbol.length === 2) return negative ? symbol : " ".repeat(symbol.length);
  return symbol === "B" ? " " : symbol;
}

export function editNumber(
  { negative, digits }: { negative: boolean; digits: string },
  field: EditedField,
): string {
  const symbols: string[] = field.picture.match(/CR|DB|[^SP]/g) ?? [];
  const point = field.decimalComma ? "," : ".";
  const fill = symbols.includes("*") ? "*" : " ";
  if (digits === "" && (field.blankWhenZero || !symbols.includes("9"))) {
    const kept = (symbol: string): string => (fill === "*" && symbol === point ? point : fill);
    return [...symbols.join("").replace("V", "")].map(kept).join("");
  }
  const floating = floatingSymbol(symbols);
  const left = [...digits.padStart(field.digits, "0")];
  const edited: string[] = [];
  let stage: "fixed" | "suppressing" | "significant" = "fixed";
  for (const symbol of symbols) {
    const opensFloat = symbol === floating && stage === "fixed";
    const digit = !opensFloat && (symbol === floating || "9Z*".includes(symbol)) && left.shift();
    if (stage === "fixed" && (opensFloat || digit)) stage = "suppressing";
    const ends = symbol === "9" || symbol === point || symbol === "V" || (digit && digit !== "0");
    if (ends && stage === "suppressing" && floating)
      edited[edited.length - 1] = shown(floating, negative);
    if (ends) stage = "significant";
    if (symbol !== "V")
      edited.push(stage === "suppressing" ? fill : digit || shown(symbol, negative));
  }
  return edited.join("");
}
