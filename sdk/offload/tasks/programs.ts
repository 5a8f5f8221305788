// Calls programs. A worker builds each system once, and what it needs from the caller's thread
// comes with each call.
import type { TaskContext } from "../../../workers/protocol.ts";
import type { Diagnostic } from "../../core/diagnostic.ts";
import type { FileBinding } from "../../system/flat-files.ts";
import type { HostFunction } from "../../system/host-procedures.ts";
import type { Params } from "../../system/invocation.ts";
import type { SystemOptions } from "../../system/state.ts";
import {
  type CallOptions,
  type CallResult,
  createSystem,
  type System,
} from "../../system/system.ts";
import { borrowFile, type LentFile } from "../remote-files.ts";
import { prepareOnce, type Setup } from "../setup.ts";

export type HostKind = "procedures" | "programs";
export type PlainOptions = Omit<SystemOptions, HostKind | "files" | "clock" | "onWarning">;

export interface SystemSetup {
  options: PlainOptions;
  /** The names of the caller's functions. */
  names: Record<HostKind, string[]>;
}

/** What a system reaches in the caller's thread. */
export interface SystemLink {
  setup: Setup<SystemSetup>;
  /** Gives the arguments back, since the function may change them. */
  callHost(kind: HostKind, name: string, args: unknown[]): Promise<[result: unknown, unknown[]]>;
  onWarning?(diagnostic: Diagnostic): void;
}

export interface ProgramCall {
  name: string;
  params: Params;
  files: Record<string, LentFile>;
  options: Omit<CallOptions, "signal" | "files" | "onOutput">;
  onLines?(lines: string[]): void | Promise<void>;
}

/** Lines that may wait here before the program is held up. */
const MOST_WAITING_LINES = 1000;

/** A worker runs one call at a time, or the calls of one job, so one link is enough. */
let link: SystemLink;

function hostFunctions(kind: HostKind, names: string[]): Record<string, HostFunction> {
  const relay =
    (name: string): HostFunction =>
    async (args) => {
      const [result, changed] = await link.callHost(kind, name, args);
      args.splice(0, args.length, ...changed);
      return result;
    };
  return Object.fromEntries(names.map((name) => [name, relay(name)]));
}

const systemFor = prepareOnce(({ options, names }: SystemSetup) =>
  createSystem({
    ...options,
    procedures: hostFunctions("procedures", names.procedures),
    programs: hostFunctions("programs", names.programs),
    onWarning: (diagnostic) => link.onWarning?.(diagnostic),
  }),
);

/** Sends lines in batches, one batch at a time, so a slow reader slows the program. */
class LineBatches {
  readonly #send: NonNullable<ProgramCall["onLines"]>;
  readonly #waiting: string[] = [];
  #sending: Promise<void> | undefined;

  constructor(send: NonNullable<ProgramCall["onLines"]>) {
    this.#send = send;
  }

  add(line: string): Promise<void> | undefined {
    this.#waiting.push(line);
    if (!this.#sending) {
      this.#sending = this.#drain();
      // A failure is kept, and met by the next one who waits.
      this.#sending.catch(() => {});
    }
    return this.#waiting.length >= MOST_WAITING_LINES ? this.#sending : undefined;
  }

  async sent(): Promise<void> {
    await this.#sending;
  }

  async #drain(): Promise<void> {
    while (this.#waiting.length > 0) await this.#send(this.#waiting.splice(0));
    this.#sending = undefined;
  }
}

async function call(
  target: Pick<System, "call">,
  { name, params, files, options: given, onLines }: ProgramCall,
  signal: AbortSignal,
): Promise<CallResult> {
  const lines = onLines && new LineBatches(onLines);
  const borrowed = Object.entries(files).map(([file, lent]): [string, FileBinding] => [
    file,
    borrowFile(lent),
  ]);
  // A question must not overtake the lines that were shown before it.
  const inTurn = (option: unknown): unknown =>
    typeof option === "function"
      ? (...args: unknown[]) => Promise.resolve(lines?.sent()).then(() => option(...args))
      : option;
  const options: CallOptions = {
    ...Object.fromEntries(Object.entries(given).map(([key, option]) => [key, inTurn(option)])),
    signal,
    files: Object.fromEntries(borrowed),
    onOutput: lines && ((line) => lines.add(line)),
  };
  try {
    return await target.call(name, params, options);
  } finally {
    await lines?.sent();
  }
}

export async function callProgram(
  input: ProgramCall & { system: SystemLink },
  { signal }: TaskContext,
): Promise<CallResult> {
  link = input.system;
  return call(await systemFor(link.setup), input, signal);
}

/** A job's files stay open from call to call, so they are lent for as long as it lasts. */
export async function openJob(system: SystemLink & { files: ProgramCall["files"] }) {
  link = system;
  const job = (await systemFor(link.setup)).createJob();
  return {
    call: (input: Omit<ProgramCall, "files">, { signal }: TaskContext): Promise<CallResult> =>
      call(job, { ...input, files: system.files }, signal),
    end: (): Promise<void> => job.end(),
  };
}
