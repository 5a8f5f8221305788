// Gives a table its constraints, and a table that exists a new description. Its rows, its triggers,
// the logical files over it and the constraints that refer to it all stay.
import { bufferOf, type FileDescription } from "../../compiler/files/description.ts";
import { OFF, ON } from "../../compiler/semantics/text.ts";
import { fail } from "../../compiler/sql/errors.ts";
import { converted } from "../../compiler/sql/query/bound.ts";
import { described } from "../../compiler/sql/query/describing.ts";
import type { Register } from "../../compiler/sql/query/scope.ts";
import { storedColumns } from "../../compiler/sql/query/stored.ts";
import { advance, type Counter } from "../../compiler/sql/schema/counters.ts";
import { columnName, detailsOf, type NamedConstraint } from "../../compiler/sql/schema/details.ts";
import { toNumber } from "../../compiler/sql/values/numbers.ts";
import { type Codec, codecOf } from "../../compiler/sql/values/storage.ts";
import { addMember, removeMember } from "../database/catalog.ts";
import { addConstraint, type ConstraintDefinition, referencesTo } from "../database/constraints.ts";
import type { Database } from "../database/database.ts";
import type { ConstraintRecord, DatabaseFile, DeleteRule } from "../database/file.ts";
import type { StoredRecord, Table } from "../database/table.ts";
import type { SystemObject } from "../objects/kinds.ts";
import { asSqlError } from "./failures.ts";
import { installSqlRule } from "./rule-hook.ts";
import { enforceChecks } from "./rules.ts";
import type { Invocation } from "./session.ts";

/** Finds the table that a foreign key names. */
export type Parents = (constraint: NamedConstraint & { kind: "foreign" }) => DatabaseFile;

const DELETE_RULES: Record<string, DeleteRule> = {
  "NO ACTION": "*NOACTION",
  RESTRICT: "*RESTRICT",
  CASCADE: "*CASCADE",
  "SET NULL": "*SETNULL",
  "SET DEFAULT": "*SETDFT",
};
const REFUSALS = {
  duplicate: "duplicatesExist",
  noParent: "orphansExist",
  check: "checkExisting",
  notAllowed: "foreignKey",
} as const;

function fieldNames({ format, name: table }: DatabaseFile, columns: string[]): string[] {
  return columns.map(
    (name) =>
      format.fields.find((field) => field.name === name || field.alias === name)?.name ??
      fail("notInTable", `${table} has no column ${name}`),
  );
}

/** The primary key is the file's own key, and checks are a rule, so only the others are added. */
export function addKeyConstraints(
  database: Database,
  file: DatabaseFile,
  constraints: NamedConstraint[],
  parents: Parents,
): void {
  try {
    for (const { name, columns } of constraints.flatMap((each) =>
      each.kind === "unique" ? [each] : [],
    ))
      addConstraint(database, file, { name, kind: "unique", fields: fieldNames(file, columns) });
    for (const each of constraints) {
      if (each.kind !== "foreign") continue;
      const parent = parents(each);
      const fields = each.parentColumns && fieldNames(parent, each.parentColumns);
      const reference = { file: parent, fields, onDelete: DELETE_RULES[each.onDelete] };
      addConstraint(database, file, {
        name: each.name,
        kind: "foreign",
        fields: fieldNames(file, each.columns),
        parent: reference,
      });
    }
  } catch (error) {
    throw asSqlError(error, REFUSALS);
  }
}

function definitionOf(
  database: Database,
  { name, kind, fields, parent }: ConstraintRecord,
): ConstraintDefinition {
  if (!parent) return { name, kind, fields };
  const file = database.tables.get(parent.table)?.owner as DatabaseFile;
  const keys = database.paths.get(parent.path)?.indexes[0].inRecord.map((field) => field.name);
  return { name, kind, fields, parent: { file, fields: keys, onDelete: parent.onDelete } };
}

/** A column keeps its values if its name stays. A new one gets its default, or is counted. */
function carriedOver(
  old: FileDescription,
  fresh: FileDescription,
  counter: Counter | undefined,
  { database, settings }: Invocation,
): (image: Uint8Array) => Uint8Array {
  const { conventions } = settings;
  const register: Register = { row: undefined, number: 0 };
  const sources = storedColumns(described(old), register, [], conventions);
  const buffer = bufferOf(fresh.formats[0], "all");
  const defaults = database.fields.defaults(buffer);
  const setters = buffer.fields.flatMap((field, index) => {
    const { type, identity, defaultValue, notNull, name } =
      detailsOf(fresh).columns?.[index] ?? fail("notATable", "this is no table");
    const source = sources.find((each) => each.name === columnName(field));
    if (!source && !identity && (defaultValue || !notNull)) return [];
    const run = source
      ? converted(source, type, conventions, "storage").run
      : () => (counter && identity ? toNumber(advance(counter, name), type) : null);
    const { write } = codecOf(field.type, conventions.characters) as Codec;
    const set = (image: Uint8Array): void => {
      const value = run();
      if (value !== null) write(image, field.offset, value);
      else if (notNull) fail("notNull", `${name} cannot be null, and a row has no value for it`);
      if (field.nullOffset !== undefined) image[field.nullOffset] = value === null ? ON : OFF;
    };
    return [set];
  });
  return (image) => {
    register.row = { number: 0, image };
    const result = defaults();
    for (const set of setters) set(result);
    return result;
  };
}

function checkDependents(
  dependents: DatabaseFile[],
  { formats: [{ fields }], name }: FileDescription,
): void {
  for (const { description } of dependents)
    for (const { fields: own, basis } of description.formats) {
      const needed = own.flatMap((field) => field.source?.fields ?? [field.name]);
      const isLost = needed.some((wanted) => !fields.some((field) => field.name === wanted));
      if (isLost && (basis?.files.length ?? 0) === 1)
        fail("dependent", `${description.name} needs a column that ${name} would lose`);
    }
}

interface State {
  description: FileDescription;
  records: StoredRecord[];
  constraints: [DatabaseFile, ConstraintDefinition][];
}

/** If the rows do not fit the new description, the table stays as it was. */
export async function reshape(
  object: SystemObject<"*FILE">,
  description: FileDescription,
  keepsRows: boolean,
  parents: Parents,
  invocation: Invocation,
): Promise<void> {
  const { job, database } = invocation;
  const file = object.value.data as DatabaseFile;
  const [member] = file.members;
  if (file.members.length !== 1) fail("notATable", `${file.name} does not have exactly one member`);
  const table = member.table as Table;
  const dependents = database.dependents(file);
  if (table.users > 0 || table.locks.jobs().size > 0)
    fail("inUse", `${file.name} is open, or has changes that are not committed`);
  checkDependents(dependents, description);
  const members = dependents.flatMap((each) =>
    each.members.map(({ record }): [DatabaseFile, string] => [each, record.name]),
  );
  const own = file.record.constraints.map((each): [DatabaseFile, ConstraintRecord] => [file, each]);
  const all = [...own, ...referencesTo(database, file).filter(([other]) => other !== file)];
  const old: State = {
    description: file.description,
    records: [...table.records()],
    constraints: all.map(([each, record]) => [each, definitionOf(database, record)]),
  };

  const [before, after] = [old.description, description].map(
    (each) => detailsOf(each).constraints ?? [],
  );
  const isSame = (a: NamedConstraint, b: NamedConstraint): boolean =>
    JSON.stringify(a) === JSON.stringify(b);
  const added = after.filter((each) => !before.some((other) => isSame(each, other)));
  const dropped = before
    .filter((each) => !after.some((other) => isSame(each, other)))
    .map(({ name }) => name);
  const { type, identity } =
    detailsOf(description).columns?.find((column) => column.identity) ?? {};
  const counter = type &&
    identity && { ...(file.record.notes.identity as Counter | undefined), type, options: identity };
  const convert = carriedOver(old.description, description, counter, invocation);
  const records = keepsRows
    ? old.records.map(({ number, image }) => ({ number, image: convert(image) }))
    : [];
  const constraints = old.constraints.filter(
    ([each, { name }]) => each !== file || !dropped.includes(name),
  );

  const become = (state: State): void => {
    for (const each of [...dependents, file])
      for (const one of [...each.members]) removeMember(database, each, one);
    file.record.description = state.description;
    object.value.description = state.description;
    job.system.catalog.changes++;
    installSqlRule(file);
    const fresh = database.addMember(file, member.record.name, member.record.text).table as Table;
    for (const { number, image } of state.records) {
      if (state !== old) enforceChecks(state.description, image, job);
      if (fresh.replace(number, undefined, image))
        fail("duplicatesExist", `rows of ${file.name} have the same key`);
    }
    if (state !== old)
      addKeyConstraints(
        database,
        file,
        added.filter(({ kind }) => kind === "unique"),
        parents,
      );
    for (const [each, definition] of state.constraints) addConstraint(database, each, definition);
    if (state !== old)
      addKeyConstraints(
        database,
        file,
        added.filter(({ kind }) => kind === "foreign"),
        parents,
      );
  };
  const restoreDependents = async (): Promise<void> => {
    for (const [each, name] of members) await addMember(job, each, name);
  };
  try {
    become({ description, records, constraints });
    await restoreDependents();
    file.record.notes.identity = counter;
  } catch (error) {
    become(old);
    await restoreDependents();
    throw asSqlError(error, REFUSALS);
  }
}
