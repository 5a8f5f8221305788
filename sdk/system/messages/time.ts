// Dates and times as the digits that system structures hold.

export interface ClockDigits {
  year: string;
  monthDay: string;
  monthDayYear: string;
  /** CYYMMDD, where the century 0 is 19xx. */
  centuryDate: string;
  time: string;
}

export function clockDigits(date: Date): ClockDigits {
  const pairs = (...numbers: number[]): string =>
    numbers.map((number) => String(number).padStart(2, "0")).join("");
  const year = date.getFullYear();
  const monthDay = pairs(date.getMonth() + 1, date.getDate());
  return {
    year: String(year),
    monthDay,
    monthDayYear: monthDay + pairs(year % 100),
    centuryDate: Math.floor(year / 100 - 19) + pairs(year % 100) + monthDay,
    time: pairs(date.getHours(), date.getMinutes(), date.getSeconds()),
  };
}
