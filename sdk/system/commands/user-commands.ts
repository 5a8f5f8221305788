// Commands that users define. Running one checks its parameters, and calls its program with them.
import { savedText } from "../../ccsid/saved-text.ts";
import {
  type CommandSource,
  type Condition,
  type Field,
  readDefinition,
} from "../../compiler/cl/definitions.ts";
import type { Term } from "../../compiler/cl/terms.ts";
import type { SourceFile } from "../../compiler/library.ts";
import { char } from "../../compiler/semantics/types.ts";
import type { Job } from "../job.ts";
import type { ObjectContent } from "../objects/kinds.ts";
import type { ObjectName, QualifiedName } from "../objects/names.ts";
import { callWith, type Passed } from "./call.ts";
import { command, type Definition } from "./command.ts";
import { isOmitted, Parameter, type Reading, returned } from "./parameters.ts";
import { CommandFault } from "./parse.ts";
import { Encoder, holds, typeOf } from "./user-values.ts";

interface Written {
  terms: Term[];
  reading: Reading;
}

export interface CommandOptions {
  program: ObjectName;
  positional?: number;
  validityChecker?: ObjectName;
}

/** The values are checked together, once the job is known. */
const asWritten = new Parameter<Written, Written>(
  (terms, reading) => ({ terms, reading }),
  (reading) => ({ terms: [], reading }),
);

class Invocation {
  constructor(
    private readonly source: CommandSource,
    private readonly args: Record<string, Written | undefined>,
    private readonly job: Job,
  ) {}

  passed(): Passed[] {
    const fields = [...this.source.parameters].filter(([, { type }]) => type !== "*NULL");
    const passed = fields.map(([keyword, field]) => this.pass(keyword, field));
    for (const { when, conditions, count, messageId } of this.source.dependencies) {
      const held = conditions.filter((condition) => this.isTrue(condition)).length;
      if (
        (!when || this.isTrue(when)) &&
        !holds(String(held), count[0], String(count[1]), this.job.runtime.ccsid)
      ) {
        const keywords = [...(when ? [when] : []), ...conditions].map(([keyword]) => keyword);
        throw new CommandFault(
          messageId,
          `the values of ${[...new Set(keywords)].join(", ")} do not go together`,
        );
      }
    }
    return passed;
  }

  private written(keyword: string): Written {
    return (
      this.args[keyword] ?? {
        terms: [],
        reading: { keyword, values: [], ccsid: this.job.runtime.ccsid },
      }
    );
  }

  private encoder(reading: Reading): Encoder {
    return new Encoder(this.job, reading, (keyword) => this.valueOf(keyword));
  }

  /** What its special value stands for, if it is one. */
  private valueOf(keyword: string): string {
    const field = this.source.parameters.get(keyword);
    const { terms, reading } = this.written(keyword);
    const text = (field && this.encoder(reading).plainText(field, terms)) ?? "";
    return (field?.specials.get(text) ?? field?.singles.get(text))?.text ?? text;
  }

  private isTrue([keyword, operator, value]: Condition): boolean {
    if (operator === undefined || value === undefined)
      return !isOmitted(this.written(keyword).terms);
    const right = value.startsWith("&") ? this.valueOf(value.slice(1)) : value;
    return holds(this.valueOf(keyword), operator, right, this.job.runtime.ccsid);
  }

  private pass(keyword: string, field: Field): Passed {
    const { terms, reading } = this.written(keyword);
    const type = typeOf(field);
    if (isOmitted(terms) && field.least === 0 && (field.returns || field.passesNull))
      return { type, pointer: 0n };
    if (field.returns) {
      const variable = returned.required().read(terms, reading);
      if (
        variable.pointer !== undefined &&
        (type.kind === "number") !== (variable.type.kind === "number")
      )
        throw new CommandFault(
          "CPD0783",
          `${variable.name} is not of the type that ${keyword} returns`,
        );
      const value =
        type.kind === "text" && variable.pointer !== undefined
          ? variable.get().slice(0, type.length)
          : undefined;
      return { type, value, after: (result) => variable.set(String(result)) };
    }
    const bytes = Uint8Array.from(this.encoder(reading).encode(field, terms));
    const isPlain = field.most === 1 && field.parts.length === 0;
    return { type: isPlain ? type : char(bytes.length), bytes };
  }
}

export function userCommand(file: SourceFile, job: Job, options: CommandOptions): Definition {
  const source = readDefinition(file, {
    library: job.system.catalog.sources,
    ccsid: job.runtime.ccsid,
  });
  const keywords = [...source.parameters].filter(
    ([, { constant, type }]) => !constant && type !== "*ZEROELEM",
  );
  const checker = options.validityChecker ?? source.validityChecker;
  return command({
    summary: source.prompt,
    positional: options.positional ?? source.positional ?? keywords.length,
    parameters: Object.fromEntries(keywords.map(([keyword]) => [keyword, asWritten])),
    async run(args, caller) {
      const passed = new Invocation(source, args, caller).passed();
      if (checker) await callWith(caller, checker, passed);
      await callWith(caller, options.program, passed);
    },
  });
}

/** A member does not say what its program is, unless a comment shows its CRTCMD. Else it has the same name. */
export function buildCommand(
  [file]: SourceFile[],
  job: Job,
  { name }: QualifiedName,
): ObjectContent<"*CMD"> {
  const text = savedText(file.content, { ccsid: job.runtime.ccsid });
  const program =
    /\bCRTCMD\b.{0,400}?\bPGM\(\s*(?:[^\s/()]+\/)?([\w#$@]+)\s*\)/is.exec(text)?.[1] ?? name;
  const value = userCommand(file, job, { program });
  return { value, text: value.summary };
}
