// Writes a date, time or timestamp, given as ISO 8601, in its field's pattern.
import { badValue, quote } from "../error.ts";
import type { Field } from "../layout.ts";

type MomentField = Extract<Field, { pattern: string }>;

const DATE = String.raw`(?<Y>\d{4})-(?<M>\d\d)-(?<D>\d\d)`;
const TIME = String.raw`(?<h>\d\d):(?<m>[0-5]\d)(?::(?<s>[0-5]\d)(?:\.(?<f>\d{1,20}))?)?`;
const FORMS = {
  date: { pattern: new RegExp(`^${DATE}$`), example: "2024-12-31" },
  time: { pattern: new RegExp(`^${TIME}$`), example: "23:59:00" },
  timestamp: { pattern: new RegExp(`^${DATE}[T ]${TIME}$`), example: "2024-12-31T23:59:00.5" },
};
const TWO_DIGIT_YEARS = [1940, 2039];
const DAY_MILLISECONDS = 86_400_000;

/** Undefined for a date that the calendar lacks. */
function dayOfYear(year: string, month: string, day: string): number | undefined {
  const date = new Date(`${year}-${month}-${day}`);
  if (year === "0000" || date.getUTCDate() !== Number(day)) return undefined;
  return (date.getTime() - Date.parse(`${year}-01-01`)) / DAY_MILLISECONDS + 1;
}

/** As in Db2, 00:00 AM starts a day and 12:00 AM ends it. */
function twelveHour(hour: number, minute: string): { h: string; p: string } {
  const shown = hour === 0 && minute === "00" ? 0 : hour % 12 || 12;
  return { h: String(shown), p: hour >= 12 && hour < 24 ? "PM" : "AM" };
}

export function formatMoment(text: string, { kind, pattern }: MomentField): string {
  const groups = FORMS[kind].pattern.exec(text.trim())?.groups;
  const { Y = "2000", M = "01", D = "01", h = "00", m = "00", s = "00", f = "" } = groups ?? {};
  const day = dayOfYear(Y, M, D);
  if (!groups || day === undefined || Number(`${h}${m}${s}.${f}`) > 240000) {
    throw badValue(`${quote(text)} is not a ${kind} of the form ${FORMS[kind].example}`);
  }
  const [first, last] = TWO_DIGIT_YEARS;
  if (kind === "date" && !pattern.includes("YYYY") && (Number(Y) < first || Number(Y) > last)) {
    throw badValue(
      `${quote(text)} is outside ${first} to ${last}, which two digits of year can hold`,
    );
  }
  const fractionDigits = pattern.replace(/[^f]/g, "").length;
  if (/[1-9]/.test(f.slice(fractionDigits) + (pattern.includes("s") ? "" : s))) {
    throw badValue(`${quote(text)} is more precise than the field, ${pattern}`);
  }
  const clock = pattern.includes("p") ? twelveHour(Number(h), m) : { h };
  const fraction = f.padEnd(fractionDigits, "0").slice(0, fractionDigits);
  const parts: Record<string, string> = { Y, M, D, J: String(day), m, s, f: fraction, ...clock };
  return pattern.replace(/([YMDJhmsfp])\1*/g, (run) =>
    parts[run[0]].padStart(run.length, "0").slice(-run.length),
  );
}
