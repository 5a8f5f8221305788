// What the system itself prints: dumps and job logs.
import type { Job } from "../job.ts";
import { Spool } from "./form.ts";

const PAGE_LENGTH = 66;
const PAGE_WIDTH = 132;

/** A line that is too long for the page goes on in the next. */
export function printListing(job: Job, name: string, lines: string[]): Promise<void> {
  const spool = job.parts.get(Spool);
  const form = spool.open(name, PAGE_LENGTH, PAGE_WIDTH);
  for (const line of lines) {
    for (let at = 0; at === 0 || at < line.length; at += PAGE_WIDTH) {
      form.space(1);
      form.print(line.slice(at, at + PAGE_WIDTH));
    }
  }
  return job.scheduler.outside(Promise.resolve(spool.close(form)));
}
