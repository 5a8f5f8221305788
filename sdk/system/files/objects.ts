// Builds an object of type *FILE from its member.
import { describeFile, fileSource } from "../../compiler/files/describers.ts";
import { withParts } from "../../compiler/lazy.ts";
import type { Job } from "../job.ts";
import type { ObjectContent } from "../objects/kinds.ts";
import type { QualifiedName } from "../objects/names.ts";
import { fileContent } from "./content.ts";

export async function buildFile(
  job: Job,
  name: QualifiedName,
): Promise<ObjectContent<"*FILE"> | undefined> {
  const { sources } = job.system.catalog;
  const path = await withParts(() => fileSource(name.name, sources));
  if (path && /^(table|view|index|sql)$/.test(sources.typeOf(path)))
    return (await import("../sql/scripts.ts")).buildFromMember(sources.read(path), job);
  const description = await withParts(() =>
    describeFile(name.name, job.system.binder.optionsFor(job)),
  );
  if (description?.kind !== "physical" && !description?.formats[0].basis)
    return description && fileContent(description);
  return (await import("../database/catalog.ts")).databaseContent(job, name, description);
}
