// The names on record lines.
import { refuse } from "../../report.ts";
import type { FileDefinition, FormatDefinition } from "../file-definition.ts";
import type { Scope } from "../scope.ts";
import type { Entry } from "../syntax/columns.ts";

/** A program-described file goes by its own name, and an externally described one by those of its formats. */
export function recordNamed(
  name: Entry,
  scope: Scope,
): { file: FileDefinition; format?: FormatDefinition } {
  const named = scope.lookup(name.text, name);
  if (named.kind !== "file" || !named.file.hasFields)
    refuse(name, "operand", `${name.text} is not a file or a record format that has fields`);
  if (named.file.use.description && !named.format)
    refuse(name, "operand", "the name of a record format is needed here, not that of its file");
  return named;
}
