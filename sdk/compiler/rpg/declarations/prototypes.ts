// Prototypes and procedure interfaces.

import { Frame, Limit } from "../../../../assembly/rpg/abi.ts";
import { type Code, type Emit, frame } from "../../ir/code.ts";
import { type Expression, i32, i64 } from "../../ir/expression.ts";
import { checkEach, notBuilt, refuse } from "../../report.ts";
import { assignment } from "../../semantics/assignment.ts";
import { argumentSlot, valueArgument } from "../../semantics/calls.ts";
import { asTextType, expectText, type Operand } from "../../semantics/operand.ts";
import { variableOperand } from "../../semantics/places.ts";
import {
  describeType,
  INT10,
  type Parameter,
  type Signature,
  sameType,
  type Type,
} from "../../semantics/types.ts";
import { Variable } from "../../semantics/variable.ts";
import { check, describeExpression } from "../expressions.ts";
import { fileParameter, fileSignature } from "../file-parameters.ts";
import { stringLiteral } from "../literals.ts";
import { receiveNullFlags } from "../nulls.ts";
import { fileNamed, nameIn, type Prototype, type Scope } from "../scope.ts";
import type { Definition, Keyword } from "../syntax/ast.ts";
import { elementTypeOf, typeOf, withDimension } from "./data-types.ts";
import { checkKeywords, hasKeyword, keywordOf } from "./keywords.ts";
import { dataNamed, externalName } from "./variables.ts";

const MOST_PROGRAM_PARAMETERS = 255;

/** Each option, and whether it suits a parameter. */
const OPTIONS: Record<string, ((parameter: Parameter) => boolean) | undefined> = {
  "*NOPASS": () => true,
  "*EXACT": () => true,
  "*NULLIND": ({ passing }) => passing !== "value",
  "*CONVERT": ({ passing, type }) =>
    passing !== "reference" && (type.kind === "pointer" || type.kind === "text"),
  "*OMIT": ({ passing }) => passing !== "value",
  "*VARSIZE": ({ passing, type }) =>
    passing !== "value" && (type.kind === "array" || asTextType(type) !== undefined),
  "*STRING": ({ passing, type }) => passing !== "reference" && type.kind === "pointer",
  "*TRIM": ({ passing, type }) =>
    passing !== "reference" && (type.kind === "pointer" || type.kind === "text"),
  "*RIGHTADJ": ({ passing, type }) => passing !== "reference" && type.kind === "text",
};

function parameterOf(definition: Definition, scope: Scope): Parameter {
  checkKeywords(definition);
  const passing = hasKeyword(definition, "VALUE")
    ? "value"
    : hasKeyword(definition, "CONST")
      ? "const"
      : "reference";
  const [model] = keywordOf(definition, "LIKEFILE")?.args ?? [];
  const type = model ? INT10 : typeOf(definition, scope);
  if (type.kind === "array" && type.varying)
    refuse(definition.at, "definition", "a parameter cannot be a varying array");
  const parameter: Parameter = {
    name: definition.name,
    spelling: definition.spelling,
    type,
    passing: model ? "value" : passing,
    options: [],
    file: model && fileSignature(fileNamed(model, scope, true)),
  };
  for (const argument of keywordOf(definition, "OPTIONS")?.args ?? []) {
    const option = nameIn(argument, "an option");

    if (!OPTIONS[option]?.(parameter))
      refuse(argument.at, "keywordUse", `${option} is no option for a parameter like this`);
    parameter.options.push(option);
  }
  return parameter;
}

export function signatureOf(definition: Definition | undefined, scope: Scope): Signature {
  if (!definition) return { parameters: [] };
  checkKeywords(definition);
  const { members, at } = definition;
  const isProgram = hasKeyword(definition, "EXTPGM");
  const most = isProgram ? MOST_PROGRAM_PARAMETERS : Limit.Arguments;
  if (members.length > most) refuse(at, "limit", `there can be at most ${most} parameters`);
  const parameters = checkEach(members, (member) => parameterOf(member, scope));
  const element = elementTypeOf(definition, scope);
  for (const [index, { passing, options, file }] of parameters.entries()) {
    if (isProgram && passing === "value" && !file)
      refuse(members[index].at, "keywordUse", "a program cannot take a parameter by VALUE");
    if (parameters[index - 1]?.options.includes("*NOPASS") && !options.includes("*NOPASS")) {
      refuse(members[index].at, "keywordUse", "a parameter after one with *NOPASS needs it too");
    }
  }
  if (isProgram && element) refuse(at, "keywordUse", "a program returns no value");
  return {
    parameters,
    result: element && withDimension(element, definition, scope),
    resultIsParameter: element && hasKeyword(definition, "RTNPARM"),
  };
}

function targetOf(definition: Definition, scope: Scope): Prototype["target"] {
  const program = keywordOf(definition, "EXTPGM");
  if (program) {
    const [name] = program.args;
    if (name) expectText(describeExpression(name, scope));
    const operand = (): Operand =>
      name ? check(name, scope) : stringLiteral(definition.name, definition.at, scope.module);
    return { kind: "program", operand };
  }
  const keyword = keywordOf(definition, "EXTPROC");
  const [first] = keyword?.args ?? [];
  if (first?.kind === "special" && first.name === "*JAVA") notBuilt(first.at, "calling Java");
  const last = keyword?.args.at(-1);
  if (last && describeExpression(last, scope).type.kind === "procptr")
    return { kind: "pointer", operand: () => check(last, scope) };
  return { kind: "procedure", name: externalName(keyword, definition, scope) };
}

/** The prototypes that OVERLOAD lists, each of which returns what the overloaded one does. */
function candidatesOf({ args }: Keyword, { result }: Signature, scope: Scope): Prototype[] {
  return args.flatMap((node) => {
    const named = scope.lookup(nameIn(node, "a prototype"), node.at);
    if (named.kind !== "procedure") refuse(node.at, "keywordUse", "this is not a prototype");
    const { prototype } = named;
    if (!alike(result, prototype.signature.result))
      refuse(node.at, "prototypeMismatch", `${prototype.name} has another return value`);
    return prototype.candidates ?? [prototype];
  });
}

export function prototypeOf(definition: Definition, scope: Scope): Prototype {
  const [signature, target] = [signatureOf(definition, scope), targetOf(definition, scope)];
  const overload = keywordOf(definition, "OVERLOAD");
  return {
    name: definition.name,
    signature,
    target,
    candidates: overload && candidatesOf(overload, signature, scope),
  };
}

function alike(a: Type | undefined, b: Type | undefined): boolean {
  return a && b ? sameType(a, b) : a === b;
}

function describeParameter(parameter: Parameter | undefined): string {
  if (!parameter) return "missing";
  const { type, passing, options } = parameter;
  return [
    describeType(type),
    passing !== "reference" && passing.toUpperCase(),
    ...options.toSorted(),
  ]
    .filter(Boolean)
    .join(" ");
}

/** A procedure's interface must say what its prototype says. */
export function checkAgainstPrototype(
  signature: Signature,
  { name, signature: wanted }: Prototype,
  definition: Definition | undefined,
  at: Definition["at"],
): void {
  if (
    !alike(signature.result, wanted.result) ||
    Boolean(signature.resultIsParameter) !== Boolean(wanted.resultIsParameter)
  ) {
    refuse(
      definition?.at ?? at,
      "prototypeMismatch",
      `the return value differs from that in the prototype of ${name}`,
    );
  }
  for (
    let index = 0;
    index < Math.max(signature.parameters.length, wanted.parameters.length);
    index++
  ) {
    const [own, other] = [signature.parameters[index], wanted.parameters[index]];
    if (describeParameter(own) === describeParameter(other) && alike(own.type, other.type))
      continue;
    const message = `parameter ${index + 1} is ${describeParameter(own)} here, but ${describeParameter(other)} in the prototype of ${name}`;
    refuse(definition?.members[index]?.at ?? at, "prototypeMismatch", message);
  }
}

/**
 * Declares an interface's parameters, and gives the code that takes them in. Those of a main
 * procedure are global, so their pointers are kept in the activation and not in the frame.
 */
export function declareParameters(definition: Definition | undefined, scope: Scope): Emit {
  const { routine, module } = scope;
  const receipts: { variable: { used: boolean }; emit: Emit }[] = [];
  for (const [index, member] of (definition?.members ?? []).entries()) {
    if (member.name === "") continue;
    scope.declare(member.name, member.at, () => {
      const { type, passing, options } = parameterOf(member, scope);
      const slot = (): Expression => argumentSlot(routine.signature(), index);
      const [model] = keywordOf(member, "LIKEFILE")?.args ?? [];
      if (model) {
        const { file, receive } = fileParameter(
          fileNamed(model, scope, true),
          member.name,
          slot,
          scope,
        );
        receipts.push({ variable: { used: true }, emit: receive });
        return { kind: "file", file };
      }
      if (passing === "value") {
        const variable = new Variable(
          member.name,
          type,
          { kind: routine.isMain ? "static" : "automatic" },
          member.at,
        );
        const emit = (code: Code): void => {
          const signature = routine.signature();
          const copy = assignment(
            variableOperand(variable, member.at),
            valueArgument(signature, index, member.at),
          );
          code.when(
            i32.above(
              i32.load(frame(Frame.ArgumentCount)),
              index + Number(signature.resultIsParameter ?? false),
            ),
            () => copy(code),
          );
        };
        receipts.push({ variable, emit });
        return dataNamed(variable);
      }
      const kept = routine.isMain ? module.code.slot() : undefined;
      const variable = new Variable(
        member.name,
        type,
        { kind: "based", pointer: (code) => code.save(i64.load(kept ?? slot())) },
        member.at,
      );
      variable.readOnly = passing === "const";
      if (options.includes("*NULLIND"))
        receipts.push({
          variable,
          emit: receiveNullFlags(
            variable,
            index,
            routine.isMain ? module.code.slot() : routine.code.slot(),
          ),
        });
      if (kept) receipts.push({ variable, emit: (code) => code.store(kept, i64.load(slot())) });
      return dataNamed(variable);
    });
  }
  return (code) => {
    for (const { variable, emit } of receipts) if (variable.used) emit(code);
  };
}
