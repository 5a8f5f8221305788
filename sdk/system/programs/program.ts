// Programs and service programs: modules, and what each of their imports was bound to.
import type { Binding, CompiledModule, Export } from "../../compiler/compiled.ts";
import type { Job } from "../job.ts";
import type { QualifiedName } from "../objects/names.ts";

export const DEFAULT_GROUP = "*DFTACTGRP";

export interface Provider {
  program: Program;
  module: CompiledModule;
  export: Export;
}

/** A service program that another is bound to. It is looked up, and checked, at activation. */
export interface ServiceUse extends QualifiedName {
  /** 32 hexadecimal digits. */
  signature: string;
}

export type Link =
  | Provider
  | { service: ServiceUse; slot: number }
  /** What the embedder or the system supplies. */
  | { pointer: bigint }
  /** Data of the system, of which each job has its own. */
  | { inJob(job: Job): bigint };

export interface Program extends QualifiedName {
  type: "*PGM" | "*SRVPGM";
  modules: CompiledModule[];
  /** The module whose main procedure a call runs. */
  entryModule?: CompiledModule;
  /** A name, `*NEW`, `*CALLER` or `*DFTACTGRP`. */
  group: string;
  links: Map<Binding, Link>;
  services: ServiceUse[];
  /** A service program's exports, by slot. */
  exports: Provider[];
  /** The current one first. */
  signatures: string[];
}

/** Whether it stands for a program from before ILE, which has no modules or procedures. */
export function isOriginalModel({ language }: CompiledModule): boolean {
  return language === "CLP" || language === "RPG";
}

/** The group of a program whose entry module this is, where no command says otherwise. */
export function groupOf(module: CompiledModule): string {
  const { activationGroup = "*STGMDL" } = module;
  if (isOriginalModel(module)) return DEFAULT_GROUP;
  return activationGroup === "*STGMDL" ? "QILE" : activationGroup;
}

/** A program whose imports are not bound yet. With an entry module it is a *PGM. */
export function unbound(
  { library, name }: QualifiedName,
  modules: CompiledModule[],
  entryModule?: CompiledModule,
): Program {
  return {
    library,
    name,
    type: entryModule ? "*PGM" : "*SRVPGM",
    modules,
    entryModule,
    group: entryModule ? groupOf(entryModule) : "*CALLER",
    links: new Map(),
    services: [],
    exports: [],
    signatures: [],
  };
}

/** Without a kind, either will do. */
export function exportOf(
  { exports }: CompiledModule,
  kind: Export["kind"] | undefined,
  name: string,
): Export | undefined {
  return exports.find((entry) => entry.name === name && entry.kind === (kind ?? entry.kind));
}

export function providerIn(
  program: Program,
  kind: Export["kind"] | undefined,
  name: string,
): Provider | undefined {
  for (const module of program.modules) {
    const found = exportOf(module, kind, name);
    if (found) return { program, module, export: found };
  }
  return undefined;
}
