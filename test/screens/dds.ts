// Lays out DDS from a shorthand, so that tests need not count columns. A line is an optional
// `?31N32` for its indicators (`|31` for an alternative), then `R NAME`, a field as
// `NAME 5Y2 B 7 3`, a location as `7 3`, or none of them, and then keywords.
const ENTRY =
  /^(?:([?|])(\S+) ?)?(?:R (\w+)|(\w+) (R|\d+|-)([A-Z]?)(\d*) ([BHIMOP])\b|)\s*(?:(\d+|-) (\+?\d+))?\s*(.*)$/;

export function dds(shorthand: string): string {
  const lines = shorthand
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  return lines
    .map((line) => {
      const [
        ,
        mark,
        tests = "",
        record,
        name,
        size = "",
        type = "",
        decimals = "",
        usage = "",
        row = "",
        column = "",
        keywords,
      ] = ENTRY.exec(line) as string[];
      const condition = tests.startsWith("*")
        ? ` ${tests}`
        : (tests.match(/N?\d\d/g) ?? []).map((test) => test.padStart(3)).join("");
      const shape =
        (size === "R" ? "R" : "").padEnd(1) +
        size.replace(/\D/, "").padStart(5) +
        type.padEnd(1) +
        decimals.padStart(2);
      const start = `     A${mark === "|" ? "O" : " "}${condition.padEnd(9)}${record ? "R" : " "} ${(record ?? name ?? "").padEnd(10)}`;
      const place = row.replace("-", "").padStart(3) + column.padStart(3);
      const pieces = keywords.match(/.{1,35}/g) ?? [""];
      return start + shape + usage.padEnd(1) + place + pieces.join(`-\n${"     A".padEnd(44)}`);
    })
    .join("\n");
}
