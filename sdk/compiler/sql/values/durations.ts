// Arithmetic on dates, times and timestamps.
import { Decimal } from "../../../decimal/decimal.ts";
import { fail } from "../errors.ts";
import type { Unit } from "../syntax/ast.ts";
import {
  DAY_SECONDS,
  dateOfDay,
  dateParts,
  dayNumber,
  daysInMonth,
  FRACTION_DIGITS,
  fractionOf,
  makeDate,
  makeTimestamp,
  padded,
  secondsOf,
  timeOfSeconds,
} from "./datetimes.ts";
import { toDecimal, toWhole } from "./numbers.ts";
import { type DatetimeType, type DecimalType, decimal, type Present } from "./types.ts";

const PICOSECONDS = 10n ** BigInt(FRACTION_DIGITS);
const DAY = BigInt(DAY_SECONDS) * PICOSECONDS;
const SIZES = { HOUR: 3600n * PICOSECONDS, MINUTE: 60n * PICOSECONDS, MICROSECOND: 1_000_000n };

export const UNITS_OF: Record<DatetimeType["kind"], Unit[]> = {
  date: ["YEAR", "MONTH", "DAY"],
  time: ["HOUR", "MINUTE", "SECOND"],
  timestamp: ["YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND", "MICROSECOND"],
};

/** A day that the new month lacks becomes its last. */
export function addMonths(value: string, months: number): string {
  const [year, month, day] = dateParts(value);
  const total = year * 12 + month - 1 + months;
  const [newYear, newMonth] = [Math.floor(total / 12), (total % 12) + 1];
  if (newYear < 1 || newYear > 9999)
    fail("momentRange", "the result is not in the years 1 to 9999");
  return (
    makeDate(newYear, newMonth, Math.min(day, daysInMonth(newYear, newMonth))) + value.slice(10)
  );
}

function sinceMidnight(value: string): bigint {
  return BigInt(secondsOf(value)) * PICOSECONDS + BigInt(fractionOf(value));
}

function addPicoseconds(value: string, type: DatetimeType, amount: bigint): string {
  const total = sinceMidnight(value) + amount;
  const within = ((total % DAY) + DAY) % DAY;
  const time = timeOfSeconds(Number(within / PICOSECONDS));
  if (type.kind === "time") return time;
  const date = dateOfDay(dayNumber(value) + Number((total - within) / DAY));
  const fraction = String(within % PICOSECONDS).padStart(FRACTION_DIGITS, "0");
  return makeTimestamp(date, time, fraction.slice(0, type.fraction));
}

export function addDuration(
  value: string,
  type: DatetimeType,
  amount: Present,
  unit: Unit,
  sign: 1 | -1,
): string {
  if (unit === "SECOND") {
    const seconds = toDecimal(amount).round(type.kind === "time" ? 0 : FRACTION_DIGITS, "down");
    return addPicoseconds(value, type, seconds.multiply(PICOSECONDS * BigInt(sign)).toBigInt());
  }
  const count = BigInt(toWhole(amount)) * BigInt(sign);
  if (unit === "DAY") return dateOfDay(dayNumber(value) + Number(count)) + value.slice(10);
  if (unit === "YEAR" || unit === "MONTH")
    return addMonths(value, Number(count) * (unit === "YEAR" ? 12 : 1));
  return addPicoseconds(value, type, count * SIZES[unit]);
}

/** A number such as yyyymmdd or hhmmss, as the amount of each unit. */
export function durationParts(duration: Present, kind: DatetimeType["kind"]): [Unit, Decimal][] {
  const units = UNITS_OF[kind].slice(0, 6);
  let rest = toDecimal(duration);
  const parts: [Unit, Decimal][] = [];
  for (const unit of units.toReversed()) {
    parts.unshift([unit, unit === units[0] ? rest : rest.remainder(100)]);
    rest = rest.divide(100, 0, "down");
  }
  return parts;
}

/** Going back, days are taken off before months, and months before years. */
export function addPacked(
  value: string,
  type: DatetimeType,
  duration: Present,
  kind: DatetimeType["kind"],
  sign: 1 | -1,
): string {
  const parts = durationParts(duration, kind);
  if (toDecimal(duration).sign * sign < 0) parts.reverse();
  return parts.reduce(
    (result, [unit, amount]) => addDuration(result, type, amount, unit, sign),
    value,
  );
}

export function differenceType({ kind, fraction }: DatetimeType): DecimalType {
  return kind === "timestamp" ? decimal(14 + fraction, fraction) : decimal(kind === "date" ? 8 : 6);
}

/** A borrowed month has the days of the earlier date's month. */
function dateDifference(later: string, earlier: string, borrowed: number): string {
  const [year, month, day] = dateParts(later);
  const [fromYear, fromMonth, fromDay] = dateParts(earlier);
  const days = day - fromDay - borrowed;
  const months = (year - fromYear) * 12 + month - fromMonth - Number(days < 0);
  const shown = days < 0 ? days + daysInMonth(fromYear, fromMonth) : days;
  return Math.floor(months / 12) + padded(months % 12) + padded(shown);
}

/** `a - b`, as a date, time or timestamp duration. */
export function difference(a: string, b: string, type: DatetimeType): Decimal {
  if (a < b) return difference(b, a, type).negate();
  if (type.kind === "date") return Decimal.from(dateDifference(a, b, 0));
  const elapsed = sinceMidnight(a) - sinceMidnight(b);
  const within = elapsed < 0n ? elapsed + DAY : elapsed;
  const time = timeOfSeconds(Number(within / PICOSECONDS)).replaceAll(".", "");
  if (type.kind === "time") return Decimal.from(time);
  const fraction = String(within % PICOSECONDS).padStart(FRACTION_DIGITS, "0");
  const whole = dateDifference(a, b, Number(elapsed < 0n)) + time;
  return Decimal.from(`${whole}.${fraction}`).round(type.fraction, "down");
}
