// Functions of dates, times and timestamps.
import { fail } from "../errors.ts";
import { type Bound, converted, strict } from "../query/bound.ts";
import type { Unit } from "../syntax/ast.ts";
import {
  dateOfDay,
  dateParts,
  dayNumber,
  dayOfYear,
  daysInMonth,
  fractionOf,
  makeDate,
  makeTimestamp,
  secondsOf,
  timeParts,
} from "../values/datetimes.ts";
import { addMonths, durationParts, UNITS_OF } from "../values/durations.ts";
import { toDecimal, toNumber } from "../values/numbers.ts";
import {
  DATE,
  type DatetimeType,
  decimal,
  INTEGER,
  isNumeric,
  type Present,
  type SqlType,
  TIMESTAMP,
  type Value,
  varying,
} from "../values/types.ts";
import { type Arguments, type Functions, type ScalarFunction, takes } from "./function.ts";

export const MONTH_NAMES =
  "January February March April May June July August September October November December".split(
    " ",
  );
export const DAY_NAMES = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const JULIAN_DAY_ZERO = 1721425;

/** 0 for Sunday. */
export function weekday(date: string): number {
  return dayNumber(date) % 7;
}

/** A week belongs to the year of its Thursday. */
export function isoWeek(date: string): [year: number, week: number] {
  const thursday = dateOfDay(dayNumber(date) - ((weekday(date) + 6) % 7) + 3);
  return [dateParts(thursday)[0], Math.ceil(dayOfYear(thursday) / 7)];
}

function ofDate(work: (date: string) => Value, type: SqlType = INTEGER): ScalarFunction {
  return takes(1, 1, (args) => strict(type, [args.date(0)], work));
}

/** What kind of duration a decimal is. */
export function durationKind(type: SqlType, otherwise: DatetimeType["kind"]): DatetimeType["kind"] {
  return type.kind === "decimal" && type.precision - type.scale === 14 ? "timestamp" : otherwise;
}

/** One part of a date, time or timestamp, or of a duration. */
function part(args: Arguments, unit: Unit): Bound {
  const kind = UNITS_OF.date.includes(unit) ? "date" : "time";
  const [given] = args.all;
  const scale = args.attribute(1, 0, 12, -1);
  const type = scale < 0 ? INTEGER : decimal(2 + scale, scale);
  if (given.type.kind === "decimal")
    return strict(type, [given], (duration: Present) => {
      const parts = new Map(durationParts(duration, durationKind(given.type, kind)));
      return toNumber(parts.get(unit) as Present, type);
    });
  const index = UNITS_OF[kind].indexOf(unit);
  if (kind === "date")
    return strict(type, [args.date(0)], (date: string) => dateParts(date)[index]);
  const value =
    given.type.kind === "timestamp" || given.type.kind === "date"
      ? args.timestamp(0)
      : args.time(0);
  return strict(type, [value], (time: string) =>
    scale < 0
      ? timeParts(time)[index]
      : toNumber(`${timeParts(time)[index]}.${fractionOf(time)}`, type),
  );
}

function microsecond(args: Arguments): Bound {
  if (args.all[0].type.kind === "decimal")
    return strict(INTEGER, args.all, (duration: Present) =>
      toNumber(toDecimal(duration).remainder(1).multiply(1e6), INTEGER),
    );
  return strict(INTEGER, [args.timestamp(0)], (stamp: string) =>
    Number(fractionOf(stamp).slice(0, 6)),
  );
}

function timestamp(args: Arguments): Bound {
  if (args.count === 2 && !isNumeric(args.all[1].type))
    return strict(TIMESTAMP, [args.date(0), args.time(1)], makeTimestamp);
  const { type } = args.all[0];
  const fraction = args.attribute(
    1,
    0,
    12,
    type.kind === "timestamp" ? type.fraction : type.kind === "date" ? 0 : 6,
  );
  return converted(args.timestamp(0), { ...TIMESTAMP, fraction }, args.conventions);
}

function lastDay(value: string): string {
  const [year, month] = dateParts(value);
  return makeDate(year, month, daysInMonth(year, month)) + value.slice(10);
}

/** A timestamp stays one, and anything else is taken as a date. */
function keepingType(
  args: Arguments,
  rest: Bound[],
  work: (value: string, ...more: never[]) => string,
): Bound {
  const value = args.all[0].type.kind === "timestamp" ? args.all[0] : args.date(0);
  return strict(value.type, [value, ...rest], work);
}

/** Db2's own estimate: a year has 365 days, and a month 30. */
function timestampDifference(interval: number, written: string): Value {
  const parts = durationParts(toDecimal(written), "timestamp").map(([, amount]) => amount);
  const [years, months, days, hours, minutes] = parts
    .slice(0, 5)
    .map((amount) => Number(amount.toBigInt()));
  const allDays = years * 365 + months * 30 + days;
  const allMinutes = (allDays * 24 + hours) * 60 + minutes;
  const seconds = parts[5].add(allMinutes * 60);
  const results: Record<number, Present | undefined> = {
    1: seconds.multiply(1e6),
    2: seconds,
    4: allMinutes,
    8: allDays * 24 + hours,
    16: allDays,
    32: Math.trunc((days + months * 30) / 7) + years * 52,
    64: years * 12 + months,
    128: (years * 12 + months) / 3,
    256: years,
  };
  return toNumber(
    results[interval] ?? fail("argument", `${interval} is no interval of TIMESTAMPDIFF`),
    INTEGER,
  );
}

export const DATETIME_FUNCTIONS: Functions = {
  ADD_MONTHS: takes(2, 2, (args) =>
    keepingType(args, [args.integer(1)], (value, months: number) =>
      value === lastDay(value) ? lastDay(addMonths(value, months)) : addMonths(value, months),
    ),
  ),
  DATE: takes(1, 1, (args) =>
    isNumeric(args.all[0].type) ? strict(DATE, [args.integer(0)], dateOfDay) : args.date(0),
  ),
  "DAY DAYOFMONTH": takes(1, 1, (args) => part(args, "DAY")),
  DAYNAME: ofDate((date) => DAY_NAMES[weekday(date)], varying(100)),
  DAYOFWEEK: ofDate((date) => weekday(date) + 1),
  DAYOFWEEK_ISO: ofDate((date) => weekday(date) || 7),
  DAYOFYEAR: ofDate(dayOfYear),
  DAYS: ofDate(dayNumber),
  FIRST_DAY: takes(1, 1, (args) =>
    keepingType(args, [], (value) => `${value.slice(0, 8)}01${value.slice(10)}`),
  ),
  HOUR: takes(1, 1, (args) => part(args, "HOUR")),
  JULIAN_DAY: ofDate((date) => dayNumber(date) + JULIAN_DAY_ZERO),
  LAST_DAY: takes(1, 1, (args) => keepingType(args, [], lastDay)),
  MICROSECOND: takes(1, 1, microsecond),
  MIDNIGHT_SECONDS: takes(1, 1, (args) => strict(INTEGER, [args.time(0)], secondsOf)),
  MINUTE: takes(1, 1, (args) => part(args, "MINUTE")),
  MONTH: takes(1, 1, (args) => part(args, "MONTH")),
  MONTHNAME: ofDate((date) => MONTH_NAMES[dateParts(date)[1] - 1], varying(100)),
  QUARTER: ofDate((date) => Math.ceil(dateParts(date)[1] / 3)),
  SECOND: takes(1, 2, (args) => part(args, "SECOND")),
  TIME: takes(1, 1, (args) => args.time(0)),
  TIMESTAMP: takes(1, 2, timestamp),
  TIMESTAMPDIFF: takes(2, 2, (args) =>
    strict(INTEGER, [args.integer(0), args.text(1)], timestampDifference),
  ),
  WEEK: ofDate((date) => Math.ceil((dayOfYear(date) + weekday(`${date.slice(0, 4)}-01-01`)) / 7)),
  WEEK_ISO: ofDate((date) => isoWeek(date)[1]),
  YEAR: takes(1, 1, (args) => part(args, "YEAR")),
};
