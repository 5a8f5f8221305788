// The record layout of an RPG data structure. The compiler's own checks place its subfields.
import { SourceError } from "../../core/diagnostic.ts";
import { GreenbarError } from "../../core/error.ts";
import type { Field, FieldType, Layout } from "../../records/layout.ts";
import type { SourceFile } from "../library.ts";
import { Report } from "../report.ts";
import {
  fieldWidth,
  HEX_CCSID,
  JOB_CCSID,
  type MomentType,
  type NumberType,
  type StructureType,
  sizeOf,
  type TextType,
  type Type,
  templateOf,
} from "../semantics/types.ts";
import { declareBody } from "./declarations/declare.ts";
import { LAYOUTS, StructureLayout } from "./declarations/structures.ts";
import { OPERATIONS } from "./operations/table.ts";
import { createModule, createScope } from "./routine.ts";
import type { Scope } from "./scope.ts";
import type { Definition, ModuleSyntax } from "./syntax/ast.ts";
import { parse } from "./syntax/parser.ts";
import { readSource, type SourceOptions } from "./syntax/source.ts";

/** The letter of a layout's pattern for each of the compiler's templates. */
const PATTERN_LETTERS: Record<string, string | undefined> = {
  ...{ Y: "Y", y: "Y", m: "M", d: "D", j: "J" },
  ...{ H: "h", h: "h", M: "m", S: "s" },
};

function textType({ unit, prefix, ccsid }: TextType): FieldType {
  const graphic = unit !== "char";
  // Graphic text with no CCSID is in that of the file, not bytes.
  const untagged = ccsid === JOB_CCSID || (graphic && ccsid === HEX_CCSID);
  return {
    kind: "text",
    graphic,
    varying: prefix || undefined,
    ccsid: untagged ? undefined : ccsid,
  };
}

function numberType({ format, digits, decimals: scale }: NumberType): FieldType {
  if (format === "zoned") return { kind: "zoned", digits, scale, sign: "trailing" };
  return {
    kind: format === "packed" ? "packed" : "binary",
    digits,
    scale,
    signed: format !== "uns",
  };
}

function momentType(type: MomentType): FieldType {
  const runs = [...templateOf(type)].map((letter) =>
    (PATTERN_LETTERS[letter] ?? letter).repeat(fieldWidth(letter)),
  );
  return { kind: type.kind, pattern: runs.join("") };
}

function fieldType(type: Type): FieldType {
  switch (type.kind) {
    case "text":
      return textType(type);
    case "number":
      return numberType(type);
    case "float":
      return { kind: "float", format: "ieee" };
    case "date":
    case "time":
    case "timestamp":
      return momentType(type);
    case "indicator":
      return type;
    case "structure":
      return type.subfields.length > 0
        ? { kind: "group", fields: fieldsOf(type) }
        : { kind: "text" };
    default:
      return { kind: "bytes" };
  }
}

function fieldOf(spelling: string, type: Type, offset: number): Field {
  const placement = { name: spelling || "FILLER", filler: spelling === "", offset };
  if (type.kind !== "array") return { ...placement, ...fieldType(type), size: sizeOf(type) };
  const occurs = { max: type.count, stride: type.stride };
  return { ...fieldOf(spelling, type.element, offset), occurs };
}

function fieldsOf(structure: StructureType): Field[] {
  const members = LAYOUTS.get(structure)?.definition.members ?? [];
  const spellings = new Map(members.map(({ name, spelling }) => [name, spelling]));
  return structure.subfields.map(({ name, type, offset }) =>
    fieldOf(name && (spellings.get(name) ?? name), type, offset),
  );
}

function chooseStructure({ main }: ModuleSyntax, file: string, name?: string): Definition {
  const all = main.definitions.filter(({ kind }) => kind === "structure");
  const own = all.filter(({ at }) => at.line.file === file);
  const named = all.filter((definition) => definition.name === name?.toUpperCase());
  const fitting = name === undefined ? (own.length > 0 ? own : all) : named;
  if (fitting.length === 1) return fitting[0];
  const names = all.map(({ spelling }) => spelling || "*N").join(", ");
  const remedy = all.length > 0 ? `; --record takes one of ${names}` : "";
  const count = fitting.length > 1 ? "more than one" : "no";
  throw new GreenbarError(
    "BAD_LAYOUT",
    `${file} has ${count} data structure${name ? ` ${name}` : ""}${remedy}`,
  );
}

function globalScope(
  syntax: ModuleSyntax,
  file: SourceFile,
  options: SourceOptions,
  report: Report,
): Scope {
  const module = createModule(file, syntax, options, report);
  const scope = createScope(module.name, syntax.start, syntax.main, module);
  declareBody(syntax.main, scope, () => {});
  return scope;
}

function typeOfStructure(definition: Definition, scope: Scope): Type | undefined {
  const { name, at } = definition;
  if (name === "") return new StructureLayout(definition, scope).layOut();
  const named = scope.lookup(name, at);
  const type = named.kind === "data" ? named.operand(at, true).type : undefined;
  return type?.kind === "structure" || type?.kind === "array" ? type : undefined;
}

/**
 * The layout of a global data structure, which need not be named if the member has only one.
 * Of an array of structures, one element is the record.
 */
export function rpgLayout(file: SourceFile, options: SourceOptions, name?: string): Layout {
  const report = new Report();
  const syntax = parse(readSource(file, options, report), OPERATIONS, report);
  if (report.failed) throw new SourceError(report.sorted());
  const definition = chooseStructure(syntax, file.path, name);
  const scope = globalScope(syntax, file, options, report);
  // Only what this structure needs is worked out, so a fault in another definition does no harm.
  report.failed = false;
  const type = report.attempt(() => typeOfStructure(definition, scope));
  if (!type || report.failed) throw new SourceError(report.sorted());

  const record = fieldOf(
    definition.spelling || "RECORD",
    type.kind === "array" ? type.element : type,
    0,
  );
  const size = type.kind === "array" ? type.stride : record.size;
  const fields = record.kind === "group" ? record.fields : [record];
  return { name: record.name, size, fields, plusSign: "F" };
}
