// Gives a physical file a new description, and copies a file.
import {
  bufferOf,
  type FieldDescription,
  type FileDescription,
} from "../../compiler/files/description.ts";
import type { Type } from "../../compiler/semantics/types.ts";
import { fileContent } from "../files/content.ts";
import type { Job } from "../job.ts";
import type { QualifiedName } from "../objects/names.ts";
import { addMember, checkRemovable, dropFile } from "./catalog.ts";
import { referencesTo } from "./constraints.ts";
import { databaseOf } from "./database.ts";
import { DatabaseError } from "./errors.ts";
import type { DatabaseFile } from "./file.ts";
import { mappingByName } from "./mapping.ts";
import type { Table } from "./table.ts";
import { installTrigger } from "./triggers.ts";

/** With `from`'s members, attributes and triggers. Records keep their numbers, and fields go by name. */
export async function copyOf(
  job: Job,
  from: DatabaseFile,
  name: QualifiedName,
  withRecords: boolean,
  description = from.description,
): Promise<DatabaseFile> {
  const database = await databaseOf(job.system);
  const { fields, store } = database;
  const file = database.create(name, description);
  const { mostMembers, wait, levelCheck, triggers, notes } = structuredClone({
    ...from.record,
    description: undefined,
  });
  Object.assign(file.record, { mostMembers, wait, levelCheck, triggers, notes });
  const buffer = bufferOf(file.format, "all");
  const defaults = fields.defaults(buffer);
  try {
    for (const { record, table } of from.members) {
      const member = await addMember(
        job,
        file,
        record.name === from.name ? name.name : record.name,
        record.text,
      );
      const mapping = table && mappingByName(fields, table.buffer, buffer);
      for (const { number, image } of withRecords && table ? table.records() : []) {
        const copy = defaults();
        mapping?.(image, copy);
        store.makeRoom();
        if ((member.table as Table).replace(number, undefined, copy))
          throw new DatabaseError("duplicate", `record ${number} repeats a key`);
      }
    }
  } catch (error) {
    dropFile(database, file);
    throw error;
  }
  for (const trigger of triggers) installTrigger(file, trigger);
  return file;
}

/** A field that would be lost must be dropped by hand, with CPYF. The old file stays if anything fails. */
export async function reshape(
  job: Job,
  file: DatabaseFile,
  description: FileDescription,
): Promise<DatabaseFile> {
  const database = await databaseOf(job.system);
  const isKept = ({ name, type }: FieldDescription): boolean =>
    description.formats[0].fields.some((other) => other.name === name && holds(other.type, type));
  const lost = file.format.fields.find((field) => !isKept(field));
  if (lost && file.members.some(({ table }) => table?.count))
    throw new DatabaseError("mapping", `the values of ${lost.name} would be lost or cut`);
  if (file.record.constraints.length + referencesTo(database, file).length > 0)
    throw new DatabaseError("notAllowed", "its constraints must be removed first");
  checkRemovable(database, job, file);
  const copy = await copyOf(job, file, file, true, description);
  const { source, text } = await job.objects.get("*FILE", file);
  await job.objects.create(
    "*FILE",
    file,
    { ...fileContent(description, copy), source, text },
    true,
  );
  return copy;
}

/** A number with too many digits is refused as it is copied. */
function holds(type: Type, old: Type): boolean {
  if (type.kind === "text" && old.kind === "text") return type.length >= old.length;
  return type.kind === "number" && old.kind === "number"
    ? type.decimals >= old.decimals
    : type.kind === old.kind;
}
