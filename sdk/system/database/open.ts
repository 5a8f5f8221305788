// Opens a database file for a program: finds the member, and checks that it is what the program expects.
import { levelOf, type RecordFormat } from "../../compiler/files/description.ts";
import type { SqlDetails } from "../../compiler/sql/schema/details.ts";
import type { Exception } from "../exception.ts";
import { type Device, FileStatus, fileError, type Opening } from "../files/device.ts";
import { findDatabaseFile } from "./catalog.ts";
import { activeScope } from "./commitment.ts";
import { databaseOf } from "./database.ts";
import { DatabaseDevice } from "./device.ts";
import type { DatabaseFile } from "./file.ts";
import { MemberSequence } from "./member-sequence.ts";
import { programFormat } from "./program-formats.ts";

function cannotOpen(id: string, text: string): Exception {
  return fileError(FileStatus.Open, text, id);
}

/** Each of the program's formats, with the file's that it stands for. */
function pairFormats(
  { use, override }: Opening,
  file: DatabaseFile,
): [RecordFormat, RecordFormat][] {
  const { formats } = file.description;
  if (!use.description) return formats.map((actual) => [use.formats[0], actual]);
  const checks = override.LVLCHK !== "*NO" && file.record.levelCheck;
  return use.formats.map((declared) => {
    const actual =
      formats.find(({ name }) => name === declared.name) ?? (checks ? undefined : formats[0]);
    if (actual && (!checks || levelOf(actual) === levelOf(declared))) return [declared, actual];
    const text = `level check: the format ${declared.name} of ${file.name} is not the one that the program was compiled with`;
    throw cannotOpen("CPF4131", text);
  });
}

function waitOf({ override }: Opening, { record }: DatabaseFile): number {
  const { WAITRCD: given } = override;
  if (given === undefined) return record.wait ?? Number.POSITIVE_INFINITY;
  return given === "*NOMAX" ? Number.POSITIVE_INFINITY : Number(given) || 0;
}

export async function openDatabaseFile(opening: Opening): Promise<Device> {
  const { job, use, name, library, settings } = opening;
  const file = await findDatabaseFile(job, opening);
  if (!file) {
    const text = `there is no database file ${name} in ${library}, and no data is bound to that name`;
    throw cannotOpen("CPF4101", text);
  }
  if ((file.description.details as SqlDetails | undefined)?.view) {
    pairFormats(opening, file);
    return (await import("../sql/view-device.ts")).openView(file, opening);
  }
  const database = await databaseOf(job.system);
  const members =
    opening.member === "*ALL" ? [...file.members] : [file.member(opening.member) ?? []].flat();
  if (members.length === 0)
    throw cannotOpen("CPF4102", `the file ${name} has no member ${opening.member}`);
  if (use.keyed && !members[0].path && use.input)
    throw cannotOpen("CPF4132", `the file ${name} has no key`);
  if (members[0].join && (use.output || use.update))
    throw cannotOpen("CPF428A", `${name} is a join logical file, which can only be read`);
  const commitment = settings.isOn("COMMIT") ? activeScope(job)?.commitment : undefined;
  if (settings.isOn("COMMIT") && !commitment)
    throw cannotOpen("CPF4326", `${name} needs commitment control, which STRCMTCTL starts`);
  const pairs = pairFormats(opening, file);
  const access = database.access(job, commitment, waitOf(opening, file));
  const devices = members.map((member) => {
    const formats = pairs.map((pair) => programFormat(database.fields, member, ...pair));
    return new DatabaseDevice(opening, file, member, formats, access);
  });
  return devices.length === 1 ? devices[0] : new MemberSequence(devices);
}
