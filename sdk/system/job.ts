// A job: one call stack, with its activation groups and open files. Jobs share no storage.
import { Frame, Activation as Slot } from "../../assembly/rpg/abi.ts";
import type { CompiledModule } from "../compiler/compiled.ts";
import { ActivationGroup } from "./activation.ts";
import type { Binder } from "./binder.ts";
import { CallStack } from "./call-stack.ts";
import { CALL_ERROR, Exception } from "./exception.ts";
import type { FileBinding, FlatFile } from "./flat-files.ts";
import type { HostProcedures } from "./host-procedures.ts";
import type { Runtime } from "./runtime.ts";
import { Scheduler } from "./scheduler.ts";
import type { Values } from "./values.ts";

/** What the jobs of a system share. */
export interface SystemState {
  runtime: Runtime;
  binder: Binder;
  values: Values;
  hostProcedures: HostProcedures;
  /** Pointers to the embedder's functions, by name. */
  procedures: Map<string, bigint>;
  programs: Map<string, bigint>;
  /** Bytes of frames that one job may have. */
  callStackLimit: number;
  clock(): Date;
  user: string;
  /** The job whose code is running. */
  current: Job | undefined;
}

/** How a job reaches whoever made the call that it is running. */
export interface Requester {
  display(line: string): void | Promise<void>;
  /** Undefined leaves the response field as it is. */
  reply(prompt: string): string | undefined | PromiseLike<string | undefined>;
  file(name: string): FileBinding | undefined;
}

/** The group of programs that name none. */
const DEFAULT_GROUP = "QILE";

export class Job {
  readonly scheduler: Scheduler;
  readonly started: Date;
  /** By the address of their FileBlock. */
  readonly files = new Map<number, FlatFile>();
  /** By mark. */
  private readonly groups = new Map<number, ActivationGroup>();
  private readonly namedGroups = new Map<string, ActivationGroup>();

  constructor(
    readonly system: SystemState,
    public requester: Requester,
  ) {
    this.started = system.clock();
    this.scheduler = new Scheduler(
      system.runtime,
      new CallStack(system.runtime, system.callStackLimit),
      {
        activate: () => {
          system.current = this;
        },
        hostName: (activation) => system.hostProcedures.nameOf(activation),
      },
    );
  }

  get runtime(): Runtime {
    return this.system.runtime;
  }

  /** Calls a program's main procedure with pointers to its parameters. `caller` is the calling frame. */
  async callProgram(program: CompiledModule, args: bigint[], caller: number): Promise<unknown> {
    const { procedure, recursive } = program.entry as NonNullable<CompiledModule["entry"]>;
    const group = this.groupFor(program.activationGroup, caller);
    let failed = true;
    try {
      const activation = group.find(program) ?? (await group.activate(program));
      if (activation.active && !recursive)
        throw new Exception(
          "RNX8888",
          CALL_ERROR,
          `${program.name} was called while it is still running`,
        );
      activation.active = true;
      try {
        const endedWithLr = await this.scheduler.call(group.pointerTo(activation, procedure), args);
        failed = false;
        return endedWithLr;
      } finally {
        activation.active = false;
      }
    } finally {
      if (group.name === "*NEW") await this.endGroup(group, failed);
    }
  }

  /** A pointer to a module's procedure, in the default group. */
  async procedurePointer(module: CompiledModule, procedure: number): Promise<bigint> {
    const group = this.groupFor(undefined, this.scheduler.stack.root);
    return group.pointerTo(group.find(module) ?? (await group.activate(module)), procedure);
  }

  async closeFile(block: number, failed: boolean): Promise<void> {
    const file = this.files.get(block);
    this.files.delete(block);
    await file?.close(failed);
  }

  /** Frees all that the job holds. With `failed`, what it wrote to files that are still open is withdrawn. */
  async end(failed: boolean): Promise<void> {
    const outcomes = await Promise.allSettled(
      [...this.groups.values()].map((group) => this.endGroup(group, failed)),
    );
    this.scheduler.stack.destroy();
    for (const outcome of outcomes)
      if (outcome.status === "rejected" && !failed) throw outcome.reason;
  }

  private groupFor(wanted: string | undefined, caller: number): ActivationGroup {
    const { stack } = this.scheduler;
    if (wanted === "*CALLER" && stack.procedureOf(caller).module) {
      return this.groups.get(
        this.runtime.word(stack.get(caller, Frame.Activation) + Slot.Group),
      ) as ActivationGroup;
    }
    const name =
      wanted === undefined || wanted === "*CALLER" || wanted === "*STGMDL" ? DEFAULT_GROUP : wanted;
    let group = this.namedGroups.get(name);
    if (!group) {
      const { runtime, binder, procedures } = this.system;
      group = new ActivationGroup(name, {
        runtime,
        binder,
        scheduler: this.scheduler,
        hostProcedure: (procedure) => procedures.get(procedure) as bigint,
      });
      this.groups.set(group.mark, group);
      if (name !== "*NEW") this.namedGroups.set(name, group);
    }
    return group;
  }

  private async endGroup(group: ActivationGroup, failed: boolean): Promise<void> {
    this.groups.delete(group.mark);
    this.namedGroups.delete(group.name);
    const outcomes = await Promise.allSettled(
      [...this.files.keys()]
        .filter((block) => group.holds(block))
        .map((block) => this.closeFile(block, failed)),
    );
    group.end();
    for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  }
}
