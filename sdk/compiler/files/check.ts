// Checks the DDS of a file, as compiling checks a program.
import { SourceError } from "../../core/diagnostic.ts";
import { withParts } from "../lazy.ts";
import type { SourceFile } from "../library.ts";
import type { Compilation } from "../rpg/compile.ts";
import { type DescriptionOptions, describeSource } from "./describers.ts";

export async function checkFile(
  source: SourceFile,
  options: DescriptionOptions,
): Promise<Compilation> {
  try {
    await withParts(() => describeSource(source, options));
    return { status: "ok", diagnostics: [] };
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    const diagnostics = [...error.diagnostics];
    // A field that could not be found makes those that refer to it fail too.
    const codes = diagnostics.map(({ code }) => code).filter((code) => code !== "DDS_REFERENCE");
    const isIncomplete = codes.length > 0 && codes.every((code) => code === "DDS_FILE_MISSING");
    return { status: isIncomplete ? "incomplete" : "error", diagnostics };
  }
}
