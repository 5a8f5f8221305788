// Finds where an exception is handled. Nothing has been unwound yet while this runs.
import { Frame } from "../../assembly/rpg/abi.ts";
import type { Handler, Statement } from "../compiler/compiled.ts";
import type { CallStack } from "./call-stack.ts";
import {
  CALLEE_FAILED,
  type CallStackEntry,
  type Exception,
  LONGEST_CALL_STACK,
  ProgramError,
} from "./exception.ts";

/** Where to go on, and the status that the procedure there sees. */
export interface Resumption {
  frame: number;
  resume: number;
  status: number;
}

/** The frame's statement, then each statement that ran the subroutine which the one before is in. */
function statementsOf(stack: CallStack, frame: number): Statement[] {
  const all = stack.procedureOf(frame).compiled?.statements ?? [];
  const chain: Statement[] = [];
  for (let statement = stack.statementOf(frame); statement && !chain.includes(statement); ) {
    chain.push(statement);
    statement = statement.subroutine && all[stack.get(frame, statement.subroutine.callerSlot)];
  }
  return chain;
}

function resumePoint(innermost: Handler | undefined, status: number): number | undefined {
  for (let handler = innermost; handler; handler = handler.outer) {
    const clause = handler.clauses.find(({ statuses }) =>
      statuses.some(([low, high]) => status >= low && status <= high),
    );
    if (clause) return clause.resume;
  }
  return undefined;
}

/** Looks from the top frame down to the one above `floor`. */
export function findHandler(
  stack: CallStack,
  exception: Exception,
  floor: number,
): Resumption | undefined {
  let { status } = exception;
  for (let frame = stack.top; frame !== floor; frame = stack.callerOf(frame)) {
    for (const { handler } of statementsOf(stack, frame)) {
      const resume = resumePoint(handler, status);
      if (resume !== undefined) return { frame, resume, status };
    }
    status = CALLEE_FAILED;
  }
  return undefined;
}

/** The error for an exception that nothing handles. `hostName` names a TypeScript procedure. */
export function unhandled(
  stack: CallStack,
  exception: Exception,
  hostName: (activation: number) => string,
): ProgramError {
  const frames: number[] = [];
  for (let frame = stack.top; frame !== stack.root; frame = stack.callerOf(frame))
    frames.push(frame);
  const skipped = frames.splice(
    LONGEST_CALL_STACK / 2,
    Math.max(frames.length - LONGEST_CALL_STACK, 0),
  ).length;
  const entries = frames.flatMap((frame): CallStackEntry[] => {
    const procedure = stack.procedureOf(frame).compiled?.name;
    if (procedure === undefined)
      return [{ procedure: hostName(stack.get(frame, Frame.Activation)) }];
    return statementsOf(stack, frame).map(({ line, subroutine }) => ({
      procedure: subroutine ? `subroutine ${subroutine.name} of ${procedure}` : procedure,
      file: line.file,
      line: line.number,
      source: line.text,
    }));
  });
  return new ProgramError(exception, entries, skipped);
}
