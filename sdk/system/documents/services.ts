// XML-INTO, XML-SAX, DATA-INTO and DATA-GEN at run time.
import { SpaceKind } from "../../../assembly/rpg/abi.ts";
import { encode } from "../../ccsid/index.ts";
import { XmlEvent } from "../../compiler/rpg/xml-events.ts";
import { type ArrayType, sizeOf } from "../../compiler/semantics/types.ts";
import { Area } from "../apis/area.ts";
import type { Job } from "../job.ts";
import type { Caller, Services } from "../services/service.ts";
import { Filler } from "./filler.ts";
import { endSequence, generate, startSequence } from "./generation.ts";
import { jsonTree } from "./json.ts";
import { begin, type Operation, operationOf } from "./operation.ts";
import { DocumentStatus, documentError } from "./options.ts";
import type { Item } from "./tree.ts";
import { type Event, type XmlFault, xmlEvents, xmlTree } from "./xml.ts";

/** What XML-SAX's handler is told of any fault: "an invalid character was found outside any element". */
const PARSER_CODE = 2n;

function documentOf({ text }: Operation): string {
  return text.replace(/^\ufeff/, "").trim();
}

function xmlError({ message }: XmlFault): never {
  throw documentError(
    DocumentStatus.XmlSyntax,
    `the XML document is not well formed at ${message}`,
  );
}

function itemsFor(job: Job, isArray: boolean): { filler: Filler; items: Item[] } {
  const operation = operationOf(job);
  const { use, options } = operation;
  const isXml = use.opcode === "XML-INTO";
  const parsed = isXml ? xmlEvents(documentOf(operation)) : undefined;
  if (parsed?.fault) xmlError(parsed.fault);
  const root = parsed ? xmlTree(parsed.events) : jsonTree(documentOf(operation), operation.json);
  const filler = new Filler(
    options,
    use,
    isXml ? DocumentStatus.XmlMismatch : DocumentStatus.DataMismatch,
    job.system,
  );
  return { filler, items: filler.find(root, use.name, isArray) };
}

/** Fills a variable, or at most `room` elements of an array, and gives how many. */
function into({ job }: Caller, pointer: bigint, room: number): number {
  const { type, name } = operationOf(job).use;
  const { filler, items } = itemsFor(job, type.kind === "array");
  const area = new Area(job.system, pointer);
  if (type.kind !== "array") {
    if (items[1]?.name === "") filler.extra(`the document is an array, and ${name} is none`);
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
  const { use, options } = operationOf(job);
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
  const operation = operationOf(job);
  const { use, options } = operation;
  const { events, fault } = xmlEvents(documentOf(operation));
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

export const DOCUMENT_SERVICES: Services = {
  begin: { waits: begin },
  endSequence: { waits: endSequence },
  generate: { waits: generate },
  into: { now: into },
  intoHandler: { waits: intoHandler },
  sax: { waits: sax },
  startSequence: { waits: startSequence },
};
