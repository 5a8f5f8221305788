// The character classes of the C locale, as they stand between brackets in a pattern.

export const CLASSES: Record<string, string> = {
  alnum: "0-9A-Za-z",
  alpha: "A-Za-z",
  blank: " \\t",
  cntrl: "\\x00-\\x1f\\x7f-\\x9f",
  digit: "0-9",
  graph: "!-~",
  lower: "a-z",
  print: " -~",
  punct: "!-/:-@\\[-`{-~",
  space: " \\t-\\r\\x85",
  upper: "A-Z",
  xdigit: "0-9A-Fa-f",
};
