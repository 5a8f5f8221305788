// IBM i's named date and time formats, as the patterns that a Layout holds.

/** `?` stands for the separator, where the format lets it be chosen. */
const DATE_PATTERNS: Record<string, string> = {
  ISO: "YYYY-MM-DD",
  JIS: "YYYY-MM-DD",
  USA: "MM/DD/YYYY",
  EUR: "DD.MM.YYYY",
  MDY: "MM?DD?YY",
  DMY: "DD?MM?YY",
  YMD: "YY?MM?DD",
  JUL: "YY?JJJ",
};

const TIME_PATTERNS: Record<string, string> = {
  ISO: "hh.mm.ss",
  EUR: "hh.mm.ss",
  JIS: "hh:mm:ss",
  USA: "hh:mm pp",
  HMS: "hh?mm?ss",
};

function lookUp(
  patterns: Record<string, string>,
  format: string,
  separator: string,
): string | undefined {
  const name = format.toUpperCase().replace(/^\*/, "");
  return Object.hasOwn(patterns, name) ? patterns[name].replaceAll("?", separator) : undefined;
}

/** For `*ISO`, `*MDY` and the like. Undefined for a name that is no format of a date field. */
export function datePattern(format: string, separator = "/"): string | undefined {
  return lookUp(DATE_PATTERNS, format, separator);
}

export function timePattern(format: string, separator = ":"): string | undefined {
  return lookUp(TIME_PATTERNS, format, separator);
}

export function timestampPattern(fractionDigits = 6): string {
  return `YYYY-MM-DD-hh.mm.ss${fractionDigits > 0 ? "." : ""}${"f".repeat(fractionDigits)}`;
}
