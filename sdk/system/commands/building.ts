// What the commands that compile and bind have in common.

import { describeSource } from "../../compiler/files/describers.ts";
import type { FileDescription } from "../../compiler/files/description.ts";
import { withParts } from "../../compiler/lazy.ts";
import { memberName, type SourceFile, typeOf } from "../../compiler/library.ts";
import { extensionOf } from "../../compiler/source-type.ts";
import { formatDiagnostic, SourceError } from "../../core/diagnostic.ts";
import { Exception } from "../exception.ts";
import type { Job } from "../job.ts";
import { systemMessage } from "../messages/content.ts";
import type { SystemMessageId } from "../messages/system-messages.ts";
import type { QualifiedName } from "../objects/names.ts";
import { description, mixedText, name, object, yesOrNo } from "./parameters.ts";

const DIAGNOSTIC_SEVERITY = 30;
/** The escape message quotes so many diagnostics. The job log has them all. */
const MOST_QUOTED = 5;

export const OBJECT_PARAMETERS = { TEXT: description, REPLACE: yesOrNo.default("*YES") };

export function sourceParameters(file: string, member: string) {
  return {
    SRCFILE: object().default(file),
    SRCMBR: name(member).default(member),
    SRCSTMF: mixedText,
  };
}

export interface SourceArguments {
  SRCFILE: QualifiedName;
  SRCMBR: string;
  SRCSTMF: string | undefined;
}

/** Why an object cannot be created. Each is a diagnostic message. */
export class BuildFault {
  constructor(
    readonly id: string,
    readonly text: string,
  ) {}
}

function sharedEnd(a: string[], b: string[]): number {
  const differing = a.toReversed().findIndex((part, index) => part !== b.at(-1 - index));
  return differing < 0 ? a.length : differing;
}

/** The library's member of that name, preferably of one of `types` and in a folder that is named like the source file. */
export function sourceOf(
  job: Job,
  args: SourceArguments,
  objectName: string,
  types: string[],
): SourceFile {
  const { sources } = job.system.catalog;
  const member = args.SRCMBR.startsWith("*") ? objectName : args.SRCMBR;
  const wanted = args.SRCSTMF ?? `${args.SRCFILE.name}/${member}`;
  const partsOf = (path: string): string[] => {
    const parts = path.toUpperCase().split("/");
    return args.SRCSTMF ? parts : parts.map(memberName);
  };
  const rank = (path: string): number =>
    sharedEnd(partsOf(wanted), partsOf(path)) + (types.includes(extensionOf(path)) ? 0.5 : 0);
  const [path] = sources
    .members(memberName(wanted))
    .filter((each) =>
      args.SRCSTMF ? rank(each) >= 1 : [...types, "mbr", "txt", ""].includes(extensionOf(each)),
    )
    .toSorted((a, b) => rank(b) - rank(a));
  if (!path) throw new BuildFault("CPF9815", `the source ${wanted} is not among the sources`);
  return sources.read(path);
}

/** A member whose source type says nothing, such as NAME.MBR, is read as the command's own type. */
export function fromSource(
  job: Job,
  args: SourceArguments,
  file: QualifiedName,
  type: string,
): Promise<FileDescription> {
  const { path, content } = sourceOf(job, args, file.name, [type]);
  const source = { path: typeOf({ path, content }) === type ? path : `${path}.${type}`, content };
  return withParts(() => describeSource(source, job.system.binder.optionsFor(job)));
}

function faultsOf(error: unknown): BuildFault[] {
  if (error instanceof BuildFault) return [error];
  if (error instanceof Exception && !error.target) return [new BuildFault(error.id, error.text)];
  if (!(error instanceof SourceError)) throw error;
  return error.diagnostics
    .filter(({ severity }) => severity === "error")
    .map(
      (each) =>
        new BuildFault(
          each.code,
          formatDiagnostic(each).split("\n")[0].replace(`error ${each.code}: `, ""),
        ),
    );
}

/** If `work` fails, sends each reason as a diagnostic, and then the escape message. */
export async function creating(
  job: Job,
  failure: SystemMessageId,
  { name: objectName, library }: QualifiedName,
  work: () => Promise<unknown>,
): Promise<void> {
  try {
    await work();
  } catch (error) {
    const faults = faultsOf(error);
    for (const { id, text } of faults)
      job.messages.send({ id, text, severity: DIAGNOSTIC_SEVERITY }, "*DIAG");
    const content = systemMessage(failure, objectName, library);
    const reasons = faults.slice(0, MOST_QUOTED).map(({ id, text }) => `${text} (${id})`);
    throw Exception.of({ ...content, text: `${content.text}: ${reasons.join("; ")}` });
  }
}

/** With the library that an object of this name is created in. */
export function placed(job: Job, { name: objectName, library }: QualifiedName): QualifiedName {
  return {
    name: objectName,
    library: job.objects.library(library === "*LIBL" ? "*CURLIB" : library).name,
  };
}
