// DCLF, and the commands that use a declared file. Its fields become variables. The file is opened
// when it is first used, and closed when the procedure ends.
import { FileBlock } from "../../../assembly/rpg/abi.ts";
import { bufferOf, type FieldDescription, type RecordFormat } from "../files/description.ts";
import {
  DEVICE_NAME_LENGTH,
  type FileOperation,
  type FileStep,
  type FileUse,
} from "../files/use.ts";
import type { Code, Emit } from "../ir/code.ts";
import { type Address, type Expression, i32 } from "../ir/expression.ts";
import type { Position } from "../position.ts";
import { abandon, refuse } from "../report.ts";
import { externalDescription } from "../rpg/declarations/external.ts";
import { assignment } from "../semantics/assignment.ts";
import { zeros } from "../semantics/figuratives.ts";
import type { Operand } from "../semantics/operand.ts";
import { partOf, pointerTo } from "../semantics/places.ts";
import { storedTemporary } from "../semantics/temporaries.ts";
import { char, INDICATOR, numeric, sizeOf, type Type } from "../semantics/types.ts";
import { resolve } from "../semantics/variable.ts";
import type { Declarations } from "./declarations.ts";
import { itemsIn, needed, type Operands, operandsOf, textIn } from "./operands.ts";
import { escapeIf, type Scope } from "./scope.ts";
import type { Action } from "./statements.ts";
import type { Command } from "./terms.ts";

interface DeclaredFile {
  use: FileUse;
  block: Address;
  /** What comes before a field's name in that of its variable. */
  prefix: string;
  integers: boolean;
  /** The name of the variable that holds the 99 indicators, if they travel beside the records. */
  indicators?: string;
}

const MOST_FILES = 5;
const MOST_DIGITS = 15;
const INDICATOR_COUNT = 99;

/** Numbers of up to 15 digits are numbers. Any other field is its bytes, as characters. */
function variableType({ type }: FieldDescription, integers: boolean): Type {
  if (type.kind === "indicator") return type;
  if (type.kind !== "number") return char(sizeOf(type));
  const isBinary = type.format !== "packed" && type.format !== "zoned";
  if (isBinary && integers && type.decimals === 0) return numeric("int", sizeOf(type) * 2.5);
  return type.digits > MOST_DIGITS
    ? char(sizeOf(type))
    : numeric("packed", type.digits, type.decimals);
}

function identifier({ OPNID }: Operands): string {
  return OPNID ? textIn(OPNID) : "*NONE";
}

function chosenFormats(formats: RecordFormat[], { RCDFMT }: Operands): RecordFormat[] {
  const chosen = itemsIn(RCDFMT).filter((given) => textIn(given) !== "*ALL");
  if (chosen.length === 0) return formats;
  return chosen.map(
    (given) =>
      formats.find(({ name }) => name === textIn(given)) ??
      refuse(given.at, "undefinedName", `the file has no record format ${textIn(given)}`),
  );
}

export class Files {
  /** By OPNID. Undefined stands for one whose DCLF was refused. */
  private readonly declared = new Map<string, DeclaredFile | undefined>();

  readonly actions: Record<string, Action> = {
    CLOSE: (command) => {
      const { block } = this.fileOf(command, operandsOf(command, "OPNID", 1));
      return (code) => code.wait("closeFile", block, 0);
    },
    RCVF: (command) => this.transfer(command, "READ"),
    SNDF: (command) => this.transfer(command, "WRITE"),
    SNDRCVF: (command) => this.transfer(command, "EXFMT"),
  };

  constructor(
    private readonly scope: Scope,
    private readonly declarations: Declarations,
  ) {}

  declare(command: Command): void {
    const { at } = command;
    const operands = operandsOf(
      command,
      "FILE RCDFMT OPNID ALWVARLEN ALWNULL ALWGRAPHIC DCLBINFLD",
      2,
    );
    const id = identifier(operands);
    if (this.declared.has(id))
      refuse(at, "redeclared", `a file has been declared with OPNID(${id}) already`);
    if (this.declared.size === MOST_FILES)
      refuse(at, "limit", `a CL procedure declares at most ${MOST_FILES} files`);
    this.declared.set(id, undefined);
    const use = this.useOf(command, operands);
    const { DCLBINFLD } = operands;
    const file: DeclaredFile = {
      use,
      block: this.scope.code.slot(FileBlock.Links + 8),
      prefix: id === "*NONE" ? "&" : `&${id}_`,
      integers: DCLBINFLD !== undefined && textIn(DCLBINFLD) === "*INT",
    };
    if (use.description?.separateIndicators) this.declareIndicators(file, at);
    for (const field of use.formats.flatMap((format) => bufferOf(format, "all").fields))
      this.declarations.add(file.prefix + field.name, variableType(field, file.integers), at);
    this.declared.set(id, file);
  }

  /** A FileBlock in the frame starts with no set value. */
  emitStart(code: Code): void {
    for (const { block } of this.all())
      for (let offset = 0; offset < FileBlock.Links; offset += 8)
        code.store(i32.add(block, offset), 0n);
    if (this.declared.size > 0) code.armCleanup();
  }

  emitEnd(code: Code): void {
    if (this.declared.size === 0) return;
    const cancelled = code.beginCleanup();
    code.handler = undefined;
    for (const { block } of this.all()) {
      code.statement(code.at);
      code.wait("dropFile", block, i32.load(cancelled));
    }
  }

  private all(): DeclaredFile[] {
    return [...this.declared.values()].filter((file) => file !== undefined);
  }

  private useOf(command: Command, operands: Operands): FileUse {
    const given = needed(command, operands, "FILE");
    const qualified = textIn(given);
    const name = qualified.slice(qualified.indexOf("/") + 1);
    const description = externalDescription(qualified, given.at, this.scope);
    if (description.kind === "printer")
      refuse(given.at, "definition", `${name} is a printer file, which CL cannot declare`);
    const isDisplay = description.kind === "display";
    const formats = chosenFormats(description.formats, operands).filter(({ subfile }) => !subfile);
    if (!isDisplay && formats.length > 1)
      refuse(given.at, "definition", `${name} has more than one record format`);
    const keyOffset = Math.max(...formats.map((format) => bufferOf(format, "all").size));
    return {
      ...{ name, description, formats, keyOffset, areaSize: keyOffset + DEVICE_NAME_LENGTH },
      ...{ input: true, output: isDisplay, update: false, delete: false },
      device: isDisplay ? "WORKSTN" : "DISK",
      keyed: !isDisplay && formats[0].keys.length > 0,
      nulls: operands.ALWNULL && textIn(operands.ALWNULL) === "*YES" ? "allowed" : "refused",
      settings: { EXTFILE: { constant: qualified } },
    };
  }

  private declareIndicators(file: DeclaredFile, at: Position): void {
    const { declarations, scope } = this;
    const [name, type] = [`${file.prefix}*IN`, char(INDICATOR_COUNT)];
    declarations.add(name, type, at, (target) => assignment(target, zeros(at)));
    file.indicators = name;
    file.use.settings.INDDS = { type, slot: FileBlock.Links };
    for (let offset = 0; offset < INDICATOR_COUNT; offset++)
      scope.variables.set(`${file.prefix}IN${String(offset + 1).padStart(2, "0")}`, (where) =>
        partOf(scope.variable(name, where), INDICATOR, () => offset, where),
      );
  }

  private fileOf({ name, at }: Command, operands: Operands): DeclaredFile {
    const id = identifier(operands);
    if (this.declared.has(id)) return this.declared.get(id) ?? abandon();
    refuse(
      at,
      "undefinedName",
      `${name} needs a file that is declared with DCLF${id === "*NONE" ? "" : ` OPNID(${id})`}`,
    );
  }

  /** The assignments between the variables and the fields of a record in `area`. */
  private moves(
    file: DeclaredFile,
    format: RecordFormat,
    way: "input" | "output",
    area: Operand,
  ): Emit[] {
    return bufferOf(format, way).fields.map((field) => {
      const variable = this.scope.variable(file.prefix + field.name, area.at);
      const type = variable.type.kind === "number" ? field.type : (variable.type as Type);
      const stored = partOf(area, type, () => field.offset, area.at);
      return way === "input" ? assignment(variable, stored) : assignment(stored, variable);
    });
  }

  private transfer(command: Command, operation: FileOperation): Emit {
    const { at, name } = command;
    const operands = operandsOf(command, `DEV RCDFMT OPNID${name === "SNDF" ? "" : " WAIT"}`, 2);
    const { DEV, RCDFMT, WAIT } = operands;
    if ((DEV && DEV.tokens[0].text !== "*FILE") || (WAIT && WAIT.tokens[0].text !== "*YES")) {
      const text = `${name} with a named device, or with WAIT(*NO), is not supported`;
      return (code) => escapeIf(code, 1, { id: "CPF0001", text });
    }
    const file = this.fileOf(command, operands);
    const { use, block } = file;
    if (operation !== "READ" && !use.output)
      refuse(at, "operand", `${use.name} is not a display file`);
    const [format, other] = chosenFormats(
      use.formats,
      RCDFMT?.tokens[0].text === "*FILE" ? {} : operands,
    );
    if (other)
      refuse(at, "required", `${name} needs RCDFMT, since ${use.name} has several record formats`);
    const area = storedTemporary(char(use.areaSize), at);
    const send = operation === "READ" ? [] : this.moves(file, format, "output", area.operand);
    const receive = operation === "WRITE" ? [] : this.moves(file, format, "input", area.operand);
    const indicators = file.indicators && pointerTo(this.scope.variable(file.indicators, at));
    const step: FileStep = {
      file: use,
      operation,
      format: use.output ? use.formats.indexOf(format) : undefined,
    };
    const flag = (offset: FileBlock): Expression => i32.loadByte(i32.add(block, offset));
    const atEnd = { id: "CPF0864", text: `the end of the file ${use.name} has been reached` };
    return (code) => {
      if (indicators) code.store(i32.add(block, FileBlock.Links), indicators(code));
      code.when(i32.not(flag(FileBlock.Open)), () =>
        code.wait("openFile", block, code.module.descriptor(use), 0),
      );
      const pointer = area.create(code);
      for (const emit of send) emit(code);
      const address = resolve(code, { kind: "pointer", value: pointer }, use.areaSize);
      code.wait("useFile", block, code.module.descriptor(step), address, 0);
      if (operation !== "WRITE") escapeIf(code, i32.not(flag(FileBlock.Received)), atEnd);
      for (const emit of receive) emit(code);
    };
  }
}
