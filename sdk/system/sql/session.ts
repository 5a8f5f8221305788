// What SQL keeps with a job.
import type { SqlError } from "../../compiler/sql/errors.ts";
import type { Settings } from "../../compiler/sql/options.ts";
import type { TableFunction } from "../../compiler/sql/query/environment.ts";
import type { Counter } from "../../compiler/sql/schema/counters.ts";
import type { Node, Routine } from "../../compiler/sql/syntax/ast.ts";
import type { Row, SqlType, Value } from "../../compiler/sql/values/types.ts";
import type { Passed } from "../commands/call.ts";
import type { Commitment } from "../database/commitment.ts";
import type { Database } from "../database/database.ts";
import type { Job } from "../job.ts";

/** The value of an object of type *SQLSEQ. It is plain data. */
export interface SequenceObject extends Counter {
  name: string;
}

/** The value of an object of type *SQLFUNC. */
export interface FunctionObject extends Routine {
  name: string;
}

export interface SystemTableFunction extends Omit<TableFunction, "rows"> {
  rows(args: Row, job: Job): Promise<Row[]>;
}

/** The values that are bound to a statement's host variables or parameter markers. */
export interface Inputs {
  /** A host structure has a type for each subfield. */
  typeOf(node: Node<"host" | "marker">): SqlType | SqlType[];
  /** `row` counts the elements of a host structure array. */
  read(node: Node<"host" | "marker">, field: number, row: number): Value;
  /** For CALL: the variable itself, if it lies in a program. */
  reference?(node: Node<"host" | "marker">): Passed;
  /** A plan holds for all inputs with the same signature. */
  signature: string;
}

/** One run of a statement. */
export interface Invocation {
  job: Job;
  database: Database;
  settings: Settings;
  inputs: Inputs;
  /** Instead of the commitment definition that the program runs under. */
  commitment?: Commitment;
  /** The member that is being built. All that it creates goes to the library of the sources. */
  member?: { name: string; path: string };
}

/** How a statement has ended. */
export interface Outcome {
  rowCount: number;
  /** An error or a warning. */
  condition?: SqlError;
  /** A string was cut to fit its host variable. */
  truncated?: boolean;
  /** A FETCH has come to the last row. */
  isLastRow?: boolean;
}

export class Session {
  database: Database | undefined;
  /** From SET SCHEMA. It holds for dynamic statements. */
  schema: string | undefined;
  lastIdentity: Value = null;
  /** For PREVIOUS VALUE. */
  readonly previousValues = new WeakMap<SequenceObject, Value>();
  /** For GET DIAGNOSTICS. */
  outcome: Outcome = { rowCount: 0 };
  /** What a COMMIT or ROLLBACK statement does to each open cursor. */
  readonly cursors = new Set<{
    endOfWork(rolledBack: boolean, commitment: Commitment | undefined): void;
  }>();
}
