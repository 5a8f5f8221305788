// Files as parameters. What is passed is the address of the caller's FileBlock, which the system
// accepts only if the caller has lent it.
import { FileBlock } from "../../../assembly/rpg/abi.ts";
import { levelOf } from "../files/description.ts";
import type { Code, Emit } from "../ir/code.ts";
import { type Expression, i32, i64, ValueType } from "../ir/expression.ts";
import { refuse } from "../report.ts";
import { countOperand } from "../semantics/numbers.ts";
import type { Operand } from "../semantics/operand.ts";
import type { FileDefinition } from "./file-definition.ts";
import { fileNamed, type Scope } from "./scope.ts";
import type { Expression as Node } from "./syntax/ast.ts";

/** Two files can stand for each other if this is the same for both. */
export function fileSignature({ use }: FileDefinition): string {
  const { device, input, output, update, keyed, formats } = use;
  return [device, input, output, update, keyed, ...formats.map(levelOf)].join();
}

/** Points the FileBlock at the variables that the file's keywords name. */
export function linkVariables(code: Code, file: FileDefinition, opening: boolean): void {
  for (const { slot, forOpen, pointer } of file.links)
    if (opening || !forOpen) code.store(i32.add(file.block, slot), pointer(code));
}

export function fileArgument(node: Node, signature: string, scope: Scope): Operand {
  const file = fileNamed(node, scope);
  if (fileSignature(file) !== signature)
    refuse(node.at, "parameterType", `${file.use.name} is not like the file of the prototype`);
  return countOperand(node.at, (code) => {
    linkVariables(code, file, true);
    if (file.storage !== "parameter")
      code.service("lendFile", file.block, code.module.descriptor(file.use));
    return file.block;
  });
}

/** The file that a procedure's parameter stands for, and the code that takes it in. */
export function fileParameter(
  model: FileDefinition,
  name: string,
  argument: () => Expression,
  { routine, module }: Scope,
): { file: FileDefinition; receive: Emit } {
  const room = routine.isMain ? module.code : routine.code;
  const [slot, unpassed] = [room.slot(), room.slot(FileBlock.Links)];
  const file: FileDefinition = {
    ...model,
    use: { ...model.use, name },
    storage: "parameter",
    userOpen: true,
    qualified: true,
    hasFields: false,
    formats: model.formats.map((format) => ({ ...format, variables: new Map(), receivers: [] })),
    links: [],
    block: i32.load(slot),
  };
  const receive: Emit = (code) => {
    const lent = i32.from64(i64.load(argument()));
    code.store(slot, code.serviceValue(ValueType.I32, "borrowFile", lent, unpassed));
  };
  return { file, receive };
}
