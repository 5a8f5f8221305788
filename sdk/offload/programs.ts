// A System whose calls run in workers.
import type { TaskOptions } from "../../workers/connection.ts";
import { GreenbarError } from "../core/error.ts";
import { type FileBinding, openerOf } from "../system/flat-files.ts";
import type { Params } from "../system/invocation.ts";
import type { SystemOptions } from "../system/state.ts";
import type { CallOptions, CallResult } from "../system/system.ts";
import type { Value } from "../system/values.ts";
import { type LentFile, lendFile } from "./remote-files.ts";
import { shareSetup } from "./setup.ts";
import type { Workers } from "./spawn.ts";
import type { ProgramCall, SystemLink } from "./tasks/programs.ts";

/** A clock would have to answer at once, which a function in another thread cannot. */
export type PooledSystemOptions = Omit<SystemOptions, "clock">;
export type PooledCallOptions = CallOptions & Pick<TaskOptions, "timeout">;

type Call<Options> = <Result = Record<string, Value>>(
  name: string,
  params?: Params,
  options?: Options,
) => Promise<CallResult<Result>>;

export interface PooledSystem {
  /** Calls a program in a job of its own, on any worker. */
  call: Call<PooledCallOptions>;
  /** A job that keeps its state, in a worker of its own. Its files are those of the system. */
  createJob(): { call: Call<Omit<PooledCallOptions, "files">>; end(): Promise<void> };
}

type Caller = Pick<Workers, "run" | "open">;

function lendFiles(...sets: (Record<string, FileBinding> | undefined)[]): Record<string, LentFile> {
  const files = sets.flatMap((set) => Object.entries(set ?? {}));
  return Object.fromEntries(
    files.map(([name, file]) => [name.toUpperCase(), lendFile(openerOf(file))]),
  );
}

function linkTo(given: PooledSystemOptions): SystemLink {
  const { procedures = {}, programs = {}, files: _, onWarning, ...options } = given;
  const unfit = Object.entries(options).find(([, value]) => typeof value === "function");
  if (unfit)
    throw new GreenbarError("UNSUPPORTED", `a system on a pool cannot take \`${unfit[0]}\``);
  const names = { procedures: Object.keys(procedures), programs: Object.keys(programs) };
  return {
    setup: shareSetup({ options, names }),
    callHost: async (kind, name, args) => [await { procedures, programs }[kind][name](args), args],
    onWarning,
  };
}

function callOf(
  name: string,
  params: Params,
  given: PooledCallOptions,
): Omit<ProgramCall, "files"> {
  const { signal: _signal, timeout: _timeout, files: _files, onOutput, ...options } = given;
  const onLines = async (lines: string[]): Promise<void> => {
    for (const line of lines) await onOutput?.(line);
  };
  return { name, params, options, onLines: onOutput && onLines };
}

function createJob(workers: Caller, link: SystemLink, files: SystemOptions["files"]) {
  const opening = workers.open("openJob", { ...link, files: lendFiles(files) });
  let ending: Promise<void> | undefined;
  // A failure to open is reported by each call.
  opening.catch(() => {});
  const call: Call<PooledCallOptions> = async (name, params = {}, options = {}) => {
    const { signal, timeout } = options;
    if (ending) throw new GreenbarError("JOB_ENDED", "the job has ended");
    if (options.files)
      throw new GreenbarError("UNSUPPORTED", "a job on a pool takes its `files` from its system");
    return (await opening).run("call", callOf(name, params, options), { signal, timeout }) as never;
  };
  const end = (): Promise<void> => {
    ending ??= opening.then((session) => session.run("end", undefined).finally(session.close));
    return ending;
  };
  return { call, end };
}

export function pooledSystem(workers: Caller, options: PooledSystemOptions): PooledSystem {
  const system = linkTo(options);
  return {
    async call(name, params = {}, callOptions = {}) {
      const { signal, timeout } = callOptions;
      const files = lendFiles(options.files, callOptions.files);
      const input = { ...callOf(name, params, callOptions), files, system };
      return workers.run("callProgram", input, { signal, timeout }) as never;
    },
    createJob: () => createJob(workers, system, options.files),
  };
}
