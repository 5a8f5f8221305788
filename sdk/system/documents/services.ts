// XML-INTO, XML-SAX, DATA-INTO and DATA-GEN at run time.
import { SpaceKind } from "../../../assembly/rpg/abi.ts";
import { decode, encode } from "../../ccsid/index.ts";
import type { DocumentUse } from "../../compiler/rpg/operations/documents.ts";
import { XmlEvent } from "../../compiler/rpg/xml-events.ts";
import { asTextType } from "../../compiler/semantics/operand.ts";
import {
  type ArrayType,
  HEX_CCSID,
  JOB_CCSID,
  sizeOf,
  type TextType,
  type Type,
} from "../../compiler/semantics/types.ts";
import { Area } from "../apis/area.ts";
import type { Job } from "../job.ts";
import type { Caller, Services } from "../services/service.ts";
import { setText } from "./fields.ts";
import { readDocument, writeDocument } from "./files.ts";
import { Filler } from "./filler.ts";
import { jsonTree, toJson } from "./json.ts";
import { DocumentStatus, documentError, type Options, parseOptions } from "./options.ts";
import type { Item } from "./tree.ts";
import { type Event, type XmlFault, xmlEvents, xmlTree } from "./xml.ts";

/** The parsers and generators that programs name for JSON, which the built-in ones stand in for. */
const JSON_PROGRAMS = /^(\S+\/)?\*?(YAJLINTO|YAJLDTAGEN|JSON\w*)$/i;
/** What XML-SAX's handler is told of any fault: "an invalid character was found outside any element". */
const PARSER_CODE = 2n;

/** The operands of one operation, which `begin` reads before anything can change them. */
interface Operation {
  use: DocumentUse;
  options: Options;
  text: string;
}

const begun = new WeakMap<Job, Operation>();

function ccsidOf({ ccsid }: TextType, { runtime }: Job): number {
  return ccsid === JOB_CCSID || ccsid === HEX_CCSID ? runtime.ccsid : ccsid;
}

function begin({ job, module }: Caller, descriptor: number, ...spans: number[]): void {
  const use = module.descriptors[descriptor] as DocumentUse;
  const [document, options, program] = [0, 2, 4].map((at) =>
    job.runtime.slice(spans[at], spans[at + 1]).slice(),
  );
  const name = decode(program, job.runtime.ccsid).trim();
  if (use.opcode.startsWith("DATA") && !JSON_PROGRAMS.test(name)) {
    throw documentError(
      DocumentStatus.Unavailable,
      `the parser or generator ${name} is not supported; only JSON is built in`,
    );
  }
  const text = decode(document, ccsidOf(use.document, job), { substitute: true });
  begun.set(job, {
    use,
    options: parseOptions(decode(options, job.runtime.ccsid), use.opcode),
    text,
  });
}

function documentOf(job: Job, { options, text }: Operation): string {
  const document = options.doc === "file" ? readDocument(job, text) : text;
  return document.replace(/^\ufeff/, "").trim();
}

function xmlError({ message }: XmlFault): never {
  throw documentError(
    DocumentStatus.XmlSyntax,
    `the XML document is not well formed at ${message}`,
  );
}

function itemsFor(job: Job, isArray: boolean): { filler: Filler; items: Item[] } {
  const operation = begun.get(job) as Operation;
  const { use, options } = operation;
  const isXml = use.opcode === "XML-INTO";
  const parsed = isXml ? xmlEvents(documentOf(job, operation)) : undefined;
  if (parsed?.fault) xmlError(parsed.fault);
  const root = parsed ? xmlTree(parsed.events) : jsonTree(documentOf(job, operation));
  const filler = new Filler(
    options,
    use,
    isXml ? DocumentStatus.XmlMismatch : DocumentStatus.DataMismatch,
    job.runtime.ccsid,
  );
  return { filler, items: filler.find(root, use.name, isArray) };
}

/** Fills a variable, or at most `room` elements of an array, and gives how many. */
function into({ job }: Caller, pointer: bigint, room: number): number {
  const { type, name } = (begun.get(job) as Operation).use;
  const { filler, items } = itemsFor(job, type.kind === "array");
  const area = new Area(job.system, pointer);
  if (type.kind !== "array") {
    filler.fill(area, type, items[0] ?? filler.fail(`nothing is there for ${name}`));
    return 0;
  }
  const taken = items.slice(0, room);
  for (const [index, item] of taken.entries())
    filler.fill(area.at(index * type.stride), type.element, item);
  return taken.length;
}

async function withSpace<T>(
  job: Job,
  size: number,
  work: (area: Area, pointer: bigint) => Promise<T>,
): Promise<T> {
  const pointer = job.runtime.kernel.createSpace(size, SpaceKind.Plain);
  try {
    return await work(new Area(job.system, pointer), pointer);
  } finally {
    job.runtime.kernel.destroySpace(pointer);
  }
}

/** A handler that returns anything but zero ends the operation. */
async function goesOn(job: Job, handler: bigint, args: bigint[]): Promise<boolean> {
  return BigInt.asIntN(32, await job.scheduler.call(handler, args)) === 0n;
}

function intoHandler({ job }: Caller, handler: bigint, shared: bigint): Promise<void> {
  const { use, options } = begun.get(job) as Operation;
  if (!options.path && use.opcode === "XML-INTO")
    throw documentError(DocumentStatus.Option, "%HANDLER needs the option path");
  const { element, count, stride } = use.type as ArrayType;
  const { filler, items } = itemsFor(job, true);
  return withSpace(job, sizeOf(use.type), async (area, pointer) => {
    for (let start = 0; start < items.length; start += count) {
      const batch = items.slice(start, start + count);
      for (const [index, item] of batch.entries()) {
        area.write(element, undefined, index * stride);
        filler.fill(area.at(index * stride), element, item);
      }
      if (!(await goesOn(job, handler, [shared, pointer, BigInt(batch.length)]))) return;
    }
  });
}

function sax({ job }: Caller, handler: bigint, shared: bigint): Promise<void> {
  const operation = begun.get(job) as Operation;
  const { use, options } = operation;
  const { events, fault } = xmlEvents(documentOf(job, operation));
  const inUcs2 =
    options.ccsid === "ucs2" ||
    (options.ccsid === "best" && use.document.unit !== "char" && options.doc === "string");
  const bytesOf = ([kind, text]: Event): Uint8Array => {
    const isReference = kind === XmlEvent.UCS2_REF || kind === XmlEvent.ATTR_UCS2_REF;
    return encode(text, inUcs2 || isReference ? 1200 : job.runtime.ccsid, { substitute: true });
  };
  const longest = events.reduce((most, [, text]) => Math.max(most, text.length), 1);
  return withSpace(job, longest * 2, async (area, pointer) => {
    for (const event of events) {
      const bytes = bytesOf(event);
      const isBare = event[0] === XmlEvent.START_DOCUMENT || event[0] === XmlEvent.END_DOCUMENT;
      area.setBytes(bytes);
      const data = isBare ? [0n, -1n] : [pointer, BigInt(bytes.length)];
      if (!(await goesOn(job, handler, [shared, BigInt(event[0]), ...data, 0n]))) return;
    }
    if (!fault) return;
    await goesOn(job, handler, [
      shared,
      BigInt(XmlEvent.EXCEPTION),
      0n,
      BigInt(fault.offset),
      PARSER_CODE,
    ]);
    xmlError(fault);
  });
}

function generate({ job }: Caller, source: bigint, count: number, target: bigint): void {
  const operation = begun.get(job) as Operation;
  const { use, options } = operation;
  const made = toJson(new Area(job.system, source), use.type, options, count);
  if (options.doc === "file") {
    writeDocument(job, operation.text, made, options);
    return;
  }
  const field = asTextType(use.document as Type) as TextType;
  const json = (options.output === "append" ? documentOf(job, operation) : "") + made;
  if (target === 0n)
    throw documentError(
      DocumentStatus.Option,
      "without doc=file, %DATA needs a variable for the document",
    );
  if (json.length > field.length)
    throw documentError(
      DocumentStatus.DataMismatch,
      `the document has ${json.length} characters, and its variable only ${field.length}`,
    );
  setText(new Area(job.system, target), field, json, job.runtime.ccsid);
}

export const DOCUMENT_SERVICES: Services = {
  begin: { now: begin },
  generate: { now: generate },
  into: { now: into },
  intoHandler: { waits: intoHandler },
  sax: { waits: sax },
};
