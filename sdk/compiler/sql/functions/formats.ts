// VARCHAR_FORMAT and TIMESTAMP_FORMAT, which follow a format string.
import { fail, unsupported } from "../errors.ts";
import { type Bound, constant, strict } from "../query/bound.ts";
import {
  dateOfYearDay,
  dateParts,
  dayOfYear,
  fractionOf,
  makeDate,
  makeTime,
  makeTimestamp,
  padded,
  timeParts,
} from "../values/datetimes.ts";
import { formatNumber, toDecimal } from "../values/numbers.ts";
import { isNumeric, type Present, TIMESTAMP, varying } from "../values/types.ts";
import { DAY_NAMES, isoWeek, MONTH_NAMES, weekday } from "./datetimes.ts";
import { type Arguments, type Functions, takes } from "./function.ts";

const ELEMENT =
  /[-./,';: ]|YYYY|RRRR|IYYY|MONTH|NNNNNN|HH24|HH12|FF1[012]|FF\d?|DDD|DAY|MON|[AP]M|YY|RR|MM|MI|DD|DY|HH|SS|IW|WW|ID|MS|US|[DQ]/giy;
const SEPARATOR = /^\W$/;

function elementsOf(format: string): string[] {
  const elements: string[] = format.trim().match(ELEMENT) ?? [];
  if (elements.join("") !== format.trim() || elements.length === 0)
    fail(
      "formatString",
      `the format '${format.slice(0, 70)}' is not valid, or uses what is not supported`,
    );
  return elements;
}

/** A name is written in the letter case of its element. */
function inCaseOf(element: string, name: string): string {
  if (element === element.toUpperCase()) return name.toUpperCase();
  return element === element.toLowerCase() ? name.toLowerCase() : name;
}

function written(element: string, stamp: string): string {
  const [[year, month, day], [hour, minute, second]] = [dateParts(stamp), timeParts(stamp)];
  const key = element.toUpperCase();
  if (key.startsWith("FF")) return fractionOf(stamp).slice(0, Number(key.slice(2)) || 6);
  const name = key.startsWith("MON") ? MONTH_NAMES[month - 1] : DAY_NAMES[weekday(stamp)];
  switch (key) {
    case "MONTH":
    case "DAY":
      return inCaseOf(element, name);
    case "MON":
    case "DY":
      return inCaseOf(element, name.slice(0, 3));
    case "AM":
    case "PM":
      return hour % 24 < 12 ? "AM" : "PM";
    case "YYYY":
    case "RRRR":
      return padded(year, 4);
    case "YY":
    case "RR":
      return padded(year % 100);
    case "HH":
    case "HH12":
      return padded(hour % 12 || 12);
    case "NNNNNN":
    case "US":
      return fractionOf(stamp).slice(0, 6);
    case "MS":
      return fractionOf(stamp).slice(0, 3);
    case "DDD":
      return padded(dayOfYear(stamp), 3);
    case "IYYY":
      return padded(isoWeek(stamp)[0], 4);
    default: {
      const two = {
        MM: month,
        DD: day,
        HH24: hour,
        MI: minute,
        SS: second,
        IW: isoWeek(stamp)[1],
        WW: Math.ceil(dayOfYear(stamp) / 7),
      }[key];
      const one = { D: weekday(stamp) + 1, ID: weekday(stamp) || 7, Q: Math.ceil(month / 3) }[key];
      return two === undefined ? String(one ?? element) : padded(two);
    }
  }
}

/** Digits (0 and 9), groups, a point, and a sign or currency symbol. What does not fit is all `#`. */
function formatByPicture(value: Present, format: string): string {
  const picture = /^(S?)(\$?)([09][09,G]*)?(?:[.D]([09]*))?(MI|PR)?$/.exec(format.trim());
  if (!picture || format.trim() === "") unsupported(`the number format '${format.slice(0, 70)}'`);
  const [, plus, currency, places = "", decimals, suffix] = picture;
  const number = toDecimal(value).round(decimals?.length ?? 0, "half-even");
  const [whole, fraction = ""] = String(number.abs()).split(".");
  const slots = places.replace(/[,G]/g, "");
  const least = slots.includes("0")
    ? slots.length - slots.indexOf("0")
    : Number(decimals === undefined);
  const digits = [...whole.replace(/^0/, "").padStart(least, "0")];
  const negative = number.sign < 0;
  const signs = { MI: ["", negative ? "-" : " "], PR: negative ? ["<", ">"] : [" ", " "] }[
    suffix
  ] ?? [negative ? "-" : plus ? "+" : " ", ""];
  const tail = (decimals === undefined ? "" : `.${fraction}`) + signs[1];
  const width = signs[0].length + currency.length + places.length + tail.length;
  if (digits.length > slots.length) return "#".repeat(width);
  let shown = "";
  for (let at = places.length - 1; digits.length > 0; at--)
    shown = (/\d/.test(places[at]) ? digits.pop() : ",") + shown;
  return (signs[0] + currency + shown + tail).padStart(width);
}

function varcharFormat(args: Arguments): Bound {
  const [{ type }] = args.all;
  const result = varying(255);
  if (isNumeric(type))
    return args.count === 1
      ? strict(result, args.all, (value: Present) => formatNumber(value, { kind: "decfloat" }))
      : strict(result, [args.all[0], args.text(1)], formatByPicture);
  if (type.kind === "string" && args.count === 1)
    return args.as(0, varying(type.length, type.encoding));
  const format = args.count > 1 ? args.text(1) : constant(result, "YYYY-MM-DD HH24:MI:SS");
  return strict(result, [args.timestamp(0), format], (stamp: string, text: string) =>
    elementsOf(text)
      .map((element) => written(element, stamp))
      .join(""),
  );
}

const READ_WIDTHS: Record<string, number | undefined> = {
  YYYY: 4,
  RRRR: 4,
  YY: 2,
  RR: 2,
  MM: 2,
  DD: 2,
  DDD: 3,
  HH: 2,
  HH12: 2,
  HH24: 2,
  MI: 2,
  SS: 2,
  NNNNNN: 6,
  FF: 12,
};

function readerOf(element: string): RegExp {
  if (SEPARATOR.test(element)) return /^[-./,';: ]*/;
  if (element.startsWith("MON"))
    return new RegExp(
      `^(${MONTH_NAMES.map((name) => (element === "MON" ? name.slice(0, 3) : name)).join("|")})`,
      "i",
    );
  if (/[AP]M/.test(element)) return /^[AP]M/i;
  const width =
    READ_WIDTHS[element] ??
    (element.startsWith("FF") ? element.slice(2) : unsupported(`${element} in TIMESTAMP_FORMAT`));
  return new RegExp(`^\\d{1,${width}}`);
}

function readElements(text: string, format: string): Record<string, string | undefined> {
  const found: Record<string, string> = {};
  let rest = text.trim();
  const mismatch = (): never =>
    fail(
      "formatMismatch",
      `'${text.slice(0, 40)}' does not fit the format '${format.slice(0, 40)}'`,
    );
  for (const element of elementsOf(format.toUpperCase())) {
    // The time may be left off.
    if (rest === "" && !/^[YRD]|^M[MO]/.test(element)) continue;
    const piece = readerOf(element).exec(rest)?.[0] ?? mismatch();
    found[
      element
        .replace(/^(FF\d*|NNNNNN)$/, "FF")
        .replace(/^MONTH/, "MON")
        .replace(/^PM/, "AM")
        .replace(/^HH12/, "HH")
    ] = piece;
    rest = rest.slice(piece.length);
  }
  return rest === "" ? found : mismatch();
}

/** What the format lacks is the current year and month, the first day, and midnight. */
function timestampFormat(text: string, format: string, now: string): string {
  const { YYYY, RRRR, YY, RR, MM, MON, DD, DDD, HH, HH24, MI, SS, FF, AM } = readElements(
    text,
    format,
  );
  const [thisYear, thisMonth] = dateParts(now);
  const century = thisYear - (thisYear % 100);
  const rounded = RR ?? (RRRR?.length === 2 ? RRRR : undefined);
  const shift = rounded ? 100 * (Number(thisYear % 100 >= 50) - Number(Number(rounded) >= 50)) : 0;
  const year =
    (rounded ?? YY) ? century + Number(rounded ?? YY) + shift : Number(YYYY ?? RRRR ?? thisYear);
  const named =
    MON && MONTH_NAMES.findIndex((name) => name.toUpperCase().startsWith(MON.toUpperCase())) + 1;
  const date = DDD
    ? dateOfYearDay(year, Number(DDD))
    : makeDate(year, Number(named ?? MM ?? thisMonth), Number(DD ?? 1));
  if (Number(HH) > 12) fail("formatMismatch", `${HH} is no hour of a 12-hour clock`);
  const hour = HH ? (Number(HH) % 12) + (AM?.toUpperCase() === "PM" ? 12 : 0) : Number(HH24 ?? 0);
  return makeTimestamp(date, makeTime(hour, Number(MI ?? 0), Number(SS ?? 0)), FF);
}

export const FORMAT_FUNCTIONS: Functions = {
  "TIMESTAMP_FORMAT TO_DATE TO_TIMESTAMP": takes(2, 3, (args) => {
    const fraction = args.attribute(2, 0, 12, 6);
    return strict(
      { ...TIMESTAMP, fraction },
      [args.text(0), args.text(1)],
      (text: string, format: string) =>
        timestampFormat(text, format, args.state.now())
          .slice(0, 20 + fraction)
          .padEnd(32, "0"),
    );
  }),
  "VARCHAR_FORMAT TO_CHAR": takes(1, 2, varcharFormat),
};
