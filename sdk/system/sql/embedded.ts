// Carries out a program's EXEC SQL. No failure is an exception: each goes to the SQLCA, and to the job log.
import type { CompiledModule } from "../../compiler/compiled.ts";
import type { CompiledStatement, Ending, Host } from "../../compiler/sql/embedded/compiled.ts";
import { fail, SqlError } from "../../compiler/sql/errors.ts";
import { type Settings, settingsOf } from "../../compiler/sql/options.ts";
import type { ResultColumn } from "../../compiler/sql/query/environment.ts";
import type {
  Change,
  Fetch,
  GetDiagnostics,
  Parsed,
  SelectStatement,
  Statement,
} from "../../compiler/sql/syntax/ast.ts";
import { parseStatement } from "../../compiler/sql/syntax/statements.ts";
import { INTEGER, varying } from "../../compiler/sql/values/types.ts";
import { DatabaseError } from "../database/errors.ts";
import type { Job } from "../job.ts";
import type { Caller, Services } from "../services/service.ts";
import { SqlCursor } from "./cursor.ts";
import { diagnosticsOf, endingOf, fillSqlca, Sqlca } from "./diagnostics.ts";
import { asSqlError, logFailure } from "./failures.ts";
import { HostStorage, Receiver, slotsOf } from "./hosts.ts";
import { endReturnedModules, type ModuleState, moduleState } from "./module-state.ts";
import { type Invocation, type Outcome, Session } from "./session.ts";
import {
  databaseFor,
  dynamic,
  evaluate,
  evaluateRowCount,
  evaluateText,
  NOT_FOUND,
  perform,
  select,
  validate,
} from "./statements.ts";
import { drive, type Work } from "./waiting.ts";

const moduleSettings = new WeakMap<CompiledModule, Settings>();
/** By the columns that they take, and then by the statement that has the variables. */
const receivers = new WeakMap<ResultColumn[], Map<CompiledStatement, Receiver>>();

function parseDynamic(text: string): Parsed {
  const parsed = parseStatement(text);
  if (parsed.hosts.length > 0)
    fail(
      "hostVariable",
      "a statement that comes as text takes parameter markers, not host variables",
    );
  return parsed;
}

class Execution {
  constructor(
    private readonly compiled: CompiledStatement,
    private readonly storage: HostStorage,
    private readonly state: ModuleState,
    private readonly invocation: Invocation,
  ) {}

  *run(): Work<Outcome> {
    const { statement } = this.compiled;
    const { invocation, state } = this;
    switch (statement.kind) {
      case "select":
        return yield* this.selectInto(statement, statement.into ?? [], invocation);
      case "fetch":
        return yield* this.fetch(statement);
      case "open":
        yield* this.open(statement.cursor, statement.using);
        break;
      case "close":
        this.cursor(statement.cursor, "notOpen").close();
        break;
      case "prepare":
        state.prepared.delete(statement.name);
        state.prepared.set(
          statement.name,
          yield* this.prepare(yield* evaluateText(statement.text, invocation)),
        );
        break;
      case "execute":
        return yield* this.execute(statement.name, statement.using);
      case "executeImmediate": {
        const parsed = parseDynamic(yield* evaluateText(statement.text, invocation));
        return yield* this.perform(parsed.statement, dynamic(this.using([], parsed.markers)));
      }
      default:
        return yield* this.perform(statement, invocation);
    }
    return { rowCount: 0 };
  }

  /** It leaves the SQLCA, and what it reads, as they are. */
  *getDiagnostics({ condition, items }: GetDiagnostics): Work<void> {
    const { job, settings } = this.invocation;
    if (condition && (yield* evaluate(condition, INTEGER, this.invocation)) !== 1)
      fail("conditionNumber", "the statement has only one condition");
    const known: Record<string, string | number> = diagnosticsOf(
      job.parts.get(Session).outcome,
      settings.conventions.characters,
    );
    const row = items.map(({ item }) => known[item]);
    const columns = row.map((value) => ({
      type: typeof value === "number" ? INTEGER : varying(value.length),
    }));
    new Receiver(columns, this.hosts(items.map(({ target }) => target)), settings.conventions).put(
      row,
      this.storage,
      0,
      { rowCount: 0 },
    );
  }

  private hosts(numbers: number[]): Host[] {
    return numbers.map((number) => this.compiled.hosts[number]);
  }

  private receiver(columns: ResultColumn[], into: number[]): Receiver {
    const known = receivers.get(columns) ?? new Map<CompiledStatement, Receiver>();
    const receiver =
      known.get(this.compiled) ?? new Receiver(columns, this.hosts(into), this.storage.conventions);
    receivers.set(columns, known.set(this.compiled, receiver));
    return receiver;
  }

  private using(numbers: number[], wanted?: number): Invocation {
    const slots = this.hosts(numbers).flatMap((host) => slotsOf(host, this.storage.conventions));
    if (wanted !== undefined && wanted > 0 && slots.length !== wanted)
      fail("markerCount", `there are ${slots.length} variables for ${wanted} parameter markers`);
    return { ...this.invocation, inputs: this.storage.inputs([], slots) };
  }

  private cursor(name: string, condition: "notOpen" | "updateNotOpen"): SqlCursor {
    const cursor = this.state.cursors.get(name);
    return cursor?.isOpen ? cursor : fail(condition, `the cursor ${name} is not open`);
  }

  private *perform(statement: Statement, invocation: Invocation): Work<Outcome> {
    const { cursor } = statement as Change;
    if (!cursor || (statement.kind !== "update" && statement.kind !== "delete"))
      return yield* perform(statement, invocation);
    return { rowCount: yield* this.cursor(cursor, "updateNotOpen").change(statement, invocation) };
  }

  private *selectInto(
    statement: SelectStatement,
    into: number[],
    invocation: Invocation,
  ): Work<Outcome> {
    const { columns, rows } = yield* select(statement, invocation, 2);
    if (rows.length === 0) return { rowCount: 0, condition: NOT_FOUND };
    const outcome: Outcome = { rowCount: 1 };
    this.receiver(columns, into).put(rows[0], this.storage, 0, outcome);
    return rows.length > 1 ? fail("manyRows", "the query gives more than one row") : outcome;
  }

  /** Its names are looked up now, so that PREPARE is what fails if one is wrong. */
  private *prepare(text: string): Work<Parsed> {
    const parsed = parseDynamic(text);
    yield* validate(parsed.statement, dynamic(this.invocation));
    return parsed;
  }

  private *execute(name: string, using: number[]): Work<Outcome> {
    const { statement, markers } =
      this.state.prepared.get(name) ?? fail("notPrepared", `the statement ${name} is not prepared`);
    if (statement.kind !== "select")
      return yield* this.perform(statement, dynamic(this.using(using, markers)));
    if (!statement.intoMarkers) fail("notPrepared", `${name} is a query, which needs a cursor`);
    // VALUES INTO: the variables after those of its expressions take the result.
    const count = using.length - statement.intoMarkers;
    return yield* this.selectInto(
      statement,
      using.slice(count),
      dynamic(this.using(using.slice(0, count), markers)),
    );
  }

  private *open(name: string, using: number[]): Work<void> {
    const { state, storage } = this;
    const { declaration, hosts, isChanged } = this.compiled.cursor as NonNullable<
      CompiledStatement["cursor"]
    >;
    if (state.cursors.get(name)?.isOpen) fail("alreadyOpen", `the cursor ${name} is open already`);
    const { source } = declaration;
    if (typeof source !== "string") {
      const invocation =
        using.length > 0
          ? this.using(using)
          : { ...this.invocation, inputs: storage.inputs(hosts) };
      state.cursors.set(name, yield* SqlCursor.open(declaration, source, isChanged, invocation));
      return;
    }
    const { statement, markers } =
      state.prepared.get(source) ??
      fail("cursorNotPrepared", `the statement ${source} is not prepared`);
    if (statement.kind !== "select") fail("notAQuery", `the statement ${source} is not a query`);
    state.cursors.set(
      name,
      yield* SqlCursor.open(declaration, statement, isChanged, dynamic(this.using(using, markers))),
    );
  }

  private *fetch({ cursor: name, orientation, distance, rows, into }: Fetch): Work<Outcome> {
    const { invocation, storage } = this;
    const cursor = this.cursor(name, "notOpen");
    const most = rows ? yield* evaluateRowCount(rows, invocation) : 1;
    if (rows && most > this.compiled.hosts[into[0]].rows)
      fail("rowCount", `the array does not hold ${most} rows`);
    const steps = distance ? ((yield* evaluate(distance, INTEGER, invocation)) as number) : 0;
    const receiver = this.receiver(cursor.columns, into);
    const outcome: Outcome = { rowCount: 0 };
    while (outcome.rowCount < most && !outcome.isLastRow) {
      const row = yield* cursor.fetch(outcome.rowCount === 0 ? orientation : "NEXT", steps);
      if (!row)
        return {
          ...outcome,
          condition:
            orientation === "BEFORE" || orientation === "AFTER"
              ? undefined
              : outcome.rowCount > 0
                ? outcome.condition
                : NOT_FOUND,
        };
      receiver.put(row, storage, outcome.rowCount++, outcome);
      if (rows) outcome.isLastRow = yield* cursor.isAtEnd();
    }
    return outcome;
  }
}

function* execute(
  job: Job,
  compiled: CompiledStatement,
  settings: Settings,
  pointers: bigint[],
): Work<Ending> {
  const { conventions } = settings;
  const storage = new HostStorage(job, pointers, conventions);
  endReturnedModules(job);
  const state = moduleState(job, settings.closesWithModule);
  const invocation = {
    job,
    database: yield* databaseFor(job),
    settings,
    inputs: storage.inputs(compiled.hosts),
  };
  const execution = new Execution(compiled, storage, state, invocation);
  const { statement } = compiled;
  const session = job.parts.get(Session);
  let outcome: Outcome;
  try {
    if (statement.kind === "getDiagnostics") {
      yield* execution.getDiagnostics(statement);
      return endingOf({ rowCount: 0 });
    }
    outcome = yield* execution.run();
  } catch (raised) {
    // A bad pointer is the program's own fault, and stays an exception.
    const error =
      raised instanceof DatabaseError || !(raised as { id?: string }).id?.startsWith("MCH")
        ? asSqlError(raised)
        : raised;
    if (!(error instanceof SqlError)) throw error;
    logFailure(job, error);
    outcome = { rowCount: 0, condition: error };
  }
  if (statement.kind !== "getDiagnostics") session.outcome = outcome;
  const address = storage.address(0, 0, Sqlca.Size);
  fillSqlca(job.runtime.bytes, address, outcome, conventions.characters);
  return endingOf(outcome);
}

export const SQL_SERVICES: Services = {
  execute: {
    waits({ job, module }: Caller, descriptor: number, frame: number) {
      const compiled = module.descriptors[descriptor] as CompiledStatement;
      const settings =
        moduleSettings.get(module) ??
        settingsOf({ ...module.sqlOptions, ...compiled.options }, module.ccsid);
      moduleSettings.set(module, settings);
      return drive(job, execute(job, compiled, settings, job.scheduler.stack.argumentsOf(frame)));
    },
  },
};
