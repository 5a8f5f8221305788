// The built-in parser and generator of DATA-INTO and DATA-GEN. Numbers keep all their digits.
import type { Type } from "../../compiler/semantics/types.ts";
import type { Area } from "../apis/area.ts";
import type { JsonOptions } from "./json-options.ts";
import { DocumentStatus, documentError, type Options } from "./options.ts";
import { DEEPEST_DOCUMENT, type Item } from "./tree.ts";

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|\{\}|\[\]|[{}[\],:]/g;
const INDENT = "    ";

function textOf(value: unknown, options: JsonOptions): string | undefined {
  if (value === null) return options.skip_null ? undefined : options.value_null;
  if (value === true) return options.value_true ?? "1";
  if (value === false) return options.value_false ?? "0";
  return typeof value === "object" ? "" : String(value);
}

function addItems(
  parent: Item,
  name: string,
  value: unknown,
  options: JsonOptions,
  depth: number,
): void {
  if (depth > DEEPEST_DOCUMENT)
    throw documentError(DocumentStatus.DataSyntax, "the document is nested too deep");
  if (Array.isArray(value)) {
    for (const element of value) addItems(parent, name, element, options, depth + 1);
    return;
  }
  const item: Item = { name, text: textOf(value, options), children: [] };
  if (value && typeof value === "object") item.kind = "object";
  parent.children.push(item);
  for (const [key, inner] of typeof value === "object" && value ? Object.entries(value) : []) {
    const prefix = /^\d/.test(key) ? (options.number_prefix ?? "") : "";
    addItems(item, prefix + key, inner, options, depth + 1);
  }
}

/** An item whose children are the outermost value, or its elements. */
export function jsonTree(document: string, options: JsonOptions): Item {
  try {
    JSON.parse(document);
  } catch (error) {
    throw documentError(
      DocumentStatus.DataSyntax,
      `the document is not JSON: ${(error as Error).message}`,
    );
  }
  const quoted = document.replace(STRING_OR_NUMBER, (token) =>
    token.startsWith('"') ? token : `"${token}"`,
  );
  const root: Item = { name: "", text: "", children: [] };
  addItems(root, "", JSON.parse(quoted), options, 0);
  return root;
}

function scalarJson(area: Area, type: Type, { trim }: Options): string {
  const value = area.read(type);
  if (type.kind === "number" || typeof value === "number" || typeof value === "boolean")
    return String(value);
  const text =
    value instanceof Uint8Array
      ? area.at(type.kind === "text" ? type.prefix : 0).text(value.length)
      : String(value);
  if (trim === "all") return JSON.stringify(text.replace(/^ +/, "").trimEnd());
  return JSON.stringify(
    type.kind === "text" && type.prefix === 0 ? text.padEnd(type.length) : text,
  );
}

function structureJson(
  area: Area,
  { subfields }: Type & { kind: "structure" },
  options: Options,
): string {
  const companion = (prefix: string, name: string) =>
    prefix ? subfields.find((other) => other.name === prefix.toUpperCase() + name) : undefined;
  const companionValue = (prefix: string, name: string): string | undefined => {
    const found = companion(prefix, name);
    return found && String(area.read(found.type, found.offset));
  };
  const companions = new Set(
    subfields.flatMap(({ name }) => [
      companion(options.countprefix, name),
      companion(options.renameprefix, name),
    ]),
  );
  const members = subfields.flatMap((subfield) => {
    const { name, spelling, type, offset } = subfield;
    const count = companionValue(options.countprefix, name);
    if (name === "" || companions.has(subfield) || (count === "0" && type.kind !== "array"))
      return [];
    const key = companionValue(options.renameprefix, name)?.trim() ?? spelling;
    return [
      `${JSON.stringify(key)}:${toJson(area.at(offset), type, options, count === undefined ? undefined : Number(count))}`,
    ];
  });
  return `{${members.join(",")}}`;
}

/** `count` is how many elements of an array to take. */
export function toJson(area: Area, type: Type, options: Options, count?: number): string {
  if (type.kind === "structure") return structureJson(area, type, options);
  if (type.kind !== "array") return scalarJson(area, type, options);
  const length = count ?? type.count;
  if (length < 0 || length > type.count)
    throw documentError(
      DocumentStatus.DataMismatch,
      `the count ${length} does not fit an array of ${type.count}`,
    );
  return `[${Array.from({ length }, (_, index) => toJson(area.at(index * type.stride), type.element, options)).join(",")}]`;
}

/** Lays out what `toJson` gave, one member a line. It is not parsed, so numbers keep their digits. */
export function beautified(json: string): string {
  let depth = 0;
  return json.replace(TOKEN, (token) => {
    if (token === "{" || token === "[") return `${token}\n${INDENT.repeat(++depth)}`;
    if (token === "}" || token === "]") return `\n${INDENT.repeat(--depth)}${token}`;
    if (token === ",") return `,\n${INDENT.repeat(depth)}`;
    return token === ":" ? ": " : token;
  });
}
