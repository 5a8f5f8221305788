// Every command that is not part of the language. The system matches it with its definition when
// it runs, so one that is not there yet, or that we lack, still compiles.

import { Limit } from "../../../assembly/rpg/abi.ts";
import type { Code, Emit } from "../ir/code.ts";
import type { Expression } from "../ir/expression.ts";
import { MESSAGES, type MessageName } from "../messages.ts";
import { refuse } from "../report.ts";
import { assignment } from "../semantics/assignment.ts";
import { expectData, type Operand } from "../semantics/operand.ts";
import { pointerTo } from "../semantics/places.ts";
import { storedTemporary } from "../semantics/temporaries.ts";
import { numeric, type Type } from "../semantics/types.ts";
import { MOST_DECIMALS } from "./conversions.ts";
import { expression, isExpression } from "./expressions.ts";
import type { Scope } from "./scope.ts";
import { type Command, type CommandTerms, commandTerms } from "./terms.ts";
import type { Token } from "./tokens.ts";

/** A command in a compiled procedure. The call's arguments point to its values. */
export interface CompiledCommand extends CommandTerms {
  /** An expression has no name. */
  values: { name?: string; type: Type }[];
}

const WIDEST_RESULT = 31;

function resultType(operand: Operand): Type {
  const type = expectData(operand);
  if (type.kind !== "number") return type;
  return numeric("packed", WIDEST_RESULT, Math.min(type.decimals, MOST_DECIMALS));
}

function messageNamed(id: string): MessageName {
  return (Object.keys(MESSAGES) as MessageName[]).find((name) => MESSAGES[name] === id) ?? "syntax";
}

export function checkCommand(command: Command, scope: Scope): Emit {
  const values: CompiledCommand["values"] = [];
  const pointers: ((code: Code) => Expression)[] = [];
  const value = (tokens: Token[]): number => {
    const [first] = tokens;
    const operand = expression({ at: first.at, tokens }, scope);
    if (tokens.length === 1 && first.kind === "variable") {
      pointers.push(pointerTo(operand));
      return values.push({ name: first.text, type: expectData(operand) }) - 1;
    }
    const type = resultType(operand);
    const result = storedTemporary(type, first.at);
    const assign = assignment(result.operand, operand);
    pointers.push((code) => {
      const pointer = result.create(code);
      assign(code);
      return pointer;
    });
    return values.push({ type }) - 1;
  };
  const evaluator = { value, isExpression: (tokens: Token[]) => isExpression(tokens, scope) };
  const compiled: CompiledCommand = { ...commandTerms(command, evaluator), values };
  if (values.length > Limit.Arguments)
    refuse(
      command.at,
      "limit",
      `a command has at most ${Limit.Arguments} variables and expressions`,
    );
  const fault = scope.options.checkCommand?.(compiled);
  if (fault) refuse(command.at, messageNamed(fault.id), fault.text);
  return (code) => {
    const args = pointers.map((pointer) => pointer(code));
    code.call(
      { kind: "service", name: "cl.command", args: [code.module.descriptor(compiled)] },
      args,
    );
  };
}
