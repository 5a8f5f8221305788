// How one call stack entry handles an exception. The order is ILE's: the statement's own handlers
// (E extender, MONITOR, MONMSG), then condition handlers, then INFSR or *PSSR.
import { Frame } from "../../../assembly/rpg/abi.ts";
import type { HandlerClause, MessageTest } from "../../compiler/compiled.ts";
import type { Exception } from "../exception.ts";
import type { Job } from "../job.ts";
import { type Content, messageData } from "../messages/content.ts";
import { traceOf } from "./trace.ts";

/** What happens once the frames above `frame` are gone. */
export type Resumption =
  /** It goes on at a resume point, and sees this status. */
  | { frame: number; resume: number; status: number }
  /** The search goes on, or a new exception is thrown there. */
  | { frame: number; next(): Promise<Resumption> }
  /** It goes on as if its call had returned. */
  | { frame: number };

/** An exception, as it reaches one frame. */
export interface Arrival {
  exception: Exception;
  frame: number;
  /** What %STATUS would give there. */
  status: number;
  /** The frame that it was first sent to. */
  origin: number;
}

/** Gives where to go on, or "next entry" to pass over the entry's other handlers. */
export type ConditionHandler = (arrival: Arrival) => Promise<Resumption | "next entry" | undefined>;

const FIRST_FILE_STATUS = 1000;
/** An exception that is none of RPG's own. It counts as a program error. */
export const OTHER_EXCEPTION = 9999;

export function isFileStatus(status: number): boolean {
  return status >= FIRST_FILE_STATUS && status !== OTHER_EXCEPTION;
}

function passes({ id, generic, data }: MessageTest, content: Content, job: Job): boolean {
  const stem = generic ? id.replace(/(0000|00)$/, "") : id;
  if (!content.id.startsWith(stem)) return false;
  const given = data && messageData(content, job.runtime.ccsid);
  return !data || data.every((byte, index) => byte === given?.[index]);
}

function findClause(
  job: Job,
  frame: number,
  fits: (clause: HandlerClause) => boolean | undefined,
): HandlerClause | undefined {
  for (const statement of job.scheduler.stack.statementsOf(frame)) {
    for (let handler = statement.handler; handler; handler = handler.outer) {
      const clause = handler.clauses.find(fits);
      if (clause) return clause;
    }
  }
  return undefined;
}

/** A status or notify message is an exception only to an entry that monitors for its id. */
export function monitorsFor(job: Job, frame: number, content: Content): boolean {
  const fits = ({ messages }: HandlerClause): boolean | undefined =>
    messages?.some((test) => passes(test, content, job));
  return findClause(job, frame, fits) !== undefined;
}

/** Moves the message to the queue of the entry that handles it. */
export function markHandled(job: Job, { message }: Exception, frame: number): void {
  const { queue } = job.entries.at(frame);
  if (!message) return;
  message.handled = true;
  if (message.queue === queue) return;
  message.queue?.remove(message);
  queue.add(message);
}

/** The embedder, TypeScript code that is waiting to catch, or the statement's own handlers. */
function directHandler(job: Job, arrival: Arrival): Resumption | undefined {
  const { exception, frame, status, origin } = arrival;
  const { stack, catching } = job.scheduler;
  if (frame === stack.root || catching.includes(frame)) {
    exception.original.trace ??= traceOf(job);
    return { frame, next: () => Promise.reject(exception) };
  }
  // RPG's handlers had their turn in the first pass.
  const byStatus = !exception.isFunctionCheck;
  const fits = ({ statuses, messages, direct }: HandlerClause): boolean | undefined =>
    (byStatus && statuses.some(([low, high]) => status >= low && status <= high)) ||
    ((!direct || frame === origin) &&
      messages?.some((test) => passes(test, exception.content, job)));
  const clause = findClause(job, frame, fits);
  return clause && { frame, resume: clause.resume, status };
}

function errorSubroutine(job: Job, arrival: Arrival): Resumption | undefined {
  const { exception, frame, status } = arrival;
  const { stack } = job.scheduler;
  if (exception.isFunctionCheck || stack.get(frame, Frame.Statement) === 0) return undefined;
  const resume = isFileStatus(status)
    ? stack.statementOf(frame)?.file?.errorSubroutine
    : stack.procedureOf(frame).compiled?.errorSubroutine;
  if (resume === undefined) return undefined;
  // The subroutine may well end the procedure, and then this is the error to report.
  exception.original.trace ??= traceOf(job);
  job.entries.at(frame).lastError = arrival;
  return { frame, resume, status };
}

export async function handlerIn(job: Job, arrival: Arrival): Promise<Resumption | undefined> {
  const { exception, frame } = arrival;
  let found = directHandler(job, arrival);
  for (const handler of job.entries.known(frame)?.handlers?.toReversed() ?? []) {
    if (found) break;
    const answer = await handler(arrival);
    if (answer === "next entry") return undefined;
    found = answer;
  }
  found ??= errorSubroutine(job, arrival);
  if (found) markHandled(job, exception, frame);
  return found;
}
