// What each output format writes around values: the literals of the kernel's operations.
import { Format } from "../../../assembly/records/codes.ts";
import { cellsIn, cellsInElement, columnType } from "../plan/columns.ts";
import { hasVaryingCount, type Node } from "../plan/node.ts";

export type Literal = string | Uint8Array;

export interface Frame {
  before: Literal;
  /** At most four bytes. */
  after: string;
  /** Stands for `before`, the value and `after` together. */
  asNull: Literal;
}

export interface Syntax {
  format: Format;
  /** Around one value or group of a field: the field itself, or an element if it is an array. */
  element(node: Node): Frame;
  array(node: Node): Frame;
  /** For each element that an array lacks. */
  missingElement(node: Node): Literal;
  /** For a field that this type of record lacks. */
  absent(node: Node): Literal;
}

function isQuoted({ field }: Node, quoteNumbers: boolean): boolean {
  if (!("digits" in field)) return field.kind !== "float" && field.kind !== "indicator";
  const { kind, width } = columnType(field);
  return quoteNumbers && (kind !== "integer" || width > 4);
}

/** With `forParsing`, rows end in commas, and numbers that JSON.parse would round are strings. */
export function jsonSyntax(forParsing: boolean): Syntax {
  const frame = (key: string, open: string, close: string): Frame => ({
    before: key + open,
    after: `${close},`,
    asNull: `${key}null,`,
  });
  const keyOf = ({ name }: Node): string => `${JSON.stringify(name)}:`;
  return {
    format: Format.Json,
    element(node) {
      if (!node.parent) return { before: "{", after: forParsing ? "}," : "}\n", asNull: "" };
      const key = node.field.occurs ? "" : keyOf(node);
      if (node.field.kind === "group") return frame(key, "{", "}");
      return isQuoted(node, forParsing) ? frame(key, '"', '"') : frame(key, "", "");
    },
    array: (node) => frame(keyOf(node), "[", "]"),
    missingElement: () => "",
    absent: () => "",
  };
}

export function csvSyntax(delimiter: string): Syntax {
  const emptyElement = (node: Node): string => delimiter.repeat(cellsInElement(node));
  const empty = (node: Node): string => delimiter.repeat(cellsIn(node));
  return {
    format: Format.Csv,
    element: (node) => ({
      before: "",
      after: node.field.kind === "group" ? "" : delimiter,
      asNull: emptyElement(node),
    }),
    array: (node) => ({ before: "", after: "", asNull: empty(node) }),
    missingElement: (node) => (hasVaryingCount(node) ? emptyElement(node) : ""),
    absent: empty,
  };
}
