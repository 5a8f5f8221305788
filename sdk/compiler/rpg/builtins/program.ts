// Built-in functions that tell of the running procedure, its errors and its files.

import { Activation, FileBlock, Frame } from "../../../../assembly/rpg/abi.ts";
import { activation, frame } from "../../ir/code.ts";
import { type Expression, i32, i64, ValueType } from "../../ir/expression.ts";
import { refuse } from "../../report.ts";
import { argumentSlot } from "../../semantics/calls.ts";
import { counted, countOperand, integerConstant } from "../../semantics/numbers.ts";
import { conditionOperand } from "../../semantics/text.ts";
import { numeric } from "../../semantics/types.ts";
import { stringLiteral } from "../literals.ts";
import { nullIndicator } from "../nulls.ts";
import { fileNamed, nameIn } from "../scope.ts";
import type { Expression as Node } from "../syntax/ast.ts";
import type { Builtin, BuiltinCall, Builtins } from "./builtin.ts";

const STATUS_DIGITS = 5;

/** The parameter's place in the procedure's own interface, from 0, and among the arguments, from 1. */
function parameterNamed(node: Node, { scope }: BuiltinCall): { index: number; number: number } {
  const name = nameIn(node, "a parameter");
  const { parameters, resultIsParameter } = scope.routine.signature();
  const index = parameters.findIndex((parameter) => parameter.name === name);
  if (index < 0) refuse(node.at, "operand", `${name} is not a parameter of this procedure`);
  return { index, number: index + 1 + Number(resultIsParameter ?? false) };
}

function presence(wanted: "passed" | "omitted"): Builtin {
  const syntax = ([node]: Node[], call: BuiltinCall) => {
    const { index, number } = parameterNamed(node, call);
    const signature = call.scope.routine.signature();
    return conditionOperand(call.at, () => {
      const counts = i32.atLeast(i32.load(frame(Frame.ArgumentCount)), number);
      const omitted =
        signature.parameters[index].passing === "value"
          ? 0
          : i64.isZero(i64.load(argumentSlot(signature, index)));
      return i32.and(counts, wanted === "omitted" ? omitted : i32.not(omitted));
    });
  };
  return { args: [1, 1], syntax };
}

/** Where a result is kept: for the file, if one is named, else for the module's last operation. */
function resultAddress(
  file: Node | undefined,
  ofFile: FileBlock,
  ofModule: Activation,
  { scope }: BuiltinCall,
): Expression {
  return file ? i32.add(fileNamed(file, scope).block, ofFile) : activation(ofModule);
}

function flag(ofFile: FileBlock, ofModule: Activation, args: Builtin["args"] = [0, 1]): Builtin {
  const syntax = ([file]: Node[], call: BuiltinCall) => {
    const address = resultAddress(file, ofFile, ofModule, call);
    return conditionOperand(call.at, () => i32.loadByte(address));
  };
  return { args, syntax };
}

export const PROGRAM_BUILTINS: Builtins = {
  "%EOF": flag(FileBlock.Eof, Activation.Eof),
  "%EQUAL": flag(FileBlock.Equal, Activation.Equal),
  "%ERROR": {
    args: [0, 0],
    whole: (_, { at }) => conditionOperand(at, () => i32.loadByte(activation(Activation.Error))),
  },
  "%FOUND": flag(FileBlock.Found, Activation.Found),
  "%NULLIND": {
    args: [1, 1],
    whole: ([field]) =>
      nullIndicator(field) ??
      refuse(
        field.at,
        "operand",
        "this is not null-capable",
        "a file's field needs ALWNULL(*USRCTL)",
      ),
  },
  "%OMITTED": presence("omitted"),
  "%OPEN": flag(FileBlock.Open, Activation.Error, [1, 1]),
  "%PARMNUM": {
    args: [1, 1],
    syntax: ([node], call) => integerConstant(parameterNamed(node, call).number, call.at),
  },
  "%PARMS": {
    args: [0, 0],
    whole: (_, { at }) => countOperand(at, () => i32.load(frame(Frame.ArgumentCount))),
  },
  "%PASSED": presence("passed"),
  "%PROC": {
    args: [0, 0],
    whole: (_, { at, scope, module }) => stringLiteral(scope.routine.name, at, module),
  },
  "%SHTDN": {
    args: [0, 0],
    whole: (_, { at }) =>
      conditionOperand(at, (code) => code.serviceValue(ValueType.I32, "isShuttingDown")),
  },
  "%STATUS": {
    args: [0, 1],
    syntax([file], call) {
      const address = resultAddress(file, FileBlock.Status, Activation.Status, call);
      return {
        type: numeric("zoned", STATUS_DIGITS),
        at: call.at,
        emit: (code) => ({ ...counted(code.save(i32.load(address))), bound: 99_999n }),
      };
    },
  },
};
