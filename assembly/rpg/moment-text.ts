// Reads and writes dates, times and timestamps as EBCDIC text, following a Pattern string.
import { powerOfTen } from "../decimal/number";
import { Fault, Pattern } from "./abi";
import { civilDate, dayNumber, daysInMonth, Moment, SECONDS_IN_DAY } from "./calendar";
import { fault } from "./host";

const ZERO: u32 = 0xf0;
const BLANK: u32 = 0x40;
const LETTER_A: u32 = 0xc1;
const LETTER_M: u32 = 0xd4;
const LETTER_P: u32 = 0xd7;
const UPPER_CASE_BIT: u32 = 0x40;
const FIRST_SHORT_YEAR = 1940;
const FIRST_CENTURY = 19;
const FRACTION_DIGITS = 12;
const ABSENT = -1;

/** The value of each Pattern field. */
const FIELDS = memory.data(16 * 4, 16);

function field(code: u32): i32 {
  return load<i32>(FIELDS + (code << 2));
}

function setField(code: u32, value: i32): void {
  store<i32>(FIELDS + (code << 2), value);
}

function fieldOr(code: u32, otherwise: i32): i32 {
  return field(code) === ABSENT ? otherwise : field(code);
}

function digitsOf(code: u32): i32 {
  if (code === <u32>Pattern.Year) return 4;
  if (code === <u32>Pattern.DayOfYear) return 3;
  return code === <u32>Pattern.Century ? 1 : 2;
}

function isSeparator(code: u32): bool {
  return code > <u32>Pattern.Fraction;
}

function digitAt(address: usize, end: usize): i32 {
  const digit = <u32>load<u8>(address) - ZERO;
  return address < end && digit <= 9 ? digit : ABSENT;
}

/** Fills FIELDS, and returns the picoseconds or ABSENT if the text does not follow the pattern. */
function readFields(text: usize, end: usize, pattern: usize): i64 {
  for (let offset: usize = 0; offset < 64; offset += 16)
    v128.store(FIELDS + offset, i32x4.splat(ABSENT));
  let picoseconds: i64 = 0;
  let place = FRACTION_DIGITS;
  for (let code = <u32>load<u8>(pattern); code !== <u32>Pattern.End; code = load<u8>(++pattern)) {
    const next = <u32>load<u8>(pattern, 1);
    if (code === <u32>Pattern.Fraction) {
      // A fraction may be shorter than its format, or missing.
      const digit = digitAt(text, end);
      if (digit === ABSENT) return text >= end || load<u8>(text) === BLANK ? picoseconds : ABSENT;
      picoseconds += <i64>powerOfTen(--place) * digit;
      text++;
    } else if (isSeparator(code)) {
      const ended = text >= end || load<u8>(text) === BLANK;
      if (ended && next === <u32>Pattern.Fraction) break;
      if (text >= end || <u32>load<u8>(text++) !== code) return ABSENT;
    } else if (code === <u32>Pattern.Meridiem) {
      const letter = <u32>load<u8>(text) | UPPER_CASE_BIT;
      if (text + 2 > end || (<u32>load<u8>(text, 1) | UPPER_CASE_BIT) !== LETTER_M) return ABSENT;
      if (letter !== LETTER_A && letter !== LETTER_P) return ABSENT;
      setField(code, i32(letter === LETTER_P));
      text += 2;
    } else {
      const start = text;
      const full = start + <usize>digitsOf(code);
      let value = 0;
      while (text < full && digitAt(text, end) !== ABSENT)
        value = value * 10 + digitAt(text++, end);
      // Between separators, a month, day or hour may lack its leading zero.
      const delimited =
        isSeparator(next) || (next === <u32>Pattern.End && isSeparator(load<u8>(pattern - 1)));
      const mayBeShort = delimited && code >= <u32>Pattern.Month && code <= <u32>Pattern.ClockHour;
      if (text === start || (text < full && !mayBeShort)) return ABSENT;
      setField(code, value);
    }
  }
  return picoseconds;
}

function readDate(): i32 {
  let year = fieldOr(Pattern.Year, 1);
  const short = field(Pattern.ShortYear);
  if (field(Pattern.Century) !== ABSENT)
    year = (FIRST_CENTURY + field(Pattern.Century)) * 100 + short;
  else if (short !== ABSENT)
    year = FIRST_SHORT_YEAR + ((short + 100 - (FIRST_SHORT_YEAR % 100)) % 100);
  const month = fieldOr(Pattern.Month, 1);
  const day = fieldOr(Pattern.Day, 1);
  if (year < 1 || month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month))
    return ABSENT;
  const dayOfYear = fieldOr(Pattern.DayOfYear, 1);
  if (dayOfYear < 1 || dayOfYear > 337 + daysInMonth(year, 2)) return ABSENT;
  return dayNumber(year, month, day) + dayOfYear - 1;
}

function readTime(): i32 {
  let hour = fieldOr(Pattern.Hour, 0);
  const minute = fieldOr(Pattern.Minute, 0);
  const second = fieldOr(Pattern.Second, 0);
  const clockHour = field(Pattern.ClockHour);
  if (clockHour !== ABSENT) {
    const afternoon = fieldOr(Pattern.Meridiem, 0);
    if (clockHour > 12 || (clockHour === 0 && (minute | afternoon) !== 0)) return ABSENT;
    // 00:00 AM starts the day, and 12:00 AM ends it.
    hour = clockHour === 12 && (minute | afternoon) === 0 ? 24 : (clockHour % 12) + afternoon * 12;
  }
  const seconds = hour * 3600 + minute * 60 + second;
  return minute > 59 || second > 59 || seconds > SECONDS_IN_DAY ? ABSENT : seconds;
}

/** Whether the text is valid. What follows a complete value is ignored. */
export function testMoment(result: Moment, text: usize, length: u32, pattern: usize): bool {
  const picoseconds = readFields(text, text + length, pattern);
  if (picoseconds === ABSENT) return false;
  result.days = readDate();
  result.seconds = readTime();
  result.picoseconds = picoseconds;
  if (result.seconds === SECONDS_IN_DAY && picoseconds !== 0) return false;
  return result.days !== ABSENT && result.seconds !== ABSENT;
}

export function parseMoment(result: Moment, text: usize, length: u32, pattern: usize): void {
  if (!testMoment(result, text, length, pattern)) fault(Fault.BadMoment);
}

function setFields(moment: Moment): void {
  const date = civilDate(moment.days);
  const year = date / 10000;
  const hour = moment.seconds / 3600;
  setField(Pattern.Year, year);
  setField(Pattern.ShortYear, year % 100);
  setField(Pattern.Century, year / 100 - FIRST_CENTURY);
  setField(Pattern.Month, (date / 100) % 100);
  setField(Pattern.Day, date % 100);
  setField(Pattern.DayOfYear, moment.days - dayNumber(year, 1, 1) + 1);
  setField(Pattern.Hour, hour);
  setField(Pattern.ClockHour, moment.seconds < 60 ? 0 : ((hour + 11) % 12) + 1);
  setField(Pattern.Meridiem, i32(hour >= 12 && hour < 24));
  setField(Pattern.Minute, (moment.seconds / 60) % 60);
  setField(Pattern.Second, moment.seconds % 60);
}

function checkYear(pattern: usize): void {
  if (load<u8>(pattern) === <u8>Pattern.Century) {
    if (<u32>field(Pattern.Century) > 9) fault(Fault.YearRange);
    return;
  }
  for (let at = pattern; load<u8>(at) !== <u8>Pattern.End; at++) {
    const outside = <u32>(field(Pattern.Year) - FIRST_SHORT_YEAR) >= 100;
    if (load<u8>(at) === <u8>Pattern.ShortYear && outside) fault(Fault.YearRange);
  }
}

export function formatMoment(text: usize, moment: Moment, pattern: usize): void {
  setFields(moment);
  checkYear(pattern);
  let place = FRACTION_DIGITS;
  for (let code = <u32>load<u8>(pattern); code !== <u32>Pattern.End; code = load<u8>(++pattern)) {
    if (isSeparator(code)) {
      store<u8>(text++, code);
    } else if (code === <u32>Pattern.Fraction) {
      store<u8>(text++, ZERO + <u32>((<u64>moment.picoseconds / powerOfTen(--place)) % 10));
    } else if (code === <u32>Pattern.Meridiem) {
      store<u8>(text++, field(code) === 1 ? LETTER_P : LETTER_A);
      store<u8>(text++, LETTER_M);
    } else {
      let value = <u32>field(code);
      for (let index = digitsOf(code) - 1; index >= 0; index--, value /= 10) {
        store<u8>(text + <usize>index, ZERO + (value % 10));
      }
      text += <usize>digitsOf(code);
    }
  }
}
