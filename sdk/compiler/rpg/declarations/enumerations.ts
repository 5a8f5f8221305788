// DCL-ENUM: a group of named constants, which can also be used as a list of their values.
import { checkEach, refuse } from "../../report.ts";
import type { Operand } from "../../semantics/operand.ts";
import { listOf } from "../builtins/arrays.ts";
import type { Scope } from "../scope.ts";
import type { Definition } from "../syntax/ast.ts";
import { checkKeywords, hasKeyword } from "./keywords.ts";
import { constantValue, declareConstant } from "./variables.ts";

export function declareEnumeration(definition: Definition, scope: Scope): void {
  const { name, at, members } = definition;
  const qualified = hasKeyword(definition, "QUALIFIED");
  scope.declare(name, at, (provide) => {
    checkKeywords(definition);
    if (members.length === 0)
      refuse(at, "definition", "an enumeration needs at least one constant");
    const constants = new Map<string, Operand>();
    const named = (operand: (where: Definition["at"]) => Operand) => ({
      kind: "data" as const,
      operand,
      constants: qualified ? constants : undefined,
    });
    // A constant may be defined by an earlier one.
    provide(
      named((where) => refuse(where, "circular", `the definition of ${name} depends on itself`)),
    );
    checkEach(members, (member) => {
      if (constants.has(member.name))
        refuse(member.at, "duplicate", `${name} already has a constant ${member.name}`);
      constants.set(member.name, constantValue(member, scope));
    });
    const values = [...constants.values()];
    listOf(values, at);
    return named((where) => listOf(values, where));
  });
  if (!qualified) for (const member of members) declareConstant(member, scope);
}
