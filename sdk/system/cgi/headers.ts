// QzhbCgiUtils: writes the headers of a response.
import { encodeCharacters } from "../../compiler/ccsids.ts";
import type { ApiCall } from "../apis/api.ts";
import type { Job } from "../job.ts";
import { flagsOf } from "./flags.ts";
import { badInput, requestOf, writeOutput } from "./request.ts";

const HEADERS = new Map([
  ["ce", "Content-Encoding"],
  ["cl", "Content-Language"],
  ["length", "Content-Length"],
  ["uri", "URI"],
]);
const OTHER_FLAGS = ["status", "reason", "ct", "charset", "expires", "extra", "nodate", "noel"];
const DAY = 86_400;
const SECONDS = new Map([
  ["year", 365 * DAY],
  ["month", 30 * DAY],
  ["day", DAY],
  ["hour", 3600],
  ["minute", 60],
  ["second", 1],
]);

function expiry(job: Job, span: string, now: Date): Date {
  const words = span === "now" ? [] : span.trim().toLowerCase().split(/ +/);
  let seconds = 0;
  for (let at = 0; at < words.length; at += 2)
    seconds += Number(words[at]) * (SECONDS.get(words[at + 1]?.replace(/s$/, "")) ?? Number.NaN);
  const date = new Date(now.getTime() + seconds * 1000);
  if (Number.isNaN(date.getTime())) throw badInput(job, `(${span}) is not a span of time`);
  return date;
}

function linesOf(job: Job, command: string): string[] {
  // A value may be a user's text, and must not start a header of its own.
  if (/\p{Cc}/u.test(command)) throw badInput(job, "the command holds a control character");
  const flags = flagsOf(command);
  if (!flags) throw badInput(job, "the command does not start with a flag");
  const odd = flags.find(({ name }) => !HEADERS.has(name) && !OTHER_FLAGS.includes(name));
  if (odd) throw badInput(job, `-${odd.name} is not a flag of QzhbCgiUtils`);
  const given = new Map(flags.map(({ name, words }) => [name, words.join(" ")]));
  if (given.has("reason") && !given.has("status")) throw badInput(job, "-reason needs -status");
  const now = job.system.clock();
  const [status, type, charset, span] = ["status", "ct", "charset", "expires"].map((name) =>
    given.get(name),
  );
  const lines: string[] = [];
  if (status !== undefined) lines.push(`HTTP/1.0 ${status} ${given.get("reason") ?? ""}`);
  if (!given.has("nodate")) lines.push(`Date: ${now.toUTCString()}`);
  if (type !== undefined)
    lines.push(`Content-Type: ${type || "text/plain"}${charset ? `; charset=${charset}` : ""}`);
  if (span !== undefined) lines.push(`Expires: ${expiry(job, span, now).toUTCString()}`);
  for (const { name, words } of flags) {
    if (name === "extra") lines.push(words.join(" "));
    if (HEADERS.has(name)) lines.push(`${HEADERS.get(name)}: ${words.join(" ")}`);
  }
  return given.has("noel") ? lines : [...lines, ""];
}

export function writeHeaders(call: ApiCall): void | Promise<void> {
  const { job } = call;
  const text = linesOf(job, call.at(0).string())
    .map((line) => `${line}\n`)
    .join("");
  return writeOutput(
    job,
    encodeCharacters(text, requestOf(job)?.outputMode === "BINARY" ? 819 : 37),
  );
}
