// The operands of an operation on a document, which are read before anything can change them.
import { decode } from "../../ccsid/index.ts";
import type { DocumentUse } from "../../compiler/rpg/operations/documents.ts";
import { HEX_CCSID, JOB_CCSID, type TextType } from "../../compiler/semantics/types.ts";
import type { Job } from "../job.ts";
import type { Caller } from "../services/service.ts";
import { readDocument } from "./files.ts";
import { type JsonOptions, parseJsonOptions } from "./json-options.ts";
import { DocumentStatus, documentError, type Options, parseOptions } from "./options.ts";

/** The parsers and generators that programs name for JSON, which the built-in ones stand in for. */
const JSON_PROGRAMS = /^(\S+\/)?\*?(YAJLINTO|YAJLDTAGEN|JSON\w*)$/i;

export interface Operation {
  use: DocumentUse;
  options: Options;
  json: JsonOptions;
  /** The document. For DATA-GEN with doc=file, the name of its file. */
  text: string;
}

const begun = new WeakMap<Job, Operation>();

export function operationOf(job: Job): Operation {
  return begun.get(job) as Operation;
}

export function ccsidOf({ ccsid }: TextType, { runtime }: Job): number {
  return ccsid === JOB_CCSID || ccsid === HEX_CCSID ? runtime.ccsid : ccsid;
}

export function begin(
  { job, module }: Caller,
  descriptor: number,
  ...spans: number[]
): Promise<void> | undefined {
  const use = module.descriptors[descriptor] as DocumentUse;
  const [document, options, program, programOptions] = [0, 2, 4, 6].map((at) =>
    decode(
      job.runtime.slice(spans[at], spans[at + 1]).slice(),
      at === 0 ? ccsidOf(use.document, job) : job.runtime.ccsid,
      { substitute: true },
    ),
  );
  if (use.opcode.startsWith("DATA") && !JSON_PROGRAMS.test(program.trim())) {
    throw documentError(
      DocumentStatus.Unavailable,
      `the parser or generator ${program.trim()} is not supported; only JSON is built in`,
    );
  }
  const operation: Operation = {
    use,
    options: parseOptions(options, use.opcode),
    json: parseJsonOptions(programOptions, use.opcode),
    text: document,
  };
  begun.set(job, operation);
  if (operation.options.doc !== "file" || use.opcode === "DATA-GEN") return undefined;
  return readDocument(job, document).then((text) => {
    operation.text = text;
  });
}
