// File operations. Records pass through a buffer in linear memory, so READ and WRITE leave WASM
// only when it is empty or full. A closed file has an empty buffer with no room, and the service
// that is then called raises the error.
import { Activation, FileBlock } from "../../../../assembly/rpg/abi.ts";
import { activation, type Code, type Emit } from "../../ir/code.ts";
import { type Argument, type Expression, i32 } from "../../ir/expression.ts";
import { notBuilt, refuse } from "../../report.ts";
import { expectKind, expectTarget, type Operand } from "../../semantics/operand.ts";
import { addressOf } from "../../semantics/places.ts";
import { conditionOperand, copyBytes, emitBytes } from "../../semantics/text.ts";
import { check } from "../expressions.ts";
import { type FileDefinition, fileNamed, type Scope } from "../scope.ts";
import type { Calculation } from "../syntax/ast.ts";
import { FILE_STATUSES, factor, indicating, type Operation, type Operations } from "./operation.ts";

const END_OF_FILE = 11;

function field({ block }: FileDefinition, offset: FileBlock): Expression {
  return i32.add(block, offset);
}

export function openFile(code: Code, file: FileDefinition): void {
  const { address, length } = emitBytes(code, file.externalName);
  code.wait("openFile", file.block, code.module.descriptor(file.description), address, length);
}

/** Closing a file that is not open is no error. `failed` says that the program is being cancelled. */
export function closeFile(code: Code, file: FileDefinition, failed: Argument = 0): void {
  code.wait("closeFile", file.block, failed);
}

/** Opens those of the module's files that are not left to the program, unless they are open. */
export function openImplicitly(code: Code, files: FileDefinition[]): void {
  for (const file of files.filter(({ userOpen }) => !userOpen)) {
    code.statement(file.at);
    code.when(i32.not(i32.loadByte(field(file, FileBlock.Open))), () => openFile(code, file));
  }
}

function recordStructure(
  calculation: Calculation,
  file: FileDefinition,
  use: "input" | "output",
  scope: Scope,
): Operand {
  const { name, recordLength } = file.description;
  const { at } = factor(calculation, "factor2");
  if (!file.description[use]) refuse(at, "operand", `${name} is not an ${use} file`);
  if (!calculation.result && use === "input") notBuilt(at, "READ without a data structure");
  const record = check(
    calculation.result ??
      refuse(at, "operand", "WRITE to a program-described file needs a data structure"),
    scope,
  );
  const { size } = expectKind(record, "structure", "a data structure");
  if (size !== recordLength)
    refuse(
      record.at,
      "operand",
      `this has ${size} bytes, but the records of ${name} have ${recordLength}`,
    );
  return record;
}

/** Calls `service` if the buffer is used up, and gives whether it still is. */
function nextRecord(
  code: Code,
  file: FileDefinition,
  cursor: FileBlock,
  end: FileBlock,
  service: string,
): Expression {
  const exhausted = (): Expression =>
    i32.notBelow(i32.load(field(file, cursor)), i32.load(field(file, end)));
  code.when(exhausted(), () =>
    code.wait(service, file.block, code.module.descriptor(file.description)),
  );
  return code.save(exhausted());
}

function advance(code: Code, file: FileDefinition, cursor: FileBlock): Expression {
  const record = code.save(i32.load(field(file, cursor)));
  code.store(field(file, cursor), i32.add(record, file.description.recordLength));
  return record;
}

function read(calculation: Calculation, scope: Scope): Emit {
  const file = fileNamed(factor(calculation, "factor2"), scope);
  const record = recordStructure(calculation, file, "input", scope);
  expectTarget(record);
  const address = addressOf(record, true);
  const indicate = indicating(
    calculation.resulting[2],
    conditionOperand(calculation.at, () => i32.loadByte(field(file, FileBlock.Eof))),
    scope,
  );
  return (code) => {
    const atEnd = nextRecord(code, file, FileBlock.ReadCursor, FileBlock.ReadEnd, "fillFile");
    code.storeByte(field(file, FileBlock.Eof), atEnd);
    code.storeByte(activation(Activation.Eof), atEnd);
    code.store(field(file, FileBlock.Status), i32.multiply(atEnd, END_OF_FILE));
    code.when(i32.not(atEnd), () => {
      const target = address(code);
      copyBytes(
        code,
        target,
        advance(code, file, FileBlock.ReadCursor),
        file.description.recordLength,
      );
    });
    indicate(code);
  };
}

function write(calculation: Calculation, scope: Scope): Emit {
  const file = fileNamed(factor(calculation, "factor2"), scope);
  const record = recordStructure(calculation, file, "output", scope);
  return (code) => {
    const bytes = record.emit(code);
    nextRecord(code, file, FileBlock.WriteCursor, FileBlock.WriteEnd, "drainFile");
    const { address, length } = emitBytes(code, { ...record, emit: () => bytes });
    copyBytes(code, advance(code, file, FileBlock.WriteCursor), address, length);
  };
}

function close(calculation: Calculation, scope: Scope): Emit {
  const node = factor(calculation, "factor2");
  const files =
    node.kind === "special" && node.name === "*ALL" ? scope.module.files : [fileNamed(node, scope)];
  return (code) => {
    for (const file of files) closeFile(code, file);
  };
}

function onFile(emit: (code: Code, file: FileDefinition) => void): Operation["check"] {
  return (calculation, scope) => {
    const file = fileNamed(factor(calculation, "factor2"), scope);
    return (code) => emit(code, file);
  };
}

const FILE: Omit<Operation, "check"> = {
  syntax: "factors",
  free: ["factor2"],
  required: ["factor2"],
  extenders: "E",
  errors: FILE_STATUSES,
};
const RECORD: Omit<Operation, "check"> = {
  ...FILE,
  free: ["factor2", "result"],
  optional: ["result"],
  resulting: ["equal"],
};

export const FILE_OPERATIONS: Operations = {
  CLOSE: { ...FILE, check: close },
  FEOD: {
    ...FILE,
    extenders: "EN",
    check: onFile((code, file) =>
      code.wait("endData", file.block, code.module.descriptor(file.description)),
    ),
  },
  OPEN: { ...FILE, check: onFile(openFile) },
  READ: { ...RECORD, extenders: "EN", check: read },
  WRITE: { ...RECORD, check: write },
};
