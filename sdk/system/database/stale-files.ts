// A stored file keeps the description that it was made with. This tells the user when its source has moved on.
import { describeSource } from "../../compiler/files/describers.ts";
import { type FileDescription, levelOf } from "../../compiler/files/description.ts";
import { withParts } from "../../compiler/lazy.ts";
import { fileName } from "../../compiler/library.ts";
import type { Diagnostic } from "../../core/diagnostic.ts";
import { GreenbarError } from "../../core/error.ts";
import type { SystemState } from "../job.ts";
import { SOURCE_LIBRARY } from "../objects/catalog.ts";
import type { SystemObject } from "../objects/kinds.ts";

function essence({ formats, unique }: FileDescription): string {
  return JSON.stringify([
    unique,
    formats.map((format) => [levelOf(format), format.keys, format.basis]),
  ]);
}

export async function staleFiles({ catalog, runtime }: SystemState): Promise<Diagnostic[]> {
  const { sources: library } = catalog;
  const files =
    catalog.libraries
      .get(SOURCE_LIBRARY)
      ?.all()
      .filter(({ type }) => type === "*FILE") ?? [];
  const warnings: Diagnostic[] = [];
  for (const { name, source, value } of files as SystemObject<"*FILE">[]) {
    const paths = library.members(name);
    const path = paths.find((each) => source !== undefined && fileName(each) === fileName(source));
    if (path === undefined) continue;
    const present = await withParts(() =>
      describeSource(library.read(path), { library, ccsid: runtime.ccsid }),
    ).catch((error) => {
      if (!(error instanceof GreenbarError)) throw error;
    });
    if (!present || essence(present) === essence(value.description)) continue;
    const message = `the file ${name} in the store was made from another version of this source`;
    const hint =
      present.kind === "physical"
        ? `CHGPF ${name} SRCFILE(QDDSSRC) brings it up to date`
        : `DLTF ${name} has it built again`;
    warnings.push({
      file: path,
      line: 1,
      column: 1,
      severity: "warning",
      code: "STALE_FILE",
      message,
      hint,
    });
  }
  return warnings;
}
