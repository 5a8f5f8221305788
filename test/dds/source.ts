// Writes DDS lines from their entries, so that a test need not count columns.
export function line(entries) {
  const { when = "", kind = "", name = "", ref = "", length = "", type = "" } = entries;
  const { decimals = "", usage = "", row = "", position = "", keywords = "" } = entries;
  const left = `     A${when.padEnd(10)}${kind.padEnd(2)}${name.padEnd(10)}${ref.padEnd(1)}`;
  const shape = `${`${length}`.padStart(5)}${type.padEnd(1)}${`${decimals}`.padStart(2)}`;
  const place = `${`${row}`.padStart(3)}${`${position}`.padStart(3)}`;
  return `${left}${shape}${usage.padEnd(1)}${place}${keywords}`.trimEnd();
}

export const dds = (...lines) => `${lines.map(line).join("\n")}\n`;
