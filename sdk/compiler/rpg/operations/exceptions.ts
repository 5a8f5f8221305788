// MONITOR, the E extender and ON-EXIT. None costs anything until an exception comes: the
// scheduler finds the handler of the failing statement in a table, and resumes the frame there.
import { Activation } from "../../../../assembly/rpg/abi.ts";
import type { Handler, HandlerClause } from "../../compiled.ts";
import { activation, type Code, type Emit } from "../../ir/code.ts";
import { i32 } from "../../ir/expression.ts";
import { refuse } from "../../report.ts";
import { assignment } from "../../semantics/assignment.ts";
import { truth } from "../../semantics/figuratives.ts";
import {
  expectCondition,
  expectKnownInteger,
  expectKnownText,
  type Operand,
  wordOf,
} from "../../semantics/operand.ts";
import { conditionOperand } from "../../semantics/text.ts";
import { check } from "../expressions.ts";
import type { Scope } from "../scope.ts";
import type { Calculation, Expression } from "../syntax/ast.ts";
import { dropGroups, openGroup } from "./groups.ts";
import {
  checkTarget,
  FILE_STATUSES,
  indicating,
  type Operations,
  PROGRAM_STATUSES,
  type StatusRange,
  skipUnless,
} from "./operation.ts";

const ALL_STATUSES: StatusRange = [PROGRAM_STATUSES[0], FILE_STATUSES[1]];
const MESSAGE_ID_LENGTH = 7;
const CLASSES: Record<string, StatusRange | undefined> = {
  "*PROGRAM": PROGRAM_STATUSES,
  "*FILE": FILE_STATUSES,
  "*ALL": ALL_STATUSES,
};

function statusesOf(node: Expression, scope: Scope): StatusRange {
  const operand = check(node, scope);
  const range = CLASSES[wordOf(operand) ?? ""];
  if (range) return range;
  const status = expectKnownInteger(operand, ...ALL_STATUSES);
  return [status, status];
}

/** Starts the code that an exception resumes at. What the frames above it held is freed. */
function enterHandler(
  code: Code,
  handler: Handler,
  takes: Omit<HandlerClause, "resume">,
  { at }: Calculation,
): void {
  const label = code.resumeLabel();
  handler.clauses.push({ ...takes, resume: label.resume });
  code.handler = handler.outer;
  code.place(label);
  code.statement(at);
  code.release();
}

function messagesOf(
  { operands, extenders, at }: Calculation,
  scope: Scope,
): Omit<HandlerClause, "resume"> {
  if (operands.length === 0) refuse(at, "operand", "ON-EXCP needs a message id");
  const messages = (operands as Expression[]).map((node) => {
    const id = expectKnownText(check(node, scope)).toUpperCase();
    return id.length === MESSAGE_ID_LENGTH
      ? { id }
      : refuse(node.at, "operand", `a message id has ${MESSAGE_ID_LENGTH} characters`);
  });
  return { statuses: [], messages, direct: extenders.includes("C") };
}

function errorsOf({ operands }: Calculation, scope: Scope): Omit<HandlerClause, "resume"> {
  const statuses = operands.map((node) => statusesOf(node as Expression, scope));
  return { statuses: statuses.length > 0 ? statuses : [ALL_STATUSES] };
}

function monitor(opener: Calculation, scope: Scope, condition: Operand | undefined): Emit {
  const end = scope.routine.code.label();
  const handler: Handler = { clauses: [] };
  let last: string | undefined;
  const divide = (calculation: Calculation): Emit | undefined => {
    const { opcode, at } = calculation;
    if (opcode !== "ON-ERROR" && opcode !== "ON-EXCP") return undefined;
    if (opcode === "ON-EXCP" && last === "ON-ERROR")
      refuse(at, "misplaced", "ON-EXCP must come before any ON-ERROR");
    last = opcode;
    const takes = (opcode === "ON-EXCP" ? messagesOf : errorsOf)(calculation, scope);
    return (code) => {
      code.jump(end);
      enterHandler(code, handler, takes, calculation);
    };
  };
  const close = ({ at }: Calculation): Emit =>
    last
      ? (code) => code.place(end)
      : refuse(at, "misplaced", "a MONITOR group needs an ON-ERROR or an ON-EXCP");
  openGroup(scope, { opener, ender: "ENDMON", divide, close });
  return (code) => {
    skipUnless(code, condition, end);
    handler.outer = code.handler;
    code.handler = handler;
  };
}

/** Lets an operation with the E extender, or an error indicator, go on after one of its own errors. */
export function tolerating(
  statuses: StatusRange,
  operation: Emit,
  calculation: Calculation,
  scope: Scope,
): Emit {
  const { at, resulting } = calculation;
  const [clear, set] = [false, true].map((on): Emit => {
    if (resulting[1]) return indicating(resulting[1], truth(on, at), scope);
    return (code) => code.storeByte(activation(Activation.Error), Number(on));
  });
  return (code) => {
    const handler: Handler = { clauses: [], outer: code.handler };
    const done = code.label();
    code.handler = handler;
    code.statement(at);
    code.store(activation(Activation.Status), 0);
    clear(code);
    operation(code);
    code.jump(done);
    enterHandler(code, handler, { statuses: [statuses] }, calculation);
    set(code);
    code.place(done);
  };
}

function onExit({ at, operands: [node] }: Calculation, scope: Scope): Emit {
  const { routine } = scope;
  dropGroups(scope);
  if (routine.isMain || routine.exiting)
    refuse(at, "misplaced", "ON-EXIT can stand only once, at the end of a subprocedure");
  if (routine.subroutines.has("*PSSR"))
    scope.module.report.error(at, "misplaced", "a procedure cannot have both *PSSR and ON-EXIT");
  routine.exiting = true;
  const target = node && checkTarget(node, scope);
  if (target) expectCondition(target);
  return (code) => {
    code.place(routine.returning);
    const abnormal = code.beginCleanup();
    code.statement(at);
    code.release();
    if (target)
      assignment(
        target,
        conditionOperand(at, () => i32.load(abnormal)),
      )(code);
  };
}

export const EXCEPTION_OPERATIONS: Operations = {
  MONITOR: { syntax: "factors", free: [], structural: true, check: monitor },
  "ON-EXIT": { syntax: "optional", structural: true, check: onExit },
};
