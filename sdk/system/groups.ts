// A job's activation groups: which one a program runs in, activating it there, and ending them.

import { Frame } from "../../assembly/rpg/abi.ts";
import { Activation, ActivationGroup } from "./activation.ts";
import { CALL_ERROR, Exception, escapeMessage } from "./exception.ts";
import type { Job } from "./job.ts";
import { inTurn } from "./parts.ts";
import {
  DEFAULT_GROUP,
  type Link,
  type Program,
  type Provider,
  type ServiceUse,
} from "./programs/program.ts";

/** The programs that one activation has given storage, in the order of their initialisation. */
type Fresh = [Program, ActivationGroup][];

/** Why a group ends: bits 16 to 21 of the reason that an exit procedure gets. */
export enum Ending {
  Normal = 0,
  Abnormal = 0x8000,
  Group = 0x4000,
  Reclaimed = 0x2000,
  JobEnd = 0x1000,
  ExitVerb = 0x0800,
  FunctionCheck = 0x0400,
}

export class Groups {
  /** Oldest first. */
  readonly all = new Set<ActivationGroup>();
  private readonly named = new Map<string, ActivationGroup>();
  /** By address. */
  private readonly activations = new Map<number, Activation>();

  constructor(private readonly job: Job) {}

  /** Missing for the embedder's frame, and for what is written in TypeScript. */
  activationOf(frame: number): Activation | undefined {
    const { stack } = this.job.scheduler;
    if (!stack.procedureOf(frame).module) return undefined;
    return this.activations.get(stack.get(frame, Frame.Activation));
  }

  /** The group of the nearest compiled procedure at or under a frame; else the default one. */
  at(start: number = this.job.scheduler.stack.top): ActivationGroup {
    const { stack } = this.job.scheduler;
    for (let frame = start; frame !== stack.root; frame = stack.callerOf(frame)) {
      const activation = this.activationOf(frame);
      if (activation) return activation.group;
    }
    return this.get(DEFAULT_GROUP);
  }

  find(name: string): ActivationGroup | undefined {
    return this.named.get(name);
  }

  /** Finds or creates a group. Each `*NEW` is another. */
  get(name: string): ActivationGroup {
    let group = this.named.get(name);
    if (!group) {
      group = new ActivationGroup(name, this.job);
      this.all.add(group);
      if (name !== "*NEW") this.named.set(name, group);
    }
    return group;
  }

  /** Whether an exception stops here: the caller is in another group or, in the default one, another program. */
  isControlBoundary(frame: number): boolean {
    const { stack } = this.job.scheduler;
    const group = this.activationOf(frame)?.group;
    if (!group) return false;
    if (group.isDefault && stack.startsProgram(frame)) return true;
    let caller = stack.callerOf(frame);
    // A system procedure such as qsort runs in its caller's group, but a system program does not.
    while (caller !== stack.root && !this.activationOf(caller) && !stack.startsProgram(caller))
      caller = stack.callerOf(caller);
    return this.activationOf(caller)?.group !== group;
  }

  /** Whether one of the group's procedures is on the call stack. */
  isActive(group: ActivationGroup): boolean {
    const { stack } = this.job.scheduler;
    for (let frame = stack.top; frame !== stack.root; frame = stack.callerOf(frame))
      if (this.activationOf(frame)?.group === group) return true;
    return false;
  }

  /** Gives the program, and all that it is bound to, storage with its initial values. */
  async activate(program: Program, group: ActivationGroup): Promise<Activation[]> {
    const fresh: Fresh = [];
    try {
      const activations = await this.allocate(program, group, fresh);
      for (const [each, home] of fresh)
        for (const activation of home.programs.get(each) as Activation[])
          await this.job.scheduler.call(
            activation.pointerTo(activation.module.compiled.initializer),
            [],
          );
      return activations;
    } catch (error) {
      for (const [each, home] of fresh) this.free(each, home);
      throw error;
    }
  }

  /** A pointer to an export, once its program has been activated for a caller in `group`. */
  async pointerTo(provider: Provider, group: ActivationGroup): Promise<bigint> {
    const home = this.homeOf(provider.program, group);
    return exportedPointer(provider, await this.activate(provider.program, home));
  }

  /** At an abnormal end, what was written to files that are still open is withdrawn. */
  async end(group: ActivationGroup, reason: number): Promise<void> {
    const { job } = this;
    if (!this.all.delete(group)) return;
    const failed = (reason & Ending.Abnormal) !== 0;
    await inTurn([
      () => group.runExits?.(reason | Ending.Group),
      () => job.files.dropAll((block) => group.holds(block), failed),
      () => this.named.delete(group.name),
      () => group.parts.end(failed),
      () => {
        for (const program of group.programs.keys()) this.free(program, group);
        job.runtime.kernel.heapFreeGroup(group.mark);
      },
    ]);
  }

  /** Frees the programs of a group that are not on the call stack, and closes their files. */
  async reclaimPrograms(group: ActivationGroup): Promise<void> {
    const { scheduler, files } = this.job;
    const running = new Set(
      [...scheduler.stack.frames()].map((frame) => this.activationOf(frame)?.program),
    );
    for (const [program, activations] of [...group.programs]) {
      if (program.type !== "*PGM" || running.has(program)) continue;
      await files.dropAll((block) => activations.some((each) => each.holds(block)), false);
      this.free(program, group);
    }
  }

  private homeOf(program: Program, caller: ActivationGroup): ActivationGroup {
    return program.type === "*PGM" || program.group === "*CALLER"
      ? caller
      : this.get(program.group);
  }

  private async allocate(
    program: Program,
    group: ActivationGroup,
    fresh: Fresh,
  ): Promise<Activation[]> {
    const known = group.programs.get(program);
    if (known) return known;
    const { runtime } = this.job;
    const activations: Activation[] = [];
    group.programs.set(program, activations);
    try {
      for (const module of program.modules) {
        const activation = new Activation(await runtime.load(module), program, group);
        activations.push(activation);
        this.activations.set(activation.address, activation);
      }
      for (const activation of activations) {
        for (const binding of activation.module.compiled.bindings) {
          const pointer =
            binding.local === undefined
              ? await this.follow(program.links.get(binding) as Link, program, group, fresh)
              : activation.pointerTo(binding.local);
          runtime.setLong(activation.address + binding.slot, pointer);
        }
      }
    } finally {
      fresh.push([program, group]);
    }
    return activations;
  }

  private async follow(
    link: Link,
    user: Program,
    group: ActivationGroup,
    fresh: Fresh,
  ): Promise<bigint> {
    if ("pointer" in link) return link.pointer;
    if ("inJob" in link) return link.inJob(this.job);
    let [provider, caller] = [link as Provider, group];
    if ("service" in link) {
      const service = await this.serviceFor(user, link.service);
      provider = service.exports[link.slot];
      if (!provider)
        throw escapeMessage("MCH4437", user.name, service.name, link.slot + 1).withStatus(
          CALL_ERROR,
        );
      caller = this.homeOf(service, group);
    }
    const home = this.homeOf(provider.program, caller);
    return exportedPointer(provider, await this.allocate(provider.program, home, fresh));
  }

  /** Finds the service program anew, and checks that it has the signature which `user` was bound to. */
  private async serviceFor(user: Program, use: ServiceUse): Promise<Program> {
    const service = (await this.job.objects.find("*SRVPGM", use))?.value;
    if (!service) {
      const text = `the service program ${use.name}, which ${user.name} needs, was not found in ${use.library}`;
      throw new Exception("MCH3401", CALL_ERROR, text);
    }
    if (!service.signatures.includes(use.signature))
      throw escapeMessage("MCH4431", user.name, service.name).withStatus(CALL_ERROR);
    return service;
  }

  private free(program: Program, group: ActivationGroup): void {
    for (const activation of group.programs.get(program) ?? []) {
      this.activations.delete(activation.address);
      activation.free();
    }
    group.programs.delete(program);
  }
}

function exportedPointer(provider: Provider, activations: Activation[]): bigint {
  const activation = activations[provider.program.modules.indexOf(provider.module)];
  return provider.export.kind === "data"
    ? activation.statics + BigInt(provider.export.offset)
    : activation.pointerTo(provider.export.procedure);
}
