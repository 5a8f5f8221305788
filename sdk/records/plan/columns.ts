// The shape of a row as the formats see it: typed columns for Arrow and Parquet, cells for CSV.
import { type Field, LIMITS } from "../layout.ts";
import { badLayout } from "./check.ts";
import { type Node, type Plan, visibleChildren } from "./node.ts";

export type ColumnType =
  | { kind: "decimal"; width: 16 | 32; precision: number; scale: number }
  | { kind: "integer"; width: 2 | 4 | 8; signed: boolean }
  | { kind: "float" | "date" | "time" | "timestamp"; width: 4 | 8 }
  | { kind: "boolean"; width: 1 }
  | { kind: "text" | "bytes" | "list" | "struct"; width: 0 };

export interface Column {
  name: string;
  node: Node;
  type: ColumnType;
  /** A list has one: its element. */
  children: Column[];
}

const DECIMAL_128_DIGITS = 38;
const MICROSECOND_DIGITS = 6;

function decimalType(digits: number, scale: number): ColumnType {
  const precision = Math.max(digits - Math.min(scale, 0), scale);

  const width = precision > DECIMAL_128_DIGITS ? 32 : 16;
  return { kind: "decimal", width, precision, scale: Math.max(scale, 0) };
}

/** A binary field of up to 8 bytes can hold more digits than it declares, and its column must too. */
function binaryType({
  size,
  digits,
  scale,
  signed,
}: Extract<Field, { kind: "binary" }>): ColumnType {
  if (size > 8) return decimalType(digits, scale);
  if (scale === 0) {
    return { kind: "integer", width: size <= 2 ? 2 : size <= 4 ? 4 : 8, signed };
  }
  return decimalType(String(1n << BigInt(size * 8 - Number(signed))).length, scale);
}

export function columnType(field: Field): ColumnType {
  switch (field.kind) {
    case "packed":
    case "zoned":
    case "edited":
      return decimalType(field.digits, field.scale);
    case "binary":
      return binaryType(field);
    case "float":
      return { kind: "float", width: field.format === "ieee" && field.size === 4 ? 4 : 8 };
    case "date":
    case "time":
      return { kind: field.kind, width: 4 };
    case "timestamp":
      return field.pattern.includes("f".repeat(MICROSECOND_DIGITS + 1))
        ? { kind: "text", width: 0 }
        : { kind: "timestamp", width: 8 };
    case "indicator":
      return { kind: "boolean", width: 1 };
    default:
      return { kind: field.kind === "group" ? "struct" : field.kind, width: 0 };
  }
}

export function columnsOf(group: Node): Column[] {
  return visibleChildren(group).map((node) => {
    const { name, field } = node;
    const column: Column = { name, node, type: columnType(field), children: columnsOf(node) };
    if (!field.occurs) return column;
    const element = { ...column, name: "element" };
    return { name, node, type: { kind: "list", width: 0 }, children: [element] };
  });
}

/** How many CSV cells one element of the field takes. */
export function cellsInElement(node: Node): number {
  if (node.field.kind !== "group") return 1;
  return visibleChildren(node).reduce((sum, child) => sum + cellsIn(child), 0);
}

export function cellsIn(node: Node): number {
  return cellsInElement(node) * (node.field.occurs?.max ?? 1);
}

function cellNames(group: Node, prefix: string): string[] {
  return visibleChildren(group).flatMap((node) => {
    const { occurs, kind } = node.field;
    const subscripts = Array.from({ length: occurs?.max ?? 1 }, (_, index) => `(${index + 1})`);
    const names = subscripts.map((subscript) => prefix + node.name + (occurs ? subscript : ""));
    return kind === "group" ? names.flatMap((name) => cellNames(node, `${name}.`)) : names;
  });
}

/** As in `ORDER.LINE(2).PRICE`. */
export function csvHeadings({ root }: Plan): string[] {
  if (cellsIn(root) > LIMITS.csvColumns) {
    const limit = `CSV has at most ${LIMITS.csvColumns} columns`;
    throw badLayout(`${limit}, and this layout needs ${cellsIn(root)}; use another format`);
  }
  return cellNames(root, "");
}
