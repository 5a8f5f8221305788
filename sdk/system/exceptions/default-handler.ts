// What a main procedure does about an error that it has no handler for: it asks. With nobody to
// answer, the reply is to cancel.
import { Frame } from "../../../assembly/rpg/abi.ts";
import { CALLEE_FAILED, describeEntry, type Exception } from "../exception.ts";
import type { Job } from "../job.ts";
import type { Content } from "../messages/content.ts";
import { NAME_LENGTH } from "../objects/names.ts";
import { type Arrival, markHandled, type Resumption } from "./handlers.ts";
import { traceOf } from "./trace.ts";

const INQUIRY_SEVERITY = 99;

async function ask(
  job: Job,
  { original }: Exception,
  id: string,
  why: string,
  replies: string[],
): Promise<string> {
  const text = `${why} (${replies.join(" ")})`;
  const content: Content = { id, text, severity: INQUIRY_SEVERITY, defaultReply: "C" };
  const reply = await job.messages.inquire(content, replies);
  if (reply === "D" || reply === "F") {
    const lines = (original.trace ?? traceOf(job)).entries.map(
      (entry) => `  at ${describeEntry(entry)}`,
    );
    const { printListing } = await import("../spool/listing.ts");
    await printListing(job, "QPPGMDMP", [`${id} ${why}`, ...lines]);
  }
  return reply;
}

/** The procedure that the top frame called, as far as the trace shows it. */
function calleeOf(job: Job, { original }: Exception): string {
  const { entries = [], skipped = 0 } = original.trace ?? {};
  const own = traceOf(job);
  const index = entries.length + skipped - own.entries.length - own.skipped - 1;
  const callee = entries[index < skipped ? index : index - skipped] ?? entries[0];
  return (callee?.procedure ?? "").replace(/^subroutine .* of /, "").slice(0, NAME_LENGTH);
}

/** RNQnnnn, numbered after the status. Gives the resume point of *GETIN if the reply is G. */
export async function askAboutStatus(
  job: Job,
  { exception, frame, status }: Arrival,
): Promise<number | undefined> {
  const { stack } = job.scheduler;
  const why =
    status === CALLEE_FAILED
      ? `the call to ${calleeOf(job, exception)} ended in error`
      : exception.original.text;
  const reply = await ask(job, exception, `RNQ${String(status).padStart(4, "0")}`, why, [
    "C",
    "G",
    "D",
    "F",
  ]);
  return reply === "G" ? stack.procedureOf(frame).compiled?.restart : undefined;
}

/** I ignores the command that failed, and R runs it again. */
async function askAboutCommand(job: Job, arrival: Arrival): Promise<Resumption | undefined> {
  const { exception, frame } = arrival;
  const isProcedure = job.scheduler.stack.procedureOf(frame).module?.compiled.language === "CLLE";
  const id = isProcedure ? "CPA0702" : "CPA0701";
  const reply = await ask(
    job,
    exception,
    id,
    `${exception.original.id}: ${exception.original.text}`,
    ["C", "D", "I", "R"],
  );
  if (reply !== "I" && reply !== "R") return undefined;
  const { atStatement } = await import("./statements.ts");
  return atStatement(job, frame, reply === "I" ? 1 : 0);
}

export async function defaultHandler(job: Job, arrival: Arrival): Promise<Resumption | undefined> {
  const { exception, frame, status } = arrival;
  const { stack } = job.scheduler;
  const { module, compiled } = stack.procedureOf(frame);
  if (!module || stack.get(frame, Frame.Statement) === 0) return undefined;
  let found: Resumption | undefined;
  if (compiled?.restart !== undefined) {
    const resume = await askAboutStatus(job, arrival);
    found = resume === undefined ? undefined : { frame, resume, status };
  } else if (module.compiled.language?.startsWith("CL")) {
    found = await askAboutCommand(job, arrival);
  }
  if (found) markHandled(job, exception, frame);
  return found;
}
