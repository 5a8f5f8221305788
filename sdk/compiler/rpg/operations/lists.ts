// Parameter lists and key lists, and the calls that take their parameters from PARM.

import { Frame, Limit } from "../../../../assembly/rpg/abi.ts";
import { type Emit, frame } from "../../ir/code.ts";
import { i64 } from "../../ir/expression.ts";
import { abandon, checkEach, refuse } from "../../report.ts";
import { assignment } from "../../semantics/assignment.ts";
import {
  expectData,
  expectKnownText,
  expectTarget,
  expectText,
  isNumeric,
  type Operand,
  wordOf,
} from "../../semantics/operand.ts";
import { conditionOperand, emitBytes } from "../../semantics/text.ts";
import { type Parameter, POINTER } from "../../semantics/types.ts";
import { prototypedCall } from "../calls.ts";
import { check } from "../expressions.ts";
import { asNumber } from "../literals.ts";
import { nameIn, type Prototype, type Scope } from "../scope.ts";
import type { Calculation, Factor, Expression as Node } from "../syntax/ast.ts";
import { CALL_STATUSES } from "./calls.ts";
import {
  checkCondition,
  checkTarget,
  factor,
  indicating,
  type Operation,
  type Operations,
} from "./operation.ts";
import { inTurn } from "./results.ts";

/** Makes every PLIST and KLIST known, wherever it stands. */
export function declareLists(calculations: Calculation[], { routine, module }: Scope): void {
  for (const calculation of calculations) {
    const { opcode, factor1 } = calculation;
    if ((opcode !== "PLIST" && opcode !== "KLIST") || !factor1 || !("name" in factor1)) continue;
    if (routine.lists.has(factor1.name))
      module.report.error(factor1.at, "duplicate", `there is already a list ${factor1.name}`);
    routine.lists.set(factor1.name, calculation);
  }
}

/** A global list names global fields, even where it is used in a subprocedure. */
function listNamed(
  node: Node,
  opcode: string,
  scope: Scope,
): { items: Calculation[]; scope: Scope } | undefined {
  const list = "name" in node ? scope.routine.lists.get(node.name) : undefined;
  if (list) return list.opcode === opcode ? { items: list.followers ?? [], scope } : undefined;
  const isHidden = node.kind === "name" && scope.hasOwn(node.name);
  return scope.parent && !isHidden ? listNamed(node, opcode, scope.parent) : undefined;
}

export interface KeyField {
  value: Operand;
  /** Factor 2 of KFLD: an indicator that asks for a null key. */
  isNull?: Operand;
}

/** The fields of the key list that an operand names, if it names one. */
export function keyListNamed(node: Node, scope: Scope): KeyField[] | undefined {
  const list = listNamed(node, "KLIST", scope);
  return list?.items.map(({ result, factor2 }) => ({
    value: check(result ?? abandon(), list.scope),
    isNull: factor2 && checkCondition(factor2, list.scope),
  }));
}

export interface ListedParameter {
  /** The result field. Of a multiple-occurrence structure, all the occurrences. */
  field: Operand;
  /** From factor 2 to the result field, and from that to factor 1. */
  fill?: Emit;
  read?: Emit;
}

export function listedParameter(
  { factor1, factor2, result }: Calculation,
  scope: Scope,
): ListedParameter {
  const field = check(result ?? abandon(), scope);
  if (wordOf(field) !== "*OMIT") expectTarget(field);
  const source = factor2 && check(factor2, scope);
  return {
    field: field.occurrences?.all ?? field,
    fill: source && assignment(field, isNumeric(field) ? asNumber(source) : source),
    read: factor1 && assignment(checkTarget(factor1, scope), field),
  };
}

function parametersOf({ result, followers = [] }: Calculation, scope: Scope): ListedParameter[] {
  if (result && followers.length > 0)
    refuse(followers[0].at, "misplaced", "a call that names a PLIST has no PARM of its own");
  const list = result
    ? (listNamed(result, "PLIST", scope) ??
      refuse(result.at, "undefinedName", "this is not the name of a PLIST"))
    : { items: followers, scope };
  return checkEach(list.items, (item) => listedParameter(item, list.scope));
}

function callWithList(most: number, targetOf: (callee: Operand) => Prototype["target"]): Operation {
  const checkCall = (calculation: Calculation, scope: Scope): Emit => {
    const { at, opcode, resulting } = calculation;
    const target = targetOf(check(factor(calculation, "factor2"), scope));
    const listed = parametersOf(calculation, scope);
    if (listed.length > most) refuse(at, "limit", `there can be at most ${most} parameters`);
    const fields = listed.map(({ field }) => field);
    const parameters = fields.map(
      (field, index): Parameter => ({
        name: field.place?.variable.name ?? "",
        spelling: `parameter${index + 1}`,
        type: wordOf(field) ? POINTER : expectData(field),
        passing: "reference",
        options: opcode === "CALLB" ? ["*OMIT"] : [],
      }),
    );
    const call = prototypedCall(
      { name: opcode, signature: { parameters }, target },
      fields,
      at,
      scope.module,
    );
    // A main procedure gives back whether it ended with LR on.
    const ended = conditionOperand(at, (code) => i64.equal(code.returned(), 1n));
    return inTurn([
      ...listed.map(({ fill }) => fill),
      resulting[2] && ((code) => code.store(frame(Frame.Returned), 0n)),
      call.emit,
      indicating(resulting[2], ended, scope),
      ...listed.map(({ read }) => read),
    ]);
  };
  return {
    syntax: "factors",
    required: ["factor2"],
    optional: ["result"],
    extenders: "E",
    errors: CALL_STATUSES,
    resulting: ["equal"],
    check: checkCall,
  };
}

function programTarget(name: Operand): Prototype["target"] {
  expectText(name);
  return { kind: "program", operand: () => name };
}

function boundTarget(callee: Operand): Prototype["target"] {
  if (callee.type.kind === "procptr") return { kind: "pointer", operand: () => callee };
  return { kind: "procedure", name: expectKnownText(callee) };
}

function list(item: string): Operation {
  return {
    syntax: "factors",
    required: ["factor1"],
    declarative: true,
    check(calculation, { routine }) {
      const { at, opcode, followers } = calculation;
      const name = nameIn(factor(calculation, "factor1"), "a list");
      if (name.startsWith("*") && (name !== "*ENTRY" || opcode !== "PLIST" || !routine.isMain))
        refuse(at, "operand", `${name} cannot name a list here`);
      if (!followers) refuse(at, "misplaced", `a ${item} must follow ${opcode}`);
      return () => {};
    },
  };
}

/** The items of a list are checked where they stand, so that those of an unused one are too. */
function item(
  follows: string[],
  optional: Factor[],
  checkItem: (calculation: Calculation, scope: Scope) => unknown,
): Operation {
  return {
    syntax: "factors",
    required: ["result"],
    optional,
    follows,
    declarative: true,
    check(calculation, scope) {
      checkItem(calculation, scope);
      return () => {};
    },
  };
}

/** Only a line that the RPG III front end has rewritten can have FREE. */
function freeProgram(calculation: Calculation, scope: Scope): Emit {
  const { at } = calculation;
  if (!at.line.origin)
    refuse(
      at,
      "operationCode",
      "FREE is an operation code of RPG III only",
      "end the program with LR, or use RCLACTGRP",
    );
  const name = check(factor(calculation, "factor2"), scope);
  expectText(name);
  return (code) => {
    const { address, length } = emitBytes(code, name);
    code.wait("freeProgram", address, length);
  };
}

const MOST_PROGRAM_PARAMETERS = 255;

export const LIST_OPERATIONS: Operations = {
  CALL: callWithList(MOST_PROGRAM_PARAMETERS, programTarget),
  CALLB: { ...callWithList(Limit.Arguments, boundTarget), extenders: "DE" },
  DEFINE: {
    syntax: "factors",
    required: ["factor1", "result"],
    optional: ["factor2"],
    declarative: true,
    // *LIKE has done its work by now, with the definitions.
    check(calculation) {
      const word = factor(calculation, "factor1");
      const name = nameIn(word, "what DEFINE does");
      if (name !== "*LIKE" && name !== "*DTAARA")
        refuse(word.at, "operand", "DEFINE takes *LIKE or *DTAARA");
      return () => {};
    },
  },
  FREE: { syntax: "factors", required: ["factor2"], errors: CALL_STATUSES, check: freeProgram },
  KFLD: item(["KLIST", "KFLD"], ["factor2"], (calculation, scope) =>
    expectData(check(factor(calculation, "result"), scope)),
  ),
  KLIST: list("KFLD"),
  PARM: item(["PLIST", "CALL", "CALLB", "PARM"], ["factor1", "factor2"], listedParameter),
  PLIST: list("PARM"),
};
