// A handler that is a program or a procedure. One QrnOpenAccess_T lasts from OPEN to CLOSE.
import {
  bufferOf,
  type Extract,
  levelOf,
  type PlacedField,
  type RecordBuffer,
  type RecordFormat,
} from "../../compiler/files/description.ts";
import {
  DEVICE_LETTERS,
  LAYOUTS,
  OPERATIONS,
  PARAMETER_FORMAT,
} from "../../compiler/files/open-access-layouts.ts";
import { INPUT_OPERATIONS } from "../../compiler/files/use.ts";
import { EBCDIC_BLANK, OFF } from "../../compiler/semantics/text.ts";
import { Fields } from "../database/fields.ts";
import {
  type Device,
  type FileRequest,
  type FileResult,
  FileStatus,
  type Opening,
  unsupported,
} from "../files/device.ts";
import type { Feedback } from "../files/feedback.ts";
import { SOURCE_LIBRARY } from "../objects/catalog.ts";
import { NAME_LENGTH } from "../objects/names.ts";
import { NamesValues } from "./names-values.ts";
import {
  checkFunctionKey,
  checkStatus,
  externalNames,
  knownFormat,
  namedFormat,
} from "./results.ts";
import { Spaces, Structure } from "./storage.ts";

type Part =
  "inputBuffer" | "inputNullMap" | "outputBuffer" | "outputNullMap" | "key" | "keyNullMap";

const PARTS: Part[] = [
  "inputBuffer",
  "inputNullMap",
  "outputBuffer",
  "outputNullMap",
  "key",
  "keyNullMap",
];
const INDICATOR_COUNT = 99;
const CURRENT_LINE = LAYOUTS.QrnPrtctl_T.subfields.get("currLine")?.offset as number;
/** Where each of the handler's feedback areas lies in the INFDS. */
const FEEDBACK = {
  openFeedback: [81, 160],
  ioFeedback: [241, 126],
  deviceFeedback: [367, 32766],
} as const;
const RESULTS = [
  "rpgStatus",
  "inputDataLen",
  "functionKey",
  "eof",
  "found",
  "equal",
  "printerOverflow",
];
/** Every operation starts with these zero, off or null. */
const FRESH = Object.fromEntries(
  [
    ...PARTS.flatMap((part) => [part, `${part}Len`]),
    "namesValues",
    "keyNamesValues",
    ...RESULTS,
  ].map((name) => [name, undefined]),
);

function operationName({ operation, key, number }: FileRequest): string {
  if (operation === "START" || operation === "END") return `POSITION_${operation}`;
  const isCurrent =
    ["DELETE", "READE", "READPE"].includes(operation) && !key && number === undefined;
  return isCurrent ? `${operation}_CURRENT` : operation;
}

function objectName(name: string, library: string): string {
  return [name, library].map((part) => part.padEnd(NAME_LENGTH).slice(0, NAME_LENGTH)).join("");
}

/** Finds a listed field in a record, or if it is an indicator that travels apart, among those. */
function locating(
  buffer: RecordBuffer,
  record: Uint8Array | undefined,
  indicators: Uint8Array | undefined,
): (field: PlacedField) => [Uint8Array, PlacedField] | undefined {
  const places = new Map(buffer.fields.map((field) => [field.name, field]));
  return (field) => {
    if (field.indicator && indicators)
      return [indicators, { ...field, offset: field.indicator - 1 }];
    const place = places.get(field.name);
    return record && place && [record, place];
  };
}

export class ProgramHandler implements Device {
  readonly describesAll = true;
  private readonly spaces: Spaces;
  private readonly parameter: Structure;
  private readonly parts: Record<Part, bigint>;
  private readonly indicators: bigint;
  private readonly printing: Structure | undefined;
  private readonly lists = new Map<string, NamesValues>();
  private usesNames = false;

  constructor(
    private readonly opening: Opening,
    private readonly call: (parameter: bigint) => Promise<unknown>,
  ) {
    const { job, use } = opening;
    const spaces = new Spaces(job);
    this.spaces = spaces;
    this.parameter = new Structure(spaces, LAYOUTS.QrnOpenAccess_T);
    this.parts = Object.fromEntries(
      PARTS.map((part) => [part, spaces.create(use.areaSize)]),
    ) as never;
    this.indicators = use.description?.separateIndicators ? spaces.create(INDICATOR_COUNT) : 0n;
    this.printing =
      use.device === "PRINTER" ? new Structure(spaces, LAYOUTS.QrnPrtctl_T) : undefined;
  }

  async open(): Promise<this> {
    const { use, settings, job } = this.opening;
    const { name, library, member } = externalNames(this.opening);
    const { description, device } = use;
    const compiled = description && job.objects.existing("*FILE", description.name);
    const kind =
      device === "DISK" ? "Database" : device === "PRINTER" ? "Printer" : "UserInterface";
    try {
      this.parameter.clear();
      this.printing?.clear();
      this.parameter.set({
        structLen: LAYOUTS.QrnOpenAccess_T.size,
        parameterFormat: PARAMETER_FORMAT,
        recordLevels: description && this.recordLevels(),
        indara: this.indicators,
        prtctl: this.printing?.pointer,
        externalFile: objectName(name, library),
        externalMember: member.slice(0, NAME_LENGTH),
        compileFile:
          description && objectName(description.name, compiled?.library ?? SOURCE_LIBRARY),
        formLen: settings.number("FORMLEN"),
        formOfl: settings.number("FORMOFL"),
        externallyDescribed: description !== undefined,
        keyedFile: use.keyed,
        blocked: settings.text("BLOCK") === "*YES",
        commit: settings.isOn("COMMIT"),
        rpgDevice: DEVICE_LETTERS[kind],
      });
      await this.run("OPEN");
    } catch (error) {
      this.spaces.free();
      throw error;
    }
    this.usesNames = this.parameter.get("useNamesValues") === true && description !== undefined;
    return this;
  }

  async perform(request: FileRequest): Promise<FileResult> {
    const { parameter, opening, spaces } = this;
    const name = operationName(request);
    if (request.operation === "POST") return {};
    if (!OPERATIONS.includes(name)) throw unsupported(request, "an Open Access file");
    const format = knownFormat(opening, request);
    const reads = INPUT_OPERATIONS.has(request.operation);
    parameter.set(FRESH);
    const list = this.usesNames && format ? this.showNames(request, format, reads) : undefined;
    if (!this.usesNames || !format) this.showBuffers(request, format, reads);
    if (request.indicators) spaces.bytes(this.indicators, INDICATOR_COUNT).set(request.indicators);
    this.showPrinting(request);
    parameter.set({
      recordName: format?.name.slice(0, NAME_LENGTH),
      numKeys: opening.use.description ? request.keyCount : 0,
      rrn: Math.max(request.number ?? 0, 0),
      sln: opening.settings.number("SLN"),
      inputWithLock: reads && request.lock,
      isSubfile: format?.subfile ?? false,
    });
    await this.run(name);
    return this.resultOf(request, format, reads, list);
  }

  async close(): Promise<void> {
    try {
      this.parameter.set({ ...FRESH, recordName: "" });
      await this.run("CLOSE");
    } finally {
      this.spaces.free();
    }
  }

  describe(feedback: Feedback): void {
    for (const [name, entry] of Object.entries(FEEDBACK)) {
      const [pointer, length] = [this.parameter.get(name), this.parameter.number(`${name}Len`)];
      if (pointer && length > 0)
        feedback.bytes(entry, this.spaces.bytes(pointer as bigint, Math.min(length, entry[1])));
    }
  }

  private async run(operation: string): Promise<void> {
    const { parameter, opening } = this;
    parameter.set({
      rpgOperation: OPERATIONS.indexOf(operation) + 1,
      userArea: opening.settings.pointer("USERAREA"),
    });
    const failure = await opening.job.scheduler.attempt(() => this.call(parameter.pointer));
    if (failure)
      checkStatus(
        opening,
        operation,
        FileStatus.Other,
        `${failure.original.id} ${failure.original.text}`,
      );
    checkStatus(opening, operation, parameter.number("rpgStatus"));
  }

  private recordLevels(): bigint {
    const { spaces } = this;
    const { formats } = this.opening.use;
    const layout = LAYOUTS.QrnRecordLevel_T;
    const pointer = spaces.create(4 + layout.size * formats.length);
    spaces.job.runtime.kernel.storeBinary(
      spaces.bytes(pointer, 4).byteOffset,
      4,
      BigInt(formats.length),
    );
    for (const [index, format] of formats.entries()) {
      const entry = new Structure(spaces, layout, pointer + BigInt(4 + layout.size * index));
      entry.set({ record: format.name.slice(0, NAME_LENGTH), level: levelOf(format) });
    }
    return pointer;
  }

  private showPart(part: Part, bytes: Uint8Array): void {
    if (bytes.length === 0 && part.endsWith("Map")) return;
    this.spaces.bytes(this.parts[part], bytes.length).set(bytes);
    this.parameter.set({ [part]: this.parts[part], [`${part}Len`]: bytes.length });
  }

  private showBuffers(
    { record, key }: FileRequest,
    format: RecordFormat | undefined,
    reads: boolean,
  ): void {
    const { formats } = this.opening.use;
    const show = (part: Part, map: Part, bytes: Uint8Array, length: number): void => {
      this.showPart(part, bytes.subarray(0, length));
      this.showPart(map, bytes.subarray(length));
    };
    if (record)
      show(
        "outputBuffer",
        "outputNullMap",
        record,
        bufferOf(format ?? formats[0], "output").length,
      );
    if (key) show("key", "keyNullMap", key, bufferOf(format ?? formats[0], "key").length);
    if (!reads) return;
    const buffers = (format ? [format] : formats).map((each) => bufferOf(each, "input"));
    const longest = (measure: (buffer: RecordBuffer) => number): Uint8Array =>
      new Uint8Array(Math.max(...buffers.map(measure)));
    this.showPart("inputBuffer", longest(({ length }) => length).fill(EBCDIC_BLANK));
    this.showPart("inputNullMap", longest(({ length, size }) => size - length).fill(OFF));
  }

  private listFor(format: RecordFormat, extract: Extract): NamesValues {
    const key = `${format.name} ${extract}`;
    if (!this.lists.has(key)) {
      const apart = bufferOf({ ...format, fields: format.indicators ?? [] }, extract).fields;
      const fields = [...apart, ...bufferOf(format, extract).fields];
      this.lists.set(
        key,
        new NamesValues(this.spaces, this.spaces.job.system.parts.get(Fields), fields),
      );
    }
    return this.lists.get(key) as NamesValues;
  }

  private showNames(
    request: FileRequest,
    format: RecordFormat,
    reads: boolean,
  ): NamesValues | undefined {
    const { record, key, keyCount, indicators } = request;
    if (key) {
      const keys = this.listFor(format, "key");
      keys.show((field) => [key, field], keyCount);
      this.parameter.set({ keyNamesValues: keys.pointer });
    }
    if (!record && !reads) return undefined;
    const list = this.listFor(format, record ? (reads ? "all" : "output") : "input");
    const locate = locating(bufferOf(format, "output"), record, indicators);
    list.show((field) => (record && field.usage !== "input" ? locate(field) : undefined));
    this.parameter.set({ namesValues: list.pointer });
    return list;
  }

  /** The program's PRTCTL structure counts where the operation itself gives no spacing. */
  private showPrinting({ spacing }: FileRequest): void {
    const { printing, spaces } = this;
    const { settings } = this.opening;
    const { spaceBefore, spaceAfter, skipBefore, skipAfter } = spacing ?? {};
    printing?.set({ spaceBefore, spaceAfter, skipBefore, skipAfter });
    const own = settings.has("PRTCTL *COMPAT") ? undefined : settings.bytes("PRTCTL");
    if (!printing || !own || spaceBefore || spaceAfter || skipBefore || skipAfter) return;
    spaces
      .bytes(printing.pointer, CURRENT_LINE)
      .set(own.subarray(0, CURRENT_LINE).map((byte) => byte | OFF));
  }

  private resultOf(
    request: FileRequest,
    known: RecordFormat | undefined,
    reads: boolean,
    list?: NamesValues,
  ): FileResult {
    const { parameter, opening, spaces, printing } = this;
    const flag = (name: string): boolean => parameter.get(name) === true;
    const functionKey = reads
      ? checkFunctionKey(opening, parameter.number("functionKey"))
      : undefined;
    const indicators = request.indicators && spaces.bytes(this.indicators, INDICATOR_COUNT).slice();
    const flags = {
      found: flag("found"),
      equal: flag("equal"),
      full: flag("eof"),
      overflow: flag("printerOverflow"),
    };
    const result = { ...flags, functionKey, indicators, number: parameter.number("rrn") };
    if (printing && !opening.settings.has("PRTCTL *COMPAT"))
      opening.settings
        .bytes("PRTCTL")
        ?.set(spaces.bytes(printing.pointer + BigInt(CURRENT_LINE), 3), CURRENT_LINE);
    if (!reads || (request.operation === "CHAIN" ? !flags.found : flag("eof"))) return result;
    const format = known ?? namedFormat(opening, parameter.get("recordName") as string);
    const buffer = bufferOf(format, "input");
    const record = new Uint8Array(buffer.size);
    const locate = locating(buffer, record, indicators);
    if (list) list.take((field) => (field.usage === "output" ? undefined : locate(field)));
    else {
      record.set(spaces.bytes(this.parts.inputBuffer, buffer.length));
      record.set(spaces.bytes(this.parts.inputNullMap, buffer.size - buffer.length), buffer.length);
    }
    return { ...result, record, format };
  }
}
