// Builds programs from a library of sources, on first use. A module's open imports are found among
// the embedder's procedures, and then among the library's NOMAIN modules.
import { savedText } from "../ccsid/saved-text.ts";
import type { Binding, CompiledModule, Export } from "../compiler/compiled.ts";
import { type Compilation, compile, isProgramSource } from "../compiler/index.ts";
import type { Library, SourceFile } from "../compiler/library.ts";
import { type Diagnostic, SourceError } from "../core/diagnostic.ts";
import { GreenbarError } from "../core/error.ts";

export interface Provider {
  module: CompiledModule;
  export: Export;
}

export interface BinderOptions {
  library: Library;
  ccsid: number;
  /** Whether the embedder supplies this procedure. */
  isHostProcedure(name: string): boolean;
  onWarning?(diagnostic: Diagnostic): void;
}

const UNRESOLVED = "CPD5D02";

export class Binder {
  private readonly compilations = new Map<string, Compilation>();
  private readonly providers = new Map<Binding, Provider>();
  private readonly bound = new Set<CompiledModule>();
  private readonly programs = new Map<string, CompiledModule>();
  /** The paths and upper-case text of the members that may be NOMAIN modules. */
  private candidates: [path: string, text: string][] | undefined;

  constructor(private readonly options: BinderOptions) {}

  /** The library's program of this name, bound and ready to activate. */
  program(name: string): CompiledModule | undefined {
    const known = this.programs.get(name);
    if (known) return known;
    const { library } = this.options;
    const compilations = library
      .members(name)
      .filter(isProgramSource)
      .map((path) => this.compiled(library.read(path)));
    const module = compilations.find((compilation) => compilation.module?.entry)?.module;
    const failed = compilations.find(({ status }) => status === "error" || status === "incomplete");
    if (!module && failed) throw new SourceError(failed.diagnostics);
    return module && this.register(name, module);
  }

  /** Makes this very source the program of its name, whatever else the library holds. */
  add(file: SourceFile): CompiledModule {
    const { status, module, diagnostics } = this.compiled(file);
    if (status === "copybook")
      throw new GreenbarError(
        "NOT_A_PROGRAM",
        `${file.path} has no calculations to run; it is a copybook`,
      );
    if (!module) throw new SourceError(diagnostics);
    if (!module.entry)
      throw new GreenbarError(
        "NOT_A_PROGRAM",
        `${file.path} has no main procedure; it is a NOMAIN module`,
      );
    return this.register(module.name, module);
  }

  /** What satisfies an import. Undefined if it is the module's own, or the embedder's. */
  providerOf(binding: Binding): Provider | undefined {
    return this.providers.get(binding);
  }

  /** The module that exports this name, bound. */
  exporter(kind: Export["kind"], name: string): Provider | undefined {
    const provider = this.findExport(kind, name, []);
    if (provider) this.bind(provider.module, [...this.bound]);
    return provider;
  }

  private register(name: string, module: CompiledModule): CompiledModule {
    this.bind(module, [module]);
    this.programs.set(name, module);
    return module;
  }

  private compiled(file: SourceFile): Compilation {
    let compilation = this.compilations.get(file.path);
    if (!compilation) {
      compilation = compile(file, this.options);
      this.compilations.set(file.path, compilation);
    }
    return compilation;
  }

  /** `members` are the modules of the program so far; they may satisfy each other's imports. */
  private bind(first: CompiledModule, members: CompiledModule[]): void {
    const reached = new Set([first]);
    const unresolved: Diagnostic[] = [];
    for (const module of reached) {
      if (this.bound.has(module)) continue;
      for (const binding of module.bindings) {
        const { kind, name, local, line } = binding;
        if (local !== undefined || (kind === "procedure" && this.options.isHostProcedure(name)))
          continue;
        const provider = this.findExport(kind, name, [...members, ...reached]);
        if (provider) {
          this.providers.set(binding, provider);
          reached.add(provider.module);
          continue;
        }
        const column = Math.max(line.text.search(/\S/), 0) + 1;
        const message = `no module of the library exports the ${kind === "data" ? "variable" : kind} ${name}`;
        unresolved.push({
          file: line.file,
          line: line.number,
          column,
          severity: "error",
          code: UNRESOLVED,
          message,
          source: line.text,
        });
      }
    }
    if (unresolved.length > 0) throw new SourceError(unresolved);
    for (const module of reached) {
      if (!this.bound.has(module))
        for (const warning of this.compilations.get(module.file)?.diagnostics ?? [])
          this.options.onWarning?.(warning);
      this.bound.add(module);
    }
  }

  private findExport(
    kind: Export["kind"],
    name: string,
    members: CompiledModule[],
  ): Provider | undefined {
    const providerIn = (module: CompiledModule | undefined): Provider | undefined => {
      const found = module?.exports.find((entry) => entry.kind === kind && entry.name === name);
      return module && found && { module, export: found };
    };
    const own = members.map(providerIn).find(Boolean);
    if (own) return own;

    const { library } = this.options;
    const upper = name.toUpperCase();
    // A module that mentions the name is tried first. Another may have it from a copybook.
    const likelyFirst = this.modules().toSorted(
      ([, a], [, b]) => Number(b.includes(upper)) - Number(a.includes(upper)),
    );
    let failed: Compilation | undefined;
    for (const [path, text] of likelyFirst) {
      const compilation = this.compiled(library.read(path));
      const provider = providerIn(compilation.module);
      if (provider) return provider;
      if (!compilation.module && compilation.status !== "copybook" && definesProcedure(text, upper))
        failed ??= compilation;
    }
    if (failed) throw new SourceError(failed.diagnostics);
    return undefined;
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
