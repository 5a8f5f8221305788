// Finds where an exception is handled, as ILE does. Nothing is unwound while the first pass
// climbs to the control boundary. If that finds no handler, a function check starts again from the
// same entry, and ends each one that does not handle it. Past the boundary the caller gets CEE9901.
import { Frame } from "../../assembly/rpg/abi.ts";
import type { HandlerClause, MessageTest, Statement } from "../compiler/compiled.ts";
import type { CallStack } from "./call-stack.ts";
import {
  CALLEE_FAILED,
  type CallStackEntry,
  type Exception,
  escapeMessage,
  LONGEST_CALL_STACK,
  type Trace,
} from "./exception.ts";
import type { Job } from "./job.ts";
import { messageData } from "./messages/content.ts";
import { isOriginalModel } from "./programs/program.ts";

/** What happens once the frames above `frame` are gone. */
export type Resumption =
  /** It goes on at a resume point, and sees this status. */
  | { frame: number; resume: number; status: number }
  /** The search goes on, or a new exception is thrown there. */
  | { frame: number; next(): Promise<Resumption> };

export const FUNCTION_CHECK = "CPF9999";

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

function passes({ id, generic, data }: MessageTest, { content }: Exception, job: Job): boolean {
  const stem = generic ? id.replace(/(0000|00)$/, "") : id;
  if (!content.id.startsWith(stem)) return false;
  const given = data && messageData(content, job.runtime.ccsid);
  return !data || data.every((byte, index) => byte === given?.[index]);
}

function clauseFor(
  job: Job,
  frame: number,
  exception: Exception,
  status: number,
): HandlerClause | undefined {
  // RPG's handlers had their turn in the first pass.
  const byStatus = !exception.isFunctionCheck;
  const fits = ({ statuses, messages }: HandlerClause): boolean =>
    (byStatus && statuses.some(([low, high]) => status >= low && status <= high)) ||
    (messages?.some((test) => passes(test, exception, job)) ?? false);
  for (const statement of statementsOf(job.scheduler.stack, frame)) {
    for (let handler = statement.handler; handler; handler = handler.outer) {
      const clause = handler.clauses.find(fits);
      if (clause) return clause;
    }
  }
  return undefined;
}

/** The call stack, from the top. Of a long one, only the ends are kept. */
export function traceOf(job: Job): Trace {
  const { stack } = job.scheduler;
  const frames = [...stack.frames()];
  const skipped = frames.splice(
    LONGEST_CALL_STACK / 2,
    Math.max(frames.length - LONGEST_CALL_STACK, 0),
  ).length;
  const entries = frames.flatMap((frame): CallStackEntry[] => {
    const procedure = stack.procedureOf(frame).compiled?.name;
    if (procedure === undefined)
      return [{ procedure: job.system.hostProcedures.nameOf(stack.get(frame, Frame.Activation)) }];
    return statementsOf(stack, frame).map(({ line, subroutine }) => ({
      procedure: subroutine ? `subroutine ${subroutine.name} of ${procedure}` : procedure,
      file: line.file,
      line: line.number,
      source: line.text,
    }));
  });
  return { entries, skipped };
}

/** Puts the exception's message on the queue of the entry that it is sent to. */
function deliver(job: Job, exception: Exception, to = exception.target): void {
  const entry = to ?? job.entries.current();
  exception.message = job.messages.post(exception.content, "*ESCAPE", entry.queue, entry.place());
}

/** Moves the message to the queue of the entry that handles it. */
function markHandled(job: Job, { message }: Exception, frame: number): void {
  const { queue } = job.entries.at(frame);
  if (!message) return;
  message.handled = true;
  if (message.queue === queue) return;
  message.queue?.remove(message);
  queue.add(message);
}

/** How one frame handles the exception, if it does. */
function handlerIn(
  job: Job,
  frame: number,
  exception: Exception,
  status: number,
): Resumption | undefined {
  const { stack, catching } = job.scheduler;
  if (frame === stack.root || catching.includes(frame)) {
    exception.original.trace ??= traceOf(job);
    markHandled(job, exception, frame);
    return { frame, next: () => Promise.reject(exception) };
  }
  const clause = clauseFor(job, frame, exception, status);
  if (!clause) return undefined;
  markHandled(job, exception, frame);
  return { frame, resume: clause.resume, status };
}

export function findHandler(job: Job, exception: Exception): Resumption {
  const { stack } = job.scheduler;
  const { target } = exception;
  // One that TypeScript code has caught and thrown on is the same message still.
  if (!exception.message) deliver(job, exception);
  const start = target?.frame ?? stack.top;
  exception.target = undefined;
  let status = start === stack.top ? exception.status : CALLEE_FAILED;
  for (let frame = start; ; frame = stack.callerOf(frame)) {
    const skipped = frame === start && target?.isPep;
    const found = skipped ? undefined : handlerIn(job, frame, exception, status);
    if (found) return found;
    if (job.groups.isControlBoundary(frame)) break;
    status = CALLEE_FAILED;
  }
  exception.original.trace ??= traceOf(job);
  const entry = target ?? job.entries.current();
  const { program, statement } = entry.place();
  const check = escapeMessage(FUNCTION_CHECK, exception.id, program, statement).after(exception);
  check.isFunctionCheck = true;
  deliver(job, check, entry);
  return { frame: start, next: () => checkFunction(job, check, target?.isPep) };
}

/** The second pass, at the top frame. */
async function checkFunction(job: Job, check: Exception, passed = false): Promise<Resumption> {
  const { stack } = job.scheduler;
  const frame = stack.top;
  const found = passed ? undefined : handlerIn(job, frame, check, CALLEE_FAILED);
  if (found) return found;
  const activation = job.groups.activationOf(frame);
  if (!activation || !job.groups.isControlBoundary(frame))
    return { frame: stack.callerOf(frame), next: () => checkFunction(job, check) };
  const { group, module } = activation;
  const id = isOriginalModel(module.compiled) ? FUNCTION_CHECK : "CEE9901";
  const ended = escapeMessage(id, ...(check.content.data as string[])).after(check);
  const next = async (): Promise<never> => {
    if (!group.isDefault && !job.groups.isActive(group)) await job.groups.end(group, true);
    throw ended;
  };
  return { frame: stack.callerOf(frame), next };
}
