// Scalar functions from CREATE FUNCTION. An expression is bound in place of its call. A program is
// deterministic, so in one run of a statement it is called once for the same arguments.
import { sizeOf } from "../../compiler/semantics/types.ts";
import { fail, SqlError } from "../../compiler/sql/errors.ts";
import { checkArgumentCount } from "../../compiler/sql/functions/table.ts";
import { type Bound, converted } from "../../compiler/sql/query/bound.ts";
import { checkHeld, Pause } from "../../compiler/sql/query/pause.ts";
import { derivedColumn, Scope } from "../../compiler/sql/query/scope.ts";
import type { Expression, Routine } from "../../compiler/sql/syntax/ast.ts";
import { Characters } from "../../compiler/sql/values/characters.ts";
import { type Codec, codecOf, fieldTypeOf } from "../../compiler/sql/values/storage.ts";
import {
  fixed,
  type Row,
  SMALLINT,
  type SqlType,
  type Value,
  varying,
} from "../../compiler/sql/values/types.ts";
import { callWith, type Passed } from "../commands/call.ts";
import type { Job } from "../job.ts";
import type { SystemObject } from "../objects/kinds.ts";

type FunctionObject = SystemObject<"*SQLFUNC">;
type Program = Routine["body"] & { kind: "program" };

const SUCCESS = "00000";

/** PARAMETER STYLE SQL: the arguments and the result, an indicator for each, the SQLSTATE, two names and a message. */
async function callProgram(
  { library, value: routine }: FunctionObject,
  program: Program,
  args: Row,
  job: Job,
): Promise<Value> {
  const characters = Characters.of(job.runtime.ccsid);
  const given: [SqlType, Value][] = [
    ...args.map((value, index): [SqlType, Value] => [routine.parameters[index].type, value]),
    [routine.returns, null],
    ...[...args, 0].map((value): [SqlType, Value] => [SMALLINT, value === null ? -1 : 0]),
    [fixed(5), SUCCESS],
    [varying(517), `${library}.${routine.name}`],
    [varying(128), program.specific ?? routine.name],
    [varying(1000), ""],
  ];
  const readers: (() => Value)[] = [];
  const passed = given.map(([sqlType, value], index): Passed => {
    const type = fieldTypeOf(sqlType);
    const { read, write } = codecOf(type, characters) as Codec;
    const bytes = new Uint8Array(sizeOf(type));
    if (value !== null) write(bytes, 0, value);
    readers[index] = () => read(bytes, 0);
    return {
      type: { kind: "text", unit: "char", length: bytes.length, prefix: 0, ccsid: 65535 },
      bytes,
      after: (left) => bytes.set(left as Uint8Array),
    };
  });
  const name = { library: program.name.schema ?? "*LIBL", name: program.name.name };
  if ((await job.findProgram(name)) === undefined)
    fail(
      "undefinedObject",
      `the program ${name.name} of the function ${routine.name} was not found`,
    );
  const failure = await job.scheduler.attempt(() => callWith(job, name, passed));
  if (failure) fail("routine", `${routine.name}: ${failure.original.id}: ${failure.original.text}`);
  const [indicator, state, , , message] = readers.slice(-5);
  if (state() !== SUCCESS)
    throw Object.assign(new SqlError("routine", `${routine.name}: ${message()}`), {
      sqlstate: state(),
    });
  return (indicator() as number) < 0 ? null : readers[args.length]();
}

function external(
  object: FunctionObject,
  program: Program,
  { binding }: Scope,
  jobOf: () => Job,
): (args: Row) => Value {
  const kept = binding.keeper<Map<string, Value>>();
  return (args) => {
    kept.value ??= new Map();
    const [results, key] = [
      kept.value,
      JSON.stringify(args.map((value) => (value === null ? null : String(value)))),
    ];
    if (results.has(key)) return results.get(key) as Value;
    throw new Pause(
      callProgram(object, program, args, jobOf()).then((result) =>
        checkHeld(results.set(key, result).size),
      ),
    );
  };
}

function inline(
  { name, parameters, returns }: FunctionObject["value"],
  body: Expression,
  { binding, environment }: Scope,
): (args: Row) => Value {
  const register = binding.register();
  const columns = parameters.map((parameter, index) =>
    derivedColumn(parameter, register, index, [name]),
  );
  try {
    const { run } = converted(
      new Scope(binding, { columns }).bind(body),
      returns,
      environment.conventions,
      "storage",
    );
    return (args) => {
      register.row = args;
      return run();
    };
  } catch (error) {
    // Its place is in the function's text, not the statement's.
    if (error instanceof SqlError) error.offset = undefined;
    throw error;
  }
}

export function invocationOf(
  object: FunctionObject,
  given: Bound[],
  scope: Scope,
  jobOf: () => Job,
): Bound {
  const { name, parameters, returns, skipsNulls, body } = object.value;
  checkArgumentCount(name, given.length, [parameters.length, parameters.length]);
  const args = given.map((each, index) =>
    converted(each, parameters[index].type, scope.environment.conventions, "storage"),
  );
  const [apply] = scope.binding.tracked(() =>
    body.kind === "program"
      ? external(object, body, scope, jobOf)
      : inline(object.value, body, scope),
  );
  const run = (): Value => {
    const values = args.map((each) => each.run());
    return skipsNulls && values.includes(null) ? null : apply(values);
  };
  return { type: returns, run };
}
