// The system program GDDM. Its first parameter names the routine, and each job has one instance.
import { SpaceKind } from "../../../assembly/rpg/abi.ts";
import { char, INT10, numeric, type Type } from "../../compiler/semantics/types.ts";
import { didYouMean } from "../../core/spelling.ts";
import { NOT_BUILT, type Parameter } from "../../gddm/calls/signature.ts";
import { CALLS } from "../../gddm/calls/table.ts";
import { CodePage } from "../../gddm/code-page.ts";
import { LOCATE_MODE } from "../../gddm/device/field-list.ts";
import { Engine } from "../../gddm/engine.ts";
import { type ErrorRecord, fail } from "../../gddm/errors.ts";
import { FAILED, type Routine, reportFailure, routineNamed } from "../../gddm/instance.ts";
import type { FileStore, GddmOptions } from "../../gddm/options.ts";
import { User } from "../../gddm/user.ts";
import type { ApiCall, ApiFamily } from "../apis/api.ts";
import { Area } from "../apis/area.ts";
import { escapeMessage } from "../exception.ts";
import type { Job } from "../job.ts";
import { NAME_LENGTH } from "../objects/names.ts";
import { Argument } from "./argument.ts";
import { ParameterList, recordBytes } from "./parameters.ts";

const ROUTINE_LENGTH = 8;
/** Without FSEXIT, only an unrecoverable error ends the program. */
const STANDARD_THRESHOLD = 40;
const NO_EXIT = { program: "", threshold: STANDARD_THRESHOLD };

/** A command line's CALL describes nothing, and passes its constants in these types. */
function assumedType(kind: Parameter["kind"] | undefined, area: Area): Type {
  if (kind === "real") return numeric("packed", 15, 5);
  return kind === "int" || kind === "count" ? INT10 : char(area.extent);
}

function argumentAt(call: ApiCall, index: number, routine?: Routine): Argument {
  const parameter = routine?.parameters[index - 1];
  const label = `parameter ${index + 1}${parameter ? ` (${parameter.name})` : ""}`;
  const area = call.at(index);
  return new Argument(
    `${label} of ${routine?.name ?? "GDDM"}`,
    area,
    call.described(index) ?? assumedType(parameter?.kind, area),
  );
}

class JobGraphics {
  readonly #job: Job;
  readonly #engine: Engine;
  readonly #files: FileStore = new Map();
  /** The options of the embedder's call that the engine's user was made for. */
  #options: GddmOptions | undefined;
  #exit = NO_EXIT;
  /** The records of the running call that reach the exit's threshold. */
  #raised: ErrorRecord[] = [];
  #isInExit = false;

  constructor(job: Job) {
    const given = (): GddmOptions => job.requester.graphics ?? {};
    const files = (): FileStore => given().files ?? this.#files;
    this.#job = job;
    this.#options = job.requester.graphics;
    this.#engine = new Engine({
      ...given(),
      profile: given().profile ?? "ibmi",
      onShow: (picture, destination) => given().onShow?.(picture, destination),
      onAlarm: () => given().onAlarm?.(),
      onError: (record) => this.#note(record),
      files: { get: (name) => files().get(name), set: (name, data) => files().set(name, data) },
    });
    this.#engine.codePage = new CodePage(job.runtime.ccsid);
  }

  run(call: ApiCall): Promise<void> | undefined {
    const engine = this.#engine;
    this.#raised = [];
    if (this.#options !== this.#job.requester.graphics) {
      this.#options = this.#job.requester.graphics;
      engine.user = new User(this.#options ?? {});
    }
    const pending = this.#attempt(() => this.#invoke(call));
    if (pending) return pending.then(() => this.#raise());
    return this.#raised.length > 0 ? this.#raise() : undefined;
  }

  #attempt<T>(action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      reportFailure(this.#engine, error);
      return undefined;
    }
  }

  #routineOf(call: ApiCall): Routine {
    const first = argumentAt(call, 0);
    first.checkCharacters();
    const name = this.#engine.codePage
      .decode(first.bytes(ROUTINE_LENGTH, true))
      .trim()
      .toUpperCase();
    this.#engine.call = name;
    const routine = routineNamed(name);
    if (routine) return routine;
    const hint = didYouMean(name, Object.keys(CALLS));
    return fail("unknownCall", `GDDM has no routine '${name}'${hint ? `; ${hint}` : ""}`);
  }

  #invoke(call: ApiCall): Promise<void> | undefined {
    const engine = this.#engine;
    const routine = this.#routineOf(call);
    const { name, parameters, entry } = routine;
    if (call.args.length - 1 !== parameters.length && entry.signature !== NOT_BUILT) {
      fail(
        "argument",
        `${name} takes ${parameters.length} parameters after its name, not ${call.args.length - 1}`,
      );
    }
    const given = parameters.map((_, index) => argumentAt(call, index + 1, routine));
    const list = new ParameterList(routine, given, engine.codePage);
    const args = list.read();
    if (name === "FSEXIT") return void this.#setExit(...(args as [string, number]));
    if (name === "FSTERM" || name === "FSRNIT") this.#exit = NO_EXIT;
    if (name === "APDEF" && Number(args.at(-1)) & LOCATE_MODE) {
      fail("unsupported", "locate mode is not supported in programs: use APQRY and APMOD");
    }
    const store = (result: unknown): void => {
      if (result !== FAILED && routine.results.length > 0) this.#attempt(() => list.write(result));
    };
    const result = routine.invoke(engine, args);
    if (result instanceof Promise) return this.#job.scheduler.outside(result).then(store);
    return void store(result);
  }

  #setExit(program: string, threshold: number): void {
    this.#exit = { program: program === "*NONE" ? "" : program, threshold };
    this.#engine.work.threshold = threshold <= 0 ? 0 : undefined;
  }

  #note(record: ErrorRecord): void {
    const { messages, requester } = this.#job;
    const { severity, call, text } = record;
    if (severity > 0) {
      const content = { id: text.slice(0, 7), text: `${call}: ${text.slice(10)}`, severity };
      messages.send(content, "*DIAG");
    }
    if (severity >= this.#exit.threshold && !this.#isInExit) this.#raised.push(record);
    else if (severity > 0) requester.graphics?.onError?.(record);
  }

  /** Calls the program that FSEXIT named with each error record. With none, the error escapes. */
  async #raise(): Promise<void> {
    const { program } = this.#exit;
    for (const record of this.#raised.splice(0)) {
      if (program) await this.#callExit(program, record);
      else if (record.severity > 0) throw escapeMessage("CPF8619", record.text);
    }
  }

  async #callExit(program: string, record: ErrorRecord): Promise<void> {
    const job = this.#job;
    const bytes = recordBytes(record, this.#engine.codePage);
    const space = job.runtime.kernel.createSpace(bytes.length, SpaceKind.Plain);
    const [name, library] = [
      program.slice(0, NAME_LENGTH).trim(),
      program.slice(NAME_LENGTH).trim() || "*LIBL",
    ];
    this.#isInExit = true;
    try {
      new Area(job.system, space).setBytes(bytes);
      await job.call({ name, library }, [space]);
    } finally {
      this.#isInExit = false;
      job.runtime.kernel.destroySpace(space);
    }
  }
}

export const GDDM_PROGRAM: ApiFamily = {
  GDDM: { parameters: [1, 255], run: (call) => call.job.parts.get(JobGraphics).run(call) },
};
