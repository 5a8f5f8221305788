// *PSSR and INFSR: how an exception enters them, and the return points that leave them.

import type { Code, Emit } from "../ir/code.ts";
import { i32 } from "../ir/expression.ts";
import type { Label } from "../ir/instruction.ts";
import type { Position } from "../position.ts";
import { refuse } from "../report.ts";
import { comparison } from "../semantics/comparison.ts";
import { expectText } from "../semantics/operand.ts";
import { emitCondition, invariantText } from "../semantics/text.ts";
import { keywordOf } from "./declarations/keywords.ts";
import { check } from "./expressions.ts";
import type { FileDefinition } from "./file-definition.ts";
import { nameIn, type Routine, type Scope, type SubroutineState } from "./scope.ts";
import type { Calculation, Expression } from "./syntax/ast.ts";

/** The steps of the cycle that an error subroutine can return to. */
const RETURN_POINTS = ["*DETC", "*DETL", "*GETIN", "*OFL", "*TOTC", "*TOTL"] as const;
export type ReturnPoint = (typeof RETURN_POINTS)[number];

type ResumeLabel = Label & { resume: number };

/** By subroutine or return point. */
const LABELS = new WeakMap<Routine, Map<SubroutineState | ReturnPoint, ResumeLabel>>();

function labelOf(routine: Routine, key: SubroutineState | ReturnPoint): ResumeLabel {
  const labels = LABELS.get(routine) ?? new Map();
  LABELS.set(routine, labels);
  if (!labels.has(key)) labels.set(key, routine.code.resumeLabel());
  return labels.get(key);
}

/** The cycle places each of them once. *GETIN is also where the reply G to an inquiry leads. */
export function placeReturnPoints(routine: Routine, ...points: ReturnPoint[]): void {
  const { code } = routine;
  for (const point of points) {
    if (point === "*GETIN") code.restart = labelOf(routine, point).resume;
    const label = LABELS.get(routine)?.get(point);
    if (label) code.place(label);
  }
}

/** The resume point at which an exception enters the subroutine. */
export function errorEntry(name: string, at: Position, { routine }: Scope): number {
  const subroutine =
    routine.subroutines.get(name) ??
    refuse(at, "undefinedName", `there is no subroutine ${name}, which INFSR names`);
  return labelOf(routine, subroutine).resume;
}

/** Gives a resume point if the reply to its inquiry is to go on. */
function useDefaultHandler(code: Code): void {
  code.wait("status.useDefaultHandler");
  code.dispatch(i32.from64(code.returned()));
}

/** The way in for exceptions, which stands before the subroutine, where control never falls. */
export function emitErrorEntry(
  routine: Routine,
  subroutine: SubroutineState,
  at: Position,
  run: Emit,
): void {
  const { code } = routine;
  const label = LABELS.get(routine)?.get(subroutine);
  if (!label) return;
  code.place(label);
  code.statement(at);
  run(code);
  useDefaultHandler(code);
}

/** Goes where ENDSR's operand says. If that is blank, the code after this runs. */
export function checkReturnPoint(node: Expression, scope: Scope): Emit {
  const { routine } = scope;
  if (!routine.isMain) refuse(node.at, "operand", "ENDSR has no return point in a subprocedure");
  const point = check(node, scope);
  expectText(point);
  const is = (word: string) => comparison("=", point, invariantText(word, node.at), node.at);
  const [blank, cancels] = [is(" "), is("*CANCL")];
  const jumps = RETURN_POINTS.map((word) => ({ test: is(word), label: labelOf(routine, word) }));
  return (code) => {
    code.when(emitCondition(code, cancels), () => code.wait("status.cancel"));
    for (const { test, label } of jumps) code.jumpIf(emitCondition(code, test), label);
    code.when(i32.not(emitCondition(code, blank)), () => useDefaultHandler(code));
  };
}

/** Makes an operation on a file, or on one of its record formats, known to the file's INFSR and the PSDS. */
export function withFileErrors(operation: Emit, calculation: Calculation, scope: Scope): Emit {
  const { opcode, factor2, at } = calculation;
  const node = factor2?.kind === "member" ? factor2.target : factor2;
  if (node?.kind !== "name" || !scope.has(node.name)) return operation;
  const named = scope.lookup(node.name, node.at);
  if (named.kind !== "file") return operation;
  const { name } = named.file.syntax;
  const [subroutine] = keywordOf(named.file.syntax, "INFSR")?.args ?? [];
  if (subroutine && !scope.routine.isMain && !scope.hasOwn(name))
    refuse(at, "errorSubroutineFile", `${name} has an INFSR, so no subprocedure can use it`);
  const errorSubroutine =
    subroutine && errorEntry(nameIn(subroutine, "a subroutine"), subroutine.at, scope);
  const byFormat = named.format !== undefined || node !== factor2;
  return (code) => {
    code.file = { name, opcode, byFormat, errorSubroutine };
    code.statement(at);
    operation(code);
    code.file = undefined;
  };
}

/** The same for an operation of the cycle's, or of output specifications. It starts a statement. */
export function onFile(
  { syntax }: FileDefinition,
  opcode: string,
  at: Position,
  scope: Scope,
  operation: () => void,
): void {
  const { code, isMain } = scope.routine;
  const [subroutine] = (isMain && keywordOf(syntax, "INFSR")?.args) || [];
  const errorSubroutine =
    subroutine && errorEntry(nameIn(subroutine, "a subroutine"), subroutine.at, scope);
  code.file = { name: syntax.name, opcode, byFormat: false, errorSubroutine };
  code.statement(at);
  operation();
  code.file = undefined;
}
