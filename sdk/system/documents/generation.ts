// DATA-GEN at run time: one operation, or a sequence from *START to *END that fills one file.
import { encode } from "../../ccsid/index.ts";
import { asTextType } from "../../compiler/semantics/operand.ts";
import { type TextType, type Type, widthOf } from "../../compiler/semantics/types.ts";
import { Area } from "../apis/area.ts";
import type { Job } from "../job.ts";
import type { Caller } from "../services/service.ts";
import { documentPath, writeDocument } from "./files.ts";
import { beautified, toJson } from "./json.ts";
import { ccsidOf, type Operation, operationOf } from "./operation.ts";
import { DocumentStatus, documentError } from "./options.ts";

interface Sequence {
  isArray: boolean;
  members: number;
}

/** The open sequences of each job, by the paths of their files. */
const sequences = new WeakMap<Job, Map<string, Sequence>>();

function sequencesOf(job: Job): Map<string, Sequence> {
  const open = sequences.get(job) ?? new Map<string, Sequence>();
  sequences.set(job, open);
  return open;
}

function sequencePath(job: Job, { options, text }: Operation): string {
  if (options.doc !== "file")
    throw documentError(DocumentStatus.Option, "a sequence of DATA-GEN operations needs doc=file");
  return documentPath(job, text);
}

function openSequence(job: Job, operation: Operation): Sequence {
  const path = sequencePath(job, operation);
  const sequence = sequencesOf(job).get(path);
  if (sequence) return sequence;
  throw documentError(
    DocumentStatus.Sequence,
    `no DATA-GEN *START has begun a sequence in ${path}`,
  );
}

export async function startSequence({ job }: Caller): Promise<void> {
  const operation = operationOf(job);
  const { options, json, text } = operation;
  const path = sequencePath(job, operation);
  if (options.output === "continue")
    throw documentError(DocumentStatus.Option, "*START cannot have output=continue");
  const isArray = json["sequence type"] === "array";
  await writeDocument(job, text, isArray ? "[" : "{", options);
  sequencesOf(job).set(path, { isArray, members: 0 });
}

export function endSequence({ job }: Caller): Promise<void> {
  const operation = operationOf(job);
  const { options, text } = operation;
  const { isArray } = openSequence(job, operation);
  sequencesOf(job).delete(sequencePath(job, operation));
  return writeDocument(job, text, isArray ? "]" : "}", { ...options, output: "continue" });
}

function nextMember(job: Job, operation: Operation, value: string): string {
  const sequence = openSequence(job, operation);
  const name = operation.options.name || operation.use.spelling;
  const separator = sequence.members++ > 0 ? "," : "";
  return separator + (sequence.isArray ? value : `${JSON.stringify(name)}:${value}`);
}

function setDocument(
  job: Job,
  { use, options, text }: Operation,
  value: string,
  target: bigint,
): void {
  if (target === 0n)
    throw documentError(
      DocumentStatus.Option,
      "without doc=file, %DATA needs a variable for the document",
    );
  const field = asTextType(use.document as Type) as TextType;
  const before = options.output !== "append" ? "" : field.prefix > 0 ? text : text.trimEnd();
  const bytes = encode(before + value, ccsidOf(field, job), { substitute: true });
  const length = bytes.length / widthOf(field);
  if (length > field.length)
    throw documentError(
      DocumentStatus.OutputVariable,
      `the document has a length of ${length}, and its variable only ${field.length}`,
    );
  new Area(job.system, target).write(field, bytes);
}

export function generate(
  { job }: Caller,
  source: bigint,
  count: number,
  target: bigint,
): Promise<void> | void {
  const operation = operationOf(job);
  const { use, options, json, text } = operation;
  const compact = toJson(new Area(job.system, source), use.type, options, count);
  const value = json.beautify ? beautified(compact) : compact;
  if (options.output === "continue")
    return writeDocument(job, text, nextMember(job, operation, value), options);
  if (options.doc === "file") return writeDocument(job, text, value, options);
  setDocument(job, operation, value, target);
}
