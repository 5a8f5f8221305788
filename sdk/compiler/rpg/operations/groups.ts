// The operations that divide and end groups, whichever operation opened them.
import type { Emit } from "../../ir/code.ts";
import { refuse } from "../../report.ts";
import type { Operand } from "../../semantics/operand.ts";
import type { Group, Scope } from "../scope.ts";
import type { Calculation, OperationSyntax } from "../syntax/ast.ts";
import type { Operation, Operations } from "./operation.ts";

/** IBM's limit. */
const DEEPEST_GROUP = 100;

export function openGroup(scope: Scope, group: Group): void {
  if (scope.routine.groups.push(group) === DEEPEST_GROUP + 1)
    refuse(group.opener.at, "limit", `groups are nested more than ${DEEPEST_GROUP} deep`);
}

/** Reports the groups from `depth` inward as never ended, and drops them. */
export function dropGroups({ routine, module }: Scope, depth = 0): void {
  for (const { opener, ender } of routine.groups.splice(depth))
    module.report.error(opener.at, "endMissing", `this ${opener.opcode} has no ${ender}`);
}

function end(calculation: Calculation, scope: Scope, condition: Operand | undefined): Emit {
  const { opcode, at } = calculation;
  const { groups } = scope.routine;
  const depth = groups.findLastIndex(
    ({ ender }) => ender === opcode || (opcode === "END" && ender !== "ENDSR"),
  );
  if (depth < 0) refuse(at, "misplaced", `no group is open that ${opcode} could end`);
  dropGroups(scope, depth + 1);
  const group = groups.pop() as Group;
  if (condition && !group.loop)
    refuse(condition.at, "misplaced", "only the end of a loop can be conditioned");
  if (calculation.factor2 && group.opener.opcode !== "DO" && opcode !== "ENDSR")
    refuse(calculation.factor2.at, "operand", `${opcode} takes no operand here`);
  return group.close(calculation, condition);
}

function divide(calculation: Calculation, scope: Scope, condition: Operand | undefined): Emit {
  const { opcode, at } = calculation;
  if (condition) refuse(condition.at, "misplaced", `${opcode} cannot be conditioned`);
  const group = scope.routine.groups.at(-1);
  const hint =
    group && `the ${group.opener.opcode} of line ${group.opener.at.line.number} is still open`;
  return (
    group?.divide?.(calculation) ?? refuse(at, "misplaced", `${opcode} does not belong here`, hint)
  );
}

export const ENDER: Operation = {
  syntax: "factors",
  free: [],
  optional: ["factor2"],
  structural: true,
  check: end,
};

function divider(syntax: OperationSyntax): Operation {
  return { ...syntax, structural: true, check: divide };
}

export const GROUP_OPERATIONS: Operations = {
  ELSE: divider({ syntax: "factors", free: [] }),
  ELSEIF: divider({ syntax: "expression", extenders: "MR" }),
  END: { ...ENDER, free: undefined },
  ENDDO: ENDER,
  ENDFOR: ENDER,
  ENDIF: ENDER,
  ENDMON: ENDER,
  ENDSL: ENDER,
  "ON-ERROR": divider({ syntax: "list" }),
  "ON-EXCP": divider({ syntax: "list", extenders: "C" }),
  OTHER: divider({ syntax: "factors", free: [] }),
  WHEN: divider({ syntax: "expression", extenders: "MR" }),
  "WHEN-IN": divider({ syntax: "expression", extenders: "MR" }),
  "WHEN-IS": divider({ syntax: "expression", extenders: "MR" }),
};
