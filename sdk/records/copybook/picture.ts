// What the PICTURE and USAGE of an elementary item make of its bytes.
import { binarySize, type FieldType, LIMITS, packedSize, type ZonedSign } from "../layout.ts";
import type { DataEntry } from "./entries.ts";
import { fail, type Token } from "./tokens.ts";

/** The points on which compilers differ. */
export interface Dialect {
  /** What plain COMP stands for. */
  computational: "COMP-3" | "COMP-4";
  float: "hex" | "ieee";
  /** The byte order of COMP-5 and of floats. */
  littleEndian: boolean;
  pointerSize: number;
  /** Whether a binary item of one or two digits takes one byte. */
  oneByteBinary: boolean;
  /** The boundary of a synchronized binary item of eight bytes. */
  widestAlignment: number;
  plusSign: "C" | "F";
}

export interface Storage {
  type: FieldType;
  size: number;
  /** The boundary that SYNC puts it on. */
  alignment: number;
}

const UTF_16 = 1200;
const UTF_8 = 1208;
const WIDEST_EDITED = 255;

/** Writes out the repeat counts: `S9(3)V99` becomes `S999V99`. */
function expand(token: Token): string {
  let length = token.word.length;
  const picture = token.word.replace(/(.)\((\d+)\)/g, (_, symbol: string, count: string) => {
    length += Number(count);
    if (Number(count) === 0) fail(token, "a repeat count in a picture cannot be 0");
    if (length > LIMITS.recordLength + token.word.length) {
      fail(
        token,
        `this item is longer than the ${LIMITS.recordLength} bytes that a record may have`,
      );
    }
    return symbol.repeat(Number(count));
  });
  if (/[^-+$£€¥*,./09ABEGNPSUVXZ]/.test(picture.replace(/(CR|DB)$/, ""))) {
    fail(token, `${token.text} is not a valid picture`);
  }
  return picture;
}

function count(text: string, symbols: RegExp): number {
  return text.length - text.replace(symbols, "").length;
}

/** `places` holds a 9 for each digit, with any P and V. */
function scaled(token: Token, places: string): { digits: number; scale: number } {
  if (!/^(9+P+V?|V?P+9+|9+V?9*|V9+)$/.test(places)) {
    fail(token, `${token.text} is not a valid picture for a number`);
  }
  const digits = count(places, /9/g);
  const assumed = count(places, /P/g);
  if (digits + assumed > LIMITS.digits) fail(token, `a number has at most ${LIMITS.digits} digits`);
  if (assumed > 0) return { digits, scale: places.startsWith("9") ? -assumed : digits + assumed };
  return { digits, scale: places.split("V")[1]?.length ?? 0 };
}

/** A copybook does not say DECIMAL-POINT IS COMMA, but its pictures show it. */
function usesDecimalComma(picture: string): boolean {
  if (picture.includes("V")) return false;
  if (count(picture, /\./g) > 1 || /\..*,/.test(picture)) return true;
  const last = /^[^.,]*,([9Z*]+)[^.,]*$/.exec(picture)?.[1];
  return last !== undefined && last.length !== 3;
}

function editedStorage(token: Token, picture: string, entry: DataEntry): Storage {
  const decimalComma = usesDecimalComma(picture);
  // Of a run of signs or currency symbols, all but the first stand for digits.
  const places = picture
    .replace(/[£€¥]/g, "$")
    .replace(/(CR|DB)$/, "")
    .replace("$", "")
    .replace(/[-+]/, "")
    .replace(decimalComma ? "," : ".", "V")
    .replace(/[-+$Z*]/g, "9")
    .replace(/[SB0/,.]/g, "");
  const size = picture.length - count(picture, /[SVP]/g);
  if (size > WIDEST_EDITED) fail(token, `an edited number has at most ${WIDEST_EDITED} characters`);
  const shape = { picture, decimalComma, blankWhenZero: entry.blankWhenZero };
  return { type: { kind: "edited", ...scaled(token, places), ...shape }, size, alignment: 1 };
}

function textStorage(picture: string, { usage, justified }: DataEntry): Storage {
  const text = (unit: number, extra: { ccsid?: number; graphic?: boolean }): Storage => ({
    type: { kind: "text", justified, ...extra },
    size: (picture.length - count(picture, /V/g)) * unit,
    alignment: 1,
  });
  if (picture.includes("U")) return text(4, { ccsid: UTF_8 });
  if (picture.includes("G") || usage === "DISPLAY-1") return text(2, { graphic: true });
  return picture.includes("N") ? text(2, { ccsid: UTF_16, graphic: true }) : text(1, {});
}

function zonedSign(signed: boolean, { sign }: DataEntry): ZonedSign {
  // A SIGN clause with no S in the picture is not valid COBOL, but its meaning is plain.
  if (!signed && !sign) return "none";
  if (sign?.leading) return sign.separate ? "leadingSeparate" : "leading";
  return sign?.separate ? "trailingSeparate" : "trailing";
}

function numberStorage(token: Token, picture: string, entry: DataEntry, dialect: Dialect): Storage {
  const signed = picture.startsWith("S");
  const number = scaled(token, signed ? picture.slice(1) : picture);
  const { digits } = number;
  const { usage = "DISPLAY", blankWhenZero } = entry;
  if (usage === "DISPLAY") {
    const sign = zonedSign(signed, entry);
    const size = digits + (sign.endsWith("Separate") ? 1 : 0);
    return { type: { kind: "zoned", ...number, sign, blankWhenZero }, size, alignment: 1 };
  }
  if ((usage === "COMP" ? dialect.computational : usage) === "COMP-3") {
    return { type: { kind: "packed", ...number, signed }, size: packedSize(digits), alignment: 1 };
  }
  if (!/^COMP(-[045X])?$/.test(usage)) fail(token, `a number of USAGE ${usage} is not supported`);
  const littleEndian = usage === "COMP-5" && dialect.littleEndian;
  const type: FieldType = { kind: "binary", ...number, signed, littleEndian };
  if (usage === "COMP-X") {
    return { type, size: Math.ceil((digits * Math.log2(10) + Number(signed)) / 8), alignment: 1 };
  }
  const size = digits <= 2 && dialect.oneByteBinary ? 1 : binarySize(digits);
  return { type, size, alignment: Math.min(size, dialect.widestAlignment) };
}

function unpicturedStorage({ usage, token }: DataEntry, dialect: Dialect): Storage {
  const { float: format, littleEndian, pointerSize } = dialect;
  if (usage === "COMP-1" || usage === "COMP-2") {
    const size = usage === "COMP-1" ? 4 : 8;
    return { type: { kind: "float", format, littleEndian }, size, alignment: size };
  }
  const addresses = {
    INDEX: 4,
    POINTER: pointerSize,
    "PROCEDURE-POINTER": Math.max(pointerSize, 8),
  };
  const size = addresses[usage as keyof typeof addresses];
  if (size === undefined) fail(token, `${token.text} has no PICTURE and no items under it`);
  return { type: { kind: "bytes" }, size, alignment: Math.min(size, pointerSize) };
}

export function storageOf(entry: DataEntry, dialect: Dialect): Storage {
  const { picture: token, usage = "DISPLAY" } = entry;
  if (!token || usage === "COMP-1" || usage === "COMP-2") return unpicturedStorage(entry, dialect);
  const picture = expand(token);
  if (/^S?[9PV]+$/.test(picture)) return numberStorage(token, picture, entry, dialect);
  if (/^X{1,8}$/.test(picture) && (usage === "COMP-X" || usage === "COMP-5")) {
    const size = picture.length;
    const littleEndian = usage === "COMP-5" && dialect.littleEndian;
    const digits = String(256n ** BigInt(size)).length;
    const type: FieldType = { kind: "binary", digits, scale: 0, signed: false, littleEndian };
    return { type, size, alignment: 1 };
  }
  const wide = /[GN]/.test(picture) && ["NATIONAL", "DISPLAY-1"].includes(usage);
  if (usage !== "DISPLAY" && !wide && !(usage === "UTF-8" && picture.includes("U"))) {
    fail(token, `USAGE ${usage} is not supported with the picture ${token.text}`);
  }
  // Digits with only slashes or blanks among them are a date or a code, not an amount.
  const isText = /[AEGNUX]/.test(picture) || /^[9B0/]+$/.test(picture);
  return isText ? textStorage(picture, entry) : editedStorage(token, picture, entry);
}
