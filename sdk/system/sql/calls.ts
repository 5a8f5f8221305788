// CALL: a program is called with its arguments by reference, as Db2 calls one that has no definition.
import { sizeOf } from "../../compiler/semantics/types.ts";
import { fail, SqlError } from "../../compiler/sql/errors.ts";
import { type Bound, converted } from "../../compiler/sql/query/bound.ts";
import { settled } from "../../compiler/sql/query/pause.ts";
import type { Statement } from "../../compiler/sql/syntax/ast.ts";
import type { Conventions } from "../../compiler/sql/values/characters.ts";
import { type Codec, codecOf, fieldTypeOf } from "../../compiler/sql/values/storage.ts";
import { LONGEST_VARCHAR, varying } from "../../compiler/sql/values/types.ts";
import { callWith, type Passed } from "../commands/call.ts";
import { Context } from "./context.ts";
import { bindAnew } from "./plans.ts";
import type { Invocation } from "./session.ts";
import { type Work, waitFor } from "./waiting.ts";

/** A string is passed with a fixed length. */
function passed({ type: given, run }: Bound, { characters }: Conventions): Passed {
  const value = run() ?? fail("nullArgument", "a program cannot be passed a null");
  const type = fieldTypeOf(
    given.kind === "string"
      ? {
          ...given,
          varying: false,
          length: Math.max(
            characters.bytesOf(value as string, given.encoding).length >>
              Number(given.encoding === "utf16"),
            1,
          ),
        }
      : given,
  );
  const bytes = new Uint8Array(sizeOf(type));
  (codecOf(type, characters) as Codec).write(bytes, 0, value === "" ? " " : value);
  return { type, bytes };
}

/** Runs CL or a program. An escape message from it fails the statement. */
export function* calling({ job }: Invocation, work: () => Promise<void>): Work<void> {
  const failure = yield* waitFor(job.scheduler.attempt(work));
  if (failure)
    throw Object.assign(
      new SqlError("routine", `${failure.original.id}: ${failure.original.text}`),
      { cause: failure.original.id },
    );
}

export function* callProcedure(
  { name, args }: Statement & { kind: "call" },
  invocation: Invocation,
): Work<void> {
  const { job, inputs, settings } = invocation;
  const isCommand = name.name === "QCMDEXC" && args.length === 1;
  const context = new Context(invocation, "*NONE");
  const pointers = args.map((node) =>
    !isCommand && (node.kind === "host" || node.kind === "marker")
      ? inputs.reference?.(node)
      : undefined,
  );
  const values = yield* bindAnew(context, (_, scope) =>
    args.map((node, index) => (pointers[index] ? undefined : scope.bind(node))),
  );
  context.begin(invocation);
  if (isCommand) {
    const text = yield* settled(
      converted(values[0] as Bound, varying(LONGEST_VARCHAR), settings.conventions).run,
    );
    return yield* calling(invocation, () => job.command(String(text ?? "")));
  }
  const program = context.qualified(name);
  if ((yield* waitFor(job.findProgram(program))) === undefined)
    fail(
      "undefinedObject",
      `there is no program ${name.name}, and procedures that are written in SQL are not supported`,
      name.at,
    );
  const all = yield* settled(() =>
    values.map((value, index) => pointers[index] ?? passed(value as Bound, settings.conventions)),
  );
  yield* calling(invocation, () => callWith(job, program, all));
}
