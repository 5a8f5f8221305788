// Builds programs from a library of sources, on first use. An open import is found among the
// embedder's procedures, the system's, and then the library's NOMAIN modules. Each of those serves
// as a service program that runs in its caller's activation group.
import { savedText } from "../ccsid/saved-text.ts";
import type { Binding, CompiledModule, Export } from "../compiler/compiled.ts";
import {
  type Compilation,
  compile,
  isProgramSource,
  type SourceOptions,
} from "../compiler/index.ts";
import type { Library, SourceFile } from "../compiler/library.ts";
import { type Diagnostic, SourceError } from "../core/diagnostic.ts";
import { GreenbarError } from "../core/error.ts";
import type { Job } from "./job.ts";
import { SOURCE_LIBRARY } from "./objects/catalog.ts";
import type { ObjectContent, ObjectType } from "./objects/kinds.ts";
import type { QualifiedName } from "./objects/names.ts";
import { type Link, type Program, type Provider, providerIn, unbound } from "./programs/program.ts";

export interface BinderOptions {
  library: Library;
  ccsid: number;
  onWarning?(diagnostic: Diagnostic): void;
}

export function unresolved({ kind, name, line }: Binding, where: string): Diagnostic {
  return {
    file: line.file,
    line: line.number,
    column: Math.max(line.text.search(/\S/), 0) + 1,
    severity: "error",
    code: "CPD5D02",
    message: `${where} exports the ${kind === "data" ? "variable" : kind} ${name}`,
    source: line.text,
  };
}

export class Binder {
  private readonly compilations = new Map<string, Compilation>();
  /** The service program that each NOMAIN module serves as. */
  private readonly serving = new Map<CompiledModule, Program>();
  private readonly bound = new WeakSet<Program>();
  /** The sources that are the program of their name, whatever else the library holds. */
  private readonly chosen = new Map<string, SourceFile>();
  /** The paths and upper-case text of the members that may be NOMAIN modules. */
  private candidates: [path: string, text: string][] | undefined;

  constructor(private readonly options: BinderOptions) {}

  /** How a source is compiled or described: it sees the objects that exist for the job. */
  optionsFor(job: Job): SourceOptions {
    const existing = (type: string, name: string): unknown =>
      job.objects.existing(type as ObjectType, name);
    return { ...this.options, existing };
  }

  compile(file: SourceFile, job: Job, defined?: string[]): Promise<Compilation> {
    return compile(file, { ...this.optionsFor(job), defined });
  }

  /** The program of the first of these members that has a main procedure. */
  async buildProgram(
    members: SourceFile[],
    job: Job,
    name: QualifiedName,
  ): Promise<ObjectContent<"*PGM"> | undefined> {
    // What such a member lacked may have been created since.
    for (const [path, { status }] of this.compilations)
      if (status === "incomplete") this.compilations.delete(path);
    let failed: Compilation | undefined;
    for (const file of members) {
      const compilation = await this.compiled(file, job);
      const { module, status } = compilation;
      if (module?.entry) return this.programOf(module, job, name);
      if (status === "error" || status === "incomplete") failed ??= compilation;
    }
    if (failed) throw new SourceError(failed.diagnostics);
    return undefined;
  }

  /** Makes this very source the program of its name, once that is called. */
  choose(name: string, file: SourceFile): void {
    this.chosen.set(name, file);
  }

  /** Builds the source that was chosen for this name, if there is one. */
  async buildChosen(name: string, job: Job): Promise<void> {
    const file = this.chosen.get(name);
    if (!file) return;
    this.chosen.delete(name);
    const { status, module, diagnostics } = await this.compiled(file, job);
    const notProgram = (why: string): Error =>
      new GreenbarError("NOT_A_PROGRAM", `${file.path} has no ${why}`);
    if (status === "copybook") throw notProgram("calculations to run; it is a copybook");
    if (!module) throw new SourceError(diagnostics);
    if (!module.entry) throw notProgram("main procedure; it is a NOMAIN module");
    const qualified = { library: SOURCE_LIBRARY, name };
    const content = await this.programOf(module, job, qualified);
    const made = { ...qualified, attribute: "", text: "", created: job.system.clock() };
    job.objects.library(SOURCE_LIBRARY).add({ ...made, ...content, type: "*PGM" });
  }

  /** The module of the library that exports this name, bound. */
  async exporter(kind: Export["kind"], name: string, job: Job): Promise<Provider | undefined> {
    const provider = await this.findExport(kind, name, job);
    if (provider) await this.bind(provider.program, job);
    return provider;
  }

  private async programOf(
    module: CompiledModule,
    job: Job,
    name: QualifiedName,
  ): Promise<ObjectContent<"*PGM">> {
    const value = unbound(name, [module], module);
    await this.bind(value, job);
    return { value, attribute: module.language ?? "RPGLE", source: module.file };
  }

  private async compiled(file: SourceFile, job: Job): Promise<Compilation> {
    if (!this.compilations.has(file.path)) {
      const compilation = await this.compile(file, job);
      // Another job may have been quicker.
      if (!this.compilations.has(file.path)) this.compilations.set(file.path, compilation);
    }
    return this.compilations.get(file.path) as Compilation;
  }

  /** Binds a program and all that it reaches. Those may satisfy each other's imports. */
  private async bind(first: Program, job: Job): Promise<void> {
    const reached = new Set([first]);
    const missing: Diagnostic[] = [];
    for (const program of reached) {
      if (this.bound.has(program)) continue;
      for (const binding of program.modules.flatMap(({ bindings }) => bindings)) {
        if (binding.local !== undefined) continue;
        const link = await this.linkFor(binding, [program, ...reached], job);
        if (link) program.links.set(binding, link);
        else missing.push(unresolved(binding, "no module of the library"));
        if (link && "program" in link) reached.add(link.program);
      }
    }
    if (missing.length > 0) throw new SourceError(missing);
    for (const program of reached) {
      if (this.bound.has(program)) continue;
      this.bound.add(program);
      for (const { file } of program.modules)
        for (const warning of this.compilations.get(file)?.diagnostics ?? [])
          this.options.onWarning?.(warning);
    }
  }

  private async linkFor(
    { kind, name }: Binding,
    reached: Program[],
    job: Job,
  ): Promise<Link | undefined> {
    const { procedures, apis } = job.system;
    const linkTo = (pointer: bigint | undefined): Link | undefined =>
      kind === "procedure" && pointer !== undefined ? { pointer } : undefined;
    return (
      linkTo(procedures.get(name)) ??
      reached.map((program) => providerIn(program, kind, name)).find(Boolean) ??
      linkTo(await apis.procedure(name)) ??
      (await this.findExport(kind, name, job)) ??
      linkTo(apis.unbuiltProcedure(name))
    );
  }

  private async findExport(
    kind: Export["kind"],
    name: string,
    job: Job,
  ): Promise<Provider | undefined> {
    const upper = name.toUpperCase();
    // A module that mentions the name is tried first. Another may have it from a copybook.
    const likelyFirst = this.modules().toSorted(
      ([, a], [, b]) => Number(b.includes(upper)) - Number(a.includes(upper)),
    );
    let failed: Compilation | undefined;
    for (const [path, text] of likelyFirst) {
      const compilation =
        this.compilations.get(path) ?? (await this.compiled(this.options.library.read(path), job));
      const { module, status } = compilation;
      const provider = module && providerIn(this.serviceOf(module), kind, name);
      if (provider) return provider;
      if (!module && status !== "copybook" && definesProcedure(text, upper)) failed ??= compilation;
    }
    if (failed) throw new SourceError(failed.diagnostics);
    return undefined;
  }

  private serviceOf(module: CompiledModule): Program {
    let program = this.serving.get(module);
    if (!program) {
      program = unbound({ library: SOURCE_LIBRARY, name: module.name }, [module]);
      this.serving.set(module, program);
    }
    return program;
  }

  private modules(): [string, string][] {
    const { library, ccsid } = this.options;
    const textOf = (path: string): string => {
      try {
        return savedText(library.read(path).content, { ccsid }).toUpperCase();
      } catch (error) {
        if (error instanceof GreenbarError) return "";
        throw error;
      }
    };
    this.candidates ??= library
      .paths()
      .filter(isProgramSource)
      .map((path): [string, string] => [path, textOf(path)])
      .filter(([, text]) => text.includes("EXPORT"));
    return this.candidates;
  }
}

function definesProcedure(text: string, name: string): boolean {
  return new RegExp(`(DCL-PROC|^.{5}P)\\s*${name.replace(/[^\w]/g, "\\$&")}\\b`, "m").test(text);
}
