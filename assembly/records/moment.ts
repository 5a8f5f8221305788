// Reads dates, times and timestamps by their patterns. As text they become ISO 8601; for a
// column, days since 1970, milliseconds since midnight, and microseconds since 1970.
import { Fault, Flag } from "./codes";
import { writeInteger } from "./digits";
import { Operation } from "./operation";
import { fail } from "./state";

const DIGIT_ZERO: u32 = 0x30;
const AM: i64 = 0x414d;
const PM: i64 = 0x504d;
/** Two-digit years run from 1940 to 2039. */
const WINDOW_START = 40;
const SECONDS_IN_DAY = 86400;

enum Part {
  Year,
  Month,
  Day,
  DayOfYear,
  Hour,
  Minute,
  Second,
  Fraction,
  Meridiem,
  Count,
}

/** The letter of each Part in a pattern: YMDJhmsfp. */
const LETTERS = memory.data<u8>([0x59, 0x4d, 0x44, 0x4a, 0x68, 0x6d, 0x73, 0x66, 0x70]);
const DAYS_BEFORE = memory.data<u16>([0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365]);
const VALUES = memory.data(Part.Count * 8, 8);
const WIDTHS = memory.data(Part.Count);

function fullValue(part: Part): i64 {
  return load<i64>(VALUES + ((<usize>part) << 3));
}

function value(part: Part): i32 {
  return <i32>fullValue(part);
}

function setValue(part: Part, to: i64): void {
  store<i64>(VALUES + ((<usize>part) << 3), to);
}

function width(part: Part): i32 {
  return load<u8>(WIDTHS + <usize>part);
}

function readParts(op: Operation, address: usize): bool {
  for (let part = 0; part < Part.Count; part++) {
    setValue(part, 0);
    store<u8>(WIDTHS + <usize>part, 0);
  }
  for (let index: usize = 0; index < op.size; index++) {
    const letter = <u32>load<u8>(op.pattern + index);
    const character = <u32>load<u8>(op.page.characters + <usize>load<u8>(address + index));
    let part = 0;
    while (part < Part.Count && <u32>load<u8>(LETTERS + <usize>part) !== letter) part++;
    if (part === Part.Count) {
      if (character !== letter) return false;
      continue;
    }
    if (part === Part.Meridiem) setValue(part, (fullValue(part) << 8) | character);
    else if (character - DIGIT_ZERO > 9) return false;
    else setValue(part, fullValue(part) * 10 + (character - DIGIT_ZERO));
    store<u8>(WIDTHS + <usize>part, width(part) + 1);
  }
  return true;
}

/** The days of the year before the first of `month`, which may be 13. */
function daysBefore(year: i32, month: i32): i32 {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return <i32>load<u16>(DAYS_BEFORE + ((<usize>(month - 1)) << 1)) + i32(leap && month > 2);
}

function settleDate(): bool {
  let year = value(Part.Year);
  if (width(Part.Year) === 2) year += year < WINDOW_START ? 2000 : 1900;
  setValue(Part.Year, year);
  if (width(Part.DayOfYear) > 0) {
    let month = 12;
    while (month > 1 && daysBefore(year, month) >= value(Part.DayOfYear)) month--;
    setValue(Part.Month, month);
    setValue(Part.Day, value(Part.DayOfYear) - daysBefore(year, month));
  }
  const month = value(Part.Month);
  if (year < 1 || month < 1 || month > 12 || value(Part.Day) < 1) return false;
  return value(Part.Day) <= daysBefore(year, month + 1) - daysBefore(year, month);
}

function seconds(): i32 {
  return (value(Part.Hour) * 60 + value(Part.Minute)) * 60 + value(Part.Second);
}

/** As in Db2, 00:00 AM starts a day and 12:00 AM ends it, as 24:00. */
function settleTime(): bool {
  if (width(Part.Meridiem) > 0) {
    const hour = value(Part.Hour);
    const half = fullValue(Part.Meridiem);
    const startsDay = half === AM && seconds() === 0;
    if ((half !== AM && half !== PM) || hour > 12 || (hour === 0 && !startsDay)) return false;
    const endsDay = half === AM && seconds() === SECONDS_IN_DAY / 2;
    setValue(Part.Hour, endsDay ? 24 : (hour % 12) + (half === PM ? 12 : 0));
  }
  if (value(Part.Minute) > 59 || value(Part.Second) > 59) return false;
  return seconds() + i32(fullValue(Part.Fraction) > 0) <= SECONDS_IN_DAY;
}

/** Writes `count` digits of a part, then `after`. */
function writePart(out: usize, part: Part, count: i32, after: u8): usize {
  let rest = fullValue(part);
  for (let index = count - 1; index >= 0; index--, rest /= 10) {
    store<u8>(out + <usize>index, DIGIT_ZERO + <u32>(rest % 10));
  }
  store<u8>(out + <usize>count, after);
  return out + <usize>count + 1;
}

function writeIso(out: usize, op: Operation): usize {
  const hyphen: u8 = 0x2d;
  const period: u8 = 0x2e;
  const colon: u8 = 0x3a;
  const letterT: u8 = 0x54;
  if (op.has(Flag.HasDate)) {
    out = writePart(writePart(out, Part.Year, 4, hyphen), Part.Month, 2, hyphen);
    out = writePart(out, Part.Day, 2, letterT);
  }
  if (op.has(Flag.HasTime)) {
    out = writePart(writePart(out, Part.Hour, 2, colon), Part.Minute, 2, colon);
    out = writePart(out, Part.Second, 2, period);
    if (width(Part.Fraction) > 0) out = writePart(out, Part.Fraction, width(Part.Fraction), period);
  }
  return out - 1;
}

function epochDay(): i64 {
  const daysTo1970 = 719162;
  const past = value(Part.Year) - 1;
  const days = past * 365 + past / 4 - past / 100 + past / 400 - daysTo1970;
  return days + daysBefore(value(Part.Year), value(Part.Month)) + value(Part.Day) - 1;
}

export function writeMomentField(out: usize, op: Operation, address: usize): usize {
  const hasDate = op.has(Flag.HasDate);
  const valid = readParts(op, address) && (!hasDate || settleDate()) && settleTime();
  if (!valid) return fail(Fault.BadMoment);
  if (op.width === 0) return writeIso(out, op);
  if (!op.has(Flag.HasTime)) return writeInteger(out, op.width, epochDay());
  if (!hasDate && seconds() === SECONDS_IN_DAY) return fail(Fault.EndOfDay);
  if (!hasDate) return writeInteger(out, op.width, seconds() * 1000);
  let microseconds = fullValue(Part.Fraction);
  for (let digits = width(Part.Fraction); digits < 6; digits++) microseconds *= 10;
  const whole = epochDay() * SECONDS_IN_DAY + seconds();
  return writeInteger(out, op.width, whole * 1_000_000 + microseconds);
}
