// The fields of externally described files, which are variables of the program. A definition of the
// same name takes a field's place, and files that have a field of one name share its variable.
import { bufferOf, type FieldDescription } from "../../files/description.ts";
import type { Position } from "../../position.ts";
import { refuse } from "../../report.ts";
import { sampleOf } from "../../semantics/arrays.ts";
import { asTextType } from "../../semantics/operand.ts";
import { describeType, isInteger, numeric, sizeOf, type Type } from "../../semantics/types.ts";
import { check, describeExpression } from "../expressions.ts";
import type { FieldVariable, FileDefinition, FormatDefinition } from "../file-definition.ts";
import type { Scope } from "../scope.ts";
import type { Definition, Expression } from "../syntax/ast.ts";
import { externalField } from "./external.ts";
import { defineVariable, type Later } from "./variables.ts";

/** PREFIX can put a data structure's name before that of the field. */
function nodeFor(name: string, at: Position): Expression {
  if (name.startsWith("*")) return { kind: "special", name, at };
  const [first, ...subfields] = name.split(".");
  return subfields.reduce<Expression>(
    (target, subfield) => ({ kind: "member", target, name: subfield, at }),
    { kind: "name", name: first, spelling: first, at },
  );
}

/** Outside a data structure, every decimal is packed. */
function standaloneType(type: Type): Type {
  return type.kind === "number" && !isInteger(type)
    ? numeric("packed", type.digits, type.decimals)
    : type;
}

function agrees(own: Type, field: Type): boolean {
  if (own.kind === "number" && field.kind === "number") {
    const isBinary = (type: typeof own): boolean => isInteger(type) || type.format === "bindec";
    const sameSize = isBinary(own) && isBinary(field) && sizeOf(own) === sizeOf(field);
    return own.decimals === field.decimals && (sameSize || own.digits === field.digits);
  }
  const [a, b] = [asTextType(own), asTextType(field)];
  if (!a || !b) return own.kind === field.kind;
  return a.length === b.length && a.unit === b.unit && a.prefix > 0 === b.prefix > 0;
}

function variableFor(name: string, at: Position, scope: Scope): FieldVariable {
  const own = (): { used: boolean } | undefined => {
    const named = scope.hasOwn(name) ? scope.lookup(name, at) : undefined;
    return named?.kind === "data" ? named.variable : undefined;
  };
  return {
    operand: (where) => check(nodeFor(name, where), scope),
    isUsed: () => own()?.used ?? true,
  };
}

function declareField(
  file: FileDefinition,
  format: FormatDefinition,
  field: FieldDescription,
  scope: Scope,
  later: Later,
): void {
  const { at } = file;
  const name = format.names.get(field.name) as string;
  const described = externalField(field, scope.module);
  const node = nodeFor(name, at);
  const variable = variableFor(name, at, scope);
  format.variables.set(field.name, variable);
  if (!scope.module.externalFields.has(name)) scope.module.externalFields.set(name, described);
  if (node.kind === "name" && !scope.hasOwn(name)) {
    const names = { name, spelling: name, at, keywords: [], members: [] };
    const definition: Definition = { kind: "standalone", ...names };
    const type = standaloneType(described.type);
    scope.declare(name, at, () => defineVariable(definition, type, scope, later));
    return;
  }
  later(() => {
    const own = sampleOf(describeExpression(node, scope)).type as Type;
    if (!agrees(own, described.type)) {
      const types = `${describeType(described.type)} in ${format.name}, and ${describeType(own)}`;
      refuse(
        at,
        "fieldAttributes",
        `${name} is ${types} elsewhere`,
        "PREFIX gives it another name",
      );
    }
    if (variable.isUsed()) variable.operand(at);
  });
}

export function declareFields(file: FileDefinition, scope: Scope, later: Later): void {
  for (const format of file.formats)
    for (const field of bufferOf(format.format, "all").fields)
      declareField(file, format, field, scope, later);
}
