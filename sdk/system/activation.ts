// Activation groups. Code is shared, storage is not: each group has its own static storage for
// every module that has run in it, and owns what those allocate.
import { Activation as Slot, SpaceKind } from "../../assembly/rpg/abi.ts";
import type { Binding, CompiledModule } from "../compiler/compiled.ts";
import type { Binder } from "./binder.ts";
import type { LoadedModule, Runtime } from "./runtime.ts";
import type { Scheduler } from "./scheduler.ts";

/** Programs often declare a parameter longer than what is passed, and read past its end. */
const STATIC_SLACK = 4096;

export interface Activation {
  module: LoadedModule;
  /** Of its record, which abi.ts lays out. */
  address: number;
  statics: bigint;
  /** By procedure number. */
  pointers: Map<number, bigint>;
  /** Whether its main procedure is on the call stack. */
  active: boolean;
}

export interface GroupHost {
  runtime: Runtime;
  binder: Binder;
  scheduler: Scheduler;
  hostProcedure(name: string): bigint;
}

let lastMark = 0;

export class ActivationGroup {
  readonly mark = ++lastMark % 2 ** 29;
  private readonly activations = new Map<CompiledModule, Activation>();

  constructor(
    readonly name: string,
    private readonly host: GroupHost,
  ) {}

  find(module: CompiledModule): Activation | undefined {
    return this.activations.get(module);
  }

  /** Gives the module, and all that it imports from, storage with its initial values. */
  async activate(module: CompiledModule): Promise<Activation> {
    const fresh: Activation[] = [];
    try {
      const activation = this.allocate(module, fresh);
      for (const each of fresh.toReversed())
        await this.host.scheduler.call(this.pointerTo(each, each.module.compiled.initializer), []);
      return activation;
    } catch (error) {
      for (const each of fresh) this.free(each);
      throw error;
    }
  }

  pointerTo(activation: Activation, procedure: number): bigint {
    let pointer = activation.pointers.get(procedure);
    if (pointer === undefined) {
      pointer = this.host.runtime.kernel.createProcedure(
        activation.module.firstProcedure + procedure,
        activation.address,
      );
      activation.pointers.set(procedure, pointer);
    }
    return pointer;
  }

  /** Whether this address lies in one of the group's activation records. */
  holds(address: number): boolean {
    return [...this.activations.values()].some(
      (each) =>
        address >= each.address && address < each.address + each.module.compiled.activationSize,
    );
  }

  end(): void {
    for (const activation of this.activations.values()) this.free(activation);
    this.host.runtime.kernel.heapFreeGroup(this.mark);
  }

  private allocate(compiled: CompiledModule, fresh: Activation[]): Activation {
    const known = this.activations.get(compiled);
    if (known) return known;
    const { runtime } = this.host;
    const { kernel } = runtime;
    const module = runtime.load(compiled);
    const statics = kernel.createSpace(compiled.staticSize + STATIC_SLACK, SpaceKind.Plain);
    const address = kernel.allocate(compiled.activationSize);
    const activation = { module, address, statics, pointers: new Map(), active: false };
    this.activations.set(compiled, activation);
    fresh.push(activation);
    runtime.setWord(address + Slot.Statics, kernel.resolve(statics, 0));
    runtime.setLong(address + Slot.StaticsPointer, statics);
    runtime.setWord(address + Slot.Literals, module.literals);
    runtime.setWord(address + Slot.FirstProcedure, module.firstProcedure);
    runtime.setWord(address + Slot.Group, this.mark);
    for (const binding of compiled.bindings)
      runtime.setLong(address + binding.slot, this.resolve(binding, activation, fresh));
    return activation;
  }

  private resolve(binding: Binding, own: Activation, fresh: Activation[]): bigint {
    if (binding.local !== undefined) return this.pointerTo(own, binding.local);
    const provider = this.host.binder.providerOf(binding);
    if (!provider) return this.host.hostProcedure(binding.name);
    const activation = this.allocate(provider.module, fresh);
    return provider.export.kind === "data"
      ? activation.statics + BigInt(provider.export.offset)
      : this.pointerTo(activation, provider.export.procedure);
  }

  private free({ module, address, statics, pointers }: Activation): void {
    const { kernel } = this.host.runtime;
    this.activations.delete(module.compiled);
    for (const pointer of [statics, ...pointers.values()]) kernel.destroySpace(pointer);
    kernel.release(address, module.compiled.activationSize);
  }
}
