// The files and members that commands name.
import { escapeMessage } from "../../exception.ts";
import type { Job } from "../../job.ts";
import { type QualifiedName, qualify } from "../../objects/names.ts";
import { databaseOf } from "../database.ts";
import type { DatabaseFile, Member } from "../file.ts";
import type { OpenMember } from "../rows.ts";

export async function databaseFile(
  job: Job,
  name: QualifiedName,
  missing: "CPF9812" | "CPF3142" = "CPF9812",
): Promise<DatabaseFile> {
  const object = await job.objects.find("*FILE", name);
  if (!object && !name.library.startsWith("*")) job.objects.library(name.library);
  if (!object) throw escapeMessage(missing, name.name, name.library);
  const { data } = object.value;
  if (!data) throw escapeMessage("CPF3207", name.name);
  return Object.assign(data, { name: object.name, library: object.library });
}

export function memberOf(
  file: DatabaseFile,
  name: string,
  missing: "CPF9815" | "CPF3141" = "CPF9815",
): Member {
  const member = file.member(name);
  if (!member) throw escapeMessage(missing, name, file.name, file.library);
  return member;
}

/** The copy commands heed overrides, as programs do. */
export function overridden(job: Job, file: QualifiedName, member: string): [QualifiedName, string] {
  const { TOFILE, MBR = member } = job.files.overrides.of(file.name);
  return [TOFILE ? qualify(TOFILE) : file, MBR];
}

export async function opened(job: Job, file: DatabaseFile, member: Member): Promise<OpenMember> {
  return { job, database: await databaseOf(job.system), file, member };
}
