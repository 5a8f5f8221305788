// Objects of type *FILE.
import { describeFile } from "../../compiler/files/describers.ts";
import type { FileDescription } from "../../compiler/files/description.ts";
import { withParts } from "../../compiler/lazy.ts";
import type { Job } from "../job.ts";
import type { ObjectContent } from "../objects/kinds.ts";
import type { QualifiedName } from "../objects/names.ts";

const ATTRIBUTES = { physical: "PF", logical: "LF", display: "DSPF", printer: "PRTF" };

export function fileContent(description: FileDescription): ObjectContent<"*FILE"> {
  return {
    value: { description },
    attribute: ATTRIBUTES[description.kind],
    text: description.text,
  };
}

export async function buildFile(
  job: Job,
  { name }: QualifiedName,
): Promise<ObjectContent<"*FILE"> | undefined> {
  const description = await withParts(() => describeFile(name, job.system.binder.optionsFor(job)));
  return description && fileContent(description);
}
