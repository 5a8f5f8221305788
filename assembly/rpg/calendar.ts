// Dates, times and timestamps in the proleptic Gregorian calendar, years 1 to 9999, and the
// arithmetic of durations.
import { Fault, Unit } from "./abi";
import { fault } from "./host";

export const SECONDS_IN_DAY: i32 = 86400;
const LAST_DAY: i32 = 3652058;
const LAST_YEAR: i32 = 9999;
const PICOSECONDS_IN_SECOND: i64 = 1_000_000_000_000;
const MILLION: i64 = 1_000_000;
/** Years are counted from March here, which puts the leap day last. */
const DAYS_BEFORE_JANUARY: i32 = 306;
const DAYS_IN_400_YEARS: i32 = 146097;

/** Laid out as abi.ts says. */
@unmanaged
export class Moment {
  days: i32;
  seconds: i32;
  picoseconds: i64;
}

export function daysInMonth(year: i32, month: i32): i32 {
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

export function dayNumber(year: i32, month: i32, day: i32): i32 {
  const years = year - i32(month <= 2);
  const daysBeforeMonth = (153 * ((month + 9) % 12) + 2) / 5;
  return (
    years * 365 +
    years / 4 -
    years / 100 +
    years / 400 +
    daysBeforeMonth +
    day -
    1 -
    DAYS_BEFORE_JANUARY
  );
}

/** The date as the number yyyymmdd. */
export function civilDate(days: i32): i32 {
  const quarters = 4 * (days + DAYS_BEFORE_JANUARY) + 3;
  const inCentury = (quarters % DAYS_IN_400_YEARS) | 3;
  const dayOfYear = (inCentury % 1461) >> 2;
  const monthsFromMarch = (5 * dayOfYear + 2) / 153;
  const year = (quarters / DAYS_IN_400_YEARS) * 100 + inCentury / 1461 + i32(monthsFromMarch >= 10);
  const day = dayOfYear - (153 * monthsFromMarch + 2) / 5 + 1;
  return year * 10000 + (((monthsFromMarch + 2) % 12) + 1) * 100 + day;
}

export function compareMoments(a: Moment, b: Moment): i32 {
  if (a.days !== b.days) return a.days - b.days;
  if (a.seconds !== b.seconds) return a.seconds - b.seconds;
  return i32(a.picoseconds > b.picoseconds) - i32(a.picoseconds < b.picoseconds);
}

function floorDivide(value: i64, divisor: i64): i64 {
  return value / divisor - i64(value % divisor < 0);
}

function secondsIn(unit: Unit): i64 {
  if (unit === Unit.Days) return SECONDS_IN_DAY;
  if (unit === Unit.Hours) return 3600;
  return unit === Unit.Minutes ? 60 : 1;
}

function addDays(moment: Moment, days: i64): void {
  const sum = days + moment.days;
  if (sum < 0 || sum > LAST_DAY) fault(Fault.MomentOverflow);
  moment.days = <i32>sum;
}

/** A day that the new month lacks becomes its last. */
function addMonths(moment: Moment, months: i64): void {
  const date = civilDate(moment.days);
  const sum = months + (date / 10000) * 12 + ((date / 100) % 100) - 1;
  if (sum < 12 || sum / 12 > LAST_YEAR) fault(Fault.MomentOverflow);
  const year = <i32>sum / 12;
  const month = (<i32>sum % 12) + 1;
  moment.days = dayNumber(year, month, min(date % 100, daysInMonth(year, month)));
}

/** A time of day goes round the clock; a timestamp carries into its date. */
export function addClock(moment: Moment, seconds: i64, picoseconds: i64, carries: bool): void {
  const fraction = moment.picoseconds + picoseconds;
  const carried = floorDivide(fraction, PICOSECONDS_IN_SECOND);
  const sum = seconds + carried + moment.seconds;
  const days = floorDivide(sum, SECONDS_IN_DAY);
  if (carries) addDays(moment, days);
  moment.seconds = <i32>(sum - days * SECONDS_IN_DAY);
  moment.picoseconds = fraction - carried * PICOSECONDS_IN_SECOND;
}

export function addDuration(moment: Moment, amount: i64, unit: Unit, carries: bool): void {
  if (unit === Unit.Microseconds) {
    addClock(moment, amount / MILLION, (amount % MILLION) * MILLION, carries);
    return;
  }
  if (<u64>abs(amount) > <u64>(MILLION * MILLION * 1000)) fault(Fault.MomentOverflow);
  if (unit === Unit.Years) addMonths(moment, amount * 12);
  else if (unit === Unit.Months) addMonths(moment, amount);
  else if (unit === Unit.Days) addDays(moment, amount);
  else addClock(moment, amount * secondsIn(unit), 0, carries);
}

function wholeMonths(later: Moment, earlier: Moment): i64 {
  const a = civilDate(later.days);
  const b = civilDate(earlier.days);
  const months = (a / 10000 - b / 10000) * 12 + ((a / 100) % 100) - ((b / 100) % 100);
  if (a % 100 !== b % 100) return months - i32(a % 100 < b % 100);
  if (later.seconds !== earlier.seconds) return months - i32(later.seconds < earlier.seconds);
  return months - i32(later.picoseconds < earlier.picoseconds);
}

/** `a - b` in whole units. */
export function difference(a: Moment, b: Moment, unit: Unit): i64 {
  if (compareMoments(a, b) < 0) return -difference(b, a, unit);
  if (unit === Unit.Years) return wholeMonths(a, b) / 12;
  if (unit === Unit.Months) return wholeMonths(a, b);
  const borrow = i64(a.picoseconds < b.picoseconds);
  const seconds = <i64>(a.days - b.days) * SECONDS_IN_DAY + a.seconds - b.seconds - borrow;
  if (unit !== Unit.Microseconds) return seconds / secondsIn(unit);
  return (
    seconds * MILLION + (a.picoseconds - b.picoseconds + borrow * PICOSECONDS_IN_SECOND) / MILLION
  );
}

export function extract(moment: Moment, unit: Unit): i64 {
  switch (unit) {
    case Unit.Years:
      return civilDate(moment.days) / 10000;
    case Unit.Months:
      return (civilDate(moment.days) / 100) % 100;
    case Unit.Days:
      return civilDate(moment.days) % 100;
    case Unit.Hours:
      return moment.seconds / 3600;
    case Unit.Minutes:
      return (moment.seconds / 60) % 60;
    case Unit.Seconds:
      return moment.seconds % 60;
    default:
      return moment.picoseconds / MILLION;
  }
}
