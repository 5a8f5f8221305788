// Writes a WASM module of procedures. It imports the system's memory and function table from
// "env", and the functions that it calls from "kernel" and "service".
import { type Call, type Expression, ValueType } from "../ir/expression.ts";
import type { Instruction, Procedure } from "../ir/instruction.ts";
import { ByteWriter } from "./bytes.ts";
import type { Linker } from "./expressions.ts";
import { encodeFunction } from "./function.ts";
import { Op } from "./opcodes.ts";

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const FUNCTION_TYPE = 0x60;
const FUNCTION_REFERENCE = 0x70;
const NO_MINIMUM = [0, 0];
/** Every procedure takes its frame and gives an Outcome. */
const PROCEDURE_TYPE = 0;

enum Section {
  Type = 1,
  Import = 2,
  Function = 3,
  Export = 7,
  Code = 10,
}

enum External {
  Function,
  Table,
  Memory,
}

/** What every JavaScript engine accepts, by the WebAssembly JavaScript Interface. */
const MOST = { functionBytes: 7_654_321, branchTargets: 65_520, locals: 49_000 };

class Functions implements Linker {
  /** Encoded function types, and their numbers. */
  readonly types = new Map<string, number>();
  readonly imports = new Map<
    string,
    { module: string; name: string; type: number; index: number }
  >();

  constructor(procedures: Procedure[]) {
    this.typeOf([ValueType.I32], ValueType.I32);
    // Imports are numbered before the module's own functions, so they are gathered first.
    for (const { prologue, body } of procedures) {
      this.gather(prologue);
      this.gather(body);
    }
  }

  call(out: ByteWriter, { callee }: Call): void {
    if (callee.module === "table") {
      out.bytes([Op.CallIndirect, PROCEDURE_TYPE, 0]);
      return;
    }
    out.byte(Op.Call);
    if (callee.module === "own") out.unsigned(this.imports.size + callee.procedure);
    else out.unsigned(this.imports.get(`${callee.module}.${callee.name}`)?.index as number);
  }

  /** The builder never nests a call in another expression. */
  private gather(instructions: Instruction[]): void {
    for (const instruction of instructions) {
      if (instruction.kind === "guard") this.gather(instruction.body);
      else if (instruction.kind === "set" || instruction.kind === "evaluate")
        this.declare(instruction.value);
    }
  }

  private declare(call: Expression): void {
    if (call.kind !== "call" || !("name" in call.callee)) return;
    const { module, name } = call.callee;
    if (this.imports.has(`${module}.${name}`)) return;
    const type = this.typeOf(
      call.operands.map((operand) => operand.type),
      call.type,
    );
    this.imports.set(`${module}.${name}`, { module, name, type, index: this.imports.size });
  }

  private typeOf(parameters: ValueType[], result: ValueType): number {
    const results = result === ValueType.Void ? [0] : [1, result];
    const key = String.fromCharCode(FUNCTION_TYPE, parameters.length, ...parameters, ...results);
    if (!this.types.has(key)) this.types.set(key, this.types.size);
    return this.types.get(key) as number;
  }
}

function writeImports(out: ByteWriter, functions: Functions): void {
  const write = (module: string, name: string, description: number[]): void => {
    out.name(module);
    out.name(name);
    out.bytes(description);
  };
  out.unsigned(functions.imports.size + 2);
  write("env", "memory", [External.Memory, ...NO_MINIMUM]);
  write("env", "table", [External.Table, FUNCTION_REFERENCE, ...NO_MINIMUM]);
  for (const { module, name, type } of functions.imports.values()) {
    write(module, name, [External.Function]);
    out.unsigned(type);
  }
}

export function encodeModule(
  procedures: Procedure[],
  tooLarge: (procedure: number) => never,
): Uint8Array<ArrayBuffer> {
  const functions = new Functions(procedures);
  const module = new ByteWriter();
  const section = (id: Section, write: (out: ByteWriter) => void): void => {
    const out = new ByteWriter();
    write(out);
    module.byte(id);
    module.sized(out);
  };

  module.bytes(HEADER);
  section(Section.Type, (out) =>
    out.vector([...functions.types.keys()], (type) =>
      out.bytes([...type].map((byte) => byte.charCodeAt(0))),
    ),
  );
  section(Section.Import, (out) => writeImports(out, functions));
  section(Section.Function, (out) => out.vector(procedures, () => out.byte(PROCEDURE_TYPE)));
  section(Section.Export, (out) =>
    out.vector(procedures, (_, number) => {
      out.name(String(number));
      out.byte(External.Function);
      out.unsigned(functions.imports.size + number);
    }),
  );
  section(Section.Code, (out) =>
    out.vector(procedures, (procedure, number) => {
      const { bytes, locals } = encodeFunction(procedure, functions);
      const fits =
        bytes.length <= MOST.functionBytes && procedure.resumePoints < MOST.branchTargets;
      if (!fits || locals > MOST.locals) tooLarge(number);
      out.sized(bytes);
    }),
  );
  return module.result();
}
