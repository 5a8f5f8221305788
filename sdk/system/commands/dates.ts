// Dates as commands write them: in one of a few formats, with or without separators.
import { escapeMessage } from "../exception.ts";

/** Y is a year of four digits, y of two, c a century digit and j a day of the year. */
const FORMATS = {
  "*MDY": "m/d/y",
  "*MDYY": "m/d/Y",
  "*DMY": "d/m/y",
  "*DMYY": "d/m/Y",
  "*YMD": "y/m/d",
  "*YYMD": "Y/m/d",
  "*CYMD": "cy/m/d",
  "*JUL": "y/j",
  "*LONGJUL": "Y/j",
  "*ISO": "Y/m/d",
  "*JIS": "Y/m/d",
  "*USA": "m/d/Y",
  "*EUR": "d/m/Y",
};

export type DateFormat = keyof typeof FORMATS;

export const DATE_FORMATS = Object.keys(FORMATS) as DateFormat[];

/** These formats always have their own separator. */
const SEPARATORS: Partial<Record<DateFormat, string>> = {
  "*ISO": "-",
  "*JIS": "-",
  "*USA": "/",
  "*EUR": ".",
};
const WIDTHS: Record<string, number> = { Y: 4, j: 3, y: 2, m: 2, d: 2, c: 1 };
/** A year of two digits lies in the hundred years from this one. */
const FIRST_SHORT_YEAR = 1940;
const DAY = 86_400_000;

function localDate(year: number, month: number, day: number): Date {
  const date = new Date(2000, 0, 1);
  date.setFullYear(year, month - 1, day);
  return date;
}

/** With separators, leading zeros may be left out. */
function digitsOf(text: string, template: string): string {
  const widths = template
    .split("/")
    .map((part) => [...part].reduce((sum, letter) => sum + WIDTHS[letter], 0));
  const separators = text.replace(/\d/g, "");
  if (/[^/\-., ]/.test(separators)) throw escapeMessage("CPF0551", text);
  if (new Set(separators).size > 1) throw escapeMessage("CPF0556", text);
  const parts = text.split(/\D/);
  if (separators && (parts.length !== widths.length || parts.includes("")))
    throw escapeMessage("CPF0552", text);
  const digits = separators
    ? parts.map((part, index) => part.padStart(widths[index], "0")).join("")
    : text;
  const wanted = widths.reduce((sum, width) => sum + width);
  if (digits.length !== wanted)
    throw escapeMessage(digits.length < wanted ? "CPF0550" : "CPF0553", text);
  return digits;
}

export function parseDate(text: string, format: DateFormat): Date {
  const template = FORMATS[format];
  let rest = digitsOf(text.trim(), template);
  const fields: Record<string, number | undefined> = {};
  for (const letter of template.replaceAll("/", "")) {
    fields[letter] = Number(rest.slice(0, WIDTHS[letter]));
    rest = rest.slice(WIDTHS[letter]);
  }
  const { Y, y = 0, c, m, d, j } = fields;
  const year = Y ?? 1900 + y + 100 * (c ?? Number(1900 + y < FIRST_SHORT_YEAR));
  const date = localDate(year, m ?? 1, d ?? j ?? 0);
  const isReal =
    year > 0 && date.getFullYear() === year && (m === undefined || date.getMonth() === m - 1);
  if (!isReal) throw escapeMessage("CPF0555", text);
  return date;
}

export function formatDate(date: Date, format: DateFormat, separator: string): string {
  const template = FORMATS[format];
  const year = date.getFullYear();
  const [first, years] = template.includes("c") ? [1900, 1000] : [FIRST_SHORT_YEAR, 100];
  if (template.includes("y") && (year < first || year >= first + years))
    throw escapeMessage("CPF0557", year, format);
  const [month, day] = [date.getMonth() + 1, date.getDate()];
  const fields: Record<string, number> = {
    Y: year,
    y: year % 100,
    c: Math.floor(year / 100) - 19,
    m: month,
    d: day,
    j: Math.round((localDate(year, month, day).getTime() - localDate(year, 1, 0).getTime()) / DAY),
  };
  return template.replace(/./g, (letter) =>
    letter === "/"
      ? (SEPARATORS[format] ?? separator)
      : String(fields[letter]).padStart(WIDTHS[letter], "0"),
  );
}

/** A date parameter is in the job's order, with two or four digits of year, or in *ISO format. */
export function parseJobDate(text: string, format: DateFormat): Date {
  if (/^\d{4}-\d\d-\d\d$/.test(text)) return parseDate(text, "*ISO");
  const long = { "*MDY": "*MDYY", "*DMY": "*DMYY", "*YMD": "*YYMD", "*JUL": "*LONGJUL" } as const;
  const isLong = /\D/.test(text) ? /\d{4}/.test(text) : text.length > 6;
  return parseDate(text, isLong ? long[format as keyof typeof long] : format);
}

/** `hhmm`, `hhmmss`, or either with separators, as six digits. */
export function parseTime(text: string): string | undefined {
  const parts = /\D/.test(text) ? text.split(/[:., ]/) : (text.match(/../g) ?? []);
  const digits = parts.map((part) => part.padStart(2, "0")).join("");
  const isTime =
    /^([01]\d|2[0-3])[0-5]\d([0-5]\d)?$/.test(digits) && (/\D/.test(text) || text === digits);
  return isTime ? digits.padEnd(6, "0") : undefined;
}
