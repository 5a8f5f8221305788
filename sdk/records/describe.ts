// A layout as a table of offsets, sizes and types, for people to check against their data.
import { printable } from "../core/diagnostic.ts";
import { type Condition, extentOf, type Field, type Layout } from "./layout.ts";
import type { RecordOptions } from "./options.ts";
import { ancestorsOf, hasVaryingCount, type Node, type Plan } from "./plan/node.ts";
import { makePlan } from "./plan/plan.ts";

const ZONED_SIGNS = {
  none: " unsigned",
  trailing: "",
  leading: ", sign leading",
  trailingSeparate: ", sign trailing separate",
  leadingSeparate: ", sign leading separate",
};

function typeOf(field: Field): string {
  const digits = "digits" in field ? `${field.kind}(${field.digits},${field.scale})` : "";
  const varying = "varying" in field && field.varying ? "varying " : "";
  const order = "littleEndian" in field && field.littleEndian ? ", little-endian" : "";
  switch (field.kind) {
    case "text":
      return `${varying}${field.graphic ? "graphic" : "text"}, CCSID ${field.ccsid}`;
    case "packed":
    case "binary":
      return `${digits}${field.signed ? "" : " unsigned"}${order}`;
    case "zoned":
      return digits + ZONED_SIGNS[field.sign];
    case "edited":
      return `${digits} ${field.picture}`;
    case "float":
      return `${field.format === "hex" ? "hexadecimal" : "IEEE"} float${order}`;
    default:
      return "pattern" in field ? `${field.kind} ${field.pattern}` : varying + field.kind;
  }
}

function conditionText(condition: Condition | "first" | "last"): string {
  if (typeof condition === "string") return `the record is the ${condition}`;
  return `${condition.field} is ${condition.values.join(" or ")}`;
}

function notesOf(node: Node): string {
  const { occurs, when, nullWhen, nullable, description } = node.field;
  const first = node.overlay?.members[0];
  const notes = [
    occurs && `${occurs.dependingOn ? "up to " : ""}${occurs.max} of ${node.field.size} bytes`,
    occurs?.dependingOn && `depending on ${occurs.dependingOn}`,
    first && first !== node && `overlays ${first.name}`,
    when && `when ${conditionText(when)}`,
    nullWhen ? `null when ${conditionText(nullWhen)}` : nullable && "allows null",
    description,
  ];
  return notes.filter(Boolean).join(", ");
}

function describePlan({ layout, nodes, options }: Plan): string {
  const rows = nodes.map((node) => {
    const name = "  ".repeat(ancestorsOf(node).length - 1) + node.name;
    return [
      String(node.offset),
      String(extentOf(node.field)),
      name,
      typeOf(node.field),
      notesOf(node),
    ];
  });
  const table = [["Offset", "Size", "Field", "Type", ""], ...rows];
  const widths = table[0].map((_, column) =>
    table.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  const lines = table.map((row) =>
    row.map((cell, column) =>
      column < 2 ? cell.padStart(widths[column]) : cell.padEnd(widths[column]),
    ),
  );
  const varies = options.occurs !== "padded" && nodes.some(hasVaryingCount);
  const size = varies
    ? `up to ${layout.size} bytes; offsets are for full arrays`
    : `${layout.size} bytes`;
  const text = [`${layout.name}: ${size}`, ...lines.map((cells) => cells.join("  ").trimEnd())];
  return `${text.map(printable).join("\n")}\n`;
}

/** Offsets count from 0, and inside an array are those of its first element. */
export function describeLayout(layout: Layout<unknown>, options: RecordOptions = {}): string {
  return describePlan(makePlan(layout, options));
}
