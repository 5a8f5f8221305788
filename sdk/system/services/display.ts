// DSPLY: lines to whoever called the job, and replies from there.
import { magnitude } from "../../compiler/semantics/numbers.ts";
import { char, sizeOf, type Type } from "../../compiler/semantics/types.ts";
import { printable } from "../../core/diagnostic.ts";
import { GreenbarError } from "../../core/error.ts";
import { Exception } from "../exception.ts";
import type { Job } from "../job.ts";
import type { Caller, Services } from "./service.ts";

const ATTEMPTS = 5;
const DISPLAY_FAILED = 333;

function lineAt({ runtime }: Job, address: number, length: number): string {
  return printable(runtime.readText(address, length)).trimEnd();
}

function display({ job }: Caller, address: number, length: number): Promise<void> | undefined {
  const shown = job.requester.display(lineAt(job, address, length));
  return shown ? job.scheduler.outside(shown) : undefined;
}

/** Digits alone fill a numeric field from the right, as it is shown; a point says where they go. */
function replyValue(reply: string, type: Type): string {
  if (type.kind !== "number") return reply;
  const [, before, digits, after] = /^\s*([+-]?)([\d.,]+)([+-]?)\s*$/.exec(reply) ?? [];
  if (digits === undefined) return reply;
  const sign = before + after;
  if (/\D/.test(digits) || type.decimals === 0) return sign + digits.replace(",", ".");
  const padded = String(magnitude(BigInt(digits))).padStart(type.decimals, "0");
  return `${sign}${padded.slice(0, -type.decimals)}.${padded.slice(-type.decimals)}`;
}

/** Gives 1 if a reply was put where `pointer` says. */
async function ask(
  { job, module }: Caller,
  address: number,
  length: number,
  pointer: bigint,
  descriptor: number,
): Promise<number> {
  const declared = module.descriptors[descriptor] as Type;
  const type = declared.kind === "structure" ? char(declared.size) : declared;
  const prompt = lineAt(job, address, length);
  let refusal = "";
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    await job.scheduler.outside(Promise.resolve(job.requester.display(prompt)));
    const reply = (
      await job.scheduler.outside(Promise.resolve(job.requester.reply(prompt)))
    )?.trimEnd();
    if (!reply) return 0;
    try {
      job.system.values.write(
        type,
        job.runtime.kernel.resolve(pointer, sizeOf(type)),
        replyValue(reply, type),
        "the response field",
      );
      return 1;
    } catch (error) {
      if (!(error instanceof GreenbarError || error instanceof Exception)) throw error;
      refusal = error instanceof Exception ? error.text : error.message;
    }
  }
  throw new Exception("RNX0333", DISPLAY_FAILED, `${ATTEMPTS} replies were not valid: ${refusal}`);
}

export const DISPLAY_SERVICES: Services = { ask: { waits: ask }, display: { waits: display } };
