// Builds modules and service programs from the library's members, on first use.
import { type SourceFile, typeOf } from "../../compiler/library.ts";
import { SourceError } from "../../core/diagnostic.ts";
import { runCommandMember } from "../commands/members.ts";
import type { Builder } from "../objects/kinds.ts";
import { allExports, readBinderSource } from "./binder-source.ts";
import { type Provider, providerIn, unbound } from "./program.ts";

export const buildModule: Builder<"*MODULE"> = async (members, job) => {
  const value = await job.system.binder.modules.first(members, job, "*CRTRPGMOD", () => true);
  return value && { value, attribute: value.language ?? "RPGLE", source: value.file };
};

function ofType(members: SourceFile[], ...types: string[]): SourceFile | undefined {
  return members.find((member) => types.includes(typeOf(member)));
}

/**
 * From its `.ilesrvpgm` command if it has one. Else its exports are those of its binder source, or
 * of the module of its name. Their storage is the one that an open import of the module would reach.
 */
export const buildServiceProgram: Builder<"*SRVPGM"> = async (members, job, name) => {
  const { binder, catalog, runtime } = job.system;
  const commands = ofType(members, "ilesrvpgm");
  if (commands) return runCommandMember([commands], job, name);
  const source = ofType(members, "bnd", "binder");
  const others = members.filter((member) => !ofType([member], "bnd", "binder"));
  const module = await binder.modules.first(others, job, "*CRTRPGMOD", ({ entry }) => !entry);
  const own = module && (await binder.serviceOf(module, job));
  if (!source && !module) return undefined;
  const { symbols, signatures } = source
    ? readBinderSource(source, catalog.sources, runtime.ccsid)
    : allExports(module?.exports.map((each) => each.name) ?? [], runtime.ccsid);
  const exports: Provider[] = [];
  for (const symbol of symbols) {
    const provider =
      (own && providerIn(own, undefined, symbol)) ??
      (await binder.exporter(undefined, symbol, job));
    if (!provider) throw missingExport(source as SourceFile, symbol);
    exports.push(provider);
  }
  return { value: { ...unbound(name, []), exports, signatures }, attribute: "RPGLE" };
};

function missingExport({ path }: SourceFile, symbol: string): SourceError {
  const message = `no module of the library exports ${symbol}`;
  return new SourceError([
    { file: path, line: 1, column: 1, severity: "error", code: "CPD5CF1", message },
  ]);
}
