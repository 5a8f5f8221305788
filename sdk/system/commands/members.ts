// Members that hold the commands which create their object, as IBM's Better Object Builder has
// them: `&O` is the library, `&N` the object, and a command after `!` may fail.
import { savedText } from "../../ccsid/saved-text.ts";
import { readCommands } from "../../compiler/cl/source.ts";
import { commandTerms } from "../../compiler/cl/terms.ts";
import type { SourceFile } from "../../compiler/library.ts";
import { Report, refuse } from "../../compiler/report.ts";
import { SourceError } from "../../core/diagnostic.ts";
import type { Job } from "../job.ts";
import type { QualifiedName } from "../objects/names.ts";
import { runTerms } from "./run.ts";

const MAY_FAIL = "MAYFAIL";

export async function runCommandMember(
  [{ path, content }]: SourceFile[],
  job: Job,
  { library, name }: QualifiedName,
): Promise<undefined> {
  const { ccsid } = job.runtime;
  const text = savedText(content, { ccsid })
    .replace(/&O(?=\/)|(?<=\()&O(?=\))/gi, () => library)
    .replace(/(?<=[(/])&N\b/gi, () => name)
    .replace(/^([ \t]*)!/gm, `$1${MAY_FAIL}: `);
  const report = new Report();
  const options = { library: job.system.catalog.sources, ccsid };
  for (const command of readCommands({ path, content: text }, options, report)) {
    const value = (): never => refuse(command.at, "syntax", "only &O and &N can be used here");
    const terms = report.attempt(() => commandTerms(command, { isExpression: () => false, value }));
    if (!terms || report.failed) break;
    // A name with no library is to go where the member is, not to the job's current library.
    const { current } = job.objects.libraryList;
    job.objects.changeLibraryList({ current: library });
    const failure = await job.scheduler
      .attempt(() => runTerms(job, terms, [], "CPF0006"))
      .finally(() => job.objects.changeLibraryList({ current }));
    if (!failure || command.labels.some((label) => label.name === MAY_FAIL)) continue;
    report.error(command.at, "operand", `${failure.id}: ${failure.text}`);
  }
  if (report.failed) throw new SourceError(report.sorted());
  return undefined;
}
