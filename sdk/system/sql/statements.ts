// Carries out the statements that any caller can run: programs, commands, scripts and the embedder.
import { fail, SqlError } from "../../compiler/sql/errors.ts";
import { converted } from "../../compiler/sql/query/bound.ts";
import type { ResultColumn } from "../../compiler/sql/query/environment.ts";
import { checkHeld, Pause, settled } from "../../compiler/sql/query/pause.ts";
import type { Scope } from "../../compiler/sql/query/scope.ts";
import type {
  Change,
  Definition,
  Expression,
  Insert,
  Merge,
  SelectStatement,
  Statement,
} from "../../compiler/sql/syntax/ast.ts";
import {
  INTEGER,
  LONGEST_LOB,
  type Row,
  type SqlType,
  UNTYPED,
  type Value,
  varying,
} from "../../compiler/sql/values/types.ts";
import { clearMember } from "../database/catalog.ts";
import { activeScope } from "../database/commitment.ts";
import { type Database, databaseOf } from "../database/database.ts";
import type { Job } from "../job.ts";
import { calling, callProcedure } from "./calls.ts";
import { bindChange, bindInsert, bindMerge, type Perform } from "./changes.ts";
import { Context } from "./context.ts";
import { Definer } from "./definitions.ts";
import { atomically, bindAnew, bindSelection, lease } from "./plans.ts";
import { type Inputs, type Invocation, type Outcome, Session } from "./session.ts";
import { Target } from "./target.ts";
import { type Work, waitFor } from "./waiting.ts";

const DEFINITIONS = /^(create|alter|drop|label)/;
const MOST_ARRAY_ROWS = 32767;

export const NO_INPUTS: Inputs = {
  signature: "",
  typeOf: ({ at }) => fail("hostVariable", "a variable or parameter marker cannot stand here", at),
  read: () => null,
};

export function* databaseFor(job: Job): Work<Database> {
  const session = job.parts.get(Session);
  session.database ??= yield* waitFor(databaseOf(job.system));
  return session.database;
}

/** Stack traces cost more than a FETCH does, so one object stands for every end of data. */
export const NOT_FOUND = new SqlError("notFound", "no row was found");

/** The value of an expression that stands outside any query. */
export function* evaluate(node: Expression, type: SqlType, invocation: Invocation): Work<Value> {
  const { bound, release } = yield* lease(node as object, invocation, ({ conventions }, scope) =>
    converted(scope.bind(node), type, conventions, "storage"),
  );
  try {
    return yield* settled(bound.run);
  } finally {
    release();
  }
}

export function* evaluateText(node: Expression, invocation: Invocation): Work<string> {
  return (
    ((yield* evaluate(node, varying(LONGEST_LOB, "utf16"), invocation)) as string | null) ??
    fail("hostVariable", "this cannot be null", node.at)
  );
}

export function* evaluateRowCount(node: Expression, invocation: Invocation): Work<number> {
  const count = (yield* evaluate(node, INTEGER, invocation)) as number;
  return count >= 1 && count <= MOST_ARRAY_ROWS
    ? count
    : fail("rowCount", `the number of rows must be from 1 to ${MOST_ARRAY_ROWS}, not ${count}`);
}

export function* select(
  statement: SelectStatement,
  invocation: Invocation,
  most = Number.POSITIVE_INFINITY,
): Work<{ columns: ResultColumn[]; rows: Row[] }> {
  const { bound, release } = yield* lease(statement, invocation, (context, scope) =>
    bindSelection(statement, context, scope),
  );
  try {
    const rows: Row[] = [];
    for (const row of bound.rows()) {
      if (row instanceof Pause) yield row;
      else if (rows.push(row) >= most) break;
      checkHeld(rows.length);
    }
    return { columns: bound.columns, rows };
  } finally {
    release();
  }
}

function bindAnyChange(
  statement: Insert | Change | Merge,
  context: Context,
  scope: Scope,
): Perform {
  if (statement.kind === "insert") return bindInsert(statement, context, scope).perform;
  return statement.kind === "merge"
    ? bindMerge(statement, context, scope)
    : bindChange(statement, context, scope);
}

/** For the rows of a host structure array. */
function* forEachElement(times: number, context: Context, perform: Perform): Work<number> {
  let count = 0;
  for (let row = 0; row < times; row++) {
    context.begin(context.invocation, row);
    count += yield* perform();
  }
  return count;
}

function* change(statement: Insert | Change | Merge, invocation: Invocation): Work<Outcome> {
  const times =
    statement.kind === "insert" && statement.rows
      ? yield* evaluateRowCount(statement.rows, invocation)
      : 1;
  const { context, bound, release } = yield* lease(statement, invocation, (own, scope) =>
    bindAnyChange(statement, own, scope),
  );
  try {
    const rowCount = yield* atomically(
      context,
      times === 1 ? bound() : forEachElement(times, context, bound),
    );
    return { rowCount, condition: rowCount === 0 ? NOT_FOUND : undefined };
  } finally {
    release();
  }
}

/** Binds a statement whose markers have no values yet, to find its faults. */
export function* validate(statement: Statement, invocation: Invocation): Work<void> {
  const context = new Context(
    { ...invocation, inputs: { ...NO_INPUTS, typeOf: () => UNTYPED } },
    "*NONE",
  );
  yield* bindAnew(context, (_, scope) => {
    if (statement.kind === "select") bindSelection(statement, context, scope);
    else if (["insert", "update", "delete", "merge"].includes(statement.kind))
      bindAnyChange(statement as Change, context, scope);
  });
}

/** Delete triggers do not run. Under commitment control it is a DELETE, which can be rolled back. */
function* truncate(
  { table, restartIdentity }: Statement & { kind: "truncate" },
  invocation: Invocation,
): Work<Outcome> {
  const { job, database, settings } = invocation;
  const { relation, view } = yield* bindAnew(
    new Context(invocation, "*NONE"),
    (context, scope) => new Target(context, scope, { table }),
  );
  const { file, member } = relation;
  if (file.record.triggers.some(({ event }) => event === "*DELETE"))
    fail("notSupported", "TRUNCATE of a table with a delete trigger is not supported");
  const rowCount = view.table.count;
  const isPlain =
    member.table &&
    view.table.users === 0 &&
    view.table.locks.jobs().size === 0 &&
    file.rules.length === 0;
  if (settings.isolation === "*NONE" && isPlain) clearMember(database, job, file, member);
  else yield* change({ kind: "delete", table, assignments: [] }, invocation);
  if (restartIdentity) new Definer(invocation).restartIdentity(file, true);
  return { rowCount };
}

function* endOfWork(
  { kind, hold }: Statement & { kind: "commit" | "rollback" },
  invocation: Invocation,
): Work<void> {
  const { job, settings } = invocation;
  const commitment = invocation.commitment ?? activeScope(job)?.commitment;
  if (!commitment && settings.isolation === "*NONE")
    fail(
      "noCommitment",
      `${kind.toUpperCase()} needs commitment control, and the option COMMIT is *NONE`,
    );
  if (!hold)
    for (const cursor of job.parts.get(Session).cursors)
      cursor.endOfWork(kind === "rollback", commitment);
  if (kind === "commit") yield* waitFor(commitment?.commit());
  else commitment?.rollBack();
}

function* setSchema(
  { schema }: Statement & { kind: "setSchema" },
  invocation: Invocation,
): Work<void> {
  const name = schema && (yield* evaluateText(schema, invocation)).trim();
  invocation.job.parts.get(Session).schema = name === "*LIBL" ? undefined : name;
}

export function* perform(statement: Statement, invocation: Invocation): Work<Outcome> {
  switch (statement.kind) {
    case "insert":
    case "merge":
      return yield* change(statement, invocation);
    case "update":
    case "delete":
      if (statement.cursor) fail("undeclaredCursor", `there is no cursor ${statement.cursor} here`);
      return yield* change(statement, invocation);
    case "truncate":
      return yield* truncate(statement, invocation);
    case "commit":
    case "rollback":
      yield* endOfWork(statement, invocation);
      break;
    case "setSchema":
      yield* setSchema(statement, invocation);
      break;
    case "call":
      yield* callProcedure(statement, invocation);
      break;
    case "command":
      yield* calling(invocation, () =>
        invocation.job.command(statement.text.replace(/\s*\n\s*/g, " ")),
      );
      break;
    case "remark":
      break;
    default:
      if (!DEFINITIONS.test(statement.kind))
        fail(
          "notSupported",
          statement.kind === "select"
            ? "a query cannot be run here"
            : "this statement can only be embedded in a program",
          statement.at,
        );
      yield* new Definer(invocation).perform(statement as Definition);
  }
  return { rowCount: 0 };
}

/** SET SCHEMA holds for statements that come as text. */
export function dynamic(invocation: Invocation): Invocation {
  const { schema } = invocation.job.parts.get(Session);
  return schema ? { ...invocation, settings: { ...invocation.settings, schema } } : invocation;
}
