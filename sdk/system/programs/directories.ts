// Satisfies imports from the service programs and binding directories that a program names.
import type { Binding } from "../../compiler/compiled.ts";
import { SourceError } from "../../core/diagnostic.ts";
import { Exception } from "../exception.ts";
import type { Job } from "../job.ts";
import type { SystemObject } from "../objects/kinds.ts";
import type { ObjectName, QualifiedName } from "../objects/names.ts";
import { exportOf, type Link, type Program, providerIn } from "./program.ts";

export interface DirectoryEntry extends QualifiedName {
  type: "*MODULE" | "*SRVPGM";
}

/** What CRTPGM gives beside its modules. */
export interface Suppliers {
  services?: QualifiedName[];
  directories?: ObjectName[];
  /** For a build on first use: what is missing, or cannot be built, is passed over. */
  lenient: boolean;
  /** OPTION(*UNRSLVREF): an import that nothing satisfies fails only when it is used. */
  leavesOpen?: boolean;
}

/** They list what the system binds without being asked. */
const SYSTEM_DIRECTORIES = /^(.*\/)?(QC2LE|QUSAPIBD|QILE|QRNXLE|QSNAPI)$/;

async function tolerating<T>(lenient: boolean, finding: Promise<T>): Promise<T | undefined> {
  try {
    return await finding;
  } catch (error) {
    if (lenient && (error instanceof Exception || error instanceof SourceError)) return undefined;
    throw error;
  }
}

function slotLink(
  program: Program,
  entry: QualifiedName,
  { value }: SystemObject<"*SRVPGM">,
  { kind, name }: Binding,
): Link | undefined {
  const slot = value.exports.findIndex(
    ({ export: each }) => each.kind === kind && each.name === name,
  );
  if (slot < 0) return undefined;
  let service = program.services.find(
    (each) => each.name === entry.name && each.library === entry.library,
  );
  if (!service) {
    service = { library: entry.library, name: entry.name, signature: value.signatures[0] };
    program.services.push(service);
  }
  return { service, slot };
}

async function* entriesFor(
  program: Program,
  suppliers: Suppliers,
  job: Job,
): AsyncGenerator<DirectoryEntry> {
  const { services = [], directories = [], lenient } = suppliers;
  for (const service of services) yield { ...service, type: "*SRVPGM" };
  const own = program.modules.flatMap(({ bindingDirectories = [] }) => bindingDirectories);
  for (const name of new Set([...directories, ...own])) {
    if (SYSTEM_DIRECTORIES.test(typeof name === "string" ? name.toUpperCase() : name.name))
      continue;
    yield* (await tolerating(lenient, job.objects.get("*BNDDIR", name)))?.value ?? [];
  }
}

/** A module of a directory joins the program only if it satisfies an import. */
export async function linkFromSuppliers(
  program: Program,
  binding: Binding,
  suppliers: Suppliers,
  job: Job,
): Promise<Link | undefined> {
  const { kind, name } = binding;
  for await (const entry of entriesFor(program, suppliers, job)) {
    if (entry.type === "*SRVPGM") {
      const service = await tolerating(suppliers.lenient, job.objects.find("*SRVPGM", entry));
      const link = service && slotLink(program, entry, service, binding);
      if (link) return link;
      continue;
    }
    const module = (await tolerating(suppliers.lenient, job.objects.find("*MODULE", entry)))?.value;
    if (!module || !exportOf(module, kind, name)) continue;
    if (!program.modules.includes(module)) program.modules.push(module);
    return providerIn(program, kind, name);
  }
  return undefined;
}
