// What is known while a CL procedure is checked.
import { didYouMean } from "../../core/spelling.ts";
import type { Code } from "../ir/code.ts";
import type { Argument } from "../ir/expression.ts";
import type { Label } from "../ir/instruction.ts";
import type { Position } from "../position.ts";
import { abandon, type Report, refuse } from "../report.ts";
import type { SourceOptions } from "../rpg/syntax/source.ts";
import type { Operand } from "../semantics/operand.ts";

export class Scope {
  /** By name, with its ampersand. Undefined stands for one whose DCL was refused. */
  readonly variables = new Map<string, ((at: Position) => Operand) | undefined>();

  /** Where RETURN goes. */
  readonly returning: Label;

  constructor(
    readonly code: Code,
    readonly report: Report,
    readonly options: SourceOptions,
  ) {
    this.returning = code.label();
  }

  variable(name: string, at: Position): Operand {
    if (this.variables.has(name)) return (this.variables.get(name) ?? abandon())(at);
    refuse(at, "undeclared", `${name} is not declared`, didYouMean(name, this.variables.keys()));
  }
}

/** An escape message that compiled CL sends to itself. */
export interface Escape {
  id: string;
  text: string;
}

export function escapeIf(code: Code, condition: Argument, message: Escape): void {
  code.when(condition, () => code.service("cl.escape", code.module.descriptor(message)));
}
