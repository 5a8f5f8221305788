// Primary keys, unique keys and referential constraints. Each has an access path of its own.
import { bufferOf, type RecordFormat } from "../../compiler/files/description.ts";
import { sameType } from "../../compiler/semantics/types.ts";
import type { Access } from "./access.ts";
import { Commitment } from "./commitment.ts";
import type { Database } from "./database.ts";
import { DatabaseError } from "./errors.ts";
import type { ConstraintRecord, DatabaseFile, DeleteRule } from "./file.ts";
import { compareBytes, startsWith } from "./keys.ts";
import { allOf, fieldMapping } from "./mapping.ts";
import type { Entry, Index, Path } from "./path.ts";
import type { Change, Rule } from "./rules.ts";
import type { Table } from "./table.ts";

export interface ConstraintDefinition {
  name: string;
  kind: ConstraintRecord["kind"];
  fields: string[];
  /** Without `fields`, the parent's primary key is meant. */
  parent?: { file: DatabaseFile; fields?: string[]; onDelete: DeleteRule };
}

/** The rules that each referential constraint has put on its two files. */
const installed = new WeakMap<ConstraintRecord, [Rule[], Rule][]>();

function refused(text: string): DatabaseError {
  return new DatabaseError("notAllowed", text);
}

function soleTable({ members, name }: DatabaseFile): Table {
  const table = members.length === 1 ? members[0].table : undefined;
  if (!table)
    throw refused(`a constraint needs a physical file with one member, and ${name} is none`);
  return table;
}

function keyedBy({ format, name }: Table, fields: string[]): RecordFormat {
  const stray = fields.find((field) => !format.fields.some((each) => each.name === field));
  if (stray) throw refused(`${name} has no field ${stray}`);
  return {
    ...format,
    keys: fields.map((field) => ({ field, descending: false, order: "signed" })),
  };
}

/** The start of the entries in `to` for the key that an image has in `from`. Undefined if that is null. */
function translation(
  database: Database,
  from: Index,
  to: Index,
): (image?: Uint8Array) => Uint8Array | undefined {
  const { fields, size } = bufferOf(to.view.format, "key");
  const fill = allOf(
    fields.map((field, at) => fieldMapping(database.fields, from.inRecord[at], field)),
  );
  return (image) => {
    if (!image || from.hasNull(image)) return undefined;
    const key = new Uint8Array(size);
    fill(image, key);
    return to.prefix(key);
  };
}

function firstWith(path: Path, key: Uint8Array): Entry | undefined {
  const entry = path.seek(key, true);
  return entry && startsWith(entry.entry, key) ? entry : undefined;
}

/** The first record with the key, once no other job's pending change could alter the answer. */
async function settled(access: Access, path: Path, key: Uint8Array): Promise<Entry | undefined> {
  for (;;) {
    const entry = firstWith(path, key);
    const doubtful = entry
      ? { table: entry.index.view.table, number: entry.number }
      : access.reservation(path, key);
    const obstacle = doubtful?.table.locks.obstacle(doubtful.number, access, false);
    // A record that has only been read for update keeps its key until this change has been seen.
    if (!doubtful || !(obstacle instanceof Commitment)) return entry;
    await access.reach(doubtful.table, doubtful.number, false, "constraintLocked");
  }
}

function changedKey(
  keyOf: (image?: Uint8Array) => Uint8Array | undefined,
  own?: Uint8Array,
  other?: Uint8Array,
): Uint8Array | undefined {
  const [key, otherKey] = [keyOf(own), keyOf(other)];
  return key && otherKey && compareBytes(key, otherKey) === 0 ? undefined : key;
}

function dependentRule(database: Database, name: string, child: Index, parent: Index): Rule {
  const keyOf = translation(database, child, parent);
  return {
    async enforce({ access, before, after, table }) {
      const key = changedKey(keyOf, after, before);
      if (!key || (await settled(access, parent.path, key))) return;
      const text = `${parent.view.table.name} has no parent for this record of ${table.name}, as ${name} requires`;
      throw new DatabaseError("noParent", text, name);
    },
  };
}

function parentRule(
  database: Database,
  name: string,
  child: Index,
  parent: Index,
  onDelete: DeleteRule,
): Rule {
  const keyOf = translation(database, parent, child);
  const { table } = child.view;
  const orphaned = (image: Uint8Array): Uint8Array => {
    const copy = image.slice();
    for (const field of child.inRecord) {
      if (onDelete === "*SETDFT") database.fields.writeLiteral(copy, field, field.defaultValue);
      else if (field.nullable) database.fields.write(copy, field, null);
    }
    return copy;
  };
  const enforce = async ({ access, before, after }: Change): Promise<void> => {
    const key = changedKey(keyOf, before, after);
    for (let entry = key && (await settled(access, child.path, key)); key && entry; ) {
      const image = onDelete === "*CASCADE" ? undefined : orphaned(entry.image);
      const stays = image && compareBytes(child.keyOf(image), child.keyOf(entry.image)) === 0;
      if (after || stays || onDelete === "*NOACTION" || onDelete === "*RESTRICT") {
        const text = `${table.name} has records that depend on this one of ${parent.view.table.name}, by ${name}`;
        throw new DatabaseError("hasDependents", text, name);
      }
      const waiting = access.reach(table, entry.number, true, "constraintLocked");
      await (waiting ??
        (image ? access.update(table, entry.number, image) : access.delete(table, entry.number)));
      entry = await settled(access, child.path, key);
    }
  };
  return { enforce };
}

function pathOf(
  database: Database,
  file: DatabaseFile,
  record: Omit<ConstraintRecord, "path">,
  id?: number,
): Path {
  const table = soleTable(file);
  const unique = record.kind === "foreign" ? false : "exceptNulls";
  return database.addPath({ name: record.name, unique }, table, keyedBy(table, record.fields), id);
}

function install(database: Database, record: ConstraintRecord): void {
  const { name, parent: reference } = record;
  if (!reference) return;
  const [child, parent] = [record.path, reference.path].map(
    (id) => (database.paths.get(id) as Path).indexes[0],
  );
  child.path.guarded = true;
  const rules: [Rule[], Rule][] = [
    [child.view.table.owner.rules, dependentRule(database, name, child, parent)],
    [parent.view.table.owner.rules, parentRule(database, name, child, parent, reference.onDelete)],
  ];
  for (const [list, rule] of rules) list.push(rule);
  installed.set(record, rules);
}

/** Once all the files of a store are back. */
export function reviveConstraints(database: Database): void {
  const all = [...database.files].flatMap((file) =>
    file.record.constraints.map((record) => ({ file, record })),
  );
  for (const { file, record } of all) pathOf(database, file, record, record.path);
  for (const { record } of all) install(database, record);
}

/** The unique path of the parent that has these key fields. */
function parentPath(
  database: Database,
  { file, fields }: NonNullable<ConstraintDefinition["parent"]>,
): Path {
  const own = file.description.unique ? file.members[0]?.path : undefined;
  const keys = file.record.constraints.filter(
    ({ kind }) => kind === "primary" || (fields && kind === "unique"),
  );
  const path = [...keys.map(({ path: id }) => database.paths.get(id)), own].find(
    (each) =>
      each &&
      (!fields || String(each.indexes[0].inRecord.map(({ name }) => name)) === String(fields)),
  );
  if (!path)
    throw refused(
      `${file.name} has no ${fields ? `unique key on ${fields.join(", ")}` : "primary key"}`,
    );
  return path;
}

function checkReferences(database: Database, name: string, child: Index, parent: Index): void {
  const [own, other] = [child.inRecord, parent.inRecord];
  if (own.length !== other.length || own.some(({ type }, at) => !sameType(type, other[at].type)))
    throw refused(`the fields of ${name} do not have the types of the parent's key`);
  const keyOf = translation(database, child, parent);
  for (const { image, number } of child.view.table.records()) {
    const key = keyOf(image);
    if (key && !firstWith(parent.path, key))
      throw new DatabaseError(
        "noParent",
        `record ${number} of ${child.view.table.name} has no parent`,
        name,
      );
  }
}

/** The records that exist must satisfy it. */
export function addConstraint(
  database: Database,
  file: DatabaseFile,
  definition: ConstraintDefinition,
): void {
  const { name, kind, fields, parent } = definition;
  const { constraints } = file.record;
  if (
    constraints.some((other) => other.name === name || (kind === "primary" && other.kind === kind))
  )
    throw refused(`${file.name} already has a primary key, or a constraint ${name}`);
  const table = parent && soleTable(parent.file);
  const unique = parent && parentPath(database, parent);
  const path = pathOf(database, file, { name, kind, fields });
  const record: ConstraintRecord = { name, kind, fields, path: path.id };
  try {
    if (parent && table && unique) {
      checkReferences(database, name, path.indexes[0], unique.indexes[0]);
      record.parent = { table: table.id, path: unique.id, onDelete: parent.onDelete };
    }
  } catch (error) {
    database.dropPath(path);
    throw error;
  }
  constraints.push(record);
  install(database, record);
}

/** The constraints of any file that have this one as their parent. */
export function referencesTo(
  database: Database,
  file: DatabaseFile,
): [DatabaseFile, ConstraintRecord][] {
  return [...database.files].flatMap((other) =>
    other.record.constraints
      .filter(({ parent }) => parent && database.tables.get(parent.table)?.owner === file)
      .map((record): [DatabaseFile, ConstraintRecord] => [other, record]),
  );
}

/** The foreign keys that refer to it go with it. */
export function removeConstraint(
  database: Database,
  file: DatabaseFile,
  record: ConstraintRecord,
): void {
  const { constraints } = file.record;
  if (!constraints.includes(record)) return;
  constraints.splice(constraints.indexOf(record), 1);
  for (const [other, dependent] of referencesTo(database, file))
    if (dependent.parent?.path === record.path) removeConstraint(database, other, dependent);
  for (const [list, rule] of installed.get(record) ?? []) list.splice(list.indexOf(rule), 1);
  database.dropPath(database.paths.get(record.path) as Path);
}
